import { spawnSync } from 'node:child_process';
import { setImmediate as turn } from 'node:timers/promises';

import { expect } from 'chai';
import fc from 'fast-check';
import { Subject, delay, firstValueFrom, from, map, of, share, take, tap } from 'rxjs';

import { exactProduct } from '../../lib/algebra/linear/vectors.js';
import { Polyhedron } from '../../lib/index.js';
import { isEmpty } from '../../lib/lp/solve.js';
import { range } from '../../lib/runtime/steps.js';
import {
  awaitMap,
  checkExternal,
  convert,
  findInterior,
  listRedundancy,
  listTopes,
  maximize,
  minimize,
  pullFrom,
  readExternal,
  readPolyhedron,
  toCddText,
  toIterations,
  toRelations,
  toRows,
  toSolution,
  toTopes,
  toVerdicts,
  toWarnings,
} from '../../streams/index.js';
import { ENV, ROOT, Workspace, body, until } from '../support/command.js';
import { SQUARE, cddText } from '../support/inputs.js';
import { anySystems, check, rational, vSystems, valueAt } from '../support/properties.js';
import { chunked, collect, failureOf, itBehavesAsAnOperator } from '../support/streams.js';

const square = Polyhedron.fromInequalities(SQUARE);
const ROWS = [
  [3, -1, -1],
  [1, -1, -1],
];
const brief = async (events) =>
  (await collect(events.pipe(toVerdicts()))).map(
    ({ row, essential, values }) => `${row} ${essential} ${values}`,
  );
const rowTexts = async (events) =>
  (await collect(events.pipe(toRows()))).map(({ kind, values }) => `${kind} ${values}`).sort();

describe('checkExternal on plain rows', () => {
  it('takes them from an Observable, an array, typed arrays or an async iterable', async () => {
    async function* reusingOneBuffer() {
      const buffer = new Float64Array(3);
      for (const row of ROWS) yield (buffer.set(row), buffer);
    }
    const check = checkExternal(square);
    const runs = [
      from(ROWS).pipe(check),
      check(ROWS),
      check(Int32Array.from(ROWS.flat())),
      check(reusingOneBuffer()),
      from(reusingOneBuffer()).pipe(check),
    ];
    for (const run of runs) expect(await brief(run)).to.eql(['1 false 3,-1,-1', '2 true 1,-1,-1']);
    expect(await brief(check([]))).to.eql([]);
  });

  it('takes a number as the decimal that it prints as, and points with or without their 1', async () => {
    const triangle = Polyhedron.fromGenerators([
      [0, 0],
      [1, 0],
      [0, 1],
    ]);
    expect(
      await brief(
        checkExternal(triangle)([
          [0.1, 0.9],
          [1, 0.30000000000000004, 0.7],
          ['1/3', 2n],
          [0, 1e21, 1e-7],
        ]),
      ),
    ).to.eql([
      '1 false 1,1/10,9/10',
      '2 true 1,7500000000000001/25000000000000000,7/10',
      '3 true 1,1/3,2',
      '4 true 0,1000000000000000000000,1/10000000',
    ]);
  });

  it('answers a lone row at once', async () => {
    const rows = new Subject<number[]>();
    const verdict = firstValueFrom(rows.pipe(checkExternal(square), toVerdicts()));
    await until(() => rows.observed);
    rows.next(ROWS[1]);
    expect((await verdict).essential).to.equal(true);
  });

  it('names a bad row, after the verdicts before it', async () => {
    for (const [bad, message] of [
      [[1, 2], 'row 3 has 2 entries where 3 are needed'],
      [[1, NaN, 0], 'row 3: "NaN"'],
      [7, 'row 3 is "7"'],
    ]) {
      let count = 0;
      const error = await failureOf(
        from([...ROWS, bad, ...ROWS]).pipe(
          checkExternal(square),
          toVerdicts(),
          tap(() => count++),
        ),
      );
      expect([count, error.message.includes(message)], error.message).to.eql([2, true]);
    }
    expect((await failureOf(checkExternal(square)(new Float64Array(4)))).message).to.contain('rows of 3');
  });

  it('gives the text and the values that a file gives', async () => {
    const file = () =>
      readExternal(chunked(Buffer.from('3 -1 -1\n1 -1 -1\n'), 5), square).pipe(checkExternal(square));
    const lines = async (events) => body((await collect(events.pipe(toCddText()))).join(''));
    expect(await lines(checkExternal(square)(ROWS))).to.eql(await lines(file()));
    expect(await brief(checkExternal(square)(ROWS))).to.eql(await brief(file()));
  });
});

describe('a proof', () => {
  /** `others` are the stored rows that a witness must respect. */
  function expectProof({ essential, basis, values, proof }, system, others, isLinearity = false) {
    const zero = rational(0);
    const lead = Number(system.representation === 'H');
    const product = (row) =>
      (lead ? valueAt(row, proof.witness) : exactProduct(row, proof.witness)).compare(zero);
    if (essential) {
      expect(isLinearity ? -Math.abs(product(values)) : product(values)).to.equal(-1);
      for (const row of others)
        expect(product(system.rows.rationals(row))).to.be.within(0, Number(!system.linearity.has(row)));
      return;
    }
    const rest = values.map((entry, j) =>
      basis.reduce(
        (sum, row, at) => sum.subtract(proof.multipliers[at].multiply(system.rows.rationals(row - 1)[j])),
        entry,
      ),
    );
    expect([rest[0].compare(zero) >= 0, rest.slice(1).every((entry) => entry.numerator === 0n)]).to.eql([
      true,
      true,
    ]);
  }
  const inhabited = anySystems({ minDimension: 3, maxDimension: 3 }).filter((system) => !isEmpty(system));

  it('of an external row adds up to it, or separates it from the polyhedron', () =>
    check(
      fc.asyncProperty(inhabited, vSystems({ minDimension: 3, maxDimension: 3 }), async (system, outside) => {
        const run = checkExternal(Polyhedron.ofSystem(system), { proofs: true })(
          outside.rows.toIntegerRows(),
        );
        for (const verdict of await collect(run.pipe(toVerdicts())))
          expectProof(verdict, system, range(system.rows.count));
      }),
    ));

  it('in a listing separates a row from the other essential ones', () =>
    check(
      fc.asyncProperty(inhabited, async (system) => {
        const verdicts = await collect(
          listRedundancy(Polyhedron.ofSystem(system), { proofs: true }).pipe(toVerdicts()),
        );
        const kept = verdicts.flatMap(({ row, essential }) => (essential ? row - 1 : []));
        for (const verdict of verdicts)
          expectProof(
            verdict,
            system,
            kept.filter((row) => row !== verdict.row - 1),
            system.linearity.has(verdict.row - 1),
          );
      }),
    ));

  it('within a tolerance has a rounded witness', async () => {
    const run = checkExternal(square, { proofs: true, tolerance: 1e-6 })([
      [1.9999999999, -1, -1],
      [1.5, -1, -1],
    ]);
    const [near, cutting] = await collect(run.pipe(toVerdicts()));
    expect([
      near.essential,
      near.proof.multipliers.map((weight) => Number(weight).toFixed(6)).slice(-2),
    ]).to.eql([false, ['1.000000', '1.000000']]);
    expect(cutting.proof.witness.map((entry) => Number(entry).toFixed(6))).to.eql(['1.000000', '1.000000']);
  });
});

describe('the jobs of the library', () => {
  const cut = Polyhedron.fromInequalities([...SQUARE, [1.5, -1, -1]]);

  it('give each iteration, with the polyhedron of the rows so far', async () => {
    for (const tolerance of [0, 1e-6]) {
      const steps = await collect(
        convert(cut, { order: 'minindex', tolerance }).pipe(toIterations({ rays: true })),
      );
      expect(
        steps.map(({ iteration, row, raysNow, rays }) => [iteration, row, raysNow, rays.length].join()),
      ).to.eql(['1,6,1,1', '2,1,2,2', '3,2,3,3', '4,3,3,3', '5,4,4,4', '6,5,5,5']);
      expect(steps[3].rays.map(({ kind, values }) => `${kind} ${values}`)).to.have.members([
        'vertex 0,0',
        'vertex 1,0',
        'ray 0,1',
      ]);
      expect([...cut.computeIterations({ order: 'minindex', tolerance, rays: true })]).to.eql(steps);
    }
    expect(await firstValueFrom(convert(cut).pipe(toIterations()))).not.to.have.property('rays');
  });

  it('refuse to show rays that are gone', async () => {
    expect((await failureOf(convert(cut).pipe(delay(20), toIterations({ rays: true })))).message).to.contain(
      'gone',
    );
  });

  it('convert by any method and in any order', async () => {
    const expected = ['vertex 0,0', 'vertex 0,1', 'vertex 1,0', 'vertex 1,1/2', 'vertex 1/2,1'];
    for (const options of [
      { method: 'reverse-search' },
      { method: 'double-description' },
      { order: 'random', seed: 7 },
      { tolerance: 1e-6 },
    ])
      expect(await rowTexts(convert(cut, options))).to.eql(expected);
    expect(await collect(convert(cut, { method: 'reverse-search' }).pipe(toIterations()))).to.eql([]);
  });

  it('give incidence and adjacency in the numbering of the rows', async () => {
    const run = convert(square, { relations: ['incidence', 'input_adjacency'] }).pipe(share());
    const [rows, relations] = await Promise.all([
      collect(run.pipe(toRows())),
      collect(run.pipe(toRelations())),
    ]);
    const tight = rows.map(({ values }) =>
      [1, 2, 3, 4].filter((row) => valueAt(SQUARE[row - 1].map(BigInt), values).numerator === 0n),
    );
    expect(relations.map(({ rows: members }) => members)).to.eql([
      ...tight,
      [2, 4],
      [1, 3],
      [2, 4],
      [1, 3],
      [],
    ]);
    expect(relations[4]).to.include({ relation: 'input_adjacency', row: 1 });
  });

  it('list topes, also of concurrent hyperplanes within a tolerance', async () => {
    const concurrent = Polyhedron.fromInequalities([
      [-1, 3, 0],
      [-1, 0, 3],
      [0.6666666667, -1, -1],
    ]);
    const topes = (options?) => collect(listTopes(concurrent, options).pipe(toTopes()));
    expect([(await topes()).length, (await topes({ tolerance: 1e-6 })).length]).to.eql([7, 6]);
    expect(await topes()).to.deep.include([1, 1, -1]);
  });

  it('solve linear programs', async () => {
    const runs = [
      maximize(cut, [0, 2, 1]),
      maximize(cut, [0, 2, 1], { method: 'criss-cross', order: 'maxindex' }),
      minimize(cut, ['1/2', 1, 1]),
      findInterior(square),
    ];
    const solutions = await Promise.all(runs.map((run) => firstValueFrom(run.pipe(toSolution()))));
    expect(solutions.map(({ value, point }) => `${value} at ${point}`)).to.eql([
      '5/2 at 1,1/2',
      '5/2 at 1,1/2',
      '1/2 at 0,0',
      '1/2 at 1/2,1/2,1/2',
    ]);
  });

  it('obey the tolerance of a file, and pass on warnings', async () => {
    const space = new Workspace({
      'p.ext': cddText(
        'V',
        [
          [1, 0, 0],
          [1, 2, 0],
          [1, 1, -1e-9],
          [1, 0, 2],
        ],
        'zero_tolerance 1e-6',
        'real',
      ),
    });
    const [tolerant, exact] = await Promise.all(
      [{}, { tolerance: 0 }].map((options) => firstValueFrom(readPolyhedron(space.path('p.ext'), options))),
    );
    expect([(await rowTexts(convert(tolerant))).length, (await rowTexts(convert(exact))).length]).to.eql([
      3, 4,
    ]);
    expect(
      await firstValueFrom(convert(tolerant, { method: 'reverse-search' }).pipe(toWarnings())),
    ).to.contain('taken as zero');
  });

  it('refuse what they do not understand', async () => {
    const runs = [
      convert(cut, { order: 'best' }),
      convert(cut, { method: 'fast' }),
      convert(cut, { relations: ['hull'] }),
      convert(cut, { tolerance: 2 }),
      maximize(cut, [1]),
      maximize(cut.computeCanonical('V'), [0, 1, 1]),
      listTopes(cut.computeCanonical('V')),
    ];
    for (const run of runs) expect((await failureOf(run)).name).to.be.oneOf(['InputError', 'DimensionError']);
  });
});

describe('awaitMap', () => {
  itBehavesAsAnOperator(
    'as an operator',
    (index) => index,
    () => awaitMap(async (value) => value),
  );

  it('keeps the order, and passes on a rejection', async () => {
    expect(await collect(of(3, 2, 1).pipe(awaitMap((value, index) => turn(value + index))))).to.eql([
      3, 3, 3,
    ]);
    expect((await failureOf(of(1).pipe(awaitMap(() => Promise.reject(new Error('full')))))).message).to.equal(
      'full',
    );
  });

  it('stops an endless cursor when it is unsubscribed', async () => {
    let isClosed = false;
    async function* cursor() {
      try {
        for (;;) yield { bound: 3 };
      } finally {
        isClosed = true;
      }
    }
    const verdicts = pullFrom(cursor()).pipe(
      map(({ bound }) => [bound, -1, -1]),
      checkExternal(square),
      toVerdicts(),
    );
    expect(
      await collect(
        verdicts.pipe(
          awaitMap(({ row }) => row),
          take(3),
        ),
      ),
    ).to.eql([1, 2, 3]);
    await until(() => isClosed);
  });

  it('takes a million rows to a slow consumer in a heap that cannot hold them', () => {
    const script = `
      import { Polyhedron } from 'cddstream';
      import { awaitMap, checkExternal, toVerdicts } from 'cddstream/streams';
      import { bufferCount } from 'rxjs';
      let [made, stored, lead] = [0, 0, 0];
      async function* cursor() { while (made < 1e6) yield [made++ % 5, -1, -1]; }
      await checkExternal(Polyhedron.fromInequalities(${JSON.stringify(SQUARE)}))(cursor())
        .pipe(toVerdicts(), bufferCount(500), awaitMap((batch) => new Promise((done) => setTimeout(done, 1, batch.length))))
        .forEach((count) => (lead = Math.max(lead, made - (stored += count))));
      console.log(stored, lead < 100000);`;
    const { stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=64', '--input-type=module', '-e', script],
      { cwd: ROOT, env: ENV, encoding: 'utf8' },
    );
    expect(stdout, stderr).to.equal('1000000 true\n');
  });
});
