import { ResourceError } from './errors.js';

/** 4 GiB, all that a 32-bit kernel can address. */
const MOST_PAGES = 65536;
const FEWEST_PAGES = 256;
/** Memory never shrinks, so an instance that has grown past this is dropped rather than used again. */
const REUSABLE_BYTES = 2 ** 22;

export type HostFunctions = Record<string, (...numbers: number[]) => number | void>;

function outOfMemory(): never {
  throw new ResourceError(
    'out of memory: the computation needs more than the machine gives, or than 4 GiB of rays',
  );
}

/** Some browsers refuse to reserve all that a kernel could address, so this asks for less until they agree. */
function reserveMemory(): WebAssembly.Memory {
  for (let maximum = MOST_PAGES; maximum >= FEWEST_PAGES; maximum /= 2) {
    try {
      return new WebAssembly.Memory({ initial: 16, maximum, shared: true });
    } catch (error) {
      if ((error as Error).name !== 'RangeError') throw error;
    }
  }
  return outOfMemory();
}

export function compileKernel(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    if (typeof WebAssembly !== 'undefined' && !(error instanceof WebAssembly.CompileError)) throw error;
    throw new ResourceError(
      'WebAssembly with SIMD is not available here: it needs a processor with SSE4.1 or NEON, which a virtual machine may hide, and Node without --jitless',
    );
  }
}

/** Starts a kernel on a memory. Its imports look up `host()` at each call, so that an instance can be reused. */
export function instantiate<Exports>(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  host: () => HostFunctions,
): Exports {
  const names = WebAssembly.Module.imports(module).flatMap((entry) =>
    entry.module === 'host' ? [entry.name] : [],
  );
  const forwarders = names.map((name) => [name, (...numbers: number[]) => host()[name](...numbers)] as const);
  const imports = { env: { memory }, memory: { outOfMemory }, host: Object.fromEntries(forwarders) };
  return new WebAssembly.Instance(module, imports).exports as Exports;
}

/** A running kernel, with views of its memory. Call `refreshViews` after any call that may allocate. */
export class Kernel<Exports> {
  readonly memory: WebAssembly.Memory = reserveMemory();
  readonly exports: Exports;
  host: HostFunctions = {};
  /** Once other threads have its memory, it is never used again. */
  isShared = false;
  int32: Int32Array = new Int32Array();
  int64: BigInt64Array = new BigInt64Array();
  uint64: BigUint64Array = new BigUint64Array();
  float64: Float64Array = new Float64Array();

  constructor(readonly module: WebAssembly.Module) {
    this.exports = instantiate<Exports>(module, this.memory, () => this.host);
  }

  refreshViews(): void {
    const { buffer } = this.memory;
    if (buffer.byteLength === this.int32.byteLength) return;
    this.int32 = new Int32Array(buffer);
    this.int64 = new BigInt64Array(buffer);
    this.uint64 = new BigUint64Array(buffer);
    this.float64 = new Float64Array(buffer);
  }

  /** A view of the kernel's list at this address, good until the next call into the kernel. */
  list(address: number): Int32Array {
    this.refreshViews();
    const start = this.int32[address >>> 2] >>> 2;
    return this.int32.subarray(start, start + this.int32[(address >>> 2) + 1]);
  }
}

/** Compiles a kernel when it is first needed, and keeps idle instances: each reserves gigabytes of addresses. */
export class KernelPool<Exports> {
  private module?: WebAssembly.Module;
  private readonly idle: Kernel<Exports>[] = [];

  constructor(private readonly base64: string) {}

  acquire(): Kernel<Exports> {
    this.module ??= compileKernel(this.base64);
    return this.idle.pop() ?? new Kernel<Exports>(this.module);
  }

  release(kernel: Kernel<Exports>): void {
    kernel.host = {};
    if (!kernel.isShared && kernel.memory.buffer.byteLength <= REUSABLE_BYTES) this.idle.push(kernel);
  }
}

/** Holds one kernel of a pool, and gives views of its memory. Call `dispose` when done. */
export class KernelHost<Exports> {
  readonly kernel: Kernel<Exports>;
  readonly exports: Exports;

  constructor(private readonly pool: KernelPool<Exports>) {
    this.kernel = pool.acquire();
    this.exports = this.kernel.exports;
  }

  dispose(): void {
    this.pool.release(this.kernel);
  }

  protected integersAt(address: { readonly value: number }, length: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address.value >>> 0, length);
  }

  protected doublesAt(address: { readonly value: number }, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address.value >>> 0, length);
  }
}
