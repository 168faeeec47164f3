// All the variables of this kernel. Each is a further result of the last call, and none carries over to the next.

/** The lines that `countPlainLines` found. */
export let plainCount: i32;
/** The numbers that `scanNumbers` stored: whether all are integers, one is a long decimal, or one was long only by its trailing zeros. */
export let numberCount: i32;
export let areWhole: bool;
export let hasLongDecimal: bool;
export let wasPadded: bool;
/** The rows that `scanRows` stored, and whether one of them has tails. */
export let rowCount: i32;
export let hasSplitRow: bool;
