import { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { SearchField } from '../../conversion/double-description/cone-kernel.js';
import { Cone } from '../../conversion/double-description/cone.js';
import { PairSearch } from '../../conversion/double-description/pair-search.js';
import { PAUSE, type Work, range, disposing } from '../../runtime/steps.js';
import type { Workers } from '../../runtime/workers.js';

function countMembers(family: SetFamily, sets: readonly number[]): Int32Array {
  const counts = new Int32Array(family.universe);
  for (const set of sets) family.countMembers(set, counts);
  return counts;
}

/** The zero sets without the rows that hold every ray. */
export function properZeros(byRay: SetFamily): SetFamily {
  const counts = countMembers(byRay, range(byRay.count));
  return byRay.selectMembers(range(byRay.universe).filter((row) => counts[row] < byRay.count));
}

/** The dimension of a pointed cone from its rays' zero sets: the length of a chain of faces, each a facet of the last. */
export function coneDimension(byRay: SetFamily): number {
  const byRow = byRay.transpose();
  let dimension = 0;
  for (let face = range(byRay.count); face.length > 0; dimension++) {
    const counts = countMembers(byRay, face).map((count) => (count < face.length ? count : 0));
    const largest = counts.reduce((best, count, row) => (count > counts[best] ? row : best), 0);
    const isOnRow = new Uint8Array(byRay.count);
    if (counts[largest] > 0) for (const ray of byRow.at(largest)) isOnRow[ray] = 1;
    face = face.filter((ray) => isOnRow[ray]);
  }
  return dimension;
}

/**
 * The neighbours of each extreme ray of a cone, given the rows on which each lies; by duality also those of each
 * facet, given its rays. It uses the search that conversion uses, on batches of rays and those near them.
 */
export function findAdjacency(byRay: SetFamily, workers?: Workers): Work<SetFamily> {
  const zeros = properZeros(byRay);
  return disposing(new Cone(new RowTable(0), coneDimension(zeros)), function* (cone) {
    const { exports, kernel } = cone;
    for (let cut = 0; cut < zeros.universe; cut++) exports.recordCut(0);
    for (let index = 0; index < zeros.count; index++) exports.newRay(zeros.size(index));
    cone.liveRays().forEach((ray, index) => zeros.copyTo(index, kernel.int32, kernel.int32[ray >>> 2] >>> 2));
    exports.enrolAll();
    const search = new PairSearch(cone, workers);
    const neighbours = new SetFamily(zeros.count, zeros.totalSize);
    while (neighbours.count < zeros.count) {
      const end = exports.beginNeighbourBatch(neighbours.count);
      const pairCount = yield* search.run();
      kernel.refreshViews();
      const { int32 } = kernel;
      // A sorted pair is four words: the partner's serial, the query's, and their addresses.
      let at = int32[int32[(exports.search.value + SearchField.pairs) >>> 2] >>> 2] >>> 2;
      for (const last = at + 4 * pairCount; neighbours.count < end; neighbours.close()) {
        for (; at < last && int32[at + 1] === neighbours.count; at += 4) neighbours.push(int32[at]);
      }
      yield PAUSE;
    }
    return neighbours;
  });
}
