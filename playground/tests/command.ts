import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after } from "node:test";

const SUBCERT = resolve(process.env.SUBCERT ?? "../target/debug/subcert");

/** What the command writes to standard output. */
export function subcert(...words: string[]): Buffer {
  return execFileSync(SUBCERT, words, { stdio: ["ignore", "pipe", "pipe"], maxBuffer: Infinity });
}

const folder = mkdtempSync(join(tmpdir(), "subcert-"));
after(() => {
  rmSync(folder, { recursive: true });
});

/** Writes a file in the tests' own folder, and gives its path. */
export function write(name: string, content: Buffer | string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Runs a line of shell in that folder, and throws if it fails. */
export function shell(line: string): void {
  execFileSync("sh", ["-c", line], { cwd: folder, env: { PATH: `${dirname(SUBCERT)}:${process.env.PATH}` }, stdio: "pipe" });
}
