import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { isSubmlFile } from "../src/ownership";

test("only a .typ file below a subcert.toml is claimed", async (context) => {
  const root = mkdtempSync(join(tmpdir(), "subcert-"));
  context.after(() => {
    rmSync(root, { recursive: true });
  });
  mkdirSync(join(root, "mes preuves", "é"), { recursive: true });
  writeFileSync(join(root, "mes preuves", "subcert.toml"), "");

  assert.equal(await isSubmlFile(join(root, "mes preuves", "sort.typ")), true);
  assert.equal(await isSubmlFile(join(root, "mes preuves", "é", "sort.typ")), true);
  assert.equal(await isSubmlFile(join(root, "mes preuves", "notes.md")), false);
  assert.equal(await isSubmlFile(join(root, "thesis.typ")), false);
});
