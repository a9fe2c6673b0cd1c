import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const GRAMMAR = "syntaxes/subml.tmLanguage.json";
const engine = readFileSync("node_modules/vscode-oniguruma/release/onig.wasm");
const loading = new Registry({
  onigLib: loadWASM(engine).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
}).loadGrammar("source.subml");

/** The innermost scope of the last `word` in `text`. */
async function scopeOf(word: string, text: string): Promise<string | undefined> {
  const grammar = await loading;
  assert.ok(grammar);
  const lines = text.slice(0, text.lastIndexOf(word)).split("\n");
  const column = lines.pop()?.length ?? 0;
  const state = lines.reduce((before, line) => grammar.tokenizeLine(line, before).ruleStack, INITIAL);
  const { tokens } = grammar.tokenizeLine(text.split("\n")[lines.length] ?? "", state);
  return tokens.find(({ endIndex }) => endIndex > column)?.scopes.at(-1);
}

const CASES: [word: string, text: string, scope: string][] = [
  ["map", "val rec[2] map : A = t", "entity.name.function"],
  ["record", "val record = {}", "entity.name.function"],
  ["corec", "type corec S = {} → S", "storage.modifier"],
  ["corec", "eval corec", "variable.other"],
  ["import", 'import "a.typ" as M', "keyword.control.import"],
  ["as", 'import "a.typ" as M', "keyword.control.import"],
  ["import", "eval import x", "variable.other"],
  ["and", "and odd : Nat = t", "storage.type"],
  ["and", "eval and a b", "variable.other"],
  ["case'", "eval case'", "variable.other"],
  ["2nd", "eval 2nd", "variable.other"],
  ["42", "eval 42", "constant.numeric"],
  ["eval", "eval '\"' eval", "keyword.other"],
  ["'\\''", "eval f x' '\\''", "string.quoted.single"],
  ["b'", "eval a' b'", "variable.other"],
  [">=", "eval a >= b", "keyword.operator"],
  ["&&", "eval a && b", "keyword.operator"],
  ["*", "eval let* x = a in x", "keyword.other"],
  ["decreasing", "val rec f n = decreasing n in f n", "keyword.other"],
  ["decreasing", "eval decreasing list", "variable.other"],
  ["N", "type T = μN.[]", "entity.name.type"],
  ["fix", "eval λx.fix f → f", "keyword.other"],
  ["<alpha>", "check /\\<alpha>.A < B", "constant.language.ordinal"],
  ["eval", "(* (* inner *) eval *)", "comment.block"],
  ["eval", '(* "*)" eval *)', "comment.block"],
  ["eval", 'eval print "(*" eval', "keyword.other"],
  ["\\q", 'eval print "\\q"', "invalid.illegal.escape"],
  ["eval", 'latex { \\"{e} (* } eval', "keyword.other"],
];

for (const [word, text, scope] of CASES) {
  test(`${word} in ${text}`, async () => {
    assert.equal(await scopeOf(word, text), `${scope}.subml`);
  });
}

test("no program of the corpus leaves a comment or a string open", async () => {
  const corpus = "../../corpus";
  const names = readdirSync(corpus, { recursive: true, encoding: "utf8" });
  const sources = names.filter((name) => name.endsWith(".typ"));
  assert.notEqual(sources.length, 0);
  for (const name of sources) {
    const text = `${readFileSync(join(corpus, name), "utf8")}\neval`;
    assert.equal(await scopeOf("eval", text), "keyword.other.subml", name);
  }
});
