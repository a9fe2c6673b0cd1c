import { commands, type ExtensionContext, languages, type TextDocument, window, workspace } from "vscode";

import { isSubmlFile } from "./ownership";
import { LANGUAGE, Server } from "./server";

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("subcert");
  const server = new Server(log);
  running = server;
  // A change of language opens the document again. Claiming it only once respects the user's choice.
  const considered = new Set<string>();

  async function opened(document: TextDocument): Promise<void> {
    const isNew = !considered.has(document.uri.toString());
    considered.add(document.uri.toString());
    if (document.languageId === LANGUAGE) {
      server.start();
    } else if (isNew && document.uri.scheme === "file" && (await isSubmlFile(document.uri.fsPath))) {
      if (!document.isClosed) await languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }

  async function restart(): Promise<void> {
    await server.stop();
    if (workspace.textDocuments.some(({ languageId }) => languageId === LANGUAGE)) server.start();
  }

  context.subscriptions.push(
    log,
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidCloseTextDocument((document) => {
      if (document.isClosed) considered.delete(document.uri.toString());
    }),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("subcert.path")) await restart();
    }),
    commands.registerCommand("subcert.restart", restart),
    commands.registerTextEditorCommand("subcert.treatAsSubml", ({ document }) => {
      void languages.setTextDocumentLanguage(document, LANGUAGE);
    }),
  );
  for (const document of workspace.textDocuments) void opened(document);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
