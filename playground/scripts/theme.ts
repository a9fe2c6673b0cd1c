// The page has the colours of the proof explorer, which it shows in a frame.

import { readFileSync } from "node:fs";

const EXPLORER = "../tools/render/src/html/page.css";

/** The explorer's variables. They must include all that the site's own sheets use and leave unset. */
export function theme(): string {
  const root = /^:root \{[^}]*\}/m.exec(readFileSync(EXPLORER, "utf8"))?.[0] ?? "";
  const all = [root, ...["page", "editor", "manual"].map((name) => readFileSync(`static/${name}.css`, "utf8"))].join("\n");
  const unset = all.match(/(?<=var\()--[\w-]+/g)?.find((variable) => !all.includes(`${variable}:`));
  if (unset) throw new Error(`${unset} is set neither in static/ nor in the first :root of ${EXPLORER}`);
  return `${root}\n`;
}
