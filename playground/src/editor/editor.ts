import { autocompletion, closeBrackets, closeBracketsKeymap, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";

import { element, prose } from "../dom";
import type { Completions, Hover, Position, Problem, Range } from "../engine/protocol";
import { result } from "../panels/output";
import { explanation } from "../panels/problems";
import { subml } from "./language";
import { offsetsOf, positionAt } from "./places";
import { acceptSign, completeSign, signButtons } from "./signs";

export interface Listener {
  edited(): void;
  hover(position: Position): Promise<Hover | null>;
  complete(position: Position): Promise<Completions | undefined>;
  run(): void;
}

function hovering(listener: Listener): Extension {
  return hoverTooltip(async ({ state: { doc } }, offset, side) => {
    const hover = await listener.hover(positionAt(doc, side < 0 ? Math.max(offset - 1, 0) : offset));
    if (!hover) return null;
    const { from, to } = offsetsOf(doc, hover.range);
    const dom = element("div", "hover", element("pre", "", hover.code));
    if (hover.comment) dom.append(element("p", "comment", ...prose(hover.comment)));
    if (hover.evaluation) dom.append(result(hover.evaluation));
    dom.append(...hover.remarks.map((text) => element("p", "", ...prose(text))));
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  }, { hideOnChange: true });
}

/** Only on request: most lines end with a name, and Enter would pick a longer one. */
function completeName(listener: Listener): CompletionSource {
  return async ({ explicit, pos, state: { doc } }) => {
    const found = explicit && (await listener.complete(positionAt(doc, pos)));
    if (!found) return null;
    const options = found.items.map(({ label, text, detail }) => ({ label, apply: text, detail: detail ?? undefined }));
    return { from: offsetsOf(doc, found.range).from, options };
  };
}

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  constructor(parent: HTMLElement, signBar: HTMLElement, listener: Listener) {
    const run = () => {
      listener.run();
      return true;
    };
    this.#extensions = [
      subml,
      lineNumbers(),
      lintGutter(),
      highlightActiveLineGutter(),
      history(),
      bracketMatching(),
      closeBrackets(),
      Prec.highest(keymap.of([{ key: "Enter", run: acceptSign }])),
      autocompletion({ override: [completeSign, completeName(listener)], icons: false }),
      keymap.of([{ key: "Mod-Enter", run }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      hovering(listener),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) listener.edited();
      }),
    ];
    // It takes no keys until a program is open.
    this.#view = new EditorView({ parent, extensions: EditorView.editable.of(false) });
    signBar.append(...signButtons(this.#view));
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Starts a new history: no undo may bring the text of one program into another. */
  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.dispatch({ scrollIntoView: true });
  }

  mark(problems: Problem[]): void {
    const { state } = this.#view;
    const diagnostics = problems.map((problem): Diagnostic => ({
      ...offsetsOf(state.doc, problem.range),
      severity: problem.severity,
      message: problem.message,
      renderMessage: () => element("div", "", element("b", "", ...prose(problem.message)), ...explanation(problem)),
    }));
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  select(range: Range): void {
    const { from, to } = offsetsOf(this.#view.state.doc, range);
    this.#view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.#view.focus();
  }

  replace(range: Range, insert: string): void {
    const changes = { ...offsetsOf(this.#view.state.doc, range), insert };
    this.#view.dispatch({ changes, scrollIntoView: true, userEvent: "input" });
    this.#view.focus();
  }
}
