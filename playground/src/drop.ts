/** Takes a file that is dropped anywhere, before the editor would paste its bytes. */
export function acceptDrops(receive: (file: File) => void): void {
  const handle = (type: "dragover" | "dragleave" | "drop", then: (event: DragEvent) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      then(event);
    };
    addEventListener(type, listener, { capture: true });
  };
  handle("dragover", () => { document.body.classList.add("dropping"); });
  handle("dragleave", ({ relatedTarget }) => {
    if (relatedTarget === null) document.body.classList.remove("dropping");
  });
  handle("drop", ({ dataTransfer }) => {
    document.body.classList.remove("dropping");
    const file = dataTransfer?.files[0];
    if (file) receive(file);
  });
}
