// Which column of a table holds which variable of the polyhedron beside it.
import { DimensionError, type SourceLocation, quote } from '../../runtime/errors.js';
import { range } from '../../runtime/steps.js';
import type { Space } from '../reading.js';
import { FIRST_TITLES } from './headings.js';

/** Under these titles the leading column may stand anywhere. Another, as in `x,y,rhs`, suggests the opposite signs. */
const LEADING_TITLES = ['b', ...Object.values(FIRST_TITLES)];
/** What our own CSV files may have after the coordinates. */
const FURTHER_TITLES = ['orbit_size', 'incidence', 'name'];

export class VariableColumns {
  private readonly exact: Map<string, number>;
  /** Undefined for a name that several variables share in lower case. */
  private readonly folded = new Map<string, number | undefined>();

  private constructor(private readonly variables: readonly string[]) {
    this.exact = new Map(variables.map((name, j) => [name, j]));
    for (const [name, j] of this.exact)
      this.folded.set(name.toLowerCase(), this.folded.has(name.toLowerCase()) ? undefined : j);
  }

  /** Undefined unless each coordinate has a name of its own. */
  static of(space?: Space): VariableColumns | undefined {
    const names = space?.variables ?? space?.headings;
    return names && new Set(names).size === names.length ? new VariableColumns(names) : undefined;
  }

  /** How many of the titles are variables. */
  countIn(titles: readonly string[]): number {
    return titles.filter((title) => this.variableOf(title) !== undefined).length;
  }

  areAllIn(titles: readonly string[]): boolean {
    return this.countIn(titles) >= this.variables.length;
  }

  /**
   * The places of the titles in the polyhedron's order, after that of the constant or of the mark of a point.
   * Undefined if they name no variable.
   */
  orderOf(titles: readonly string[], hasLeading: boolean, at: SourceLocation): number[] | undefined {
    const fail = (reason: string): never => {
      throw new DimensionError(`the header matches the polyhedron's variables only in part: ${reason}`, at);
    };
    const leading = hasLeading ? this.leadingPlace(titles) : -1;
    const isOurs = hasLeading && Object.values(FIRST_TITLES).includes(titles[0]);
    const others = range(titles.length).filter((place) => place !== leading);
    if (this.countIn(others.map((place) => titles[place])) === 0) return undefined;
    const places = new Map<number, number>();
    for (const place of others) {
      const title = titles[place];
      const variable = this.variableOf(title);
      if (variable !== undefined && !places.has(variable)) places.set(variable, place);
      else if (isOurs && FURTHER_TITLES.includes(title)) continue;
      else if (variable !== undefined) fail(`two columns are named ${quote(title)}`);
      else if (hasLeading && leading < 0)
        fail(
          `${quote(title)} is no variable; the constant b of b + a x >= 0 must come first, or be named "b"`,
        );
      else
        fail(
          `${quote(title)} is not among ${quote(this.variables.join(', '))}; rename it, or leave it out with --columns or --id`,
        );
    }
    const order = this.variables.map((name, j) => places.get(j) ?? fail(`no column is named ${quote(name)}`));
    if (hasLeading && leading < 0) fail('no column is left for the constant');
    return hasLeading ? [leading, ...order] : order;
  }

  /** Our CSV files put an apostrophe before a name that a spreadsheet would not take as text. */
  private variableOf(title: string): number | undefined {
    return (
      this.exact.get(title) ?? this.exact.get(title.replace(/^'/, '')) ?? this.folded.get(title.toLowerCase())
    );
  }

  /** The column with such a title, or else the first unless it is needed for a variable; or -1. */
  private leadingPlace(titles: readonly string[]): number {
    const first = this.variableOf(titles[0]);
    const rest = titles.slice(1);
    const isLeading = (title: string): boolean => LEADING_TITLES.includes(title.toLowerCase());
    const titled = titles.findIndex((title) => isLeading(title) && this.variableOf(title) === undefined);
    if (first === undefined) return Math.max(0, titled);
    if (rest.some((title) => this.variableOf(title) === first)) return 0;
    return isLeading(titles[0]) && this.countIn(rest) === 0 ? 0 : titled;
  }
}
