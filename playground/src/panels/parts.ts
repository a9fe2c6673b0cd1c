import { button, element, prose } from "../dom";
import type { Range, Refused } from "../engine/protocol";

/** What a panel may do to the editor. */
export interface Places {
  select(range: Range): void;
  replace(range: Range, text: string): void;
}

export type Tone = "good" | "bad" | "warning" | "other" | "neutral";

export function card(tone: Tone, title: string, ...body: (Node | string)[]): HTMLElement {
  return element("article", `card ${tone}`, element("h2", "", ...prose(title)), ...body);
}

export function refusal(title: string, { refused }: Refused): HTMLElement {
  return card("bad", title, element("pre", "screen", refused));
}

export function detail(lead: Node | string, ...text: (Node | string)[]): HTMLElement {
  return element("p", "detail", typeof lead === "string" ? element("i", "", lead) : lead, element("span", "", ...text));
}

export function lineLink(range: Range, places: Places): HTMLElement {
  return button("link", () => { places.select(range); }, `line ${range.start.line + 1}`);
}

/** More would bury the first, and slow the page. */
const ITEMS_SHOWN = 500;

export function firstOf<Item>(items: Item[], show: (item: Item) => HTMLElement): HTMLElement[] {
  const hidden = items.length - ITEMS_SHOWN;
  return [...items.slice(0, ITEMS_SHOWN).map(show), ...(hidden > 0 ? [element("p", "", `and ${hidden} more`)] : [])];
}
