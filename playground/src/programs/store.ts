// The user's own programs, each under a key of its own, so that one write cannot touch another.

const PROGRAM = "subcert-program:";
const LATEST = "subcert-latest";
/** Where the first release kept its only program. */
const DRAFT = "subcert-draft";

function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** What the browser refuses to store is kept until the page closes. */
export class Store {
  readonly #storage = storage();
  readonly #unsaved = new Map<string, string>();

  constructor() {
    const draft = this.#storage?.getItem(DRAFT);
    if (!draft) return;
    const name = this.freeName("main");
    if (this.write(name, draft)) this.#storage?.removeItem(DRAFT);
    this.markLatest(name);
  }

  get names(): string[] {
    const stored = Object.keys(this.#storage ?? {}).filter((key) => key.startsWith(PROGRAM));
    const names = new Set([...stored.map((key) => key.slice(PROGRAM.length)), ...this.#unsaved.keys()]);
    return [...names].sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  /** The program to open on the next visit. */
  get latest(): string | undefined {
    const { names } = this;
    return names.find((name) => name === this.#storage?.getItem(LATEST)) ?? names[0];
  }

  markLatest(name: string): void {
    this.#set(LATEST, name);
  }

  read(name: string): string | undefined {
    return this.#unsaved.get(name) ?? this.#storage?.getItem(PROGRAM + name) ?? undefined;
  }

  /** Whether the text will outlive the page. */
  write(name: string, text: string): boolean {
    const isSaved = this.#set(PROGRAM + name, text);
    if (isSaved) this.#unsaved.delete(name);
    else this.#unsaved.set(name, text);
    return isSaved;
  }

  remove(name: string): void {
    this.#unsaved.delete(name);
    this.#storage?.removeItem(PROGRAM + name);
  }

  /** `wish`, or failing that `wish_2`, `wish_3` and so on. */
  freeName(wish: string): string {
    let name = wish;
    for (let rank = 2; this.read(name) !== undefined; rank += 1) name = `${wish}_${rank}`;
    return name;
  }

  #set(key: string, value: string): boolean {
    try {
      this.#storage?.setItem(key, value);
      return this.#storage !== undefined;
    } catch {
      return false;
    }
  }
}
