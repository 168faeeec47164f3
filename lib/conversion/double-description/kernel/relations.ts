// Incidence and adjacency in a finished cone.
import { beginGathering, gatherAround } from './neighbourhood';
import { Row } from './records';
import { addPartner, addQuery, clearSearch, touchZeros } from './search-setup';
import { sideOf } from './side';
import { gathered, incidentRays, rays, touchedCuts } from './state';

/** A batch ends once its patterns are this wide. */
const BATCH_CUTS = 512;
/** Small batches keep the ridge table in the cache, but each may read every ray, so there are only so many. */
const BATCH_RAYS = 4096;
const MOST_BATCHES = 16;

/** Returns the number of rays on the row's wrong side. */
export function findRaysOn(row: Row): i32 {
  incidentRays.length = 0;
  let violations = 0;
  for (let i = 0; i < rays.length; i++) {
    const side = sideOf(rays.at(i), row);
    if (side == 0) incidentRays.push(i);
    violations += i32(side < 0);
  }
  return violations;
}

/** Prepares the search for all neighbours of a batch of rays from `start` on, and returns where it ends. */
export function beginNeighbourBatch(start: i32): i32 {
  clearSearch();
  beginGathering();
  let end = start;
  const last = min(rays.length, start + max(BATCH_RAYS, rays.length / MOST_BATCHES));
  while (end < last && touchedCuts.length < BATCH_CUTS) touchZeros(rays.at(end++));
  for (let i = start; i < end; i++) {
    addQuery(rays.at(i));
    gatherAround(rays.at(i));
  }
  for (let i = 0; i < gathered.length; i++) addPartner(gathered.at(i));
  return end;
}
