import { button, count, element, prose } from "../dom";
import type { Checked, Claim, Problem } from "../engine/protocol";
import { card, detail, firstOf, lineLink, type Places, type Tone } from "./parts";

const VERDICTS: Record<Claim["verdict"], [Tone, string]> = {
  proved: ["good", "proved"],
  refused: ["neutral", "unproved, as its ! asks"],
  open: ["warning", "open"],
  failed: ["bad", "not proved"],
  waiting: ["neutral", "rests on an error"],
};

/** All of a problem but its title. With `places`, each label leads to its text. */
export function explanation({ labels, notes, help }: Problem, places?: Places): HTMLElement[] {
  return [
    ...labels.map(({ location: { file, range }, text }) => {
      const line = range.start.line + 1;
      if (file !== "this") return detail("library", `${file.library}:${line}: `, ...prose(text));
      return detail(places ? lineLink(range, places) : `line ${line}`, ...prose(text));
    }),
    ...notes.map((text) => detail("note", ...prose(text))),
    ...help.map((text) => detail("help", ...prose(text))),
  ];
}

function problemCard(problem: Problem, places: Places): HTMLElement {
  const fixes = problem.fixes.map(({ title, range, text }) => button("fix", () => { places.replace(range, text); }, ...prose(title)));
  return card(problem.severity === "error" ? "bad" : "warning", problem.message, ...explanation(problem, places), ...fixes);
}

export function problemCards(problems: Problem[], places: Places): HTMLElement[] {
  return firstOf(problems, (problem) => problemCard(problem, places));
}

function claimRow({ name, range, verdict, assumesAbort }: Claim, places: Places): HTMLElement {
  const [tone, words] = assumesAbort ? ["warning", "assumes abort"] : VERDICTS[verdict];
  return button(`claim ${tone}`, () => { places.select(range); }, element("code", "", name), element("span", "", words));
}

export function hasErrors({ problems }: Checked): boolean {
  return problems.some(({ severity }) => severity === "error");
}

export function summary(checked: Checked): [Tone, string] {
  const { problems, claims } = checked;
  if (hasErrors(checked)) return ["bad", count(problems.filter(({ severity }) => severity === "error").length, "error")];
  const assuming = claims.filter(({ assumesAbort }) => assumesAbort).length;
  const proved = claims.filter(({ verdict }) => verdict === "proved").length - assuming;
  const open = claims.filter(({ verdict }) => verdict === "open").length;
  const gaps = [
    ...(assuming > 0 ? [`${assuming} assuming abort`] : []),
    ...(open > 0 ? [`${open} open`] : []),
    ...(problems.length > 0 ? [count(problems.length, "warning")] : []),
  ];
  const tone = gaps.length > 0 ? "warning" : proved > 0 ? "good" : "neutral";
  return [tone, [`${count(proved, "claim")} proved`, ...gaps].join(", ")];
}

export function verdictCards(checked: Checked, places: Places): HTMLElement[] {
  const caveat = checked.claims.some(({ assumesAbort }) => assumesAbort)
    ? " A claim that assumes `abort` may stop there, and `subcert verify` refuses it without `--allow abort`."
    : "";
  const remark = checked.claims.length > 0
    ? `The kernel has checked every step of what is proved.${caveat}`
    : "Write a `val`, a `check` or an `eval`, or pick an example.";
  return [
    ...(hasErrors(checked) ? [] : [card(...summary(checked), element("p", "", ...prose(remark)))]),
    ...problemCards(checked.problems, places),
    ...firstOf(checked.claims, (claim) => claimRow(claim, places)),
  ];
}
