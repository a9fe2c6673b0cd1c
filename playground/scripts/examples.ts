// The examples are programs of the corpus. `wasm/src/helpers.rs` has the files that they share.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import type { ExampleGroup, Program } from "../src/programs/examples";

function read(path: string): Program {
  return { name: basename(path, ".typ"), text: readFileSync(path, "utf8") };
}

function folder(path: string): Program[] {
  return readdirSync(path).filter((name) => name.endsWith(".typ")).sort().map((name) => read(join(path, name)));
}

/** An `include` claims all of its file, and an `import` only what is used. The corpus must keep its released text. */
function importing({ name, text }: Program): Program {
  return { name, text: text.replace(/^include /gm, "import ") };
}

export function exampleGroups(): ExampleGroup[] {
  return [
    { title: "Start here", programs: [read("welcome.typ")] },
    { title: "From the paper", programs: folder("../corpus/paper").map(importing) },
    // One of these is about `include` itself.
    { title: "The language", programs: folder("../corpus/language") },
    { title: "Everyday programs", programs: folder("../corpus/everyday").map(importing) },
  ];
}
