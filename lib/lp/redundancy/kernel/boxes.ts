// Searches through the host's tree of boxes around the rows. They find just what a scan of all rows would.
import { allocate, allocateZeroed, get } from '../../../runtime/kernel/memory';
import { sumOfSizes, width } from '../../../runtime/kernel/vectors';
import { productOf, rowAt } from './rows';
import { boxOrder, boxes, lowestId, lowestValue, nearCount, nearIds, targetId } from './state';

/** Its least and then its greatest entries follow the record. Its first half, if it has two, follows those. */
@unmanaged
class Box {
  /** Places in `boxOrder`. */
  start: i32;
  end: i32;
  /** The number of its second half, or 0. */
  second: i32;
  padding: i32;
}

/** The host writes the boxes in preorder, and the rows by their boxes to `boxOrder`. */
export function makeRoomForBoxes(count: i32): void {
  boxes = allocateZeroed(16 * <u64>count * (width + 1));
  boxOrder = allocate(4 * <u64>targetId);
  nearIds = allocate(4 * <u64>targetId);
}

function boxAt(number: i32): Box {
  return changetype<Box>(boxes + 16 * <usize>number * (width + 1));
}

/** No entry of a row reaches 2, so this covers the rounding of its product and of a box's bound. */
function slackOf(vector: usize): f64 {
  return 4 * <f64>(width + 4) * f64.EPSILON * sumOfSizes(vector);
}

// @inline
function leastProduct(number: i32, vector: usize): f64 {
  const bounds = changetype<usize>(boxAt(number)) + 16;
  let sum: f64 = 0;
  for (let j = 0; j < width; j++) {
    const factor = get<f64>(vector, j);
    sum += factor * load<f64>(bounds + 8 * (factor > 0 ? j : width + j));
  }
  return sum;
}

function findLowest(number: i32, vector: usize, slack: f64): void {
  const box = boxAt(number);
  if (box.second) {
    const first = leastProduct(number + 1, vector) - slack;
    const second = leastProduct(box.second, vector) - slack;
    if (min(first, second) <= lowestValue)
      findLowest(first < second ? number + 1 : box.second, vector, slack);
    if (max(first, second) <= lowestValue)
      findLowest(first < second ? box.second : number + 1, vector, slack);
    return;
  }
  for (let place = box.start; place < box.end; place++) {
    const id = get<i32>(boxOrder, place);
    if (!rowAt(id).isActive) continue;
    const value = productOf(rowAt(id), vector);
    if (value < lowestValue || (value == lowestValue && id < lowestId)) {
      lowestValue = value;
      lowestId = id;
    }
  }
}

/** As `lowestRow`. */
export function lowestInBoxes(vector: usize, limit: f64): i32 {
  lowestValue = limit;
  lowestId = -1;
  findLowest(0, vector, slackOf(vector));
  return lowestId;
}

function listNear(number: i32, vector: usize, limit: f64): void {
  if (leastProduct(number, vector) > limit) return;
  const box = boxAt(number);
  if (box.second) {
    listNear(number + 1, vector, limit);
    listNear(box.second, vector, limit);
    return;
  }
  for (let place = box.start; place < box.end; place++) {
    const id = get<i32>(boxOrder, place);
    if (rowAt(id).isActive && !(productOf(rowAt(id), vector) > limit))
      store<i32>(nearIds + 4 * nearCount++, id);
  }
}

/**
 * Lists in `nearIds` all active rows whose exact product with the vector may be at most the limit, and returns their
 * number. That holds too if the rows and the vector are rounded from exact ones.
 */
export function listRowsBelow(vector: usize, limit: f64): i32 {
  nearCount = 0;
  listNear(0, vector, limit + 2 * slackOf(vector));
  return nearCount;
}
