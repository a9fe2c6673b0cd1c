// What the user asks for: runs, certificates and proofs. Each job has a worker of its own.

import { button, byId, count, describe, download, element } from "./dom";
import { Engine, Stopped } from "./engine/engine";
import type { Bytes, Encoding, Refused } from "./engine/protocol";
import type { Program } from "./examples";
import { CERTIFICATE_BYTES, encodeProgram, requireWithin } from "./limits";
import { explorerFrame } from "./panels/explorer";
import { RunView } from "./panels/output";
import { card, type Places } from "./panels/parts";
import { panel, type Tabs } from "./panels/tabs";

function refusal(title: string, { refused }: Refused): HTMLElement {
  return card("bad", title, element("pre", "screen", refused));
}

export class Jobs {
  /** By the part of the page that they fill. A new job there replaces the old. */
  readonly #running = new Map<HTMLElement, Engine>();

  constructor(
    private readonly tabs: Tabs,
    private readonly places: Places,
    private readonly changed: () => void,
  ) {}

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  stop(): void {
    for (const engine of this.#running.values()) engine.stop();
  }

  run({ text }: Program): void {
    const target = panel("output");
    void this.#start(target, async (engine) => {
      const view = new RunView(this.places);
      target.append(view.node);
      engine.onEvent = (event) => { view.add(event); };
      const { reply } = await engine.ask("run", {}, encodeProgram(text)).finally(() => { view.draw(); });
      view.conclude(reply.hasErrors);
    });
  }

  download({ name, text }: Program, encoding: Encoding): void {
    const target = byId("certificate-result", HTMLElement);
    void this.#start(target, async (engine) => {
      const { reply, attachment } = await engine.ask("certify", { encoding }, encodeProgram(text));
      if (reply) {
        target.append(refusal("There is no certificate", reply));
        return;
      }
      const file = `${name}.subcert${encoding === "json" ? ".json" : ""}`;
      download(file, attachment);
      const command = element("pre", "", `subcert verify ${file} --source ${name}.typ`);
      target.append(card("good", `${file}, ${count(attachment.length, "byte")}`, element("p", "", "To check it yourself:"), command));
    });
  }

  explore({ name, text }: Program): void {
    void this.#start(panel("proof"), async (engine) => {
      const { reply, attachment } = await engine.ask("certify", { encoding: "binary" }, encodeProgram(text));
      panel("proof").append(reply ? refusal("There is no proof yet", reply) : await explorer(engine, `${name}.subcert`, attachment));
    });
  }

  verify(file: File, { text }: Program): void {
    const target = byId("certificate-result", HTMLElement);
    void this.#start(target, async (engine) => {
      requireWithin(CERTIFICATE_BYTES, file.size, file.name);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const { reply } = await engine.ask("verify", {}, bytes);
      if ("refused" in reply) {
        target.append(refusal(`${file.name} is refused`, reply));
        return;
      }
      const browse = () => {
        this.tabs.show("proof");
        void this.#start(panel("proof"), async (other) => { panel("proof").append(await explorer(other, file.name, bytes)); });
      };
      const comparison = element("p", "", "It is not compared with a source.");
      const title = `${file.name}: the kernel accepts ${count(reply.claims, "claim")}`;
      const warning = reply.warning === null ? [] : [element("pre", "screen", reply.warning)];
      target.append(card(reply.warning === null ? "good" : "warning", title, comparison, ...warning,
        element("pre", "", reply.statements), button("", browse, "Explore its proofs")));
      const { reply: mismatch } = await engine.ask("compare", {}, encodeProgram(text));
      comparison.textContent = mismatch
        ? "They are not the claims of the program in the editor."
        : "They are exactly the claims of the program in the editor.";
    });
  }

  async #start(target: HTMLElement, job: (engine: Engine) => Promise<void>): Promise<void> {
    const engine = new Engine();
    this.#running.get(target)?.stop();
    this.#running.set(target, engine);
    target.replaceChildren();
    target.classList.remove("outdated");
    target.ariaBusy = "true";
    this.changed();
    const isCurrent = () => this.#running.get(target) === engine;
    try {
      await job(engine);
    } catch (error) {
      // Above what is there, which may be long.
      if (isCurrent()) target.prepend(card(error instanceof Stopped ? "neutral" : "bad", describe(error)));
    }
    engine.stop();
    if (!isCurrent()) return;
    this.#running.delete(target);
    target.ariaBusy = "false";
    this.changed();
  }
}

async function explorer(engine: Engine, title: string, certificate: Bytes): Promise<HTMLElement> {
  const { reply, attachment } = await engine.ask("explore", { title }, certificate);
  return reply ? refusal("The proofs cannot be drawn", reply) : explorerFrame(new TextDecoder().decode(attachment));
}
