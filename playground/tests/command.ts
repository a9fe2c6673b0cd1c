import { execFileSync } from "node:child_process";
import { resolve } from "node:path";

const SUBCERT = resolve(process.env.SUBCERT ?? "../target/debug/subcert");

/** What the command writes to standard output. */
export function subcert(...words: string[]): Buffer {
  return execFileSync(SUBCERT, words, { stdio: ["ignore", "pipe", "pipe"], maxBuffer: Infinity });
}
