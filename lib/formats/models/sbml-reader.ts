// SBML level 3 with its package for flux balance, fbc. The polyhedron is the set of steady-state fluxes.
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { quote } from '../../runtime/errors.js';
import { TextReader } from '../readers.js';
import {
  type Constraint,
  type Interval,
  Model,
  type Variable,
  ZERO,
  emptyConstraint,
  parseLimit,
  setEnd,
} from './model.js';
import { NO_TERM } from './term-store.js';
import { type Tag, walkXml } from './xml.js';

/** The groups are the name of a package, which the core lacks, and its version. */
const NAMESPACE = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(?:core|(\w+)\/version(\d+))$/;
const LAST_FBC_VERSION = 3;
/** Of comp, only the elements that are refused could change the model. */
const PACKAGES = new Set(['core', 'fbc', 'comp']);

/** Nothing within these bears on the fluxes. */
const SKIPPED = new Set(['annotation', 'notes', 'kineticLaw', 'listOfModelDefinitions']);

const REFUSED = new Map([
  ['algebraicRule', 'it may constrain the fluxes'],
  ['constraint', 'it may constrain the fluxes'],
  ['stoichiometryMath', 'give the stoichiometry as a number'],
  ['submodel', 'flatten the model first'],
  ['userDefinedConstraint', 'export the model as LP or MPS'],
]);

/** The elements that are read, and where each may stand. */
const PARENTS = new Map([
  ['model', ['sbml']],
  ['species', ['listOfSpecies']],
  ['parameter', ['listOfParameters']],
  ['reaction', ['listOfReactions']],
  ['listOfReactants', ['reaction']],
  ['listOfProducts', ['reaction']],
  ['speciesReference', ['listOfReactants', 'listOfProducts']],
  ['fluxBound', ['listOfFluxBounds']],
  ['objective', ['listOfObjectives']],
  ['listOfFluxObjectives', ['objective']],
  ['fluxObjective', ['listOfFluxObjectives']],
  ['listOfObjectives', ['model']],
  ['initialAssignment', ['listOfInitialAssignments']],
  ['assignmentRule', ['listOfRules']],
  ['rateRule', ['listOfRules']],
  ['eventAssignment', ['listOfEventAssignments']],
]);

const OPERATIONS = new Map<string, readonly (keyof Interval)[]>([
  ['greaterEqual', ['lower']],
  ['lessEqual', ['upper']],
  ['equal', ['lower', 'upper']],
]);

interface Element {
  readonly name: string;
  /** Where its opening tag starts. */
  readonly line: number;
  /** Those of the core and of fbc, without their prefixes. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly parent?: Element;
}

function packageOf(uri: string): string | undefined {
  const match = NAMESPACE.exec(uri);
  return match ? (match[1] ?? 'core') : undefined;
}

/** Whether a part of the model would be lost if an element of this name were skipped here. */
function holdsModel(name: string, parent?: Element): boolean {
  const isList = /^listOf(?:Species|Parameters|Reactions|FluxBounds)$/.test(name);
  return (isList ? ['model'] : (PARENTS.get(name) ?? [])).includes(parent?.name ?? '');
}

/** An element may refer to a later one, so the model is built at the end. */
export class SbmlReader extends TextReader {
  private readonly lines: string[] = [];
  private readonly model = new Model();
  private readonly elements = new Map<string, Element[]>();
  private readonly byId = new Map<string, Element>();
  /** The rules and assignments, by the id whose value they set. */
  private readonly setters = new Map<string, Element>();
  /** For each end, the fluxes for which the file states it, even as infinite. */
  private readonly statedEnds = { lower: new Set<Variable>(), upper: new Set<Variable>() };
  private rootLine = 1;

  protected read(line: string): void {
    this.lines.push(line);
  }

  finish(): void {
    walkXml<Element>(this.lines.splice(0).join('\n'), this.file, (tag, parent) => this.enter(tag, parent));
    // The coordinates are the reactions in their order, and not in that of their first use.
    for (const reaction of this.all('reaction')) this.fluxOf(reaction);
    this.addBalances();
    this.addBounds();
    if (this.statedEnds.lower.size + this.statedEnds.upper.size === 0)
      this.fail('the model has no flux bounds of the package fbc', this.rootLine);
    this.completeBounds();
    this.addObjective();
    this.model.emit(this.queue, this.at(this.rootLine));
  }

  /** Returns nothing for an element that does not bear on the fluxes. */
  private enter(tag: Tag, parent?: Element): Element | undefined {
    const { local: name, uri, line } = tag;
    if (!parent) this.enterRoot(tag);
    const isForeign = !PACKAGES.has(packageOf(uri) ?? '');
    if (SKIPPED.has(name) || (isForeign && !holdsModel(name, parent))) return undefined;
    if (isForeign) this.fail(`<${name}> is in the unknown namespace ${quote(uri)}`, line);
    if (REFUSED.has(name)) this.fail(`<${name}> is not supported; ${REFUSED.get(name)}`, line);
    const element: Element = { name, line, attributes: this.attributesOf(tag), parent };
    if (PARENTS.has(name)) this.keep(element);
    return element;
  }

  private attributesOf(tag: Tag): Map<string, string> {
    const attributes = new Map<string, string>();
    for (const { prefix, local, uri, value } of tag.attributes) {
      if (prefix !== '' && !['core', 'fbc'].includes(packageOf(uri) ?? '')) continue;
      const text = value.trim();
      if ((attributes.get(local) ?? text) !== text)
        this.fail(`<${tag.local}> has two values for ${local}`, tag.line);
      attributes.set(local, text);
    }
    return attributes;
  }

  private enterRoot({ local, uri, line, attributes }: Tag): void {
    this.rootLine = line;
    if (local !== 'sbml') this.fail(`the file is XML, but starts with <${local}> and not <sbml>`, line);
    if (packageOf(uri) !== 'core')
      this.fail('only SBML of level 3, with the flux bounds of the package fbc, is supported', line);
    for (const { prefix, local: name, uri: own, value } of attributes) {
      const [, declared, version] = (prefix === 'xmlns' && NAMESPACE.exec(value)) || [];
      if (declared === 'fbc' && Number(version) > LAST_FBC_VERSION)
        this.fail(`version ${version} of the package fbc is not supported`, line);
      // A package says so if it changes the meaning of the core.
      if (name === 'required' && /true|1/.test(value) && !PACKAGES.has(packageOf(own) ?? ''))
        this.fail(`the package ${quote(packageOf(own) ?? prefix)} is not supported`, line);
    }
  }

  private keep(element: Element): void {
    const { name, line, attributes, parent } = element;
    if (!PARENTS.get(name)?.includes(parent?.name ?? ''))
      this.fail(`<${name}> cannot stand in <${parent?.name}>`, line);
    if (!this.elements.has(name)) this.elements.set(name, []);
    const count = this.all(name).push(element);
    if (count > 1 && /^(?:model|listOfObjectives)$/.test(name))
      this.fail(`there is a second <${name}>`, line);
    if (/(?:Assignment|Rule)$/.test(name))
      this.setters.set(this.required(element, name === 'initialAssignment' ? 'symbol' : 'variable'), element);
    const id = attributes.get('id');
    if (id === undefined) return;
    const first = this.byId.get(`${name} ${id}`);
    if (first) this.fail(`the ${name} ${quote(id)} is already defined on line ${first.line}`, line);
    this.byId.set(`${name} ${id}`, element);
  }

  private all(name: string): Element[] {
    return this.elements.get(name) ?? [];
  }

  private required({ name, line, attributes }: Element, attribute: string): string {
    return attributes.get(attribute) || this.fail(`<${name}> has no ${attribute}`, line);
  }

  private flag(element: Element, attribute: string): boolean | undefined {
    const text = element.attributes.get(attribute);
    if (text === undefined) return undefined;
    if (!/^(?:true|false|1|0)$/.test(text))
      this.fail(`${attribute} must be true or false, and not ${quote(text)}`, element.line);
    return text === 'true' || text === '1';
  }

  /** The element of this kind that an attribute names. */
  private follow(element: Element, attribute: string, kind = attribute): Element {
    const id = this.required(element, attribute);
    return this.byId.get(`${kind} ${id}`) ?? this.fail(`there is no ${kind} ${quote(id)}`, element.line);
  }

  /** The text of a number that no rule or assignment replaces. */
  private constant(element: Element, attribute: string): string {
    const id = element.attributes.get('id') ?? '';
    const setter = this.setters.get(id);
    if (setter)
      this.fail(
        `<${setter.name}> on the ${element.name} ${quote(id)} is not supported; give its ${attribute} as a number`,
        setter.line,
      );
    return this.required(element, attribute);
  }

  private fluxOf(reaction: Element): Variable {
    return this.model.variable(this.required(reaction, 'id'), this.at(reaction.line));
  }

  /** Each species inside the boundary is made as fast as it is used. */
  private addBalances(): void {
    const balances = new Map<Element, Constraint>();
    for (const species of this.all('species')) {
      if (this.flag(species, 'boundaryCondition')) continue;
      const balance = emptyConstraint(this.required(species, 'id'), ZERO, ZERO);
      balances.set(species, balance);
      this.model.constraints.push(balance);
    }
    for (const reference of this.all('speciesReference')) {
      const balance = balances.get(this.follow(reference, 'species'));
      const side = reference.parent;
      if (!balance || !side?.parent) continue;
      const amount = parseNumber(this.constant(reference, 'stoichiometry'), this.at(reference.line));
      const isMade = side.name === 'listOfProducts';
      this.model.terms.add(balance, this.fluxOf(side.parent).number, isMade ? amount : ZERO.subtract(amount));
    }
  }

  /** Version 1 of fbc lists the bounds apart, and later ones give each reaction two parameters. */
  private addBounds(): void {
    for (const bound of this.all('fluxBound')) {
      const operation = this.required(bound, 'operation');
      const ends =
        OPERATIONS.get(operation) ??
        this.fail(
          `the operation ${quote(operation)} is not supported; use lessEqual, greaterEqual or equal`,
          bound.line,
        );
      for (const end of ends) this.setBound(this.follow(bound, 'reaction'), end, bound);
    }
    for (const reaction of this.all('reaction'))
      for (const end of ['lower', 'upper'] as const)
        if (reaction.attributes.has(`${end}FluxBound`))
          this.setBound(reaction, end, this.follow(reaction, `${end}FluxBound`, 'parameter'));
  }

  private setBound(reaction: Element, end: keyof Interval, source: Element): void {
    const flux = this.fluxOf(reaction);
    if (this.statedEnds[end].has(flux))
      this.fail(`${quote(flux.name)} has a second ${end} bound`, source.line);
    this.statedEnds[end].add(flux);
    if (!setEnd(flux, end, parseLimit(this.constant(source, 'value'), this.file, source.line)))
      this.fail(`no flux can meet the infinite ${end} bound of ${quote(flux.name)}`, source.line);
  }

  /** Programs differ on bounds that are missing or that contradict `reversible`, so the first of each gets a warning. */
  private completeBounds(): void {
    const { lower, upper } = this.statedEnds;
    const oneWay = this.all('reaction')
      .filter((reaction) => this.flag(reaction, 'reversible') === false)
      .map((reaction) => this.fluxOf(reaction));
    for (const flux of oneWay) if (!lower.has(flux)) flux.lower = ZERO;
    const open = [...this.model.variables.values()].find((flux) => !lower.has(flux) || !upper.has(flux));
    if (open)
      this.queue.warn(
        `${quote(open.name)} lacks a flux bound; a missing bound is infinite, but an irreversible flux is at least 0`,
        open.location,
      );
    const backward = oneWay.find((flux) => !flux.lower || flux.lower.numerator < 0n);
    if (backward)
      this.queue.warn(
        `${quote(backward.name)} is irreversible but has a negative lower bound; the bounds count`,
        backward.location,
      );
  }

  private addObjective(): void {
    if (this.all('objective').length === 0) return;
    const objective = this.follow(this.all('listOfObjectives')[0], 'activeObjective', 'objective');
    const sense = this.required(objective, 'type');
    if (sense !== 'maximize' && sense !== 'minimize')
      this.fail(`the type must be maximize or minimize, and not ${quote(sense)}`, objective.line);
    const sum = { lastTerm: NO_TERM };
    for (const term of this.all('fluxObjective')) {
      if (term.parent?.parent !== objective) continue;
      if ((term.attributes.get('variableType') ?? 'linear') !== 'linear' || term.attributes.has('reaction2'))
        this.fail('a quadratic objective is not supported', term.line);
      const coefficient = parseNumber(this.constant(term, 'coefficient'), this.at(term.line));
      this.model.terms.add(sum, this.fluxOf(this.follow(term, 'reaction')).number, coefficient);
    }
    this.model.objective = { sense, sum, constant: ZERO, location: this.at(objective.line) };
  }
}
