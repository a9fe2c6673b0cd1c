import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { subcert, write } from "./command";
import { scenario } from "./site";
import "./scenarios/certificates";
import "./scenarios/programs";
import "./scenarios/proofs";

const WELCOME = readFileSync("welcome.typ", "utf8");
const MARKUP = "</script><b id=injected>bold</b>";
const TWICE = "val twice : ∀X.(X → X) → X → X = fun f x → f (f x)\n";
/** Applies `step` 2⁶⁴ times. */
const endless = (step: string) => `${TWICE}eval ${"twice (".repeat(64)}${step}${")".repeat(64)} {}`;

scenario("the main path: a program is proved, explained, run, explored, kept and verified", async (site) => {
  await site.visit();
  await site.sees("#status.good", "4 claims proved");
  await site.page.click("#run");
  assert.equal(await site.output(), subcert("run", "--quiet", "welcome.typ").toString());
  await site.sees("#output-panel .result", "{} : {}");
  await (await site.sees(".tok-definition", "ack")).hover();
  await site.sees(".hover pre", "Nat → Nat → Nat");
  await site.screenshot("hover");

  await site.replaceText("val mine : ∀X.X ");
  await site.page.keyboard.type("\\to");
  await site.page.keyboard.press("Enter");
  await site.page.keyboard.insertText(" X = fun x → x");
  await site.sees("#status.good", "1 claim proved");
  await site.page.reload();
  await site.sees(".cm-content", "val mine : ∀X.X → X = fun x → x");
  await site.page.click("#proof-tab");
  await site.explorer.locator('#claims a[href="#mine"]').waitFor();
  await site.screenshot("own-proof");
  await site.drop({ "welcome.typ": WELCOME, "welcome.subcert": subcert("prove", "welcome.typ", "-o", "-") });
  await site.sees(".card.good", "welcome.subcert proves this program");
});

scenario("the page names the language, and leads to its manual", async (site) => {
  await site.visit();
  await site.sees("h1", "SubML");
  const [manual] = await Promise.all([site.page.context().waitForEvent("page"), site.page.getByText("Tutorial").click()]);
  await manual.locator("h2#mutual-recursion").waitFor();
  await manual.locator("nav").getByText("Library").click();
  await manual.screenshot({ path: "../target/playground/screenshots/manual.png" });
  await manual.getByText("verifier/library/std/").click();
  await manual.getByText("val rec fold_left").first().waitFor();
});

scenario("errors and their fixes stay in sight after Run", async (site) => {
  await site.visitProgram("val unit = {} eval unti");
  await site.page.click("#run");
  await (await site.sees("#output-panel .fix", "unit")).click();
  await site.sees("#verdict-panel .card.good", "2 claims proved");
  await site.page.click("#run");
  await site.sees("#output-panel .result", "{}");
  await site.replaceText("val unit = {} eval uni");
  await site.sees("#verdict-panel .fix", "unit");
});

scenario("one click adds all the rows that nested patterns lack", async (site) => {
  await site.visitProgram("val f : [A | B] × [A | B] → {} = fun p → case p of (A, A) → {}");
  await (await site.sees(".fix", "Add the 2 missing rows")).click();
  await site.sees("#status.warning", "1 assuming abort");
});

scenario("an edit is checked, marked, kept over a reload, and mended", async (site) => {
  await site.visit();
  await site.replaceText(WELCOME.replace("(ack m q)", "(ack m n)"));
  await site.sees("#status.bad", "1 error");
  await site.sees("#verdict-panel .card.bad", "ack does not terminate");
  await site.page.locator(".cm-lintRange-error").first().hover();
  await site.sees(".cm-diagnostic", "ack");
  await site.screenshot("error-dark");
  await site.page.click("#run");
  await site.sees("#output-panel .card.bad", "Only what is proved");
  await site.page.reload();
  await site.sees("#status.bad", "1 error");
  await site.replaceText(WELCOME);
  await site.sees("#status.good", "4 claims proved");
  assert.equal(await site.page.locator(".cm-lintRange-error").count(), 0);
}, { colorScheme: "dark" });

scenario("numbers, text and operators are proved, explained and run", async (site) => {
  await site.visitProgram(`import "std/nat.typ"
val rec fact : Nat → Nat = fun n → if n > 0 then n * fact (n - 1) else 1
val rec count : Nat → Nat = fun i → if i < 1500 then count (i + 1) else i
eval (fact 25, count 0, ${"9".repeat(60)} + 1)
eval "né en ‘28"`);
  await site.sees("#status.good", "4 claims proved");
  await site.page.click("#run");
  await site.sees("#output-panel .result", `(15511210043330985984000000, 1500, 1${"0".repeat(60)})`);
  await site.sees("#output-panel .result", '"né en ‘28"');
  await (await site.sees(".tok-operator", "*")).hover();
  await site.sees(".hover pre", "mul : Nat → Nat → Nat");
  await (await site.sees(".tok-definition", "fact")).hover();
  await site.sees(".hover", "fact (n - 1) makes n smaller");
  await site.screenshot("numbers");
});

scenario("a claim that assumes abort is not counted as proved", async (site) => {
  await site.visitProgram("val todo : {} = abort\nval user = todo\nval unit = {}");
  await site.sees("#status.warning", "1 claim proved, 2 assuming abort");
  assert.deepEqual(await site.page.locator(".claim.warning code").allTextContents(), ["todo", "user"]);
  await site.screenshot("assumptions");
});

scenario("marks land on their text after characters beyond the BMP", async (site) => {
  await site.visitProgram("(* 𝕊😀 é *) val a = missing\r\nval b = absent");
  await site.sees("#status.bad", "2 errors");
  assert.deepEqual(await site.page.locator(".cm-lintRange-error").allTextContents(), ["missing", "absent"]);
});

scenario("a name is completed in spite of an outdated search, and a misspelt one is fixed", async (site) => {
  // Each is distinct, and spends all its fuel.
  const collatz = (end: number) => `val rec f : Nat → Nat = fun n → if n < 2 then ${end} else f (if even n then n / 2 else 3 * n + 1)\n`;
  await site.visitProgram(`import "std/nat.typ"\n${Array.from({ length: 1_000 }, (_, end) => collatz(end)).join("")}`);
  await site.page.click("#stop");
  await site.sees("#status", "Not checked");
  await Promise.all([site.page.waitForEvent("worker"), site.page.getByText("Check again").click()]);
  await site.replaceText("val unit = {} eval un");
  await site.page.keyboard.press("Control+Space");
  await (await site.sees(".cm-tooltip-autocomplete li", "unit")).click();
  await site.sees("#status.good", "2 claims proved");
  await site.page.keyboard.type("t");
  await (await site.sees(".fix", "unit")).click();
  await site.sees(".cm-content", /eval unit$/);
});

scenario("signs are typed by name, or by button", async (site) => {
  await site.visitProgram("");
  await site.sees("#status", "0 claims");
  await site.page.locator(".cm-content").pressSequentially("check \\fora");
  await (await site.sees(".cm-tooltip-autocomplete li", "∀")).click();
  await site.page.keyboard.type("X.X ");
  await (await site.sees("#signs button", "⊆")).click();
  await site.page.keyboard.insertText(" {}");
  await site.sees(".cm-content", "check ∀X.X ⊆ {}");
  await site.sees("#status.good", "1 claim proved");

  // Enter comes before the list is shown, and then after.
  await site.replaceText("x");
  await site.page.keyboard.type("\\in\n\\to\n\\inf\n\\in");
  await site.sees(".cm-tooltip-autocomplete li", "∞");
  await site.page.keyboard.press("Enter");
  await site.sees(".cm-content", /^x∈→∞∈$/);
});

scenario("an example runs, and its downloads are the command's", async (site) => {
  await site.visit();
  await site.page.selectOption("#examples", "From the paper/quicksort");
  const output = await site.output();
  await site.screenshot("example");
  await site.sees(".cm-line", 'import "lists.typ"');
  const helper = site.page.waitForEvent("download", (download) => download.suggestedFilename() === "lists.typ");
  const source = write("quicksort.typ", await site.download("#save-source"));
  write("lists.typ", readFileSync(await (await helper).path()));
  assert.equal(output, subcert("run", "--quiet", source).toString());
  assert.deepEqual(await site.download("#save-binary"), subcert("prove", source, "-o", "-"));
  assert.deepEqual(await site.download("#save-json"), subcert("prove", source, "-o", "-", "--format", "json"));
  await site.sees("#downloaded .card.good", "beside quicksort.typ and lists.typ");
  await site.page.click("#proof-tab");
  await site.explorer.locator('#claims a[href="#partition"][aria-current]').waitFor();
});

scenario("a shared link opens the same program", async (site) => {
  const text = "val shared = {} (* μ 😀 *)";
  await site.visit();
  await site.replaceText(text);
  await site.page.click("#share");
  await site.sees("#toast", "holds the whole program");
  const { hash } = new URL(site.page.url());
  await site.replaceText("val other = {}");
  await site.page.waitForURL((url) => url.hash === "");
  await site.visit("docs/tutorial.html");
  await site.visit(hash);
  await site.sees(".cm-content", text);

  await site.visit(hash.slice(0, -6));
  await site.sees("#toast", "The link is damaged");
  await site.visit(`#code=${deflateSync(" ".repeat(8 << 20)).toString("base64url")}`);
  await site.sees("#toast", "too large for the playground");
  await site.sees(".cm-content", text);
});

scenario("text from a link or a certificate stays text", async (site) => {
  await site.visitProgram(`import "${MARKUP}"`);
  await site.sees("#verdict-panel", MARKUP);
  assert.equal(await site.page.locator("#injected").count(), 0);
  await site.visitProgram(`val named = {} eval print("${MARKUP}")`);
  await site.sees("#status.good", "proved");
  await site.page.click("#run");
  await site.sees("#output-panel", MARKUP);
  await site.drop({ [`${MARKUP}.json`]: await site.download("#save-json") });
  await site.sees("#certificate-result h2", MARKUP);
  await site.page.getByText("Explore its proofs").click();
  const frame = site.page.frameLocator("iframe");
  assert.equal(await frame.locator("#title:not(:empty)").textContent(), `${MARKUP}.json`);
  assert.equal((await frame.locator("#injected").count()) + (await site.page.locator("#injected").count()), 0);
});

scenario("a run can be stopped, keeps what it gave, and the next one works", async (site) => {
  await site.visitProgram(`eval print("so far"); Early\n${endless("fun x → x")}`);
  await site.sees("#status.good", "proved");
  await site.page.click("#run");
  await (await site.sees(".cm-line", /^eval twice/)).hover({ position: { x: 15, y: 8 } });
  await site.sees(".hover", "stopped after");
  await site.sees("#output-panel .screen", "so far");
  // A key just before does not make it stop the check too.
  await site.page.evaluate(() => {
    document.querySelector<HTMLElement>("#signs button")?.click();
    document.querySelector<HTMLElement>("#stop")?.click();
  });
  await site.sees("#status.bad", "error");
  await site.page.click("#output-tab");
  await site.sees("#output-panel", /Stopped[^]*so far[^]*Early/);
  await site.screenshot("stopped");
  await site.replaceText('eval print("again")');
  await site.page.keyboard.press("ControlOrMeta+Enter");
  assert.equal(await site.output(), "again");
});

scenario("the page outlives a program that is too deep or too large", async (site) => {
  await site.visitProgram(`eval ${"(\n".repeat(90_000)}{}${")\n".repeat(90_000)}`);
  await site.sees("#verdict-panel", "too deep for the browser");
  await site.page.click("#run");
  await site.sees("#output-panel", "too deep for the browser");
  await site.replaceText(`(* ${"long ".repeat(220_000)} *)`);
  await site.page.click("#status");
  await site.sees("#verdict-panel", "too large for the playground");
  await site.replaceText(`${TWICE}eval ${"twice (".repeat(64)}fun x → (Box x : μB.[End | Box of B])${")".repeat(64)} End`);
  await site.page.click("#run");
  await site.sees("#output-panel", /memory|MiB/);
  await site.replaceText("eval Alive");
  await site.sees("#status.good", "1 claim proved");
  await site.page.click("#run");
  await site.sees("#output-panel", "Alive");
});

scenario("a narrow screen needs no sideways scrolling", async (site) => {
  await site.visit();
  await site.sees("#status.good", "proved");
  for (const tab of ["verdict", "output", "certificate", "proof"]) {
    await site.page.click(`#${tab}-tab`);
    assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
  await site.page.frameLocator("iframe").locator("#claims a").first().waitFor();
  await site.screenshot("narrow-dark");
}, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
