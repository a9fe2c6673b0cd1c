import { describe } from "./dom";
import { Engine, Stopped } from "./engine/engine";
import type { Checked, Completions, Hover, Position } from "./engine/protocol";
import { encodeProgram } from "./limits";

const PAUSE_MILLISECONDS = 120;
/** An outdated search gets this long to end by itself: its worker remembers the earlier proofs. */
const GRACE_MILLISECONDS = 400;
/** Only a search that lasts this long can be stopped. A shorter one is not what the user is waiting for. */
const SLOW_MILLISECONDS = 1000;

export type Progress =
  | { kind: "checking"; isSlow: boolean }
  | { kind: "checked"; checked: Checked }
  | { kind: "failed"; cause: string };

/** Checks the program as it changes. It reports only on the latest text. */
export class Checker {
  readonly #engine = new Engine();
  /** Looks for inputs that loop, apart, so that no hover or later check waits for that. */
  readonly #reviewer = new Engine();
  #revision = 0;
  #timer: number | undefined;
  #running: Promise<unknown> = Promise.resolve();
  /** The text, if the worker has checked it and nothing has changed since. */
  #settled: string | undefined;

  constructor(
    private readonly text: () => string,
    private readonly report: (progress: Progress) => void,
  ) {}

  schedule(): void {
    this.#outdate();
    this.report({ kind: "checking", isSlow: false });
    this.#timer = window.setTimeout(() => void this.#check(this.#revision), PAUSE_MILLISECONDS);
  }

  stop(): void {
    this.#outdate();
    this.#engine.stop();
    this.report({ kind: "failed", cause: "Stopped." });
  }

  async hover(position: Position): Promise<Hover | null> {
    const text = this.#settled;
    if (text === undefined) return null;
    const answer = await this.#engine.ask("hover", { position }, text).catch(() => undefined);
    return text === this.#settled ? (answer?.reply ?? null) : null;
  }

  async complete(position: Position): Promise<Completions | undefined> {
    const revision = this.#revision;
    try {
      return (await this.#engine.ask("complete", { position }, encodeProgram(this.text()))).reply;
    } catch (error) {
      // It was waiting behind an outdated search, and was stopped with it.
      if (error instanceof Stopped && revision === this.#revision) return this.complete(position);
      // The check of the same text says why.
      return undefined;
    }
  }

  #outdate(): void {
    clearTimeout(this.#timer);
    this.#revision += 1;
    this.#reviewer.stop();
    this.#settled = undefined;
  }

  async #check(revision: number): Promise<void> {
    const impatience = setTimeout(() => { this.#engine.stop(); }, GRACE_MILLISECONDS);
    await this.#running;
    clearTimeout(impatience);
    if (revision !== this.#revision) return;
    const text = this.text();
    const running = this.#ask(text);
    this.#running = running;
    this.#timer = window.setTimeout(() => { this.report({ kind: "checking", isSlow: true }); }, SLOW_MILLISECONDS);
    const progress = await running;
    if (revision !== this.#revision) return;
    clearTimeout(this.#timer);
    if (progress.kind === "checked") this.#settled = text;
    this.report(progress);
    if (progress.kind !== "checked" || !progress.checked.mayLoop) return;
    // If it fails, the first verdict stands.
    const review = await this.#reviewer.ask("review", {}, text).catch(() => undefined);
    if (review && revision === this.#revision) this.report({ kind: "checked", checked: review.reply });
  }

  async #ask(text: string): Promise<Progress> {
    try {
      const { reply } = await this.#engine.ask("check", {}, encodeProgram(text));
      return { kind: "checked", checked: reply };
    } catch (error) {
      return { kind: "failed", cause: describe(error) };
    }
  }
}
