// Keeps the module off the page's thread.

import { Instance } from "./instance";
import type { Request } from "./protocol";

let instance: Instance | undefined;

onmessage = ({ data: { module, json, payload } }: MessageEvent<Request>) => {
  instance ??= new Instance(module);
  postMessage(instance.serve(json, payload));
};
