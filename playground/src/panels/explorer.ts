import { element } from "../dom";

/**
 * A frame with the page that `subcert show` writes. It has no origin, so it cannot reach this page.
 * It loads a file, which `frame.ts` then overwrites: `srcdoc` would inherit a policy that forbids
 * the page's script, and resolve its links against this page.
 */
export function explorerFrame(page: string): HTMLIFrameElement {
  const frame = element("iframe", "");
  frame.title = "Proof explorer";
  frame.sandbox.add("allow-scripts");
  frame.src = "explorer.html";
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(page, "*"), { once: true });
  return frame;
}
