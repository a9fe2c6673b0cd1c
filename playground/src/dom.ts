// Text reaches the page only through these, as text nodes.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** Text with program text between backquotes. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element("button", className, ...children);
  node.onclick = action;
  return node;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`the page has no #${id}`);
  return node;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const TOAST_MILLISECONDS = 6000;
let toastTimer: number | undefined;

export function toast(text: string): void {
  const node = byId("toast", HTMLElement);
  node.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (node.textContent = ""), TOAST_MILLISECONDS);
}

export function download(name: string, content: BlobPart): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // The browser has begun to read it long before.
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}
