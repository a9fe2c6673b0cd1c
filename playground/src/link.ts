// A shared program is in the fragment of its link, which no server sees: deflated, then in base64url.

import { encodeProgram, PROGRAM_BYTES, requireWithin } from "./limits";

const PREFIX = "#code=";

export async function fragmentOf(text: string): Promise<string> {
  const deflated = new Blob([encodeProgram(text)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function programIn(fragment: string): Promise<string | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const bytes = await inflate(fragment.slice(PREFIX.length)).catch(() => {
    throw new Error("The link is damaged. It may have been cut short.");
  });
  requireWithin(PROGRAM_BYTES, bytes.size, "The program in the link");
  return bytes.text();
}

/** Stops just past the limit: a short link can inflate a thousandfold. */
async function inflate(base64: string): Promise<Blob> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const reader = deflated.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0; size <= PROGRAM_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return new Blob(chunks);
}
