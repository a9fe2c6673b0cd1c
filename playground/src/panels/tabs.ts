import { byId } from "../dom";

const TABS = ["verdict", "output", "proof", "certificate"] as const;
export type Tab = (typeof TABS)[number];

export function panel(tab: Tab): HTMLElement {
  return byId(`${tab}-panel`, HTMLElement);
}

export class Tabs {
  #current: Tab = "verdict";

  /** `chosen` hears of each click or key that selects a tab. */
  constructor(chosen: (tab: Tab) => void) {
    TABS.forEach((tab, position) => {
      const node = handle(tab);
      node.onclick = () => {
        this.show(tab);
        chosen(tab);
      };
      node.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next = step && TABS.at((position + step) % TABS.length);
        if (!next) return;
        handle(next).focus();
        handle(next).click();
      };
    });
    this.show(this.#current);
  }

  get current(): Tab {
    return this.#current;
  }

  show(shown: Tab): void {
    this.#current = document.body.dataset.tab = shown;
    for (const tab of TABS) {
      handle(tab).ariaSelected = String(tab === shown);
      handle(tab).tabIndex = tab === shown ? 0 : -1;
      panel(tab).hidden = tab !== shown;
    }
  }
}

function handle(tab: Tab): HTMLButtonElement {
  return byId(`${tab}-tab`, HTMLButtonElement);
}
