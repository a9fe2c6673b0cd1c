// The site carries the manual, since it may lead to no other host.

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const DOCS = "../docs";
const LIBRARY = "../verifier/library/std";
const LIBRARY_PAGE = "library-sources";

/** Where a link of the manual leads on the site. The rest of the repository is not there. */
function target(href: string): string | undefined {
  if (href === LIBRARY) return `${LIBRARY_PAGE}.html`;
  return href.startsWith("../") ? undefined : href.replace(/^([\w-]+)\.md/, "$1.html");
}

const markdown = new Marked(gfmHeadingId(), {
  renderer: {
    link({ href, tokens }) {
      const [place, text] = [target(href), this.parser.parseInline(tokens)];
      return place === undefined ? text : `<a href="${encodeURI(place)}">${text}</a>`;
    },
  },
});

function page(name: string, text: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name} · subcert</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../theme.css">
<link rel="stylesheet" href="../manual.css">
<nav><a href="../">Playground</a> <a href="tutorial.html">Tutorial</a> <a href="language.html">Language</a> <a href="library.html">Library</a></nav>
${markdown.parse(text, { async: false })}</html>
`;
}

function librarySources(): string {
  const file = (name: string) => `## std/${name}\n\n~~~subml\n${readFileSync(join(LIBRARY, name), "utf8")}~~~\n`;
  return ["# The sources of the standard library\n", ...readdirSync(LIBRARY).sort().map(file)].join("\n");
}

export function writeManual(folder: string): void {
  mkdirSync(folder, { recursive: true });
  cpSync(join(DOCS, "images"), join(folder, "images"), { recursive: true });
  const write = (name: string, text: string) => { writeFileSync(join(folder, `${name}.html`), page(name, text)); };
  for (const file of readdirSync(DOCS).filter((name) => name.endsWith(".md"))) {
    write(basename(file, ".md"), readFileSync(join(DOCS, file), "utf8"));
  }
  write(LIBRARY_PAGE, librarySources());
}
