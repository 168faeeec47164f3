/** A set of small numbers, 32 to a word. */
export class BitSet {
  constructor(private readonly words: Int32Array) {}

  static of(members: readonly number[], universe: number): BitSet {
    const set = new BitSet(new Int32Array(Math.ceil(universe / 32)));
    for (const member of members) set.add(member);
    return set;
  }

  add(member: number): this {
    this.words[member >> 5] |= 1 << member;
    return this;
  }

  has(member: number): boolean {
    return (this.words[member >> 5] & (1 << member)) !== 0;
  }

  intersect(other: BitSet): BitSet {
    return new BitSet(this.words.map((word, at) => word & other.words[at]));
  }

  countShared(other: BitSet): number {
    let count = 0;
    for (let at = 0; at < this.words.length; at++)
      for (let bits = this.words[at] & other.words[at]; bits; bits &= bits - 1) count++;
    return count;
  }

  holdsShared(first: BitSet, second: BitSet): boolean {
    for (let at = 0; at < this.words.length; at++)
      if (first.words[at] & second.words[at] & ~this.words[at]) return false;
    return true;
  }
}
