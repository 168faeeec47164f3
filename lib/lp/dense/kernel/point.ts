// The basic point, the slacks there, and the objective's multipliers. In a long list only the working rows are
// kept up to date, and the others are read when those have nothing to say.
import { get, set } from '../../../runtime/kernel/memory';
import { addMultiple, clear, dot, largestSize, width } from '../../../runtime/kernel/vectors';
import { FREE, edge, idIn } from './basis';
import { Row, columnAt, product, rowAt, valueAt } from './matrix';
import { cost, multipliers, point, rowCount, slackTolerance, typicalSlack, working } from './state';

export const TOLERANCE: f64 = 1e-10;
/** A list with more rows than this for each variable has a working set. */
const ROWS_PER_VARIABLE = 12;

function admit(id: i32): void {
  const row = rowAt(id);
  row.isWorking = true;
  row.weight = 1;
  row.slack = row.constant + product(row, point);
  working.push(id);
}

export function chooseWorkingRows(): void {
  const takesAll = rowCount <= ROWS_PER_VARIABLE * width + 100;
  working.length = 0;
  for (let id = 0; id < rowCount; id++) {
    const row = rowAt(id);
    row.isWorking = false;
    if (row.isActive && (takesAll || row.isEquation || row.position >= 0)) admit(id);
  }
}

/** A rough geometric mean, from the exponents alone. */
export function measureConstants(): void {
  let sum: i64 = 0;
  let count = 0;
  for (let id = 0; id < rowCount; id++) {
    const constant = abs(rowAt(id).constant);
    if (constant == 0 || constant > 1e18) continue;
    sum += reinterpret<i64>(constant) >> 52;
    count++;
  }
  typicalSlack = count ? reinterpret<f64>((sum / count) << 52) : 1;
}

/** Admits the rows on which the vector, as a point or as a direction, is lowest. Returns whether any is negative. */
export function admitRows(vector: usize, isPoint: bool, tolerance: f64): bool {
  if (working.length == rowCount) return false;
  let lowest = -tolerance;
  for (let id = 0; id < rowCount; id++) {
    const row = rowAt(id);
    if (row.isWorking || !row.isActive) continue;
    row.rate = product(row, vector) + (isPoint ? row.constant : 0);
    lowest = min(lowest, row.rate);
  }
  const before = working.length;
  const end = before + 4 * width + 8;
  for (let fraction = 0.9; fraction > -0.1 && working.length < end - 2 * width; fraction -= 0.15) {
    const limit = min(-tolerance, fraction * lowest);
    for (let id = 0; id < rowCount && working.length < end; id++) {
      const row = rowAt(id);
      if (!row.isWorking && row.isActive && row.rate < limit) admit(id);
    }
  }
  return working.length > before;
}

export function violationOf(row: Row): f64 {
  if (row.position >= 0) return 0;
  return row.isEquation ? abs(row.slack) : -row.slack;
}

/** Moves the point onto the rows of the basis, and returns how far off it was. */
function correctPoint(): f64 {
  let error: f64 = 0;
  for (let position = 0; position < width; position++) {
    const id = idIn(position);
    const offset = id == FREE ? get<f64>(point, position) : rowAt(id).constant + product(rowAt(id), point);
    set<f64>(multipliers, position, offset);
    error = max(error, abs(offset));
  }
  for (let position = 0; position < width; position++)
    if (get<f64>(multipliers, position) != 0)
      addMultiple(point, -get<f64>(multipliers, position), edge(position));
  return error;
}

/** Computes all afresh from the basis, which removes every perturbation. Returns whether the edges are still accurate. */
export function refresh(): bool {
  clear(point);
  correctPoint();
  const error = correctPoint();
  const size = largestSize(point);
  slackTolerance = max(TOLERANCE * typicalSlack, 1e-14 * size);
  for (let i = 0; i < working.length; i++) {
    const row = rowAt(working.at(i));
    row.slack = row.constant + product(row, point);
    row.weight = 1;
  }
  for (let position = 0; position < width; position++)
    set<f64>(multipliers, position, dot(cost, edge(position)));
  return error <= 1e-9 * size;
}

/** Makes the objective the one whose multipliers the host has written. */
export function costFromMultipliers(): void {
  clear(cost);
  for (let position = 0; position < width; position++) {
    const multiplier = get<f64>(multipliers, position);
    if (idIn(position) == FREE) {
      set<f64>(cost, position, get<f64>(cost, position) + multiplier);
      continue;
    }
    const row = rowAt(idIn(position));
    for (let at = row.first; at < row.end; at++)
      set<f64>(cost, columnAt(at), get<f64>(cost, columnAt(at)) + multiplier * valueAt(at));
  }
}
