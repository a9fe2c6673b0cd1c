export interface Program {
  /** Of its file, without the extension. */
  name: string;
  text: string;
  /** Where the files that it includes are written out. */
  included?: { from: number; to: number }[];
}

export interface ExampleGroup {
  title: string;
  programs: Program[];
}

/** Read from the corpus by `scripts/bundle.ts`. */
declare const EXAMPLE_GROUPS: ExampleGroup[];

/** Fills the menu, and gives the first example. */
export function offerExamples(menu: HTMLSelectElement, open: (program: Program) => void): Program {
  const byPath = new Map<string, Program>();
  for (const { title, programs } of EXAMPLE_GROUPS) {
    const group = document.createElement("optgroup");
    group.label = title;
    for (const program of programs) {
      const path = `${title}/${program.name}`;
      byPath.set(path, program);
      group.append(new Option(program.name.replaceAll("_", " "), path));
    }
    menu.append(group);
  }
  menu.onchange = () => {
    const program = byPath.get(menu.value);
    if (program) open(program);
  };
  const [first] = byPath.values();
  if (!first) throw new Error("there are no examples");
  return first;
}
