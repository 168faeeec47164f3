// The BigInt arithmetic that the host does for the rays that need it.
import { Ray } from './records';

export declare function exactSide(ray: Ray, row: i32): i32;
/** Stores in `child` the primitive point of the segment between the two rays that lies on the row. */
export declare function exactCrossing(child: Ray, positive: Ray, negative: Ray, row: i32): void;
export declare function forgetBigRay(ray: Ray): void;

export declare function decideZero(residual: f64): bool;
