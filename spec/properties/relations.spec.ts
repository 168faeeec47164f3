import { expect } from 'chai';
import fc from 'fast-check';
import { dot } from '../../lib/algebra/linear/vectors.js';
import { type System, homogenizedRows, isCone } from '../../lib/algebra/system.js';
import { toSystem } from '../../lib/api/descriptions.js';
import { degeneratePolytopes, polytopes } from '../../lib/api/testing/index.js';
import { convertWhole } from '../../lib/conversion/convert.js';
import { relateToPartner } from '../../lib/geometry/relations/partner.js';
import { Relations } from '../../lib/geometry/relations/relations.js';
import { Polyhedron } from '../../lib/index.js';
import { eliminate } from '../support/reference/elimination.js';
import { subsystem } from '../../lib/lp/redundancy/listing.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { anySystems, check } from '../support/properties.js';

const SHAPES = { maxDimension: 5, maxRows: 12 };

function relate(system: System, gathering?: 'flood') {
  const conversion = finish(convertWhole(system, { wantsIncidence: true, gathering }));
  return { output: conversion.system, relations: Relations.ofConversion(system, conversion) };
}

describe('relations', () => {
  it('have the incidences that the products give, and their transposes', () =>
    check(
      fc.property(anySystems(SHAPES), fc.constantFrom('flood' as const, undefined), (system, gathering) => {
        const { output, relations } = relate(system, gathering);
        const inputs = homogenizedRows(system).toIntegerRows().slice(0, relations.inputCount);
        const outputs = output.rows.toIntegerRows();
        const meeting = (rows: bigint[][], others: bigint[][]) =>
          rows.map((row) => range(others.length).filter((other) => dot(row, others[other]) === 0n));
        expect(relations.outputIncidence().toArrays()).to.eql(meeting(outputs, inputs));
        expect(relations.inputIncidence().toArrays()).to.eql(meeting(inputs, outputs));
      }),
    ));

  it('have an adjacency that agrees with the rank test', () =>
    check(
      fc.property(anySystems(SHAPES), (system) => {
        const { output, relations } = relate(system);
        const [inputs, outputs] = [homogenizedRows(system).toIntegerRows(), output.rows.toIntegerRows()];
        const spanAnEdge = (first: number, second: number) => {
          if (first === second || output.linearity.has(first) || output.linearity.has(second)) return false;
          const shared = inputs.filter(
            (row) => dot(row, outputs[first]) === 0n && dot(row, outputs[second]) === 0n,
          );
          return eliminate(shared, system.rows.width).lines.length === output.linearity.size + 2;
        };
        const expected = outputs.map((_, first) =>
          range(outputs.length).filter((second) => spanAnEdge(first, second)),
        );
        expect(finish(relations.outputAdjacency()).toArrays()).to.eql(expected);
      }),
    ));

  it("satisfy Euler's relation in three dimensions, from either side", () =>
    check(
      fc.property(
        fc.oneof(
          polytopes({ minDimension: 3, maxDimension: 3, maxRows: 20 }),
          degeneratePolytopes({ minDimension: 3, maxDimension: 3, maxRows: 20 }),
        ),
        (points) => {
          const system = toSystem('V', points);
          const { output, relations } = relate(system);
          const vertices = system.rows.count - finish(relations.dominatedRows()).length;
          for (const neighbours of [
            finish(relations.inputAdjacency()).toArrays(),
            finish(relations.outputAdjacency()).toArrays(),
          ]) {
            expect(vertices - neighbours.flat().length / 2 + output.rows.count).to.equal(2);
            neighbours.forEach((set, row) =>
              set.forEach((other) => expect(neighbours[other]).to.include(row)),
            );
          }
          const polyhedron = Polyhedron.fromGenerators(points);
          expect(polyhedron.computeAdjacency().flat()).to.have.length(
            polyhedron.computeFacetAdjacency().flat().length,
          );
          expect(polyhedron.computeIncidence().flat()).to.have.length(
            polyhedron.computeAdjacency().flat().length,
          );
        },
      ),
    ));

  it('come out the same from a pair of files, and a partner with a row less is refused', () =>
    check(
      fc.property(anySystems(SHAPES), fc.nat(), (system, pick) => {
        const { output, relations } = relate(system);
        const fromFiles = finish(relateToPartner(system, output, {}));
        if (typeof fromFiles === 'string') return expect.fail(fromFiles);
        const all = (from: Relations) =>
          [from.outputIncidence(), finish(from.outputAdjacency()), finish(from.inputAdjacency())].map(
            (sets) => sets.toArrays(),
          );
        expect(all(fromFiles)).to.eql(all(relations));
        const dropped = pick % output.rows.count;
        const isOptional =
          output.rows.count === 0 ||
          ((system.representation === 'V' || isCone(system)) &&
            output.rows
              .integers(dropped)
              .slice(1)
              .every((entry) => entry === 0n));
        if (isOptional || output.rows.count === 1) return;
        const partial = subsystem(output, range(output.rows.count).toSpliced(dropped, 1));
        expect(finish(relateToPartner(system, partial, {}))).to.be.a('string');
      }),
    ));
});
