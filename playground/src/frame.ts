// The script of explorer.html: see panels/explorer.ts.

import { watchDrags } from "./drop";
import type { FromFrame, ToFrame } from "./panels/explorer";

function tell(message: FromFrame): void {
  parent.postMessage(message, "*");
}

function tellPlace(): void {
  // A hidden frame has no layout, and reads as scrolled to its top.
  if (document.body.clientWidth > 0) tell({ kind: "moved", place: { hash: location.hash, scroll: scrollY } });
}

onmessage = ({ source, data: { page, scroll } }: MessageEvent<ToFrame>) => {
  // Outside a sandbox, the page would run with the site's origin.
  if (source !== parent || origin !== "null") return;
  document.open();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else runs a page's scripts and keeps the address
  document.write(page);
  document.close();
  // The claim that was being read may be gone.
  if (document.querySelector("#proof article")) scrollTo(0, scroll);
  else location.replace("#");
  // `open` has removed all listeners.
  watchDrags(tell);
  addEventListener("hashchange", tellPlace);
  addEventListener("scroll", tellPlace);
};
