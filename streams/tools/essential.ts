import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { RowTable } from '../../lib/algebra/numbers/row-table.js';
import { type System, appendIntegers, withApex } from '../../lib/algebra/system.js';
import { BANNER, inertName, systemText, variablesLine } from '../../lib/formats/cdd/matrix-text.js';
import { parseProblem, type Problem } from '../../lib/formats/problem.js';
import { roundedSystem } from '../../lib/formats/rounded-system.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { subsystem } from '../../lib/lp/redundancy/listing.js';
import { InputError, printable } from '../../lib/runtime/errors.js';
import { sourceName } from '../read/bytes.js';
import { externalRows } from '../read/external-rows.js';
import { loadInput } from '../read/rows.js';
import type { TableSettings } from '../read/table-settings.js';
import type { SystemDetails } from '../write/exchange-result.js';
import { isExchangeFormat } from '../write/formats.js';
import { minimalMatrix } from '../write/listing-layout.js';
import { ListingReader } from './listing-reader.js';
import { inExchangeFormat } from './matrix-result.js';
import type { ToolEvent } from './tool.js';

export interface EssentialSettings extends TableSettings {
  readonly format?: string;
  readonly decimal?: boolean;
  /** In place of the files that the listing names. */
  readonly input?: string;
  readonly external?: string;
}

/** A file that the listing names: beside it, or else in the working folder. */
function findNamed(listing: string, name: string | undefined, flag: string): string {
  // A listing writes the name so that no reader takes it for a keyword, as `_equality.ine` for `equality.ine`.
  const namesIn = (folder: string): string[] =>
    readdirSync(folder)
      .filter((own) => printable(inertName(own)).trim() === name)
      .sort((first, second) => Number(second === name) - Number(first === name));
  const found = [dirname(listing), '.'].flatMap((folder) =>
    namesIn(folder).map((own) => join(folder, own)),
  )[0];
  if (found) return found;
  throw new InputError(
    `the rows are in ${name ?? 'a file that the listing does not name'}, which is not here; give its path with ${flag}`,
    { file: sourceName(listing) },
  );
}

/** The polyhedron with the given rows of its external file added, and the number of rows in that file. */
async function withExternalRows(
  problem: Problem,
  path: string,
  wanted: ReadonlySet<number>,
  signal: AbortSignal,
  table: Parameters<typeof externalRows>[3],
): Promise<[System, number]> {
  const { system } = problem;
  const rows = new RowTable(system.rows.width);
  rows.appendAll(withApex(system).rows);
  const linearity = new Set(system.linearity);
  let rowCount = 0;
  for await (const { number, row, isLinearity } of externalRows(path, problem, signal, table)) {
    rowCount = number;
    if (!wanted.has(number)) continue;
    if (isLinearity) linearity.add(rows.count);
    appendIntegers(rows, system.representation, row.integers(0));
  }
  return [{ ...system, rows, linearity }, rowCount];
}

async function* printSystem(
  exact: System,
  { format, decimal }: EssentialSettings,
  details: SystemDetails,
  variablesComment: string,
): AsyncGenerator<ToolEvent, void, void> {
  const system = decimal ? roundedSystem(exact) : exact;
  const isDecimal = decimal || details.isDecimal;
  if (isExchangeFormat(format)) return yield* inExchangeFormat(format, system, { ...details, isDecimal });
  yield {
    type: 'text',
    text: `${BANNER}\n${variablesComment}${systemText(system, isDecimal ? 'real' : 'rational')}`,
  };
}

/** The minimal system behind a listing. After an external check, that is of the polyhedron with the external rows added. */
export async function* essentialSystem(
  [listing]: readonly string[],
  settings: EssentialSettings,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const reader = await new ListingReader(listing, signal).readHead();
  const essential = new Set<number>();
  let verdictCount = 0;
  for (let verdict = await reader.nextVerdict(); verdict; verdict = await reader.nextVerdict()) {
    if (verdict.row !== ++verdictCount)
      throw reader.error(`the verdict on row ${verdictCount} is missing here; a shard must be merged first`);
    if (verdict.essential) essential.add(verdict.row);
  }
  const carried = minimalMatrix(await reader.readTail());
  const { format, decimal } = settings;
  if (
    carried !== undefined &&
    settings.input === undefined &&
    !(isExchangeFormat(format) && reader.variablesLine())
  ) {
    if (!isExchangeFormat(format) && !decimal)
      return yield { type: 'text', text: `${BANNER}\n${reader.variablesLine()}${carried}` };
    const { system, numberType } = parseProblem(carried, reader.name);
    return yield* printSystem(system, settings, { isDecimal: numberType === 'real' }, reader.variablesLine());
  }

  const names = reader.origins();
  const path = settings.input ?? findNamed(listing, names.polyhedron, '--input');
  const problem = await loadInput(path, settings, signal);
  const external = settings.external ?? (names.external && findNamed(listing, names.external, '--external'));
  const [all, rowCount] = external
    ? await withExternalRows(problem, external, essential, signal, {
        ...settings,
        readsWholeModel: reader.readsWholeModel,
      })
    : [problem.system, problem.system.rows.count];
  if (rowCount !== verdictCount)
    throw reader.error(
      `the listing has ${verdictCount} verdicts, but ${external || path} has ${rowCount} rows`,
    );
  const minimal = external
    ? yield* arithmeticWithin(reader.tolerance()).removeRedundancy(all)
    : subsystem(
        all,
        [...essential].map((row) => row - 1),
      );
  const isDecimal = problem.numberType === 'real' || reader.tolerance() !== undefined;
  const { variables, rows } = problem.names ?? {};
  const kept = { variables, rows: external ? undefined : rows?.filter((_, row) => essential.has(row + 1)) };
  yield* printSystem(minimal, settings, { names: kept, isDecimal }, variablesLine(variables));
}
