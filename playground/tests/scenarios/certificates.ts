// Only a certificate of the program in the editor, with no assumption, is green.

import assert from "node:assert/strict";

import { shell, subcert, write } from "../command";
import { scenario } from "../site";

const UNIT = "val unit = {}";
const certificateOf = (text: string) => subcert("prove", write("proved.typ", text), "-o", "-");

scenario("a dropped certificate matches, is about another program, cannot be compared, or is refused", async (site) => {
  await site.visitProgram("val other = A");
  await site.sees("#status.good", "proved");
  await site.drop({ "unit.subcert": certificateOf(UNIT) });
  await site.sees(".card.other", /unit.subcert is about another program[^]*it has `unit` where the source has `other`[^]*shared.typ/);
  await site.screenshot("certificate");
  await site.drop({ "unit.typ": Buffer.from(`\uFEFF${UNIT}`, "utf16le") });
  await site.sees(".card.good", "unit.subcert proves this program");
  await site.replaceText("val unit = {");
  await site.sees(".card.neutral", /Could not compare unit.subcert[^]*expected/);
  assert.equal(await site.page.locator("#certificate-panel .good").count(), 0);

  const todo = "val todo : {} = abort";
  await site.drop({ "cut.subcert": certificateOf(UNIT).subarray(0, -9), "todo.subcert": certificateOf(todo), "todo.typ": todo, "z.typ": "" });
  await site.sees(".card.bad", "cut.subcert is refused");
  await site.sees(".card.warning", /todo.subcert proves this program, assuming abort[^]*`abort` is assumed/);
  assert.deepEqual(Object.keys(await site.saved()).sort(), ["todo", "unit", "z"]);
});

scenario("a comparison that was stopped is made again", async (site) => {
  await site.visitProgram("val other = A");
  await site.drop({ "unit.subcert": certificateOf(UNIT) });
  await site.sees(".card.other", "unit.subcert is about another program");
  await site.page.click("#verdict-tab");
  await site.replaceText(UNIT);
  await site.sees("#verdict-panel", "unit");
  await site.page.evaluate(() => {
    for (const id of ["certificate-tab", "stop"]) document.getElementById(id)?.click();
  });
  await site.sees("#certificate-panel", "Stopped");
  await site.page.click("#verdict-tab");
  await site.page.click("#certificate-tab");
  await site.sees(".card.good", "unit.subcert proves this program");
});

scenario("the command on a download works as it stands", async (site) => {
  await site.visit();
  const text = "val todo : {} = abort";
  await site.drop({ "-it's $mine.typ": text });
  await site.sees("#status.warning", "assuming abort");
  write("-it's $mine.typ", text);
  write("-it's $mine.subcert", await site.download("#save-binary"));
  const card = await site.sees("#downloaded .card.warning", "assumes abort");
  shell(await card.locator("pre").last().innerText());
  await site.screenshot("download");
});
