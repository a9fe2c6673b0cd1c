// Keeps the module off the page's thread.

import { Instance } from "./instance";
import type { Message, Request } from "./protocol";

let instance: Instance | undefined;

onmessage = ({ data: { module, json, payload } }: MessageEvent<Request>) => {
  instance ??= new Instance(module, (event) => {
    postMessage({ kind: "event", event } satisfies Message);
  });
  postMessage(instance.serve(json, payload));
};
