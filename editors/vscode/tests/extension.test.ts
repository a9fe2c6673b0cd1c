import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { Host } from "./host";

const root = mkdtempSync(join(tmpdir(), "subcert-"));
after(() => {
  rmSync(root, { recursive: true });
});
mkdirSync(join(root, "proofs"));
writeFileSync(join(root, "proofs", "subcert.toml"), "");
const PROOF = join(root, "proofs", "sort.typ");
const THESIS = join(root, "thesis.typ");

async function until(holds: () => boolean): Promise<void> {
  for (let tries = 0; !holds(); tries += 1) {
    assert.ok(tries < 6_000, `never true: ${String(holds)}`);
    await setTimeout(10);
  }
}

test("a file that was open before the activation is claimed, and one server serves all", async () => {
  const host = new Host();
  const early = await host.open(PROOF, "typst");
  host.activate();
  await until(() => host.servers.length > 0);
  const late = await host.open(join(root, "proofs", "list.typ"), "plaintext");
  assert.deepEqual([early.languageId, late.languageId, host.servers], ["subml", "subml", ["subcert lsp"]]);
  await host.extension.deactivate();
  assert.deepEqual(host.servers, []);
});

test("a file of Typst is left alone, and starts no server, until it is asked for", async () => {
  const host = new Host();
  host.activate();
  const [document, old] = [await host.open(THESIS, "typst"), await host.open(PROOF, "typst", "git")];
  assert.deepEqual([document.languageId, old.languageId, host.servers], ["typst", "typst", []]);
  host.commands.get("subcert.treatAsSubml")?.({ document });
  await until(() => host.servers.length > 0);
  assert.equal(document.languageId, "subml");
});

test("the user's choice of another language lasts until the file is closed", async () => {
  const host = new Host();
  host.activate();
  const document = await host.open(PROOF, "typst");
  await host.setLanguage(document, "typst");
  assert.equal(document.languageId, "typst");
  await host.close(document);
  assert.equal((await host.open(PROOF, "typst")).languageId, "subml");
});

test("a missing executable is reported once, and the setting mends it", async () => {
  const host = new Host(["/opt/subcert"]);
  host.activate();
  await host.open(PROOF, "typst");
  await host.open("Untitled-1", "subml", "untitled");
  assert.equal(host.errors.length, 1);
  assert.match(host.errors.join(), /subcert\.path/);
  await host.configure("subcert.path", "/opt/subcert");
  assert.deepEqual(host.servers, ["/opt/subcert lsp"]);
  await host.commands.get("subcert.restart")?.(undefined);
  assert.deepEqual(host.servers, ["/opt/subcert lsp"]);
});

test("the commands of the manifest are those that are registered", () => {
  const host = new Host();
  host.activate();
  const { contributes } = JSON.parse(readFileSync("package.json", "utf8")) as { contributes: { commands: { command: string }[] } };
  assert.deepEqual([...host.commands.keys()].sort(), contributes.commands.map(({ command }) => command).sort());
});
