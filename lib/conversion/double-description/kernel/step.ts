// One iteration, in phases, so that the host can pause between them: `beginCut`, the search for adjacent
// pairs, `addCrossings`, `endCut`.
import { List } from '../../../runtime/kernel/list';
import { get } from '../../../runtime/kernel/memory';
import { kill, recordCut, sweep } from './cone';
import { findAllWitnesses, replaceWitness } from './conflicts';
import { addCrossing } from './crossing';
import { promoteBestRow, tally } from './cutoffs';
import { connectRays, degree, joinRays, neighboursOf, shortenEdge } from './edges';
import { prepareCrossings, takeCrossing } from './long-crossings';
import { beginGathering, enrol, enrolAll, enrolOn, gather, gatherAround } from './neighbourhood';
import { Ray } from './records';
import { pairAt, sortPairs, writePair } from './search-record';
import {
  addPartner,
  addQuery,
  addThirdRay,
  clearSearch,
  degeneratePairs,
  touchBits,
  touchZeros,
} from './search-setup';
import { sideOf } from './side';
import {
  cutoffRule,
  cuts,
  cuttingRow,
  facet,
  floodWork,
  followsEdges,
  gathered,
  isFlooding,
  liveRays,
  negatives,
  order,
  pairWork,
  position,
  positives,
  rays,
  search,
  visit,
} from './state';
import { hasRoomForBits } from './zero-bits';

/** Chooses how a step finds its rays: by a flood from a witness, or by a scan of all. */
export function useFlooding(enable: bool): void {
  isFlooding = enable;
  sweep();
  followsEdges = enable && connectRays();
  if (!enable) return;
  if (!followsEdges) enrolAll();
  findAllWitnesses();
}

// @inline
function classify(ray: Ray): i32 {
  const side = sideOf(ray, cuttingRow);
  (side > 0 ? positives : side < 0 ? negatives : facet).push(ray);
  return side;
}

/** The negative rays are connected, and if there are any, each ray on the row has one as a neighbour. */
function flood(witness: Ray): void {
  beginGathering();
  gather(witness);
  for (let i = 0; i < gathered.length; i++) if (classify(gathered.at(i)) < 0) gatherAround(gathered.at(i));
}

/** Each edge that leaves the negative rays is a pair. Returns false if it meets a ray on the row, which will not stay simple. */
function floodAlongEdges(witness: Ray): bool {
  beginGathering();
  witness.visit = visit;
  if (classify(witness) >= 0) return false;
  let count = 0;
  search.pairs.length = 0;
  for (let i = 0; i < negatives.length; i++) {
    const ray = negatives.at(i);
    search.pairs.extend(4 * degree());
    for (let place = 0; place < degree(); place++) {
      const other = get<Ray>(neighboursOf(ray), place);
      if ((other.visit & ~1) != visit) {
        const side = sideOf(other, cuttingRow);
        if (side == 0) return false;
        other.visit = visit + u32(side > 0);
        if (side < 0) negatives.push(other);
      }
      writePair(search, count, ray, other);
      count += other.visit & 1;
    }
  }
  search.pairs.length = 0;
  sortPairs(search.pairs.data, 0, (search.pairCount = count));
  floodWork = negatives.length + count;
  return true;
}

function leaveEdges(): void {
  followsEdges = false;
  sweep();
  enrolAll();
}

/** After `beginCut`: the number of pairs, if they are known without a search; or -1. */
export function knownPairs(): i32 {
  return followsEdges ? search.pairCount : -1;
}

export function currentRow(): i32 {
  return cuttingRow.index;
}

/** The entries that patterns would read from these rays' lists, each at most `most`. */
function zerosIn(list: List<Ray>, most: i32): f64 {
  let sum: i64 = 0;
  for (let i = 0; i < list.length; i++) sum += min(list.at(i).zeroCount, most);
  return <f64>sum;
}

/** Patterns over all cuts are quicker to make than those over the touched ones, but longer to compare. */
function areBitsCheaper(): bool {
  const all = <f64>cuts.length;
  const touched = min(all, zerosIn(negatives, cuts.length));
  const most = <i32>min(all, 4 * touched);
  const pairs = <f64>negatives.length * <f64>positives.length;
  const near = <f64>(negatives.length + facet.length + positives.length);
  const byLists = touched + zerosIn(facet, most) + zerosIn(positives, most) + (pairs * touched) / 64;
  return ((near + pairs) * all) / 64 < byLists;
}

/** Takes the next row and returns how many rays it cuts off. If none, the step is over. */
export function beginCut(fewestCutsForBits: f64): i32 {
  if (cutoffRule) promoteBestRow();
  cuttingRow = order.at(position++);
  negatives.length = positives.length = facet.length = floodWork = 0;
  pairWork = 0;
  if (followsEdges && cuttingRow.witness) {
    if (floodAlongEdges(changetype<Ray>(cuttingRow.witness))) return negatives.length;
    negatives.length = positives.length = facet.length = search.pairs.length = 0;
    leaveEdges();
  }
  if (!isFlooding) for (let i = 0, count = rays.length; i < count; i++) classify(rays.at(i));
  else if (cuttingRow.witness) flood(changetype<Ray>(cuttingRow.witness));
  if (negatives.length == 0) return 0;

  clearSearch();
  const usesBits = cuts.length >= fewestCutsForBits && hasRoomForBits() && areBitsCheaper();
  for (let i = 0; i < negatives.length; i++) {
    if (usesBits) touchBits(negatives.at(i));
    else touchZeros(negatives.at(i));
  }
  for (let i = 0; i < negatives.length; i++) {
    addQuery(negatives.at(i));
    addThirdRay(negatives.at(i));
  }
  for (let i = 0; i < facet.length; i++) addThirdRay(facet.at(i));
  let near = 0;
  for (let i = 0; i < positives.length; i++) near += i32(addPartner(positives.at(i)));
  floodWork = negatives.length + facet.length + near;
  pairWork = degeneratePairs();
  return negatives.length;
}

/** Opens the long arithmetic of those pairs to every thread, and returns the number of its chunks. It may be left out. */
export function openCrossings(start: i32, end: i32): i32 {
  return search.open(prepareCrossings(search, cuttingRow, start, end));
}

/** Makes the new rays for the sorted pairs from `start` up to `end`. */
export function addCrossings(start: i32, end: i32): void {
  for (let i = start; i < end; i++)
    addCrossing(
      pairAt(search, i).partner,
      pairAt(search, i).query,
      cuttingRow,
      followsEdges ? degree() : 0,
      takeCrossing(search, i),
    );
}

export function endCut(): void {
  const cut = cuts.length;
  recordCut(cuttingRow);
  for (let i = 0; i < facet.length; i++) {
    facet.at(i).zeros.push(cut);
    if (isFlooding) enrolOn(cut, facet.at(i));
  }
  const firstNew = rays.length - search.pairCount;
  for (let i = firstNew; i < rays.length; i++) {
    facet.push(rays.at(i));
    if (followsEdges)
      shortenEdge(pairAt(search, i - firstNew).partner, pairAt(search, i - firstNew).query, rays.at(i));
    else if (isFlooding) enrol(rays.at(i));
    if (cutoffRule) tally(rays.at(i), 1);
  }
  for (let i = 0; i < negatives.length; i++) {
    kill(negatives.at(i));
    if (isFlooding) floodWork += replaceWitness(negatives.at(i), cuttingRow, facet);
    if (cutoffRule) tally(negatives.at(i), -1);
  }
  if (followsEdges && !joinRays(firstNew, degree() - 1)) leaveEdges();
  // A flood must not pay for the whole cone, so it sweeps only when many rays are dead.
  if (isFlooding && rays.length < liveRays + (followsEdges ? liveRays >> 2 : liveRays)) return;
  sweep();
  if (isFlooding && !followsEdges && !(followsEdges = connectRays())) enrolAll();
}
