// The Proof tab. It shows the editor's proofs or those of a dropped certificate, until asked for the other.

import { button, element } from "../dom";
import type { Drag } from "../drop";
import type { Engine } from "../engine/engine";
import type { Bytes } from "../engine/protocol";
import type { Jobs } from "../jobs";
import { encodeProgram } from "../limits";
import type { Program } from "../programs/examples";
import { Explorer } from "./explorer";
import { refusal } from "./parts";
import { panel } from "./tabs";

export class Proofs {
  readonly #node = panel("proof");
  readonly #explorer: Explorer;
  /** The text whose proofs are shown, or a dropped certificate. */
  #shown: string | Bytes | undefined;

  constructor(
    private readonly jobs: Jobs,
    private readonly program: () => Program,
    dragged: (drag: Drag) => void,
  ) {
    this.#explorer = new Explorer(dragged);
  }

  /** Takes note of an edit, or of another program. */
  outdate(isAnotherProgram: boolean): void {
    if (this.#shown instanceof Uint8Array) return;
    this.#node.classList.toggle("outdated", this.#shown !== undefined && this.#shown !== this.program().text);
    if (isAnotherProgram) this.#explorer.forgetPlace();
  }

  /** Draws the editor's proofs, unless they or a certificate's are there. */
  refresh(): void {
    const { name, text } = this.program();
    if (this.#shown === text || this.#shown instanceof Uint8Array) return;
    this.#draw(text, async (engine) => {
      const { reply } = await engine.ask("certify", { encoding: "binary" }, encodeProgram(text));
      return ["refused" in reply ? refusal("There is no proof yet", reply) : await this.#page(engine, `${name}.subcert`, text)];
    });
  }

  showCertificate(name: string, bytes: Bytes): void {
    const leave = () => {
      this.#shown = undefined;
      this.#explorer.forgetPlace();
      this.refresh();
    };
    this.#explorer.forgetPlace();
    this.#draw(bytes, async (engine) => {
      await engine.ask("verify", {}, bytes);
      const banner = element("p", "banner", `These are the proofs of ${name}. `, button("link", leave, "Show the editor’s"));
      return [banner, await this.#page(engine, name, this.program().text)];
    });
  }

  #draw(subject: string | Bytes, content: (engine: Engine) => Promise<HTMLElement[]>): void {
    this.#shown = subject;
    void this.jobs.start(this.#node, async (engine) => { this.#node.append(...(await content(engine))); }).then((isDone) => {
      if (!isDone && this.#shown === subject) this.#shown = undefined;
    });
  }

  async #page(engine: Engine, title: string, text: string): Promise<HTMLElement> {
    const { reply, attachment } = await engine.ask("explore", { title }, text);
    return reply ? refusal("The proofs cannot be drawn", reply) : this.#explorer.frame(new TextDecoder().decode(attachment));
  }
}
