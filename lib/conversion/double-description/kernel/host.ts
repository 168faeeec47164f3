// What the kernel asks of the host.

/** Writes a big row as a long vector, and returns its address. */
export declare function loadLongRow(row: i32): usize;
export declare function decideZero(residual: f64): bool;
