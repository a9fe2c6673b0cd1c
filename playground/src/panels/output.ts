import { element, prose } from "../dom";
import type { Evaluation, Problem, Run, RunEvent } from "../engine/protocol";
import { card, detail, firstOf, lineLink, type Places } from "./parts";
import { problemCards } from "./problems";

/** The inferred type of a string spells out each character, and would bury the value. */
const TYPE_LENGTH = 120;

export function result({ value, stop, type }: Evaluation): HTMLElement {
  const outcome = value === null ? element("span", "stop", ...prose(stop ?? "")) : element("b", "", value);
  const shown = type.length > TYPE_LENGTH ? `${type.slice(0, TYPE_LENGTH)}…` : type;
  return element("code", "result", outcome, Object.assign(element("span", "type", ` : ${shown}`), { title: type }));
}

function resultCards({ output, evaluations }: Run, places: Places): HTMLElement[] {
  const values = firstOf(evaluations, (evaluation) => detail(lineLink(evaluation.range, places), result(evaluation)));
  return [
    ...(output === "" ? [] : [card("neutral", "Printed", element("pre", "screen", output))]),
    ...(values.length === 0 ? [] : [card("neutral", "Values", ...values)]),
  ];
}

/** A program may print far more often than the page can be laid out. */
const REDRAW_MILLISECONDS = 200;

/** What a run has given so far. */
export class RunView {
  readonly node = element("div", "");
  readonly #run: Run = { evaluations: [], output: "" };
  #redraw: number | undefined;

  constructor(private readonly places: Places) {}

  add(event: RunEvent): void {
    if ("printed" in event) this.#run.output += event.printed;
    else this.#run.evaluations.push(event.evaluated);
    this.#redraw ??= window.setTimeout(() => { this.draw(); }, REDRAW_MILLISECONDS);
  }

  draw(): void {
    clearTimeout(this.#redraw);
    this.#redraw = undefined;
    this.node.replaceChildren(...resultCards(this.#run, this.places));
  }

  /** For a run that has come to its end. */
  conclude(errors: Problem[]): void {
    if (errors.length > 0) {
      const warning = card("bad", "The program has errors", element("p", "", "Only what is proved has run."));
      this.node.prepend(warning, ...problemCards(errors, this.places));
    }
    if (!this.node.hasChildNodes()) this.node.append(card("neutral", "No output", element("p", "", ...prose("Add an `eval` to see a value."))));
  }
}
