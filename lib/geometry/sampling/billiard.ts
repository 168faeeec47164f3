// The billiard walk (Gryazina and Polyak, 2014). From its point it flies in a random direction for a random length, and
// is reflected by each wall. A flight and its reverse are equally likely, so the uniform distribution stays as it is.
import { addMultiple, normalize, product } from '../../algebra/linear/doubles.js';
import type { TaskKind } from '../../runtime/workers.js';
import type { RoundedPolytope } from './rounding.js';

/** Where a chain stands, in the coordinates of the rounded polytope, and the state of its random numbers. */
export interface Chain {
  readonly position: Float64Array;
  readonly random: Uint32Array;
}

export interface Leg {
  readonly chain: Chain;
  /** The points to pass over first, and then those to give. */
  readonly skipped: number;
  readonly count: number;
}

export interface WalkedLeg {
  readonly chain: Chain;
  /** From the centre, in the coordinates of the space, one point after another. */
  readonly offsets: Float64Array;
}

const FLIGHTS_PER_POINT = 4;
/** The longest flight, over the root of the dimension. The polytope holds the unit ball, so this about crosses it. */
const REACH = 4;
/** The products of normals that are kept. */
const MOST_PRODUCTS = 2 ** 23;

/** A double in (0, 1) from Doty-Humphrey's small fast generator. A long run would use up the 32 bits of `seededRandom`. */
export function nextUniform(state: Uint32Array): number {
  const bits = (state[0] + state[1] + state[3]++) >>> 0;
  state[0] = state[1] ^ (state[1] >>> 9);
  state[1] = state[2] + (state[2] << 3);
  state[2] = ((state[2] << 21) | (state[2] >>> 11)) + bits;
  return (bits + 0.5) / 2 ** 32;
}

class Billiard {
  private readonly slacks: Float64Array;
  /** How fast each slack grows along the flight. */
  private readonly rates: Float64Array;
  private readonly direction: Float64Array;
  private readonly end: Float64Array;
  private readonly products = new Map<number, Float64Array>();

  constructor(private readonly polytope: RoundedPolytope) {
    this.slacks = new Float64Array(polytope.normals.length);
    this.rates = this.slacks.slice();
    this.direction = new Float64Array(polytope.axes.length);
    this.end = this.direction.slice();
  }

  walk({ chain: start, skipped, count }: Leg): WalkedLeg {
    const { centre, axes, normals } = this.polytope;
    const chain = { position: start.position.slice(), random: start.random.slice() };
    const offsets = new Float64Array(count * centre.length);
    for (let point = -skipped; point < count && axes.length > 0; point++) {
      // The slacks start afresh for each point, so that no rounding piles up.
      this.measure(chain.position);
      for (let flight = 0; flight < FLIGHTS_PER_POINT; flight++)
        if (this.fly(chain, 100 * (axes.length + Math.sqrt(normals.length)))) chain.position.set(this.end);
        else this.measure(chain.position);
      if (point < 0) continue;
      const offset = offsets.subarray(point * centre.length, (point + 1) * centre.length);
      for (let j = 0; j < axes.length; j++) addMultiple(offset, chain.position[j], axes[j]);
    }
    return { chain, offsets };
  }

  private measure(position: Float64Array): void {
    const { normals } = this.polytope;
    for (let i = 0; i < normals.length; i++) this.slacks[i] = 1 + product(normals[i], position);
  }

  /** Returns false for a flight that is caught in a corner. Its reverse is caught too, so staying put keeps the balance. */
  private fly({ position, random }: Chain, mostReflections: number): boolean {
    const { slacks, rates, direction, end } = this;
    const { normals } = this.polytope;
    for (let j = 0; j < direction.length; j += 2) {
      const radius = Math.sqrt(-2 * Math.log(nextUniform(random)));
      const angle = 2 * Math.PI * nextUniform(random);
      direction[j] = radius * Math.cos(angle);
      if (j + 1 < direction.length) direction[j + 1] = radius * Math.sin(angle);
    }
    normalize(direction);
    for (let i = 0; i < rates.length; i++) rates[i] = product(normals[i], direction);
    end.set(position);
    let left = REACH * Math.sqrt(direction.length) * nextUniform(random);
    for (let reflections = 0; reflections < mostReflections; reflections++) {
      let length = left;
      let wall = -1;
      for (let i = 0; i < rates.length; i++) {
        if (slacks[i] + length * rates[i] >= 0 || rates[i] >= 0) continue;
        length = Math.max(0, -slacks[i] / rates[i]);
        wall = i;
      }
      addMultiple(end, length, direction);
      addMultiple(slacks, length, rates);
      if (wall < 0) return true;
      left -= length;
      const products = this.productsWith(wall);
      const push = (-2 * rates[wall]) / products[wall];
      addMultiple(direction, push, normals[wall]);
      addMultiple(rates, push, products);
    }
    return false;
  }

  private productsWith(wall: number): Float64Array {
    const known = this.products.get(wall);
    if (known) return known;
    const { normals } = this.polytope;
    const products = new Float64Array(normals.length);
    for (let i = 0; i < normals.length; i++) products[i] = product(normals[i], normals[wall]);
    if (this.products.size * normals.length < MOST_PRODUCTS) this.products.set(wall, products);
    return products;
  }
}

export const WALK_TASKS: TaskKind<RoundedPolytope, Leg, WalkedLeg> = {
  name: 'walk',
  open(polytope) {
    const billiard = new Billiard(polytope);
    return { keepsBuffers: true, run: (leg) => billiard.walk(leg), dispose: () => undefined };
  },
};
