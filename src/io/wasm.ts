import { readFileSync } from 'node:fs';
import { LimitError } from '../model/errors.js';

// The little that is used of the global, whose types come only with the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => unknown;
  Instance: new (module: unknown, imports: object) => { exports: unknown };
};

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_SIZE = 65536;

/** A module from assembly/, with its memory. Its imports are the functions of `host`. */
export class WasmModule<Exports> {
  readonly exports: Exports;
  private readonly memory: Memory;
  private view: Buffer = Buffer.alloc(0);

  constructor(name: string, host: object) {
    const module = new WebAssembly.Module(readFileSync(new URL(`../wasm/${name}.wasm`, import.meta.url)));
    try {
      this.exports = new WebAssembly.Instance(module, { host }).exports as Exports;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const reason = 'WebAssembly reserves 10 GB of address space, which a limit such as `ulimit -v` forbids';
      throw new LimitError(`${reason}. Set NODE_OPTIONS=--disable-wasm-trap-handler`);
    }
    this.memory = (this.exports as { memory: Memory }).memory;
  }

  /** All of the memory. Ask again after any call, since growing it leaves earlier views empty. */
  get bytes(): Buffer {
    if (this.view.length === 0) this.view = Buffer.from(this.memory.buffer);
    return this.view;
  }

  reserve(size: number): void {
    const missing = size - this.bytes.length;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_SIZE));
  }
}
