// The Proof tab.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { subcert } from "../command";
import { scenario } from "../site";

const WELCOME = readFileSync("welcome.typ", "utf8");

scenario("the explorer follows its links, in a frame without an origin, and keeps its place", async (site) => {
  await site.visit();
  await site.sees("#status.good", "proved");
  await site.page.click("#proof-tab");
  const { explorer } = site;
  await explorer.locator('#claims a[href="#ack"][aria-current]').waitFor();
  await site.screenshot("proof");
  await explorer.locator('#claims a[href="#nth"]').click();
  const proof = explorer.locator("#proof");
  await proof.getByText("Stream").first().waitFor();
  assert.equal(await proof.evaluate(() => `${origin} ${document.title}`), "null nth · welcome.subcert");
  const ink = (body: Element) => getComputedStyle(body).color;
  assert.equal(await site.page.locator("body").evaluate(ink), await explorer.locator("body").evaluate(ink));

  await proof.evaluate((node) => new Promise((resolve) => {
    node.classList.add("same");
    addEventListener("scroll", resolve);
    scrollTo(0, 300);
  }));
  for (const tab of ["proof", "verdict", "proof"]) await site.page.click(`#${tab}-tab`);
  assert.deepEqual(await proof.evaluate((node) => [node.className, scrollY]), ["same", 300]);

  await site.replaceText(`${WELCOME}val more = {}`);
  await explorer.locator('#claims a[href="#more"]').waitFor();
  assert.deepEqual(await proof.evaluate(() => [document.title, scrollY]), ["nth · welcome.subcert", 300]);
  await site.replaceText("val unit = {}");
  await explorer.locator('#claims a[href="#unit"][aria-current]').waitFor();
}, { viewport: { width: 1440, height: 760 } });

scenario("a file may be dropped on the proof, and its proofs stay until they are left", async (site) => {
  await site.visitProgram("val unit = {}");
  await site.page.click("#proof-tab");
  const { explorer } = site;
  const certificate = subcert("prove", "../corpus/search/precision.typ", "-o", "-");
  await site.drop({ "precision.subcert": certificate }, explorer.locator("#proof article"));
  await site.page.getByText("Explore its proofs").click();
  await explorer.locator('#claims a[href="#quotient"]').click();
  await explorer.locator(".why a", { hasText: "minus~" }).click();
  const lemma = explorer.locator(".statement", { hasText: "lemma minus~" });
  await lemma.waitFor();

  await site.replaceText("val other = {}");
  await site.sees("#status.good", "1 claim");
  await site.page.click("#proof-tab");
  assert.ok(await lemma.isVisible());
  await explorer.locator('#claims a[href="#euclid"]').click();
  await explorer.locator(".why .assumption").waitFor();
  await site.screenshot("dropped-proof");
  await site.page.getByText("Show the editor’s").click();
  await explorer.locator('#claims a[href="#other"]').waitFor();
}, { viewport: { width: 1440, height: 760 } });
