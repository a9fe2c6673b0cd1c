import type { RunEvent } from "./protocol";

// docs/limits.md gives the reason.
const PROMPT_PRINTS = 2_000;
const BATCH_LENGTH = 256;

/** Sends the events of one run. A worker that is running has no timers, so what it holds back waits for the next event. */
export class Outbox {
  #prints = 0;
  #held = "";

  constructor(private readonly send: (event: RunEvent) => void) {}

  add(event: RunEvent): void {
    if ("printed" in event) {
      this.#held += event.printed;
      this.#prints += 1;
      // No more comes after the `…` of an output that is cut short.
      if (this.#prints <= PROMPT_PRINTS || this.#held.length >= BATCH_LENGTH || event.printed.endsWith("…")) this.flush();
    } else {
      this.flush();
      this.send(event);
    }
  }

  flush(): void {
    if (this.#held !== "") this.send({ printed: this.#held });
    this.#held = "";
  }
}
