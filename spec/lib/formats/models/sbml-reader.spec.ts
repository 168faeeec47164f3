import { expect } from 'chai';

import { SbmlReader } from '../../../../lib/formats/models/sbml-reader.js';
import { ProblemBuilder } from '../../../../lib/formats/problem.js';
import { InputError } from '../../../../lib/runtime/errors.js';
import { range } from '../../../../lib/runtime/steps.js';
import { cellSbml } from '../../../support/sbml.js';

const CELL = cellSbml();

function read(text: string) {
  const reader = new SbmlReader('cell.xml', {});
  for (const line of text.trimEnd().split('\n')) reader.push(line);
  reader.finish();
  const events = reader.drain();
  const builder = new ProblemBuilder();
  const [{ system, names, options }] = events.flatMap((event) => builder.add(event) ?? []);
  return {
    variables: names.variables.join(' '),
    rows: range(system.rows.count).map(
      (row) =>
        `${names.rows[row]}: ${system.rows.rationals(row).join(' ')}${system.linearity.has(row) ? ' =' : ''}`,
    ),
    job: `${options.job} ${options.objective.join(' ')}`.trim(),
    warnings: events.flatMap((event) => (event.type === 'warning' ? event.message : [])),
  };
}

const EXPECTED = {
  variables: 'eat build grow spill',
  rows: [
    'food: 0 -1 2 0 1 =',
    'part: 0 0 -3/2 1 0 =',
    'eat (upper bound): 101/10 -1 0 0 0',
    'build (lower bound): 0 0 1 0 0',
    'grow (lower bound): 0 0 0 1 0',
    'spill (lower bound): 0 0 0 0 1',
  ],
  job: 'maximize 0 0 0 2 0',
  warnings: [],
};

/** The addition starts on line 40. */
const withMore = (more: string, text = CELL) => text.replace('</model>', `${more}</model>`);
const withPackage = (name: string, isRequired: boolean) =>
  CELL.replace(
    ' level=',
    ` xmlns:${name}="http://www.sbml.org/sbml/level3/version1/${name}/version1" ${name}:required="${isRequired}"$&`,
  );
const UNBOUNDED = cellSbml(1).replace(/ fbc:\w+FluxBound="\w+"/g, '');
const withBounds = (...bounds: string[]) => {
  const elements = bounds.map((bound) =>
    bound.replace(
      /(\S+) (\S+) (\S+)/,
      '<fbc:fluxBound fbc:reaction="$1" fbc:operation="$2" fbc:value="$3"/>',
    ),
  );
  return withMore(`<fbc:listOfFluxBounds>${elements.join('')}</fbc:listOfFluxBounds>`, UNBOUNDED);
};

describe('SbmlReader', () => {
  it('reads balances, bounds and the active objective of fbc 2 and 3', () => {
    for (const version of [2, 3]) expect(read(cellSbml(version))).to.deep.equal(EXPECTED);
  });

  it('reads the bounds of fbc 1', () => {
    const oneWay = ['build', 'grow', 'spill'].flatMap((id) => [
      `${id} greaterEqual 0`,
      `${id} lessEqual INF`,
    ]);
    expect(read(withBounds('eat greaterEqual -INF', 'eat lessEqual 10.1', ...oneWay))).to.deep.equal(
      EXPECTED,
    );
    expect(read(withBounds('eat equal 4')).rows[2]).to.equal('eat (fixed): 4 -1 0 0 0 =');
  });

  it('is blind to line breaks, prefixes, and whatever does not bear on the fluxes', () => {
    const rule =
      '<listOfRules><assignmentRule variable="outside"><math xmlns="urn:math"/></assignmentRule></listOfRules>';
    const variants = [
      CELL.replaceAll('\n', ' '),
      `\n${CELL}`,
      CELL.replaceAll('" ', '"\n'),
      CELL.replace(/fbc(?=[:=])/g, 'flux'),
      CELL.replace('"2"', '" &#50; "'),
      withMore(`<!--${'<reaction id="old"/>\n'.repeat(10_000)}-->`),
      withMore('<annotation><listOfReactions><reaction id="other"/></listOfReactions></annotation>'),
      CELL.replace(
        '</reaction>',
        '<kineticLaw><listOfParameters><parameter id="most"/></listOfParameters></kineticLaw>$&',
      ),
      withMore(
        '<layout:listOfLayouts><layout:reaction/></layout:listOfLayouts>',
        withPackage('layout', false),
      ),
      withMore('<comp:listOfPorts/>', withPackage('comp', true)),
      withMore(rule),
    ];
    for (const text of variants) expect(read(text)).to.deep.equal(EXPECTED);
  });

  it('adds up a species that stands twice in a reaction', () => {
    const text = CELL.replace('species="part" stoichiometry="1.5"', 'species="food" stoichiometry="1.5"');
    expect(read(text).rows[0]).to.equal('food: 0 -1 1/2 0 1 =');
  });

  it('has no job without an objective', () => {
    expect(read(CELL.replace(/<fbc:listOfObjectives[^]*listOfObjectives>/, '')).job).to.equal('convert');
  });

  it('warns of a missing bound, and of one that contradicts reversible', () => {
    const open = read(withBounds('eat lessEqual 10.1'));
    expect(open.rows).to.deep.equal(EXPECTED.rows);
    expect(open.warnings.join()).to.match(/^cell.xml:11: "eat" lacks a flux bound[^:]*$/);
    const backward = read(CELL.replace('reversible="true"', 'reversible="false"'));
    expect(backward.rows).to.deep.equal(EXPECTED.rows);
    expect(backward.warnings.join()).to.match(/^cell.xml:11: "eat" is irreversible[^:]*$/);
  });

  it('refuses nesting that is too deep for the parser', () => {
    const text = withMore('<notes>'.repeat(100_000) + '</notes>'.repeat(100_000));
    expect(() => read(text)).to.throw(InputError, 'nested too deeply');
  });

  const listed = (list: string, element: string) => withMore(`<${list}><${element}/></${list}>`);
  const refusals: [cause: string, line: number, text: string][] = [
    [
      '<initialAssignment> on the parameter "most"',
      40,
      listed('listOfInitialAssignments', 'initialAssignment symbol="most"'),
    ],
    [
      '<assignmentRule> on the speciesReference "need"',
      40,
      listed('listOfRules', 'assignmentRule variable="need"'),
    ],
    ['<rateRule> on the parameter "zero"', 40, listed('listOfRules', 'rateRule variable="zero"')],
    [
      '<eventAssignment> on the parameter "most"',
      40,
      listed('listOfEventAssignments', 'eventAssignment variable="most"'),
    ],
    ['<algebraicRule> is not supported', 40, listed('listOfRules', 'algebraicRule')],
    ['<constraint> is not supported', 40, listed('listOfConstraints', 'constraint')],
    [
      '<userDefinedConstraint> is not supported',
      40,
      listed('fbc:listOfUserDefinedConstraints', 'fbc:userDefinedConstraint'),
    ],
    [
      '<submodel> is not supported',
      40,
      withMore('<comp:listOfSubmodels><comp:submodel/></comp:listOfSubmodels>', withPackage('comp', true)),
    ],
    [
      '<stoichiometryMath> is not supported',
      16,
      CELL.replace('stoichiometry="2"/>', '><stoichiometryMath/></speciesReference>'),
    ],
    ['the package "arrays" is not supported', 2, withPackage('arrays', true)],
    ['version 4 of the package fbc', 2, cellSbml(4)],
    ['only SBML of level 3', 2, CELL.replace('level3/version1/core', 'level2/version4')],
    ['no flux bounds', 2, UNBOUNDED],
    ['a quadratic objective', 37, CELL.replace('fbc:coefficient="2"', '$& fbc:variableType="quadratic"')],
    ['the operation "less"', 40, withBounds('eat less 1')],
    ['"eat" has a second upper bound', 40, withBounds('eat equal 1', 'eat lessEqual 2')],
    ['the infinite lower bound of "eat"', 27, CELL.replace('-INF', 'INF')],
    ['"NaN" is not a finite number', 29, CELL.replace('1.01e1', 'NaN')],
    ['<parameter> has no value', 29, CELL.replace('value="1.01e1"', '')],
    ['<speciesReference> has no stoichiometry', 16, CELL.replace('stoichiometry="2"', '')],
    ['there is no species "food"', 13, CELL.replace('id="food"', 'id="meal"')],
    ['there is no parameter "most"', 11, CELL.replace('id="most"', 'id="more"')],
    ['there is no objective "growth"', 32, CELL.replace('id="growth"', 'id="size"')],
    ['"eat" is already defined on line 11', 15, CELL.replace('id="build"', 'id="eat"')],
    ['boundaryCondition must be true or false', 6, CELL.replace('Condition="true"', 'Condition="yes"')],
    [
      '<speciesReference> cannot stand in <listOfProduct>',
      13,
      CELL.replaceAll('listOfProducts', 'listOfProduct'),
    ],
    [
      '<listOfProducts> is in the unknown namespace',
      13,
      CELL.replace('<listOfProducts', '$& xmlns="urn:other"'),
    ],
    ['two values for id', 33, CELL.replace('fbc:id="thrift"', '$& id="other"')],
    ['Duplicate attribute', 16, CELL.replace('stoichiometry="2"', '$& stoichiometry="3"')],
    ['a second <model>', 40, CELL.replace('</model>', '$&<model/>')],
    ['Extra content', 42, `${CELL}<sbml/>`],
    ['is the file cut short?', 39, CELL.slice(0, CELL.indexOf('</model>'))],
    ['not well formed', 14, CELL.replace('</reaction>', '</species>')],
    ['not well formed', 29, CELL.replace('1.01e1', '&ten;')],
    ['a DOCTYPE is not supported', 2, CELL.replace('<sbml', '<!DOCTYPE sbml [<!ENTITY ten "10">]>$&')],
    ['starts with <svg>', 1, '<svg/>'],
    ['prefix "flux" is not declared', 11, CELL.replace('fbc:lowerFluxBound', 'flux:lowerFluxBound')],
    ['Root element is missing', 1, '<?xml version="1.0"?>'],
  ];
  for (const [cause, line, text] of refusals)
    it(`refuses on line ${line}: ${cause}`, () => {
      expect(() => read(text))
        .to.throw(InputError, cause)
        .with.deep.property('location', { file: 'cell.xml', line });
    });
});
