// All the variables of this kernel, beside the width of its vectors.
import { List, newList } from '../../../runtime/kernel/list';
import { allocateZeroed, resetMemory, set } from '../../../runtime/kernel/memory';
import { initVectors, newVector, vectorBytes, width } from '../../../runtime/kernel/vectors';

export const ROW_BYTES: usize = 56;

// The matrix: a record for each row, and the column and the value, in two words, of each nonzero entry.
export let rowCount: i32;
export let records: usize;
export let columns = changetype<List<i32>>(0);
export let values = changetype<List<u32>>(0);
export let columnScales: usize;
/** The host writes a row's coefficients here before it adds it. */
export let incoming: usize;

// The basis: the row in each position, the rows from which it is being rebuilt, and its edges.
export let basisIds: usize;
export let wanted: usize;
export let edges: usize;
/** The squared length of each edge, or 0 where it is not known. */
export let lengths: usize;
/** The coordinates in the basis of the row that `express` was given last. */
export let weights: usize;

/** What is minimized, and its coordinates in the basis. */
export let cost: usize;
export let multipliers: usize;
/** The basic point, and the rows whose slacks there are kept up to date. */
export let point: usize;
export let working = changetype<List<i32>>(0);
/** A slack this far below zero is a violation. */
export let slackTolerance: f64;
/** The size of a typical constant. */
export let typicalSlack: f64;

// One solve, which `beginSolve` starts. The shift is the size of its perturbations.
export let phase: i32;
export let round: i32;
export let shift: f64;
export let fillsFreePositions: bool;
/** The rows of the last pivot. After INFEASIBLE, `entered` cannot be met; after UNBOUNDED, `lastPosition` has the edge. */
export let entered: i32;
export let left: i32;
export let lastPosition: i32;

export function init(variables: i32, capacity: i32): void {
  resetMemory();
  initVectors(variables);
  rowCount = 0;
  records = allocateZeroed(<u64>capacity * ROW_BYTES);
  columns = newList<i32>();
  values = newList<u32>();
  columnScales = newVector();
  for (let j = 0; j < width; j++) set<f64>(columnScales, j, 1);
  incoming = newVector();
  basisIds = allocateZeroed(4 * width);
  wanted = allocateZeroed(4 * width);
  edges = allocateZeroed(<u64>vectorBytes * width);
  lengths = newVector();
  weights = newVector();
  cost = newVector();
  multipliers = newVector();
  point = newVector();
  working = newList<i32>();
}
