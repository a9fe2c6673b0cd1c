// As much of VS Code and of its language client as the extension uses, around the extension's bundle.

import { createRequire } from "node:module";
import { compileFunction } from "node:vm";

import { buildSync } from "esbuild";

const CLIENT = "vscode-languageclient/node";
const { outputFiles } = buildSync({
  entryPoints: ["src/extension.ts"],
  bundle: true,
  platform: "node",
  external: ["vscode", CLIENT],
  write: false,
});

export interface Document {
  uri: { scheme: string; fsPath: string; toString(): string };
  languageId: string;
  isClosed: boolean;
}

interface Extension {
  activate(context: { subscriptions: unknown[] }): void;
  deactivate(): Promise<void>;
}

type Listener = (argument: unknown) => unknown;

export class Host {
  readonly documents: Document[] = [];
  /** The command line of each server that runs. */
  readonly servers: string[] = [];
  readonly errors: string[] = [];
  readonly commands = new Map<string, Listener>();
  readonly #settings = new Map<string, string>();
  readonly #listeners = new Map<string, Listener>();
  readonly extension = this.#load();

  /** Only these executables start. */
  constructor(private readonly installed = ["subcert"]) {}

  activate(): void {
    this.extension.activate({ subscriptions: [] });
  }

  async open(fsPath: string, languageId: string, scheme = "file"): Promise<Document> {
    const document = { uri: { scheme, fsPath, toString: () => `${scheme}:${fsPath}` }, languageId, isClosed: false };
    this.documents.push(document);
    await this.#fire("open", document);
    return document;
  }

  async close(document: Document): Promise<void> {
    this.documents.splice(this.documents.indexOf(document), 1);
    document.isClosed = true;
    await this.#fire("close", document);
  }

  /** VS Code reports this as a closing and an opening, of a document that stays open. */
  async setLanguage(document: Document, languageId: string): Promise<void> {
    await this.#fire("close", document);
    document.languageId = languageId;
    await this.#fire("open", document);
  }

  async configure(name: string, value: string): Promise<void> {
    this.#settings.set(name, value);
    await this.#fire("configuration", { affectsConfiguration: (asked: string) => asked === name });
  }

  async #fire(event: string, argument: unknown): Promise<void> {
    await this.#listeners.get(event)?.(argument);
    await new Promise(setImmediate);
  }

  #load(): Extension {
    const on = (event: string) => (listener: Listener) => this.#listeners.set(event, listener);
    const register = (name: string, listener: Listener) => this.commands.set(name, listener);
    const vscode = {
      commands: { registerCommand: register, registerTextEditorCommand: register },
      languages: { setTextDocumentLanguage: this.setLanguage.bind(this) },
      window: { createOutputChannel: () => ({}), showErrorMessage: (message: string) => void this.errors.push(message) },
      workspace: {
        textDocuments: this.documents,
        getConfiguration: (section: string) => ({ get: (key: string, usual: string) => this.#settings.get(`${section}.${key}`) ?? usual }),
        onDidOpenTextDocument: on("open"),
        onDidCloseTextDocument: on("close"),
        onDidChangeConfiguration: on("configuration"),
      },
    };
    const client = (_: string, { command, args }: { command: string; args: string[] }) => {
      const line = [command, ...args].join(" ");
      return {
        start: async () => {
          if (!this.installed.includes(command)) throw new Error("ENOENT");
          this.servers.push(line);
        },
        isRunning: () => this.servers.includes(line),
        stop: async () => void this.servers.splice(this.servers.indexOf(line), 1),
      };
    };
    function LanguageClient(...parameters: Parameters<typeof client>) {
      return client(...parameters);
    }
    const mocks: Record<string, object> = { vscode, [CLIENT]: { LanguageClient } };
    const require = (name: string): unknown => mocks[name] ?? createRequire(process.execPath)(name);
    const module = { exports: {} };
    compileFunction(outputFiles.map(({ text }) => text).join(""), ["module", "require"])(module, require);
    return module.exports as Extension;
  }
}
