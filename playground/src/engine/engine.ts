import type { Bytes, Message, Operations, Report, Request, RunEvent } from "./protocol";

export interface Answer<Name extends keyof Operations> {
  reply: Operations[Name]["reply"];
  attachment: Bytes;
}

/** The request was given up on purpose. */
export class Stopped extends Error {}

interface Waiting {
  resolve: (reply: Extract<Report, { kind: "reply" }>) => void;
  reject: (error: Error) => void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once, for all workers. A failed download is tried again by the next request. */
function loadModule(): Promise<WebAssembly.Module> {
  compiled ??= fetch("subcert.wasm")
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error: unknown) => {
      compiled = undefined;
      throw new Error(`Cannot load subcert.wasm: ${String(error)}`);
    });
  return compiled;
}

/** subcert in a worker, which answers in order. After a stop or a crash, the next request starts another. */
export class Engine {
  #worker: Worker | undefined;
  #waiting: Waiting[] = [];
  onEvent: ((event: RunEvent) => void) | undefined;

  async ask<Name extends keyof Operations>(
    operation: Name,
    options: Operations[Name]["options"],
    input: string | Bytes,
  ): Promise<Answer<Name>> {
    const payload = typeof input === "string" ? new TextEncoder().encode(input) : input;
    const { json, attachment } = await new Promise<Parameters<Waiting["resolve"]>[0]>((resolve, reject) => {
      const waiting = { resolve, reject };
      this.#waiting.push(waiting);
      loadModule().then(
        (module) => {
          const request: Request = { module, json: JSON.stringify({ operation, ...options }), payload };
          if (this.#waiting.includes(waiting)) (this.#worker ??= this.#start()).postMessage(request);
        },
        (error: unknown) => {
          this.#end(error as Error);
        },
      );
    });
    return { reply: JSON.parse(json) as Operations[Name]["reply"], attachment };
  }

  /** Ends the worker, and frees its memory. */
  stop(): void {
    this.#end(new Stopped("Stopped."));
  }

  #end(error: Error): void {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }

  #start(): Worker {
    const worker = new Worker("worker.js");
    worker.onerror = (event) => {
      event.preventDefault();
      this.#end(new Error(`The worker failed: ${event.message || "cannot load worker.js"}`));
    };
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (data.kind === "reply") this.#waiting.shift()?.resolve(data);
      else if (data.kind === "event") this.onEvent?.(data.event);
      else this.#end(new Error(data.cause));
    };
    return worker;
  }
}
