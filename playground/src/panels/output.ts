import { element, prose } from "../dom";
import type { Evaluation, Run } from "../engine/protocol";
import { card, detail, firstOf, lineLink, type Places } from "./parts";

export function result({ value, stop, type }: Evaluation): HTMLElement {
  const outcome = value === null ? element("span", "stop", ...prose(stop ?? "")) : element("b", "", value);
  return element("code", "result", outcome, element("span", "type", ` : ${type}`));
}

export function runCards({ output, evaluations }: Run, hasErrors: boolean, places: Places): HTMLElement[] {
  const cards: HTMLElement[] = [];
  if (hasErrors) cards.push(card("bad", "The program has errors", element("p", "", "Only what is proved has run.")));
  if (output !== "") cards.push(card("neutral", "Printed", element("pre", "screen", output)));
  const values = firstOf(evaluations, (evaluation) => detail(lineLink(evaluation.range, places), result(evaluation)));
  if (values.length > 0) cards.push(card("neutral", "Values", ...values));
  return cards.length > 0 ? cards : [card("neutral", "No output", element("p", "", ...prose("Add an `eval` to see a value.")))];
}
