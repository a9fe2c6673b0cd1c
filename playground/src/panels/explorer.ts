import { element } from "../dom";
import type { Drag } from "../drop";

/** Where the reader is. */
export interface Place {
  hash: string;
  scroll: number;
}

export interface ToFrame {
  page: string;
  scroll: number;
}

export type FromFrame = Drag | { kind: "moved"; place: Place };

const START: Place = { hash: "", scroll: 0 };

/**
 * Makes the frames that show the page of `subcert show`. One has no origin, so it cannot reach this page.
 * It loads a file, which `frame.ts` then overwrites: `srcdoc` would inherit a policy that forbids
 * the page's script, and resolve its links against this page.
 */
export class Explorer {
  #frame: HTMLIFrameElement | undefined;
  #place = START;

  constructor(dragged: (drag: Drag) => void) {
    addEventListener("message", ({ source, data }: MessageEvent<FromFrame>) => {
      if (source === null || source !== this.#frame?.contentWindow) return;
      if (data.kind === "moved") this.#place = data.place;
      else dragged(data);
    });
  }

  /** The next frame is about something else, and opens at its start. */
  forgetPlace(): void {
    this.#frame = undefined;
    this.#place = START;
  }

  /** Opens at the place where the last frame was left. */
  frame(page: string): HTMLIFrameElement {
    const frame = element("iframe", "");
    const { hash, scroll } = this.#place;
    frame.title = "Proof explorer";
    frame.sandbox.add("allow-scripts");
    frame.src = `explorer.html${hash}`;
    frame.addEventListener("load", () => frame.contentWindow?.postMessage({ page, scroll } satisfies ToFrame, "*"), { once: true });
    return (this.#frame = frame);
  }
}
