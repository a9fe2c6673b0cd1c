// The playground has no files, so an example carries the text of those that it includes.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import type { ExampleGroup, Program } from "../src/examples";

const FOLDERS = {
  "From the paper": "../corpus/paper",
  "The language": "../corpus/language",
  "Everyday programs": "../corpus/everyday",
};

function read(path: string): Program {
  const included: Program["included"] = [];
  let text = "";
  for (const line of readFileSync(path, "utf8").split(/(?<=\n)/)) {
    const file = /^include "(.+)"\s*$/.exec(line)?.[1];
    if (file === undefined || !existsSync(join(dirname(path), file))) {
      text += line;
      continue;
    }
    text += `(* ${file}, included *)`;
    const from = text.length;
    text += `\n${read(join(dirname(path), file)).text.trimEnd()}\n`;
    included.push({ from, to: text.length - 1 });
  }
  return { name: basename(path, ".typ"), text, included };
}

export function exampleGroups(): ExampleGroup[] {
  const groups = Object.entries(FOLDERS).map(([title, folder]) => {
    const sources = readdirSync(folder).filter((name) => name.endsWith(".typ"));
    return { title, programs: sources.sort().map((name) => read(join(folder, name))) };
  });
  return [{ title: "Start here", programs: [read("welcome.typ")] }, ...groups];
}
