// Wires the editor, the checker and the jobs to the page.

import { Checker, type Progress } from "./checker";
import { byId, describe, download, toast } from "./dom";
import { saveDraft, savedDraft } from "./draft";
import { acceptDrops } from "./drop";
import { Editor } from "./editor/editor";
import { offerExamples, type Program } from "./examples";
import { Jobs } from "./jobs";
import { PROGRAM_BYTES, requireWithin } from "./limits";
import { fragmentOf, programIn } from "./link";
import { card, type Tone } from "./panels/parts";
import { hasErrors, summary, verdictCards } from "./panels/problems";
import { panel, Tabs } from "./panels/tabs";

const UNNAMED = "main";
const menu = byId("examples", HTMLSelectElement);
const picker = byId("picker", HTMLInputElement);
let name = UNNAMED;
let isChecking = false;

const editor = new Editor(byId("editor", HTMLElement), byId("signs", HTMLElement), {
  changed,
  hover: (position) => checker.hover(position),
  complete: (position) => checker.complete(position),
  run,
});
const checker: Checker = new Checker(() => editor.text, showProgress);
const tabs = new Tabs((tab) => {
  if (tab === "proof") jobs.explore(program());
  if (tab === "output" && !panel(tab).hasChildNodes()) run();
});
const jobs = new Jobs(tabs, editor, offerStop);

function program(): Program {
  return { name, text: editor.text };
}

function run(): void {
  tabs.show("output");
  jobs.run(program());
}

function changed(byUser: boolean): void {
  checker.schedule();
  for (const result of [panel("output"), panel("proof"), byId("certificate-result", HTMLElement)]) {
    result.classList.toggle("outdated", result.hasChildNodes());
  }
  if (byUser) {
    saveDraft(editor.text);
    menu.value = "";
    forgetLink();
  }
}

/** The address must not keep a program that the editor no longer shows. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function open(opened: Program): void {
  name = opened.name;
  byId("file-name", HTMLElement).textContent = `${name}.typ`;
  editor.open(opened);
  checker.schedule();
}

function offerStop(): void {
  byId("stop", HTMLButtonElement).disabled = !isChecking && !jobs.isBusy;
}

function showStatus(tone: Tone | "busy", text: string): void {
  Object.assign(byId("status", HTMLButtonElement), { className: tone, textContent: text });
}

function showProgress(progress: Progress): void {
  isChecking = progress.kind === "checking";
  offerStop();
  panel("verdict").ariaBusy = String(isChecking);
  // Its places and fixes are those of the old text.
  panel("verdict").inert = isChecking;
  if (progress.kind === "checking") {
    showStatus("busy", "Checking");
  } else if (progress.kind === "failed") {
    editor.mark([]);
    showStatus("warning", "Not checked");
    panel("verdict").replaceChildren(card("warning", progress.cause));
  } else {
    const { checked } = progress;
    editor.mark(checked.problems);
    panel("verdict").replaceChildren(...verdictCards(checked, editor));
    showStatus(...summary(checked));
    if (tabs.current === "proof" && !hasErrors(checked) && panel("proof").classList.contains("outdated")) jobs.explore(program());
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(editor.text));
  try {
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied. It holds the whole program.");
  } catch {
    toast("The link is in the address bar. It holds the whole program.");
  }
}

/** A link is checked, but runs only when asked to. */
async function followLink(): Promise<boolean> {
  const text = await programIn(location.hash);
  if (text === undefined) return false;
  menu.value = "";
  open({ name: UNNAMED, text });
  tabs.show("verdict");
  return true;
}

async function receive(file: File): Promise<void> {
  if (file.name.endsWith(".typ")) {
    requireWithin(PROGRAM_BYTES, file.size, file.name);
    open({ name: file.name.slice(0, -".typ".length), text: await file.text() });
    changed(true);
    tabs.show("verdict");
  } else {
    tabs.show("certificate");
    jobs.verify(file, program());
  }
}

function complain(error: unknown): void {
  toast(describe(error));
}

const firstExample = offerExamples(menu, (example) => {
  forgetLink();
  open(example);
  if (tabs.current !== "proof") run();
});
const actions: Record<string, () => void> = {
  run,
  stop: () => {
    jobs.stop();
    if (isChecking) checker.stop();
  },
  share: () => void share().catch(complain),
  status: () => { tabs.show("verdict"); },
  "save-binary": () => { jobs.download(program(), "binary"); },
  "save-json": () => { jobs.download(program(), "json"); },
  "save-source": () => { download(`${name}.typ`, editor.text); },
  choose: () => { picker.click(); },
};
for (const [id, action] of Object.entries(actions)) byId(id, HTMLButtonElement).onclick = action;
picker.onchange = () => {
  const file = picker.files?.[0];
  if (file) receive(file).catch(complain);
  picker.value = "";
};
acceptDrops((file) => void receive(file).catch(complain));
addEventListener("hashchange", () => void followLink().catch(complain));

if (!(await followLink().catch(complain))) {
  const draft = savedDraft();
  open(draft === undefined ? firstExample : { name: UNNAMED, text: draft });
}
