import { commands, type OutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export const LANGUAGE = "subml";
/** The old side of a diff, say, is in no folder, so all its imports would be errors. */
const SCHEMES = ["file", "untitled"];

/** The `subcert lsp` process, started when first needed. */
export class Server {
  #client: Promise<LanguageClient | undefined> | undefined;

  constructor(private readonly log: OutputChannel) {}

  start(): void {
    this.#client ??= this.#launch();
  }

  async stop(): Promise<void> {
    const starting = this.#client;
    this.#client = undefined;
    const client = await starting;
    if (client?.isRunning()) await client.stop();
  }

  async #launch(): Promise<LanguageClient | undefined> {
    const command = workspace.getConfiguration("subcert").get("path", "subcert");
    const client = new LanguageClient(
      "subcert",
      { command, args: ["lsp"] },
      { documentSelector: SCHEMES.map((scheme) => ({ scheme, language: LANGUAGE })), outputChannel: this.log },
    );
    try {
      await client.start();
      return client;
    } catch {
      void offerSettings(command);
      return undefined;
    }
  }
}

async function offerSettings(command: string): Promise<void> {
  const message = `Cannot start "${command} lsp". Install subcert, or set subcert.path.`;
  if (await window.showErrorMessage(message, "Open Settings")) {
    await commands.executeCommand("workbench.action.openSettings", "subcert.path");
  }
}
