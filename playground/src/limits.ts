// docs/limits.md gives the reasons.

export const MEBIBYTE = 1 << 20;
export const PROGRAM_BYTES = MEBIBYTE;
export const CERTIFICATE_BYTES = 64 * MEBIBYTE;

export function requireWithin(limit: number, size: number, what: string): void {
  if (size > limit) {
    throw new Error(`${what} is too large for the playground, whose limit is ${limit / MEBIBYTE} MiB. Use the subcert command.`);
  }
}

export function encodeProgram(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new TextEncoder().encode(text);
  requireWithin(PROGRAM_BYTES, bytes.length, "The program");
  return bytes;
}
