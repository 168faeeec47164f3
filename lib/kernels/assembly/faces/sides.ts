// The sides of a face are the largest of its proper cuts with the polyhedron's facets.
import { List, newList } from '../list';
import { allocate, allocateZeroed, get, set } from '../memory';
import { Face, faces, intern, newFacets, popularity } from './levels';

let stride: i32;
/** For each facet its generators, and after the last facet those that are points. */
let bits: usize;
let allFacets: List<i32> = changetype<List<i32>>(0);
/** For each facet, its cut with the face at hand, in that face's words, and the size of the cut. */
let cuts: usize;
let sizes: usize;
let proper: List<i32> = changetype<List<i32>>(0);
let sideWords: usize;
let sidePlaces: usize;
let digits: usize;

/** After `split`: for each side that it kept, its facet and its place in the lower level. */
export let found: List<i32> = changetype<List<i32>>(0);
export let apex: i32;

export function initSides(generatorCount: i32, facetCount: i32): void {
  stride = (generatorCount + 63) >> 6;
  bits = allocateZeroed(8 * <u64>stride * (facetCount + 1));
  cuts = allocate(8 * <u64>stride * facetCount);
  sizes = allocate(4 * facetCount);
  sideWords = allocate(8 * stride);
  sidePlaces = allocate(4 * stride);
  digits = allocate(8 * 32);
  allFacets = newList<i32>();
  proper = newList<i32>();
  found = newList<i32>();
  for (let facet = 0; facet < facetCount; facet++) allFacets.push(facet);
}

// @inline
function bitsOf(facet: i32): usize {
  return bits + 8 * stride * facet;
}

// @inline
function cutOf(facet: i32, length: i32): usize {
  return cuts + 8 * length * facet;
}

export function addIncidence(generator: i32, facet: i32): void {
  set<u64>(bitsOf(facet), generator >> 6, get<u64>(bitsOf(facet), generator >> 6) | (u64(1) << generator));
}

export function markPoint(generator: i32): void {
  addIncidence(generator, allFacets.length);
}

/** Lists the facets whose cuts could be sides, the largest first. */
function findProperCuts(face: Face, dimension: i32): void {
  const around = face.around;
  const candidates = around ? around : allFacets;
  const length = face.length;
  const words = face.words;
  const places = face.places;
  proper.length = 0;
  for (let i = 0; i < candidates.length; i++) {
    const facet = candidates.at(i);
    const own = bitsOf(facet);
    const cut = cutOf(facet, length);
    let size = 0;
    for (let k = 0; k < length; k++) {
      const word = get<u64>(own, get<i32>(places, k)) & get<u64>(words, k);
      set<u64>(cut, k, word);
      size += <i32>popcnt(word);
    }
    if (size < dimension || size == face.size) continue;
    set<i32>(sizes, facet, size);
    let at = proper.length;
    proper.push(facet);
    for (; at > 0 && get<i32>(sizes, proper.at(at - 1)) < size; at--) proper.put(at, proper.at(at - 1));
    proper.put(at, facet);
  }
}

function isCovered(facet: i32, others: List<i32>, length: i32): bool {
  const cut = cutOf(facet, length);
  let first = 0;
  while (first < length - 1 && !get<u64>(cut, first)) first++;
  for (let i = 0; i < others.length; i++) {
    const other = cutOf(others.at(i), length);
    let k = first;
    while (k < length && !(get<u64>(cut, k) & ~get<u64>(other, k))) k++;
    if (k == length) return true;
  }
  return false;
}

/** The least popular of the generators on the most sides. It counts for 64 at once, with a word for each binary digit. */
function busiestOn(face: Face, cuttingFacets: List<i32>): i32 {
  const digitCount = 32 - clz(cuttingFacets.length);
  let busiest = -1;
  let most = -1;
  for (let k = 0, length = face.length; k < length; k++) {
    // The four lowest digits stay in registers.
    let ones: u64 = 0;
    let twos: u64 = 0;
    let fours: u64 = 0;
    let eights: u64 = 0;
    for (let digit = 4; digit < digitCount; digit++) set<u64>(digits, digit, 0);
    for (let i = 0; i < cuttingFacets.length; i++) {
      let carry = get<u64>(cutOf(cuttingFacets.at(i), length), k);
      carry &= ~(ones ^= carry);
      carry &= ~(twos ^= carry);
      carry &= ~(fours ^= carry);
      carry &= ~(eights ^= carry);
      for (let digit = 4; digit < digitCount; digit++) {
        const before = get<u64>(digits, digit);
        set<u64>(digits, digit, before ^ carry);
        carry &= before;
      }
    }
    set<u64>(digits, 0, ones);
    set<u64>(digits, 1, twos);
    set<u64>(digits, 2, fours);
    set<u64>(digits, 3, eights);
    let leaders = get<u64>(face.words, k);
    let count = 0;
    for (let digit = digitCount - 1; digit >= 0; digit--) {
      const narrowed = leaders & get<u64>(digits, digit);
      leaders = select(narrowed, leaders, narrowed != 0);
      count += i32(narrowed != 0) << digit;
    }
    for (; count >= most && leaders; leaders &= leaders - 1) {
      const generator = 64 * get<i32>(face.places, k) + <i32>ctz(leaders);
      if (count > most || get<i32>(popularity, generator) < get<i32>(popularity, busiest))
        busiest = generator;
      most = count;
    }
  }
  return busiest;
}

/** Adds the face's sides to the lower level: those that miss an apex, or else all that have a point. */
export function split(id: i32, dimension: i32, wantsApex: bool): void {
  const face = faces.at(id);
  findProperCuts(face, dimension);
  const cuttingFacets = newFacets();
  cuttingFacets.reserve(proper.length);
  for (let i = 0; i < proper.length; i++)
    if (!face.around || !isCovered(proper.at(i), cuttingFacets, face.length))
      cuttingFacets.push(proper.at(i));
  if (wantsApex) apex = busiestOn(face, cuttingFacets);
  found.length = 0;
  const points = bitsOf(allFacets.length);
  for (let i = 0; i < cuttingFacets.length; i++) {
    const facet = cuttingFacets.at(i);
    if (wantsApex && (get<u64>(bitsOf(facet), apex >> 6) >> apex) & 1) continue;
    const cut = cutOf(facet, face.length);
    let length = 0;
    let pointBits: u64 = 0;
    for (let k = 0; k < face.length; k++) {
      const word = get<u64>(cut, k);
      set<u64>(sideWords, length, word);
      set<i32>(sidePlaces, length, get<i32>(face.places, k));
      pointBits |= word & get<u64>(points, get<i32>(face.places, k));
      length += i32(word != 0);
    }
    if (!pointBits) continue;
    found.push(facet);
    found.push(intern(sideWords, sidePlaces, length, cuttingFacets));
  }
}
