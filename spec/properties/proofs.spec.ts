// Every answer has a proof, and no change to a proof makes the checker accept something false.
import { expect } from 'chai';
import fc from 'fast-check';

import { FIRST_LINE } from '../../checker/cddstream-check.js';
import { ModularVector, solveByResidues } from '../../lib/algebra/linear/cramer.js';
import { combinationOf } from '../../lib/algebra/linear/vectors.js';
import { Rational } from '../../lib/algebra/numbers/rational.js';
import { type System, opposite, splitRows, systemOf } from '../../lib/algebra/system.js';
import { statedGroup } from '../../lib/api/orbits.js';
import { symmetricConeOf } from '../../lib/conversion/by-symmetry.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { poseCone } from '../../lib/conversion/double-description/cone-problem.js';
import { listRedundancy } from '../../lib/lp/redundancy/listing.js';
import { unpackVerdicts } from '../../lib/lp/redundancy/verdicts.js';
import { solveProgram } from '../../lib/lp/solve.js';
import { proveConversion } from '../../lib/proofs/conversion.js';
import { proveSolution } from '../../lib/proofs/program.js';
import { Proof, faultOf } from '../../lib/proofs/proof.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { Dice, cube, cutVectors } from '../support/inputs.js';
import { listingFault, provenBy } from '../support/proofs.js';
import { anySystems, check, hSystems } from '../support/properties.js';
import { eliminate } from '../support/reference/elimination.js';
import { plainExtremeRays } from '../support/reference/plain-rays.js';
import { symmetric } from '../support/symmetric-rows.js';
import { REGIMES, withThresholds } from '../support/thresholds.js';

const linesOf = (proof: Proof) => proof.takeText().trimEnd().split('\n');
const systemWith = (kind, rows) =>
  systemOf(
    kind,
    rows[0].length,
    rows.map((row) => row.map(BigInt)),
  );

function conversionProof(input: System, result = finish(convertWhole(input)).system, settings = {}) {
  const proof = new Proof(true);
  return { fault: finish(faultOf(proveConversion(proof, input, result, settings))), lines: linesOf(proof) };
}

function orbitProof(input: System, group?, spoil = (rows: bigint[][]) => rows) {
  const found = finish(convertWhole(input, { method: 'symmetry', listsOrbits: true, group })).system;
  const { ordinary, linear } = splitRows(found);
  const result = systemOf(opposite(input.representation), input.rows.width, spoil(ordinary), linear);
  const symmetricCone = () => symmetricConeOf(poseCone(input, {}), group);
  return { ...conversionProof(input, result, { symmetricCone }), ordinary };
}

/** The counts of the rays and lines of the input that a proof restates, by the plain method. */
function trueCounts(lines: readonly string[]) {
  const [kind, width] = lines[1].split(' ');
  const rowsOf = (keyword: string) =>
    lines
      .filter((line) => line.startsWith(`${keyword} `))
      .map((line) => {
        const fractions = line
          .split(' ')
          .slice(1)
          .map((word) => word.split('/').map(BigInt));
        const common = fractions.reduce((all, [, below = 1n]) => all * below, 1n);
        return fractions.map(([above, below = 1n]) => (above * common) / below);
      });
  const [ordinary, linear] = [rowsOf('row'), rowsOf('linear')];
  if (kind === 'inequalities' || [...ordinary, ...linear].every(([first]) => first === 0n))
    ordinary.push(range(Number(width)).map((j) => BigInt(j === 0)));
  return [
    finish(plainExtremeRays(ordinary, linear, Number(width))).length,
    eliminate([...ordinary, ...linear], Number(width)).lines.length,
  ];
}

/** One line dropped, doubled or moved, or one of its words dropped or changed. The count at the end is mended. */
function mutated(given: readonly string[], dice: Dice) {
  const lines = [...given];
  const at = dice.between(2, lines.length - 2);
  const words = lines[at].split(' ');
  const place = dice.between(1, Math.max(1, words.length - 1));
  const kind = dice.between(0, 5);
  if (kind === 0) lines.splice(at, 1);
  else if (kind === 1) lines.splice(at, 0, lines[at]);
  else if (kind === 2) lines.splice(dice.between(2, lines.length - 2), 0, ...lines.splice(at, 1));
  else if (kind === 3) lines[at] = words.toSpliced(place, 1).join(' ');
  else
    lines[at] = words
      .toSpliced(
        place,
        1,
        (words[place] ?? '').replace(/\d+/, (number) => `${BigInt(number) ^ BigInt(dice.between(1, 3))}`),
      )
      .join(' ');
  return lines.with(
    -1,
    `end ${lines.filter((line) => /^(?:result|line|essential|redundant) /.test(line)).length}`,
  );
}

describe('the proof of a conversion', () => {
  const small = anySystems({ maxDimension: 5, maxRows: 12 });

  it('holds for any polyhedron, and for no part of it that stops early', () =>
    check(
      fc.property(
        fc.oneof(
          small,
          symmetric.map(({ system }) => system),
        ),
        fc.nat(),
        (input, pick) => {
          const { fault, lines } = conversionProof(input);
          expect(fault).to.equal(undefined);
          expect(provenBy(lines)).to.match(/no others|is empty/);
          expect(provenBy(lines.slice(0, pick % lines.length))).to.equal(undefined);
        },
      ),
      60,
    ));

  it('is accepted after any change only if what it then says is true', () =>
    check(
      fc.property(small, fc.integer(), (input, seed) => {
        const { lines } = conversionProof(input);
        fc.pre(lines.includes('claim conversion'));
        const dice = new Dice(seed);
        for (let round = 0; round < 40; round++) {
          const changed = round % 2 === 0 ? mutated(lines, dice) : mutated(mutated(lines, dice), dice);
          if (provenBy(changed) === undefined) continue;
          const counts = ['result ', 'line '].map(
            (start) => changed.filter((line) => line.startsWith(start)).length,
          );
          expect(counts).to.eql(trueCounts(changed));
        }
      }),
      40,
    ));

  it('is refused without a row of the result, without a ridge, and for another input', () =>
    check(
      fc.property(small, fc.nat(), (input, pick) => {
        const { lines } = conversionProof(input);
        const placeOf = (pattern: RegExp) => {
          const places = range(lines.length).filter((at) => pattern.test(lines[at]));
          return places[pick % places.length];
        };
        const [result, visit] = [placeOf(/^result /), placeOf(/^visit \d[^*;]*$/)];
        fc.pre(result !== undefined && visit !== undefined);
        const count = Number(lines.at(-1).split(' ')[1]);
        expect(provenBy(lines.toSpliced(result, 1).with(-1, `end ${count - 1}`))).to.equal(undefined);
        expect(provenBy(lines.with(visit, lines[visit].replace(/ \d+$/, '')))).to.equal(undefined);
        const cut = lines[result]
          .split(' ')
          .slice(1)
          .map((entry) => -BigInt(entry));
        expect(provenBy(lines.toSpliced(2, 0, `row ${cut.join(' ')}`))).to.equal(undefined);
      }),
      40,
    ));

  it('is found in each way for very degenerate polytopes', () => {
    for (const input of [
      systemWith(
        'V',
        cutVectors(5).map((cut) => [1, ...cut]),
      ),
      systemWith('V', splitRows(finish(convertWhole(systemWith('H', cube(5)))).system).ordinary),
    ])
      for (const changes of Object.values(REGIMES))
        withThresholds(changes, () => {
          expect(provenBy(conversionProof(input).lines)).to.match(/no others/);
          expect(provenBy(orbitProof(input).lines)).to.match(/each other one is the image/);
        });
  });
});

describe('the proof of a list of orbits', () => {
  it('holds under the whole group and under a subgroup, and names a dropped orbit', () =>
    check(
      fc.property(symmetric, fc.boolean(), fc.nat(), ({ system, generators }, isStated, pick) => {
        const group = isStated ? statedGroup(system, { group: { rows: generators } }) : undefined;
        const { fault, lines, ordinary } = orbitProof(system, group);
        expect(fault).to.equal(undefined);
        expect(provenBy(lines)).to.match(/the image of one of these|is empty/);
        const at = pick % ordinary.length;
        // The origin and 1 >= 0 may go unwritten.
        if (!ordinary[at]?.slice(1).some((entry) => entry !== 0n)) return;
        expect(orbitProof(system, group, (rows) => rows.toSpliced(at, 1)).fault).to.match(/is missing/);
      }),
      60,
    ));

  it('is refused with a false symmetry', () =>
    check(
      fc.property(symmetric, fc.nat(), ({ system }, pick) => {
        const { lines } = orbitProof(system);
        const at = lines.findIndex((line) => line.startsWith('symmetry '));
        fc.pre(at >= 0);
        const images = lines[at].split(' ;')[0].split(' ').slice(1);
        const other = 1 + (pick % (images.length - 1));
        const swapped = images.with(0, images[other]).with(other, images[0]).join(' ');
        const changed = lines.map((line) =>
          line.replace(new RegExp(`^(symmetry|generator) ${images.join(' ')}`), `$1 ${swapped}`),
        );
        expect(provenBy(changed)).to.equal(undefined);
      }),
      20,
    ));
});

describe('the proofs of verdicts and programs', () => {
  it('of a listing hold, and fail with another verdict or multiplier', () =>
    check(
      fc.property(anySystems(), fc.nat(), (system, pick) => {
        const verdicts = [...listRedundancy(system)].flatMap((step) =>
          step.type === 'verdicts' ? unpackVerdicts(step.block) : [],
        );
        fc.pre(verdicts.length > 0);
        const proof = new Proof(true);
        expect(listingFault(system, verdicts, proof)).to.equal(undefined);
        const lines = linesOf(proof);
        expect(provenBy(lines)).to.match(/none can be spared/);
        const at = pick % verdicts.length;
        const wrong = verdicts.with(at, { row: at + 1, essential: !verdicts[at].essential, basis: [] });
        expect(listingFault(system, wrong)).to.be.a('string');
        const place = lines.findIndex((line) => /^redundant .*:/.test(line));
        if (place < 0 || system.representation === 'H') return;
        const doubled = lines[place].replace(/:(-?\d+)/, (_, weight) => `:${2n * BigInt(weight) + 1n}`);
        const cited = Number(/(\d+):/.exec(lines[place])[1]);
        if (system.rows.integers(cited - 1).some((entry) => entry !== 0n))
          expect(provenBy(lines.with(place, doubled))).to.equal(undefined);
      }),
      60,
    ));

  it('of a linear program say what the solver has found', () =>
    check(
      fc.property(
        hSystems(),
        fc.integer(),
        fc.constantFrom('maximize', 'minimize'),
        (system, seed, sense) => {
          const dice = new Dice(seed);
          const objective = {
            sense,
            coefficients: range(system.rows.width).map(() => new Rational(BigInt(dice.between(-4, 4)), 3n)),
          };
          const solution = finish(solveProgram(system, objective));
          const proof = new Proof(true);
          finish(proveSolution(proof, system, objective, solution));
          const lines = linesOf(proof);
          const ending = {
            optimal: `is ${solution.value}`,
            infeasible: 'is empty',
            unbounded: 'is not empty',
          }[solution.status];
          expect(lines[0]).to.equal(FIRST_LINE);
          expect(provenBy(lines).endsWith(ending)).to.equal(true);
        },
      ),
      60,
    ));

  it('get exact multipliers from residues, for short and long numbers', () =>
    fc.assert(
      fc.property(
        fc.integer(),
        fc.integer({ min: 1, max: 6 }),
        fc.constantFrom(1n, 10n ** 9n, 10n ** 40n),
        (seed, size, scale) => {
          const dice = new Dice(seed);
          const entry = () => BigInt(dice.between(-3, 3)) * (scale + BigInt(dice.between(0, 5)));
          const basis = range(size).map(() => range(size + 1).map(entry));
          fc.pre(eliminate(basis, size + 1).independent.length === size);
          const weights = range(size).map(entry);
          const target = new ModularVector(combinationOf(size + 1, basis, weights));
          const { numerators, denominator } = solveByResidues(
            basis.map((row) => new ModularVector(row)),
            target,
            range(size + 1),
          );
          expect(numerators).to.eql(weights.map((weight) => weight * denominator));
        },
      ),
      { seed: 1, numRuns: 200 },
    ));
});
