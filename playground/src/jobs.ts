// What the user asks for, such as a run. Each job has a worker of its own, and a part of the page to fill.

import { describe } from "./dom";
import { Engine, Stopped } from "./engine/engine";
import { card } from "./panels/parts";

export class Jobs {
  /** By the part of the page that they fill. A new job there replaces the old. */
  readonly #running = new Map<HTMLElement, Engine>();

  constructor(private readonly changed: () => void) {}

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  stop(): void {
    for (const engine of this.#running.values()) engine.stop();
  }

  /** Marks what a job has written, or is writing, as being about an earlier text. */
  outdate(target: HTMLElement): void {
    target.classList.toggle("outdated", target.hasChildNodes() || this.#running.has(target));
  }

  /** Whether the job came to its end. */
  async start(target: HTMLElement, job: (engine: Engine) => Promise<void>): Promise<boolean> {
    const engine = new Engine();
    this.#running.get(target)?.stop();
    this.#running.set(target, engine);
    target.replaceChildren();
    target.classList.remove("outdated");
    target.ariaBusy = "true";
    this.changed();
    const isCurrent = () => this.#running.get(target) === engine;
    const isDone = await job(engine).then(() => true, (error: unknown) => {
      // Above what is there, which may be long.
      if (isCurrent()) target.prepend(card(error instanceof Stopped ? "neutral" : "bad", describe(error)));
      return false;
    });
    engine.stop();
    if (isCurrent()) {
      this.#running.delete(target);
      target.ariaBusy = "false";
      this.changed();
    }
    return isDone;
  }
}
