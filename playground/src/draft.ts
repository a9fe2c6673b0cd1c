// The edited program outlives a reload, where the browser lets a page store anything.

const KEY = "subcert-draft";

export function savedDraft(): string | undefined {
  try {
    return localStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(text: string): void {
  try {
    localStorage.setItem(KEY, text);
  } catch {
    // Storage is off or full. The editor still has the text.
  }
}
