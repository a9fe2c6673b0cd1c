// `.typ` is also Typst's extension, so a file is SubML only below a `subcert.toml`.

import { stat } from "node:fs/promises";
import { dirname, extname, join } from "node:path";

export async function isSubmlFile(path: string): Promise<boolean> {
  return extname(path) === ".typ" && isInProject(dirname(path));
}

async function isInProject(folder: string): Promise<boolean> {
  const settings = await stat(join(folder, "subcert.toml")).catch(() => undefined);
  const parent = dirname(folder);
  return settings?.isFile() === true || (parent !== folder && isInProject(parent));
}
