import { withRoom } from '../numbers/growth.js';

/** A list of sets of the numbers below `universe`, each ascending, packed into one array. */
export class SetFamily {
  count = 0;
  private length = 0;
  /** The two families point at each other until this one grows. */
  private transposed?: SetFamily;
  /** Set i has the members from `starts[i]` to `starts[i + 1]`. Others may only read the two. */
  starts: Int32Array = new Int32Array(16);
  members: Int32Array;

  /** `capacity` is a guess at the members of all sets together. */
  constructor(
    readonly universe: number,
    capacity = 16,
  ) {
    this.members = new Int32Array(capacity);
  }

  static of(universe: number, sets: Iterable<ArrayLike<number>>): SetFamily {
    const family = new SetFamily(universe);
    for (const set of sets) family.add(set);
    return family;
  }

  /** Adds a member to the set that `close` will end. */
  push(member: number): void {
    this.members = withRoom(this.members, this.length + 1);
    this.members[this.length++] = member;
  }

  close(): void {
    this.transposed = undefined;
    this.starts = withRoom(this.starts, this.count + 2);
    this.starts[++this.count] = this.length;
  }

  add(set: ArrayLike<number>): void {
    this.members = withRoom(this.members, this.length + set.length);
    for (let at = 0; at < set.length; at++) this.members[this.length++] = set[at];
    this.close();
  }

  /** Adds one to the count of each member of a set. */
  countMembers(index: number, counts: Int32Array): void {
    for (let at = this.starts[index]; at < this.starts[index + 1]; at++) counts[this.members[at]]++;
  }

  copyTo(index: number, target: Int32Array, offset: number): void {
    for (let at = this.starts[index]; at < this.starts[index + 1]; at++) target[offset++] = this.members[at];
  }

  at(index: number): Int32Array {
    return this.members.subarray(this.starts[index], this.starts[index + 1]);
  }

  /** The members of all sets together. */
  get totalSize(): number {
    return this.length;
  }

  size(index: number): number {
    return this.starts[index + 1] - this.starts[index];
  }

  /** For each number, the sets that hold it. */
  transpose(): SetFamily {
    if (this.transposed) return this.transposed;
    const total = this.length;
    const starts = new Int32Array(this.universe + 1);
    for (let at = 0; at < total; at++) starts[this.members[at] + 1]++;
    for (let member = 0; member < this.universe; member++) starts[member + 1] += starts[member];
    const next = starts.slice();
    const members = new Int32Array(total);
    for (let index = 0; index < this.count; index++) {
      for (let at = this.starts[index]; at < this.starts[index + 1]; at++)
        members[next[this.members[at]]++] = index;
    }
    const fields = { count: this.universe, length: total, starts, members, transposed: this };
    return (this.transposed = Object.assign(new SetFamily(this.count), fields));
  }

  /** The sets at the given places; -1 gives an empty set. */
  select(places: readonly number[]): SetFamily {
    if (places.length === this.count && places.every((place, index) => place === index)) return this;
    const family = new SetFamily(this.universe);
    for (const place of places) family.add(place < 0 ? [] : this.at(place));
    return family;
  }

  /** The family on a new universe, whose number i is the old number `members[i]`, or -1 for a new one. */
  selectMembers(members: readonly number[]): SetFamily {
    if (members.length === this.universe && members.every((member, index) => member === index)) return this;
    return this.transpose().select(members).transpose();
  }

  toArrays(): number[][] {
    return Array.from({ length: this.count }, (_, index) => [...this.at(index)]);
  }
}

/** For ascending lists. */
export function isSubset(small: readonly number[], large: readonly number[]): boolean {
  let at = 0;
  for (const member of small) {
    while (at < large.length && large[at] < member) at++;
    if (at === large.length || large[at] !== member) return false;
  }
  return true;
}
