// The Certificate tab: downloads, and the verdicts on dropped certificates.

import { button, byId, count, describe, download, element, prose } from "../dom";
import { Engine, Stopped } from "../engine/engine";
import type { Bytes, Comparison, Encoding, SourceFile, Verified } from "../engine/protocol";
import type { Jobs } from "../jobs";
import { CERTIFICATE_BYTES, encodeProgram, requireWithin } from "../limits";
import type { Program } from "../programs/examples";
import { card, refusal, type Tone } from "./parts";

interface Dropped {
  name: string;
  bytes: Bytes;
}

/** A file's name as one argument of a POSIX shell. */
function quoted(file: string): string {
  const path = file.startsWith("-") ? `./${file}` : file;
  return /^[\p{L}\p{N}/._-]+$/u.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}

function screens(...texts: (string | null)[]): HTMLElement[] {
  return texts.filter((text) => text !== null).map((text) => element("pre", "screen", text));
}

function downloadCard(file: string, size: number, source: string, warning: string | null, imports: SourceFile[]): HTMLElement {
  const command = `subcert verify ${quoted(file)} --source ${quoted(source)}${warning === null ? "" : " --allow abort"}`;
  const needed = [source, ...imports.map(({ name }) => name)].map((name) => `\`${name}\``).join(" and ");
  const title = `${file}, ${count(size, "byte")}${warning === null ? "" : ", assumes `abort`"}`;
  return card(warning === null ? "good" : "warning", title, ...screens(warning),
    element("p", "", ...prose(`To check it yourself, beside ${needed}, which Source downloads:`)), element("pre", "screen", command));
}

function headline(name: string, { warning }: Verified, { outcome }: Comparison): [Tone, string, string] {
  switch (outcome) {
    case "same":
      return [warning === null ? "good" : "warning", `${name} proves this program${warning === null ? "" : ", assuming `abort`"}`,
        "They are exactly the claims of the program in the editor."];
    case "different":
      return ["other", `${name} is about another program`, "They are not the claims of the program in the editor:"];
    case "unknown":
      return ["neutral", `Could not compare ${name} with this program`, "Nothing is known of the program in the editor:"];
  }
}

export class Certificates {
  readonly #downloaded = byId("downloaded", HTMLElement);
  readonly #verdicts = byId("dropped", HTMLElement);
  #dropped: Dropped[] = [];
  /** The text that they were last compared with. */
  #compared: string | undefined;

  constructor(
    private readonly jobs: Jobs,
    private readonly program: () => Program,
    private readonly explore: (name: string, bytes: Bytes) => void,
  ) {}

  get hasDropped(): boolean {
    return this.#dropped.length > 0;
  }

  download(encoding: Encoding): void {
    const { name, text } = this.program();
    void this.jobs.start(this.#downloaded, async (engine) => {
      const { reply, attachment } = await engine.ask("certify", { encoding }, encodeProgram(text));
      if ("refused" in reply) {
        this.#downloaded.append(refusal("There is no certificate", reply));
        return;
      }
      const { reply: imports } = await engine.ask("imports", {}, text);
      const file = `${name}.subcert${encoding === "json" ? ".json" : ""}`;
      download(file, attachment);
      this.#downloaded.append(downloadCard(file, attachment.length, `${name}.typ`, reply.warning, imports));
    });
  }

  /** The program, and the helpers of the examples that it imports. */
  async downloadSource(): Promise<void> {
    const { name, text } = this.program();
    download(`${name}.typ`, text);
    const engine = new Engine();
    const { reply } = await engine.ask("imports", {}, text).finally(() => { engine.stop(); });
    for (const file of reply) download(file.name, file.text);
  }

  /** They take the place of the earlier ones. */
  async receive(files: File[]): Promise<void> {
    for (const { size, name } of files) requireWithin(CERTIFICATE_BYTES, size, name);
    this.#dropped = await Promise.all(files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
    this.#compared = undefined;
    this.#downloaded.replaceChildren();
    this.#downloaded.classList.remove("outdated");
    this.refresh();
  }

  outdate(): void {
    this.jobs.outdate(this.#downloaded);
    this.#verdicts.classList.toggle("outdated", this.#dropped.length > 0 && this.#compared !== this.program().text);
  }

  /** Compares the dropped certificates with the program, if it has changed. */
  refresh(): void {
    const program = this.program();
    if (this.#dropped.length === 0 || this.#compared === program.text) return;
    this.#compared = program.text;
    const dropped = this.#dropped;
    void this.jobs.start(this.#verdicts, async (engine) => {
      for (const certificate of dropped) this.#verdicts.append(await this.#judge(engine, certificate, program));
    }).then((isDone) => {
      // A comparison that was stopped is still owed.
      if (!isDone && this.#dropped === dropped && this.#compared === program.text) this.#compared = undefined;
    });
  }

  async #judge(engine: Engine, { name, bytes }: Dropped, program: Program): Promise<HTMLElement> {
    const { reply } = await engine.ask("verify", {}, bytes);
    if ("refused" in reply) return refusal(`${name} is refused`, reply);
    const comparison = await compare(engine, program);
    const [tone, title, finding] = headline(name, reply, comparison);
    return card(tone, title,
      element("p", "", `The kernel accepts its ${count(reply.claims, "claim")}. ${finding}`),
      ...screens(comparison.outcome === "same" ? null : comparison.reason, reply.warning),
      element("pre", "", reply.statements),
      button("", () => { this.explore(name, bytes); }, "Explore its proofs"));
  }
}

async function compare(engine: Engine, { name, text }: Program): Promise<Comparison> {
  try {
    return (await engine.ask("compare", { name: `${name}.typ` }, encodeProgram(text))).reply;
  } catch (error) {
    if (error instanceof Stopped) throw error;
    return { outcome: "unknown", reason: describe(error) };
  }
}
