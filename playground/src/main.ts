// Wires the editor, the checker and the panels to the page.

import { Checker, type Progress } from "./checker";
import { button, byId, describe, toast } from "./dom";
import { type Drag, textOf, watchDrags } from "./drop";
import { Editor } from "./editor/editor";
import type { Checked } from "./engine/protocol";
import { Jobs } from "./jobs";
import { encodeProgram, PROGRAM_BYTES, requireWithin } from "./limits";
import { fragmentOf, programIn } from "./link";
import { Certificates } from "./panels/certificates";
import { RunView } from "./panels/output";
import { card, type Tone } from "./panels/parts";
import { hasErrors, summary, verdictCards } from "./panels/problems";
import { Proofs } from "./panels/proofs";
import { panel, Tabs } from "./panels/tabs";
import { type Origin, Workspace } from "./programs/workspace";

const SOURCE = /\.typ$/i;
const picker = byId("picker", HTMLInputElement);
let isCheckSlow = false;

const editor = new Editor(byId("editor", HTMLElement), byId("signs", HTMLElement), {
  edited: () => {
    workspace.save();
    forgetLink();
    changed(false);
  },
  hover: (position) => checker.hover(position),
  complete: (position) => checker.complete(position),
  run,
});
const workspace = new Workspace(editor, opened);
const checker: Checker = new Checker(() => editor.text, showProgress);
const jobs = new Jobs(offerStop);
const proofs = new Proofs(jobs, () => workspace.program, dragged);
const certificates = new Certificates(jobs, () => workspace.program, (name, bytes) => {
  tabs.show("proof");
  proofs.showCertificate(name, bytes);
});
const tabs = new Tabs((tab) => {
  if (tab === "proof") proofs.refresh();
  if (tab === "certificate") certificates.refresh();
  if (tab === "output" && !panel(tab).hasChildNodes()) run();
});

function run(): void {
  tabs.show("output");
  void jobs.start(panel("output"), async (engine) => {
    const view = new RunView(editor);
    panel("output").append(view.node);
    engine.onEvent = (event) => { view.add(event); };
    const { reply } = await engine.ask("run", {}, encodeProgram(editor.text)).finally(() => { view.draw(); });
    view.conclude(reply.errors);
  });
}

function changed(isAnotherProgram: boolean): void {
  checker.schedule();
  jobs.outdate(panel("output"));
  proofs.outdate(isAnotherProgram);
  certificates.outdate();
}

/** Only an example runs unasked. */
function opened(origin: Origin): void {
  changed(true);
  if (origin !== "link") forgetLink();
  if (origin === "example" && tabs.current !== "proof") run();
  else if (origin === "link" || tabs.current === "output") tabs.show("verdict");
}

/** The address must not keep a program that the editor no longer shows. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function offerStop(): void {
  byId("stop", HTMLButtonElement).disabled = !isCheckSlow && !jobs.isBusy;
}

function showStatus(tone: Tone | "busy", text: string): void {
  Object.assign(byId("status", HTMLButtonElement), { className: tone, textContent: text });
}

function showProgress(progress: Progress): void {
  const isChecking = progress.kind === "checking";
  isCheckSlow = isChecking && progress.isSlow;
  offerStop();
  panel("verdict").ariaBusy = String(isChecking);
  // Its places and fixes are those of the old text.
  panel("verdict").inert = isChecking;
  if (isChecking) {
    showStatus("busy", "Checking");
    return;
  }
  if (progress.kind === "failed") {
    editor.mark([]);
    showStatus("warning", "Not checked");
    panel("verdict").replaceChildren(card("warning", progress.cause, button("fix", () => { checker.schedule(); }, "Check again")));
  } else {
    showChecked(progress.checked);
  }
  if (tabs.current === "certificate") certificates.refresh();
}

function showChecked(checked: Checked): void {
  editor.mark(checked.problems);
  panel("verdict").replaceChildren(...verdictCards(checked, editor));
  showStatus(...summary(checked));
  if (tabs.current === "proof" && !hasErrors(checked)) proofs.refresh();
  // The output of an earlier text must neither hide new errors nor keep old ones in sight.
  const isOutputOld = tabs.current === "output" && panel("output").matches('.outdated:not([aria-busy="true"])');
  if (isOutputOld && (hasErrors(checked) || panel("output").querySelector(".card.bad"))) tabs.show("verdict");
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

async function followLink(): Promise<boolean> {
  const text = await programIn(location.hash);
  if (text !== undefined) workspace.openLink(text);
  return text !== undefined;
}

/** Each source becomes one of the user's programs. The one that a certificate is named after is left open. */
async function receive(files: File[]): Promise<void> {
  const others = files.filter(({ name }) => !SOURCE.test(name));
  const hasCertificate = ({ name }: File) => Number(others.some((other) => other.name.startsWith(name.replace(SOURCE, "."))));
  const sources = files.filter(({ name }) => SOURCE.test(name)).sort((one, other) => hasCertificate(one) - hasCertificate(other));
  for (const file of sources) {
    requireWithin(PROGRAM_BYTES, file.size, file.name);
    workspace.add({ name: file.name.replace(SOURCE, ""), text: await textOf(file) });
  }
  if (others.length > 0) await certificates.receive(others);
  tabs.show(certificates.hasDropped ? "certificate" : "verdict");
}

function dragged(drag: Drag): void {
  document.body.classList.toggle("dropping", drag.kind === "over");
  if (drag.kind === "dropped") receive(drag.files).catch(complain);
}

function complain(error: unknown): void {
  toast(describe(error));
}

const actions: Record<string, () => void> = {
  run,
  stop: () => {
    jobs.stop();
    if (isCheckSlow) checker.stop();
  },
  new: () => { workspace.add({ name: "main", text: "" }); },
  delete: () => { workspace.remove(); },
  share: () => void share().catch(complain),
  status: () => { tabs.show("verdict"); },
  "save-binary": () => { certificates.download("binary"); },
  "save-json": () => { certificates.download("json"); },
  "save-source": () => void certificates.downloadSource().catch(complain),
  choose: () => { picker.click(); },
};
for (const [id, action] of Object.entries(actions)) byId(id, HTMLButtonElement).onclick = action;
picker.onchange = () => {
  receive([...(picker.files ?? [])]).catch(complain);
  picker.value = "";
};
watchDrags(dragged);
addEventListener("hashchange", () => void followLink().catch(complain));

if (!(await followLink().catch(complain))) workspace.resume();
