// Which program the editor shows, and where an edit is saved.
// An example or a link is never written to: its first edit makes a new program of the user's.

import { byId, toast } from "../dom";
import type { Editor } from "../editor/editor";
import { EXAMPLES, type Program } from "./examples";
import { Store } from "./store";

const OWN = "My programs";
const BY_ENTRY = new Map<string, Program>(
  EXAMPLES.flatMap(({ title, programs }) => programs.map((program) => [`${title}/${program.name}`, program])),
);

export type Origin = "own" | "example" | "link" | "welcome";

function optionGroup(title: string, names: string[], label: (name: string) => string): HTMLOptGroupElement {
  const group = Object.assign(document.createElement("optgroup"), { label: title, hidden: names.length === 0 });
  group.append(...names.map((name) => new Option(label(name), `${title}/${name}`)));
  return group;
}

export class Workspace {
  readonly #store = new Store();
  readonly #menu = byId("examples", HTMLSelectElement);
  readonly #nameField = byId("file-name", HTMLInputElement);
  #ownGroup = document.createElement("optgroup");
  #name = "";
  /** The menu's entry for what is open, if it has one. */
  #entry = "";
  /** For a program of the user's, what this page last read from the store or wrote there. */
  #stored: string | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly opened: (origin: Origin) => void,
  ) {
    const examples = EXAMPLES.map(({ title, programs }) =>
      optionGroup(title, programs.map(({ name }) => name), (name) => name.replaceAll("_", " ")));
    this.#menu.append(this.#ownGroup, ...examples);
    this.#menu.onchange = () => { this.#choose(this.#menu.value); };
    this.#nameField.onchange = () => { this.#rename(this.#nameField.value.trim().replace(/\.typ$/, "")); };
    addEventListener("storage", () => { this.#draw(); });
    addEventListener("beforeunload", (event) => {
      if (this.#store.hasUnsaved) event.preventDefault();
    });
  }

  get program(): Program {
    return { name: this.#name, text: this.editor.text };
  }

  /** Opens the user's latest program, or failing that the first example. */
  resume(): void {
    const { latest } = this.#store;
    const [first] = BY_ENTRY;
    if (latest !== undefined) this.#openOwn(latest);
    else if (first) this.#open(first[1], first[0], "welcome");
  }

  openLink(text: string): void {
    this.#open({ name: "shared", text }, "", "link");
  }

  /** Makes it one of the user's programs, without replacing another, and opens it. */
  add({ name: wish, text }: Program): void {
    const name = this.#store.read(wish) === text ? wish : this.#store.freeName(wish);
    this.#write(name, text);
    this.#openOwn(name);
  }

  save(): void {
    // Another tab may have changed the stored program since. Then both versions are kept.
    if (this.#stored === undefined || this.#store.read(this.#name) !== this.#stored) {
      this.#saveAs(this.#store.freeName(this.#name));
      toast(`Your changes are kept as ${this.#name}.typ, under “${OWN}”.`);
    } else {
      this.#write(this.#name, (this.#stored = this.editor.text));
    }
  }

  remove(): void {
    if (!confirm(`Delete ${this.#name}.typ from this browser?`)) return;
    this.#store.remove(this.#name);
    this.resume();
  }

  #choose(entry: string): void {
    const example = BY_ENTRY.get(entry);
    if (example) this.#open(example, entry, "example");
    else this.#openOwn(entry.slice(`${OWN}/`.length));
  }

  #openOwn(name: string): void {
    this.#store.markLatest(name);
    this.#open({ name, text: this.#store.read(name) ?? "" }, `${OWN}/${name}`, "own");
  }

  #open({ name, text }: Program, entry: string, origin: Origin): void {
    this.editor.open(text);
    [this.#name, this.#entry, this.#stored] = [name, entry, origin === "own" ? text : undefined];
    this.#draw();
    this.opened(origin);
  }

  #rename(name: string): void {
    const old = this.#name;
    if (name === "" || /[/\\]/.test(name)) {
      toast("A program needs a name, without slashes.");
    } else if (name !== old && this.#store.read(name) !== undefined) {
      toast(`You already have a program named ${name}.typ.`);
    } else if (name !== old) {
      const isMove = this.#stored !== undefined && this.#store.read(old) === this.#stored;
      if (this.#saveAs(name) && isMove) this.#store.remove(old);
    }
    this.#draw();
  }

  #saveAs(name: string): boolean {
    [this.#name, this.#entry, this.#stored] = [name, `${OWN}/${name}`, this.editor.text];
    const isSaved = this.#write(name, this.#stored);
    this.#draw();
    return isSaved;
  }

  #write(name: string, text: string): boolean {
    const isSaved = this.#store.write(name, text);
    this.#store.markLatest(name);
    byId("unsaved", HTMLElement).hidden = !this.#store.hasUnsaved;
    return isSaved;
  }

  #draw(): void {
    const group = optionGroup(OWN, this.#store.names, (name) => name);
    this.#ownGroup.replaceWith(group);
    this.#ownGroup = group;
    this.#menu.value = this.#entry;
    this.#nameField.value = `${this.#name}.typ`;
    byId("delete", HTMLButtonElement).hidden = this.#stored === undefined;
  }
}
