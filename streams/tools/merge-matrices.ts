// The shards of a conversion as one result: the lines or equations, which each has, and then the rows of each in turn.
import { splitWords } from '../../lib/formats/words.js';
import { counted } from '../../lib/runtime/errors.js';
import { SHARD_LINE } from '../write/listing-layout.js';
import type { ListingReader } from './listing-reader.js';
import type { ToolEvent } from './tool.js';

export const CHARACTERS_PER_PIECE = 1 << 16;
const COUNTS_LINE = /^\*Number of /;

/** The line of counts, summed; those of lines and equations are the same in each shard. */
function summedCounts(shards: readonly ListingReader[], line: string): string {
  const countIn = ({ head }: ListingReader, name: string): number =>
    Number(new RegExp(`${name} = ?(\\d+)`).exec(head.find((own) => COUNTS_LINE.test(own)) ?? '')?.[1]);
  return line.replace(
    /(Vertices|Rays|Facets)( = ?)\d+/g,
    (_, name: string, equals: string) =>
      `${name}${equals}${shards.reduce((sum, shard) => sum + countIn(shard, name), 0)}`,
  );
}

export async function* mergeMatrices(
  shards: readonly ListingReader[],
): AsyncGenerator<ToolEvent, void, void> {
  const { head } = shards[0];
  const linearityCount = Number(head.find((line) => line.startsWith('linearity '))?.split(' ')[1] ?? 0);
  const sizes: string[][] = [];
  for (const shard of shards) sizes.push(splitWords((await shard.nextBodyLine()) ?? ''));
  const rowCount = sizes.reduce((sum, [count]) => sum + Number(count) - linearityCount, linearityCount);
  const isCounted = !Number.isNaN(rowCount);
  const comments = head
    .filter((line) => !SHARD_LINE.test(line) && (isCounted || !COUNTS_LINE.test(line)))
    .map((line) => (COUNTS_LINE.test(line) ? summedCounts(shards, line) : line));
  let text = `${comments.join('\n')}\nbegin\n${[isCounted ? rowCount : '*****', ...sizes[0].slice(1)].join('  ')}\n`;
  for (const [place, shard] of shards.entries()) {
    let rows = 0;
    for (let line = await shard.nextBodyLine(); line !== undefined; line = await shard.nextBodyLine()) {
      if (++rows > linearityCount || place === 0) text += `${line}\n`;
      if (text.length < CHARACTERS_PER_PIECE) continue;
      yield { type: 'text', text };
      text = '';
    }
    const declared = Number(sizes[place][0]);
    if (rows !== declared && !Number.isNaN(declared))
      throw shard.error(`the shard has ${counted(rows, 'row')} but declares ${declared}`);
  }
  yield { type: 'text', text: `${text}end\n${head.includes('V-representation') ? 'hull\n' : ''}` };
}
