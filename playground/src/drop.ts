/** What a window learns of files that are dragged over it. */
export type Drag = { kind: "over" } | { kind: "left" } | { kind: "dropped"; files: File[] };

/** Takes the files that are dropped anywhere, before the editor would paste their bytes. */
export function watchDrags(report: (drag: Drag) => void): void {
  const handle = (type: "dragover" | "dragleave" | "drop", then: (event: DragEvent) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      then(event);
    };
    addEventListener(type, listener, { capture: true });
  };
  handle("dragover", () => { report({ kind: "over" }); });
  handle("dragleave", ({ relatedTarget }) => {
    if (relatedTarget === null) report({ kind: "left" });
  });
  handle("drop", ({ dataTransfer }) => { report({ kind: "dropped", files: [...(dataTransfer?.files ?? [])] }); });
}

/** The text of a source. Editors on Windows write UTF-16, after a byte-order mark. */
export async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marks: Record<string, string | undefined> = { "255,254": "utf-16le", "254,255": "utf-16be" };
  return new TextDecoder(marks[bytes.subarray(0, 2).join()]).decode(bytes);
}
