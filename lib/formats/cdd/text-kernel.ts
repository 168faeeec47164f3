// The host of the kernel that scans rows and formats verdicts. It holds nothing between calls, so each thread has one.
import { compileKernel, instantiate } from '../../runtime/kernel-host.js';
import { type Exports, binary } from './kernel.generated.js';

/** Where the host's buffers may start. */
export const FIRST_ADDRESS = 256;
const PAGE_BYTES = 2 ** 16;
/** Growing detaches the buffer, after which V8 reads all typed arrays more slowly. So the first 4 MiB should do. */
const FIRST_PAGES = 64;
/** 128 MiB, which hold the longest line and the largest block of verdicts. */
const MOST_PAGES = 2048;
/** The kernel reads and writes whole words past the end of a text. */
const SLACK = 128;

class TextKernel {
  private readonly memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES });
  readonly exports: Exports;
  bytes = new Uint8Array(this.memory.buffer);
  doubles = new Float64Array(this.memory.buffer);

  constructor(module: WebAssembly.Module) {
    this.exports = instantiate<Exports>(module, this.memory, () => ({}));
    this.exports.initPowers();
  }

  reserve(end: number): void {
    if (end + SLACK <= this.bytes.length) return;
    this.memory.grow(Math.ceil((end + SLACK - this.bytes.length) / PAGE_BYTES));
    this.bytes = new Uint8Array(this.memory.buffer);
    this.doubles = new Float64Array(this.memory.buffer);
  }
}

let kernel: TextKernel | undefined;

/** With memory up to this address. */
export function textKernel(end: number): TextKernel {
  (kernel ??= new TextKernel(compileKernel(binary))).reserve(end);
  return kernel;
}
