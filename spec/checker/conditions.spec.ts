// Each condition of the checker, against a small proof in which only that condition fails.
import { expect } from 'chai';

import { Checker, ProofError, difference, keyOf } from '../../checker/cddstream-check.js';
import { range } from '../../lib/runtime/steps.js';

/** A bar stands for the end of a line. */
function outcomeOf(proof: string) {
  const checker = new Checker();
  try {
    for (const line of `cddstream-proof 1|${proof}`.split('|')) checker.read(line);
    return `proven: ${checker.proven}`;
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    return error.message;
  }
}

const SQUARE = 'inequalities 3|row 0 1 0|row 0 0 1|row 1 -1 0|row 1 0 -1';
const QUADRANGLE = 'lemma 4 ; 3|set 0 1|set 1 2|set 2 3|set 0 3|visit 1 3|visit 0 2|visit 1 3|visit 0 2';
const SQUARE_RESULT = 'result 1 0 0|result 1 1 0|result 1 1 1|result 1 0 1';
const PYRAMID = [
  'generators 4|row 1 0 0 0|row 1 2 0 0|row 1 2 2 0|row 1 0 2 0|row 1 1 1 1|row 1 1 1 1/2|claim conversion',
  'result 0 0 0 1|result 0 0 1 -1|result 2 -1 0 -1|result 2 0 -1 -1|result 0 1 0 -1',
].join('|');
const SIDES = 'set 0 1 2 3|set 0 1 4|set 1 2 4|set 2 3 4|set 0 3 4';
const TURN = 'generator 1 2 3 0';
const AXES = 'axes 1 0 0 ; 0 1 0 ; 0 0 1';

/** Each proof holds, and shows what stands after it. */
const PROOFS = {
  external: [
    `${SQUARE}|claim external ; 1 ; 1|redundant 1 ; 3 -1 -1 ; 3:1 4:1 # "a name"|essential 2 ; 1 -1 -1 ; 1 1 1|end 2`,
    /of 2 external rows, 1 would change .* 4 inequalities in dimension 2, and 1 would not/,
  ],
  equations: [
    'inequalities 3|linear 0 1 -1|row 0 1/2 0|claim external ; 2 ; 3|redundant 2 linear ; 0 -2 2 ; 1:-2 ; 1:2|essential 5 linear ; 2:1 ; 1 1 1|end 2',
    /numbered 2, 5 and so on/,
  ],
  points: [
    'generators 2|row 1 0|row 1 2|claim external ; 1 ; 1|redundant 1 ; 1 1 ; 1:1/2 2:1/2|redundant 2 ; 2 2 / 2 ; 1:3/2 2:3/2 / 3|end 2',
    /0 would change/,
  ],
  contradiction: [
    'inequalities 3|row -1 1 0|row 0 -1 0|claim external ; 1 ; 1|redundant 1 ; 0 0 1 ; 1:1 2:1|end 1',
    /1 would not/,
  ],
  listing: [
    'inequalities 2|row 0 1|row 0 2|row 1 -1|claim listing ; 1 3|essential 1 ; 1 -1|redundant 2 ; 1:2|essential 3 ; 1 2|end 3',
    /2 essential rows suffice/,
  ],
  empty: ['inequalities 2|row -1 1|row 0 -1|claim empty ; 1:1 2:1|end 0', /is empty/],
  nothing: ['generators 2|claim empty|end 0', /is empty/],
  maximum: [`${SQUARE}|claim maximum ; 0 1/2 1 ; 2 2 2 ; 3:1/2 4:1|end 0`, /the maximum .* is 3\/2$/],
  minimum: [`${SQUARE}|claim minimum ; 5 1 1 ; 1 0 0 ; 1:1 2:1|end 0`, /the minimum .* is 5$/],
  unbounded: [
    'inequalities 3|row 0 1 0|row 0 0 1|claim no maximum ; 0 1 0 ; 1 0 0 ; 0 1 1|end 0',
    /no maximum/,
  ],
  square: [
    `${SQUARE}|claim conversion|${SQUARE_RESULT}|${QUADRANGLE}|points 1 2 3 4|complete 1|end 4`,
    /4 vertices, 0 rays and 0 lines listed, and no others/,
  ],
  dual: [
    `${SQUARE}|claim conversion|${SQUARE_RESULT}|${QUADRANGLE}|complete 1 ; dual|end 4`,
    /and no others/,
  ],
  apex: [
    `${SQUARE}|claim conversion|${SQUARE_RESULT}|lemma 4 ; 3|set 0 1|set 1 2|set 2 3|set 0 3|apex 0|skip|visit 0 2|visit 1 3|skip|points 1 2 3 4|complete 1|end 4`,
    /and no others/,
  ],
  balinski: [
    `${SQUARE}|claim conversion|${SQUARE_RESULT}|lemma 4 ; 3|set 0 1|set 1 2|set 2 3|set 0 3|skip|visit 0 2|visit 1 3|visit 2 0|points 1 2 3 4|complete 1|end 4`,
    /and no others/,
  ],
  pyramid: [
    `${PYRAMID}|${QUADRANGLE}|lemma 5 ; 4|${SIDES}|visit 1 2 3 4 ; 1 0 1 2 3|visit 0 2 4|visit 0 1 3|visit 0 2 4 |visit 0 1 3 |points 1 2 3 4 5|complete 2|end 5`,
    /5 facets and 0 equations listed, and no others/,
  ],
  turned: [
    `${PYRAMID}|lemma 4 ; 3|${TURN}|set 0 1|visit 0*0 0*0*0*0|lemma 5 ; 4|${TURN} 4|set 0 1 2 3|set 0 1 4|visit 1 ; 1 0 1 2 3 ; 0|visit 0 1*0 1*0*0*0|points 1 2 3 4 5|complete 2|end 5`,
    /and no others/,
  ],
  flat: [
    'inequalities 4|row 0 1 0 0|row 0 -1 0 0|row 0 0 1 0|claim conversion|line 0 0 0 1|result 1 0 0 0|result 0 0 1 0|hidden 1 ; 2:1|lemma 2 ; 2|set 0|set 1|visit 1|visit 0|points 0 3|complete 1|end 3',
    /1 vertex, 1 ray and 1 line listed/,
  ],
  rows: [`${SQUARE}|claim rows|result 1 0 0|result 1 1 1|end 2`, /and may have others/],
  orbits: [
    `${SQUARE}|claim orbits|result 1 0 0|points 1 2 3 4|implied 0 ; 1:1 3:1|${AXES}|symmetry 1 2 3 0 ; 1 1 0 ; 0 0 1 ; 0 -1 0|lemma 4 ; 3|${TURN}|element 0*0*0|set 0 1|visit 0*0 0*1|complete 1|end 1`,
    /1 vertex, .* the image of one of these under the group of 1 projective/,
  ],
} as const;

/** The proof, its changes as pairs of old and new text, and the refusal. */
const CASES: [keyof typeof PROOFS, ...string[], RegExp][] = [
  ['external', 'row 0 1 0', 'row 0 0x1 0', /"0x1" is not an integer/],
  ['external', 'row 0 1 0', 'row 0 1', /3 numbers are needed/],
  ['external', 'row 0 1 0', 'row 0 1/-1 0', /denominator must be positive/],
  ['external', 'row 0 1 0', 'row 0 1 0 / -1', /denominator must be positive/],
  ['external', 'row 0 1 0', 'row 3:1', /must be numbers below 3/],
  ['external', 'row 0 1 0', 'row :1', /one number is needed/],
  ['external', 'row 0 1 0', 'row 1:1 1:1', /before the colons must ascend/],
  ['external', 'inequalities 3', 'inequalities 0', /no column/],
  ['external', 'claim external', 'claim outside', /"outside" is no claim/],
  ['external', '|end 2', '|end 2|end 2', /nothing may follow/],
  ['external', '|end 2', '|row 1 0 0|end 2', /"row" is not a step/],
  ['external', '|essential 2 ; 1 -1 -1 ; 1 1 1', '', /the end must count 1 row/],
  ['external', 'essential 2', 'essential 3', /the verdict on row 2 must stand here/],
  ['external', '3:1 4:1', '3:1 4:2', /do not add up/],
  ['external', '3 -1 -1', '1 -1 -1', /do not add up/],
  ['external', '3 -1 -1 ; 3:1 4:1', '0 -1 0 ; 1:-1', /the multiplier of row 1 is negative/],
  ['external', '; 1 1 1', '; 1 1', /3 integers are needed/],
  ['external', '; 1 1 1', '; 1 1 0', /does not violate/],
  ['external', '; 1 1 1', '; 1 2 1', /the witness violates row 3/],
  [
    'contradiction',
    'redundant 1 ; 0 0 1 ; 1:1 2:1',
    'essential 1 ; 0 0 1 ; 0 0 -1',
    /must start with a positive/,
  ],
  ['equations', '1:-2 ; 1:2', '1:-2', /do not add up/],
  ['equations', '; 1 1 1', '; 1 0 0', /does not violate/],
  ['equations', '; 1 1 1', '; 1 2 1', /the witness violates row 1/],
  ['points', 'row 1 0', 'row -1 0', /must not start with a negative/],
  ['points', '1 1 ; 1:1/2 2:1/2', '1 4 ; 2:2', /do not add up/],
  ['points', 'row 1 0', 'row 1 1', '1 1 ; 1:1/2 2:1/2', '1 0 ; ', /do not add up/],
  ['points', 'row 1 0|row 1 2', 'linear 1 0', '1:1/2 2:1/2', '1:-1', /do not add up/],
  ['points', 'claim external ; 1 ; 1', 'claim maximum ; 0 1 ; 1 0 ; ', /needs inequalities/],
  ['listing', 'listing ; 1 3', 'listing ; 3 1', /a set must ascend/],
  ['listing', 'listing ; 1 3', 'listing ; 1 2 3', '1 ; 1 -1', '1 ; 1 -1 ', /the witness violates row 2/],
  ['listing', 'listing ; 1 3', 'listing ; 1', /must be those that are kept/],
  ['listing', '1:2', '2:1', /row 2 may not be cited/],
  ['listing', '|essential 3 ; 1 2|end 3', '|end 2', /row 3 has no verdict/],
  ['listing', '|end 3', '|redundant 4 ; |end 4', /must be those that are kept/],
  ['empty', 'row -1 1', 'row 0 1', /do not add up to -1/],
  ['nothing', 'generators 2', 'generators 2|row 1 0', /do not add up to -1/],
  ['maximum', '2 2 2', '2 2 1', /no such bound/],
  ['maximum', '2 2 2', '2 4 1', /the witness violates row 3/],
  ['unbounded', '; 0 1 1', '; 1 1 1', /a direction must start with 0/],
  ['unbounded', '; 0 1 1', '; 0 1 -1', /the direction violates row 2/],
  ['unbounded', '; 0 1 1', '; 0 0 1', /does not improve/],
  ['unbounded', '; 1 0 0', '; 1 -1 0', /the witness violates row 1/],
  ['rows', 'result 1 1 1', 'result 1 2 1', /row 2 violates row 3 of the input/],
  ['rows', 'result 1 1 1', 'result 2 2 1', /row 2 is not extreme/],
  ['rows', 'result 1 1 1', 'result 0 0 0', /row 2 is not extreme/],
  ['rows', 'result 1 1 1', 'result 3 0 0', /row 2 repeats row 1/],
  ['rows', 'claim rows', 'claim conversion', /nothing shows that no row is missing/],
  [
    'empty',
    'claim empty ; 1:1 2:1',
    'claim conversion|hidden 0 ; 1:1 2:1|hidden 1 ; 2:1|complete 0',
    /without a vertex are empty/,
  ],
  ['flat', 'line 0 0 0 1', 'line 0 0 1 1', /row 1 violates row 3/],
  ['flat', 'line 0 0 0 1', 'line 0 0 0 0', /the lines depend on each other/],
  ['flat', 'result 1 0 0 0', 'result -1 0 0 0', /row 2 violates the unwritten row/],
  ['flat', 'hidden 1 ; 2:1', 'hidden 3 ; 2:1', /the negative of row 3 does not follow/],
  ['flat', 'hidden 1 ; 2:1|', '', /do not make up the dimension/],
  ['flat', 'hidden 1 ; 2:1|', '', 'complete', 'hidden 1 ; 2:1|complete', /"hidden" is not a step/],
  ['flat', 'set 0|set 1|visit 1|visit 0', 'set 0|set|visit 1', /each have a point that the other lacks/],
  ['flat', 'set 0|set 1|visit 1|visit 0', 'set 0|set 0 1|visit 1', /each have a point that the other lacks/],
  ['flat', 'lemma 2 ; 2|set 0|set 1|visit 1|visit 0', 'lemma 0 ; 1|set|visit', /the tips and the base/],
  ['square', '|result 1 0 1', '', 'end 4', 'end 3', /a row is missing/],
  ['square', '|result 1 0 1', '|result 1 0 1|result 2 0 1', 'end 4', 'end 5', /row 5 is not extreme/],
  ['square', 'points 1 2 3 4', 'row 1 0 0', /"row" is not a step/],
  ['square', 'row 1 0 -1', 'row 1 0 -1|row 9 1 1', 'points 1 2 3 4', 'points 1 2 3 4 5', /a row is missing/],
  ['square', 'complete 1', 'complete 1|line 0 0 0', /"line" is not a step/],
  ['square', 'complete 1', 'points 1|complete 1', /"points" is not a step/],
  ['square', 'visit 1 3|visit 0 2|visit', 'visit 1|visit 0 2|visit', /a ridge is open/],
  ['square', 'visit 1 3|visit 0 2|visit', 'visit 1 1|visit 0 2|visit', /a ridge is open/],
  ['square', 'lemma 4 ; 3', 'lemma 4 ; 4', /the tips and the base/],
  ['square', 'lemma 4 ; 3', 'lemma 4 ; 3|visit', /no set is left/],
  ['square', 'lemma 4 ; 3', 'lemma 4 ; 3|result 1 0 0', /"result" is not a step/],
  ['square', 'visit 1 3|visit 0 2|visit', 'visit 1 3|set 1|visit 0 2|visit', /"set" is not a step/],
  ['square', QUADRANGLE, 'lemma 4 ; 3|set 0 1 2|set 0 1 3|set 0 2 3|visit 1 2', /the tips and the base/],
  ['dual', '|result 1 0 1', '', 'end 4', 'end 3', /a row is missing/],
  ['apex', 'apex 0', 'apex 1', /the apex does not excuse/],
  ['apex', 'apex 0|skip|visit 0 2|visit 1 3', 'apex|skip|skip|skip', /the apex does not excuse/],
  ['orbits', 'set 0 1', 'set 0 1|apex 2', /the apex does not excuse/],
  ['apex', 'apex 0|', '', /too much is skipped/],
  ['balinski', 'set 0 1|set 1 2|set 2 3|set 0 3|skip', 'set 0 1|skip', /too much is skipped/],
  [
    'balinski',
    'set 0 1|',
    'set 0 1|set 0|',
    'skip|visit 0 2|visit 1 3|visit 2 0',
    'visit 2 4|skip|visit 0 3|visit 2 4|visit 3 0',
    '|result 1 0 1',
    '|result 1 0 1|result 2 0 1',
    'end 4',
    'end 5',
    /row 5 is not extreme/,
  ],
  ['pyramid', '; 1 0 1 2 3', '; 2 0 1 2 3', /lemma 2 has not been proven/],
  ['pyramid', '; 1 0 1 2 3', '; 1 0 1 2', /the tips and the base/],
  ['pyramid', 'lemma 4 ; 3', 'lemma 5 ; 3', /the tips and the base/],
  ['pyramid', 'set 0 1 2 3|set 0 1 4', 'set 0 1 2|set 0 1 4', /the tips and the base/],
  ['pyramid', 'visit 1 2 3 4 ; 1 0 1 2 3', 'visit ; 1 0 1 2 4', /point 3 is not in the base/],
  ['pyramid', '; 1 0 1 2 3', '; 1 0 2 1 3', /no neighbour stands on it/],
  ['pyramid', 'visit 1 2 3 4', 'visit 1 2 3', /no neighbour stands on it/],
  ['turned', '2 3 ; 0', '2 3 ; 0*0', /no neighbour stands on it/],
  ['turned', '2 3 ; 0', '2 3', /no neighbour stands on it/],
  [
    'turned',
    `${TURN} 4`,
    `${TURN} 4|generator 4 1 2 3 0`,
    '2 3 ; 0',
    '2 3 ; 1',
    /point 4 is not in the base/,
  ],
  ['turned', `${TURN} 4`, `${TURN} 0`, /no permutation/],
  ['turned', `${TURN} 4`, TURN, /no permutation/],
  ['turned', '|result 0 1 0 -1', '', 'end 5', 'end 4', /a row is missing/],
  ['orbits', 'implied 0 ; 1:1 3:1', 'implied 0 ; 1:1', /row 0 does not follow/],
  ['orbits', 'implied 0 ; 1:1 3:1', 'implied 0 ; ', /row 0 does not follow/],
  ['orbits', 'implied 0 ; 1:1 3:1', 'implied 0 ; 0:1', /row 0 may not be cited/],
  ['orbits', 'implied 0 ; 1:1 3:1|', '', /row 0 is no point/],
  ['orbits', 'points 1 2 3 4|implied 0 ; 1:1 3:1|', '', /the points must come first/],
  ['orbits', `${AXES}|`, '', /the axes must come first/],
  ['orbits', AXES, `${AXES}|${AXES}`, /"axes" is not a step/],
  ['orbits', '; 1 1 0 ; 0 0 1 ; 0 -1 0', '; 2 2 0 ; 0 0 1 ; 0 -1 0', /no symmetry/],
  ['orbits', '; 1 1 0 ; 0 0 1 ; 0 -1 0', '; -1 -1 0 ; 0 0 -1 ; 0 1 0', /no symmetry/],
  ['orbits', '; 1 1 0 ; 0 0 1 ; 0 -1 0', '; 1 1 0 ; 0 0 1 ; 0 -1 0 ; 0 0 1', /no symmetry/],
  [
    'orbits',
    `${AXES}|symmetry 1 2 3 0 ; 1 1 0 ; 0 0 1 ; 0 -1 0`,
    'axes 2 1 1|symmetry 1 2 3 0 ; 2 1 1',
    /the axes do not span/,
  ],
  [
    'orbits',
    'row 1 0 -1',
    'row 1 0 -1|linear 0 0 0',
    'result',
    'result',
    'linear 0 0 0',
    'linear 0 1 -1',
    /an axis must be zero/,
  ],
  ['orbits', '|symmetry 1 2 3 0 ; 1 1 0 ; 0 0 1 ; 0 -1 0', '', /a row is missing/],
  ['orbits', 'claim orbits', 'claim conversion', /only orbits have symmetries/],
  ['orbits', 'complete 1', 'complete 1 ; dual', /only orbits have symmetries/],
];

describe('the checker', () => {
  for (const [name, [proof, shown]] of Object.entries(PROOFS))
    it(`accepts the proof "${name}"`, () =>
      expect(outcomeOf(proof))
        .to.match(/^proven: /)
        .and.match(shown));

  for (const [name, ...changes] of CASES) {
    const refusal = changes.pop() as RegExp;
    it(`refuses "${name}" with ${changes[1] || `no ${changes[0]}`}`, () => {
      let proof: string = PROOFS[name][0];
      for (let at = 0; at < changes.length; at += 2) {
        expect(proof).to.contain(changes[at]);
        proof = proof.replace(changes[at], changes[at + 1] as string);
      }
      expect(outcomeOf(proof)).to.match(refusal);
    });
  }

  it('refuses another version', () =>
    expect(() => new Checker().read('cddstream-proof 2')).to.throw(/starts with/));

  it('refuses a stabilizer that moves a tip', () => {
    const lemma =
      'lemma 7 ; 5|generator 0 1 2 3 5 4 6|set 0 1 2 3 4|set 0 1 2 3 5|set 0 1 4 6|visit 1 2 ; 1 0 1 2 3 ; 0';
    expect(outcomeOf(`${SQUARE}|claim rows|${QUADRANGLE}|${lemma}`)).to.match(/does not keep the tips/);
  });

  it('finds signs that doubles would miss, on a few rows and through its boxes', () => {
    const long = 10n ** 200n;
    const rowsAndPoints = [
      [`${2n ** 53n + 1n} -1`, `1 ${2n ** 53n + 2n}`],
      [`${2n ** 53n} -1`, `1 ${2n ** 53n + 1n}`],
      ['1/10 -3/10', `${3n * 2n ** 60n} ${2n ** 60n + 1n}`],
      [`1 -3/${2n ** 60n}`, `3 ${2n ** 60n + 1n}`],
      [`${long * long} -${long * long + 1n}`, '1 1'],
      [`1/${long} -1/${long * long}`, `1 ${long + 1n}`],
      [`1/10 -${2n ** 55n + 1n}/${10n * 2n ** 55n}`, '1 1'],
    ];
    for (const count of [1, 70])
      for (const [row, point] of rowsAndPoints) {
        const rows = range(count).map(() => `row ${row}`);
        expect(outcomeOf(`inequalities 2|${rows.join('|')}|claim rows|result ${point}`), row).to.match(
          /violates/,
        );
      }
    for (const factor of range(60).map((step) => 2n ** 55n + BigInt(step) * 1234567n))
      expect(
        outcomeOf(
          `inequalities 3|row 1/3 1/7 -1/11|claim rows|result ${3n * factor} ${7n * factor} ${22n * factor + 1n}`,
        ),
      ).to.match(/violates/);
  });

  it('finds each violated row among many', () => {
    const rows = range(200).map((x) => `row ${(x - 100) ** 2} ${-2 * (x - 100)} 1`);
    for (const x of range(200)) {
      const outcome = outcomeOf(
        `inequalities 3|${rows.join('|')}|claim rows|result 2 ${2 * (x - 100)} ${2 * (x - 100) ** 2 - 1}`,
      );
      expect(outcome).to.equal(`row 1 violates row ${x + 1} of the input`);
    }
  });

  it('tries another prime where the first hides the rank', () => {
    const proof = `inequalities 2|row 0 ${2 ** 25 - 39}|claim rows|result 1 0|end 1`;
    expect(outcomeOf(proof)).to.match(/^proven: .*1 vertex/);
  });

  it('keeps long sets and large points apart', () => {
    const sets = [[], [0], [65_536], [1, 65_536], [1, 65_537], [49, 50], [12], range(5000), range(5001)];
    expect(new Set(sets.map(keyOf)).size).to.equal(sets.length);
    const evens = range(3000).map((half) => 2 * half);
    expect(difference([0, 1, 46, 47, 4000, 5998, 5999, 6000], evens)).to.eql([1, 47, 5999, 6000]);
  });
});
