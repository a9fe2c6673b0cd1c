// The signs that no keyboard has.

import { type CompletionContext, type CompletionResult, completionStatus, selectedCompletion } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

import { button } from "../dom";

const SIGNS = Object.entries({
  to: "→", lambda: "λ", forall: "∀", exists: "∃", mu: "μ", nu: "ν", times: "×", subseteq: "⊆",
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", infty: "∞", dots: "…", epsilon: "ε", in: "∈", notin: "∉",
});
const LONGEST_NAME = Math.max(...SIGNS.map(([name]) => name.length));

/** The name before the cursor, and its signs from the nearest. `\x` is also `λx`, so a name needs two letters. */
function typedName({ doc }: EditorState, cursor: number): { from: number; signs: [string, string][] } | undefined {
  const typed = /\\([a-z]{2,})$/.exec(doc.sliceString(Math.max(cursor - LONGEST_NAME - 1, 0), cursor))?.[1];
  if (typed === undefined) return undefined;
  const signs = SIGNS.filter(([name]) => name.startsWith(typed)).sort(([one], [other]) => one.length - other.length);
  return { from: cursor - typed.length - 1, signs };
}

export function completeSign({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const typed = typedName(state, pos);
  if (!typed || explicit) return null;
  return { from: typed.from, filter: false, options: typed.signs.map(([name, sign]) => ({ label: sign, detail: `\\${name}` })) };
}

/** For Enter, which a typist presses before the list is ready. After Escape it is a line break again. */
export function acceptSign(view: EditorView): boolean {
  const { state } = view;
  const to = state.selection.main.head;
  const typed = completionStatus(state) === null ? undefined : typedName(state, to);
  const selected = selectedCompletion(state)?.label;
  const chosen = typed?.signs.find(([, sign]) => selected === undefined || sign === selected);
  if (!typed || !chosen) return false;
  view.dispatch({ changes: { from: typed.from, to, insert: chosen[1] }, scrollIntoView: true, userEvent: "input.complete" });
  return true;
}

export function signButtons(view: EditorView): HTMLButtonElement[] {
  return SIGNS.map(([name, sign]) => {
    const insert = () => {
      view.dispatch(view.state.replaceSelection(sign), { scrollIntoView: true, userEvent: "input" });
      view.focus();
    };
    return Object.assign(button("", insert, sign), { title: `\\${name}`, tabIndex: -1 });
  });
}
