/** The first bytes, at least `count` unless the input is shorter or they are enough, and all the chunks from the start. */
export async function peek(
  chunks: AsyncIterable<Buffer>,
  count: number,
  isEnough: (head: Buffer) => boolean = () => false,
): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < count && !isEnough(head)) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length > 0 ? Buffer.concat([head, next.value]) : next.value;
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, all()];
}
