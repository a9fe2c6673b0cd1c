// The module has 32-bit words and one thread, and must still find the command's very proofs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { exampleGroups } from "../scripts/examples";
import { Instance } from "../src/engine/instance";
import type { Checked, RunEvent, SourceFile } from "../src/engine/protocol";
import { subcert, write } from "./command";

const events: RunEvent[] = [];
const instance = new Instance(new WebAssembly.Module(readFileSync("dist/subcert.wasm")), (event) => events.push(event));

function takeOutput(): string {
  return events.splice(0).map((event) => ("printed" in event ? event.printed : "")).join("");
}

function ask(request: object, text: string): { reply: unknown; attachment: Buffer } {
  const report = instance.serve(JSON.stringify(request), new TextEncoder().encode(text));
  if (report.kind !== "reply") assert.fail(JSON.stringify(report));
  return { reply: JSON.parse(report.json), attachment: Buffer.from(report.attachment) };
}

test("a flood of output comes whole, in far fewer events", () => {
  const twice = "val twice : ∀X.(X → X) → X → X = fun f x → f (f x)";
  ask({ operation: "run" }, `${twice} val loud = ${"twice (".repeat(15)}fun (_ : {}) → print("a")${")".repeat(15)} {}`);
  assert.ok(events.length < 3_000, `${events.length} events`);
  assert.equal(takeOutput(), "a".repeat(1 << 15));
});

for (const { title, programs } of exampleGroups()) {
  for (const { name, text } of programs) {
    test(`${title}/${name}`, () => {
      const source = write(`${name}.typ`, text);
      for (const helper of ask({ operation: "imports" }, text).reply as SourceFile[]) write(helper.name, helper.text);
      const { problems } = ask({ operation: "check" }, text).reply as Checked;
      assert.deepEqual(problems.filter(({ severity }) => severity === "error"), []);
      const { attachment } = ask({ operation: "certify", encoding: "binary" }, text);
      assert.ok(attachment.equals(subcert("prove", source, "-o", "-")), "the certificates differ");
      ask({ operation: "run" }, text);
      assert.equal(takeOutput(), subcert("run", "--quiet", source).toString());
    });
  }
}
