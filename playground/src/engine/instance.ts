// Calls the WebAssembly module. `wasm/src/host.rs` is the other side.

import { Outbox } from "./outbox";
import type { Bytes, Report, RunEvent } from "./protocol";

const CHANNELS = ["reply", "attachment", "panic", "event"] as const;

interface Exports {
  memory: WebAssembly.Memory;
  serve(requestLength: number, payloadLength: number): void;
}

export class Instance {
  readonly #exports: Exports;
  #inputs: Bytes[] = [];
  #outbox: Outbox | undefined;
  #written: Partial<Record<(typeof CHANNELS)[number], Bytes>> = {};

  constructor(
    module: WebAssembly.Module,
    private readonly onEvent: (event: RunEvent) => void,
  ) {
    const decoder = new TextDecoder();
    const host = {
      host_read: (address: number, length: number) => {
        this.#view(address, length).set(this.#inputs.shift() ?? []);
      },
      host_write: (channel: number, address: number, length: number) => {
        const name = CHANNELS[channel];
        if (name === "event") this.#outbox?.add(JSON.parse(decoder.decode(this.#view(address, length))) as RunEvent);
        else if (name) this.#written[name] = this.#view(address, length).slice();
      },
    };
    this.#exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
  }

  /** After a crash, the instance is of no more use. */
  serve(json: string, payload: Bytes): Report {
    const request = new TextEncoder().encode(json);
    this.#inputs = [request, payload];
    this.#written = {};
    this.#outbox = new Outbox(this.onEvent);
    try {
      this.#exports.serve(request.length, payload.length);
      const { reply, attachment = new Uint8Array() } = this.#written;
      return { kind: "reply", json: new TextDecoder().decode(reply), attachment };
    } catch (error) {
      return { kind: "crash", cause: this.#explain(error) };
    } finally {
      this.#outbox.flush();
    }
  }

  #view(address: number, length: number): Bytes {
    return new Uint8Array(this.#exports.memory.buffer, address, length);
  }

  #explain(error: unknown): string {
    const { panic } = this.#written;
    if (panic) return `subcert stopped on a fault of its own: ${new TextDecoder().decode(panic)}`;
    // Rust traps without a panic when memory runs out. A stack overflow is not a `RuntimeError`.
    const excess = error instanceof WebAssembly.RuntimeError ? "large for the browser's memory" : "deep for the browser's stack";
    return `This is too ${excess}. The subcert command has far higher limits.`;
  }
}
