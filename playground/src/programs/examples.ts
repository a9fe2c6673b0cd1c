export interface Program {
  /** Of its file, without the extension. */
  name: string;
  text: string;
}

export interface ExampleGroup {
  title: string;
  programs: Program[];
}

/** Read from the corpus by `scripts/bundle.ts`. */
declare const EXAMPLE_GROUPS: ExampleGroup[];

export const EXAMPLES = EXAMPLE_GROUPS;
