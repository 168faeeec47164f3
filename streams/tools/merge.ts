import { type Merge, largerMerge } from '../../lib/check/merge.js';
import { InputError } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import { SPLIT_MARK } from '../checkpoint/row-digest.js';
import type { ShardOfRun } from '../model/events.js';
import { ORIGIN_LINE, SHARD_LINE, WHOLE_FILE_LINE, mergeIn, mergeLine } from '../write/listing-layout.js';
import { ListingReader } from './listing-reader.js';
import { CHARACTERS_PER_PIECE, mergeMatrices } from './merge-matrices.js';
import type { ToolEvent } from './tool.js';

function shardOf(reader: ListingReader): ShardOfRun {
  const shard = reader.shard();
  if (!shard)
    throw new InputError('this is not a shard: it was not written with --shard', { file: reader.name });
  return shard;
}

function foreign({ name }: ListingReader, reason: string): InputError {
  return new InputError(`this shard is foreign: ${reason}`, { file: name });
}

/** The readers by shard number, each there once and all from one run. */
function inShardOrder(readers: readonly ListingReader[]): ListingReader[] {
  const first = shardOf(readers[0]);
  const byIndex = new Map<number, ListingReader>();
  // Shards of earlier releases do not name their tree.
  const named = readers.find((reader) => shardOf(reader).tree !== undefined);
  for (const reader of readers) {
    const { index, count, fingerprint, tree } = shardOf(reader);
    if (fingerprint !== first.fingerprint)
      throw foreign(reader, `its polyhedron or options are not those of ${readers[0].name}`);
    if (count !== first.count)
      throw foreign(reader, `it is one of ${count}, and ${readers[0].name} is one of ${first.count}`);
    if (named && tree !== undefined && tree !== shardOf(named).tree)
      throw foreign(
        reader,
        `it cuts another search tree than ${named.name}, as another release may; run all shards with one release`,
      );
    if (byIndex.has(index))
      throw new InputError(
        `shard ${index}/${count} is repeated: ${byIndex.get(index)?.name} is that shard too`,
        { file: reader.name },
      );
    byIndex.set(index, reader);
  }
  return range(Math.min(first.count, readers.length + 1)).map((place) => {
    const reader = byIndex.get(place + 1);
    if (!reader) throw new InputError(`shard ${place + 1}/${first.count} is missing`);
    return reader;
  });
}

/** Each shard has read the whole external file, and ends with its size and digest. Returns the largest merge of any. */
async function checkEndings(
  shards: readonly ListingReader[],
  rowsMerged: number,
): Promise<Merge | undefined> {
  let merged: Merge | undefined;
  const firstOfKind = new Map<boolean, string>();
  let rowCount: number | undefined;
  for (const shard of shards) {
    const tail = await shard.readTail();
    merged = largerMerge(merged, mergeIn(tail));
    const ending = tail.find((line) => WHOLE_FILE_LINE.test(line));
    if (ending === undefined) throw shard.error('the shard lacks its last line; is it cut short?');
    const count = Number(WHOLE_FILE_LINE.exec(ending)?.[1]);
    const isSplit = ending.endsWith(SPLIT_MARK);
    if (!firstOfKind.has(isSplit)) firstOfKind.set(isSplit, ending);
    if (ending !== firstOfKind.get(isSplit) || count !== (rowCount ??= count))
      throw shard.error(`this shard is foreign: its external file is not that of ${shards[0].name}`);
  }

  if (rowCount !== rowsMerged)
    throw shards[rowsMerged % shards.length].error(`the verdict on row ${rowsMerged + 1} is missing`);
  return merged;
}

/** Joins shards into one result. Those of an external check are interleaved into the text of one whole run. */
export async function* mergeShards(
  paths: readonly string[],
  _: unknown,
  signal: AbortSignal,
): AsyncGenerator<ToolEvent, void, void> {
  const readers: ListingReader[] = [];
  for (const path of paths) readers.push(await new ListingReader(path, signal).readHead());
  const shards = inShardOrder(readers);
  if (shards[0].head.some((line) => line.endsWith('-representation'))) return yield* mergeMatrices(shards);
  const sizeOf = ({ head }: ListingReader): string | undefined =>
    head.findLast((line) => ORIGIN_LINE.test(line))?.replace(/^.*\(/, '');
  const odd = shards.find((shard) => sizeOf(shard) !== sizeOf(shards[0]));
  if (odd) throw foreign(odd, `its external file is not that of ${shards[0].name}`);

  let text = `${shards[0].head.filter((line) => !SHARD_LINE.test(line)).join('\n')}\nbegin\n`;
  let rows = 0;
  for (; ; rows++) {
    const shard = shards[rows % shards.length];
    const line = await shard.nextBodyLine();
    if (line === undefined) break;
    if (!line.startsWith(`${rows + 1} `)) throw shard.error(`the verdict on row ${rows + 1} is missing here`);
    text += `${line}\n`;
    if (text.length < CHARACTERS_PER_PIECE) continue;
    yield { type: 'text', text };
    text = '';
  }
  yield { type: 'text', text: `${text}end\n${mergeLine(await checkEndings(shards, rows))}` };
}
