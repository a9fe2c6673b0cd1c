// The signs that no keyboard has.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";

import { button } from "../dom";

const SIGNS = Object.entries({
  to: "→", lambda: "λ", forall: "∀", exists: "∃", mu: "μ", nu: "ν", times: "×", subseteq: "⊆",
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", infty: "∞", dots: "…", epsilon: "ε", in: "∈", notin: "∉",
});

/** `\x` is also `λx`, so only a prefix of two letters or more of a name is completed. */
export function completeSign(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/\\[a-z]{2,}/);
  if (!typed || context.explicit) return null;
  const matching = SIGNS.filter(([name]) => `\\${name}`.startsWith(typed.text));
  return {
    from: typed.from,
    filter: false,
    options: matching.map(([name, sign]) => ({ label: sign, detail: `\\${name}` })),
  };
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
