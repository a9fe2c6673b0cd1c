// The user's programs are never lost.

import assert from "node:assert/strict";

import { scenario, Site } from "../site";

const MINE = "val mine = {}";

async function writeMine(site: Site): Promise<void> {
  await site.visit();
  await site.sees("#status.good", "proved");
  await site.page.click("#new");
  await site.replaceText(MINE);
}

async function press(site: Site, ...keys: string[]): Promise<void> {
  await site.page.locator(".cm-content").focus();
  for (const key of keys) await site.page.keyboard.press(key);
}

scenario("no undo, link, example or dropped file overwrites a program", async (site) => {
  await writeMine(site);
  await site.page.reload();
  await site.sees(".cm-content", MINE);
  await press(site, "ControlOrMeta+z");
  assert.deepEqual(await site.saved(), { main: MINE });

  await site.visitProgram("val theirs = {}");
  await site.sees(".cm-content", "theirs");
  await press(site, "ControlOrMeta+z", "Space");
  await site.page.selectOption("#examples", "From the paper/identity");
  await press(site, "Space", "ControlOrMeta+z", "ControlOrMeta+z");
  await site.drop({ "main.typ": "val dropped = {}" });
  await site.sees(".cm-content", "dropped");
  const { identity, ...others } = await site.saved();
  assert.match(identity ?? "", /^\(\*/);
  assert.deepEqual(others, { main: MINE, main_2: "val dropped = {}", shared: " val theirs = {}" });

  await site.page.reload();
  await site.sees(".cm-content", "dropped");
  const listed = await site.page.locator('optgroup[label="My programs"] option').allTextContents();
  assert.deepEqual(listed, ["identity", "main", "main_2", "shared"]);
  await site.page.selectOption("#examples", "My programs/main");
  await press(site, "ControlOrMeta+z");
  await site.sees(".cm-content", MINE);
  await site.sees("#status.good", "1 claim");
  await site.screenshot("programs");
});

scenario("a program is renamed and deleted, and two tabs keep both versions", async (site) => {
  await writeMine(site);
  const other = new Site(await site.page.context().newPage());
  await other.visit();
  await other.sees(".cm-content", MINE);
  await other.replaceText("val second = {}");
  await site.page.waitForFunction(() => localStorage.getItem("subcert-program:main")?.includes("second"));
  await site.replaceText("val first = {}");
  assert.deepEqual(await site.saved(), { main: "val second = {}", main_2: "val first = {}" });

  for (const name of ["main.typ", "draft"]) {
    await site.page.fill("#file-name", name);
    await site.page.keyboard.press("Enter");
  }
  await site.sees("#toast", "You already have a program named main.typ");
  assert.deepEqual(await site.saved(), { main: "val second = {}", draft: "val first = {}" });
  site.page.once("dialog", (dialog) => void dialog.accept());
  await site.page.click("#delete");
  await site.sees(".cm-content", "second");
  assert.deepEqual(await site.saved(), { main: "val second = {}" });
});

scenario("the draft of the first release is kept, and a full storage is reported", async (site) => {
  await site.visit("docs/tutorial.html");
  await site.page.evaluate((text) => { localStorage.setItem("subcert-draft", text); }, MINE);
  await site.visit();
  await site.sees(".cm-content", MINE);
  await site.page.evaluate("Storage.prototype.setItem = () => { throw new Error('full'); }; undefined");
  await site.replaceText("val later = {}");
  await site.sees("#unsaved", "storage is full");
  await site.page.selectOption("#examples", "Start here/welcome");
  await site.page.selectOption("#examples", "My programs/main");
  await site.sees(".cm-content", "later");
  assert.deepEqual(await site.saved(), { main: MINE });
});
