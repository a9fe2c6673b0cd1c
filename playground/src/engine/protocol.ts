// What the page, the worker and `wasm/src/lib.rs` say to each other. `subcert-analysis` documents most of it.

/** Both count from 0, and columns in UTF-16. */
export interface Position {
  line: number;
  column: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Problem {
  severity: "error" | "warning";
  range: Range;
  message: string;
  labels: { location: { file: "this" | { library: string }; range: Range }; text: string }[];
  notes: string[];
  help: string[];
  fixes: { title: string; range: Range; text: string }[];
}

export interface Claim {
  name: string;
  range: Range;
  verdict: "proved" | "refused" | "open" | "failed" | "waiting";
  assumesAbort: boolean;
}

export interface Checked {
  problems: Problem[];
  claims: Claim[];
  /** A `review` may add an input that loops. */
  mayLoop: boolean;
}

export interface Evaluation {
  range: Range;
  value: string | null;
  stop: string | null;
  type: string;
}

export interface Run {
  evaluations: Evaluation[];
  output: string;
}

/** Sent during a run, so that it outlives a stop or a crash. */
export type RunEvent = { printed: string } | { evaluated: Evaluation };

export interface Hover {
  range: Range;
  code: string;
  comment: string | null;
  remarks: string[];
  evaluation: Evaluation | null;
}

export interface Completions {
  range: Range;
  items: { label: string; text: string; detail: string | null }[];
}

/** Why not, laid out as in a terminal. */
export interface Refused {
  refused: string;
}

export interface Verified extends Certified {
  statements: string;
  claims: number;
}

/** The reasons are laid out as in a terminal. */
export type Comparison = { outcome: "same" } | { outcome: "different" | "unknown"; reason: string };

export interface Certified {
  /** Names the claims that assume `abort`. */
  warning: string | null;
}

export interface SourceFile {
  name: string;
  text: string;
}

export type Encoding = "binary" | "json";

/** Each request comes with a payload: a certificate for `verify`, otherwise the program. */
export interface Operations {
  check: { options: object; reply: Checked };
  review: { options: object; reply: Checked };
  hover: { options: { position: Position }; reply: Hover | null };
  complete: { options: { position: Position }; reply: Completions };
  /** The output and the values come as events. */
  run: { options: object; reply: { errors: Problem[] } };
  /** The certificate is attached. */
  certify: { options: { encoding: Encoding }; reply: Refused | Certified };
  /** The helpers of the examples that the program reads. */
  imports: { options: object; reply: SourceFile[] };
  verify: { options: object; reply: Refused | Verified };
  /** Compares the program with the certificate that was last made or verified. */
  compare: { options: { name: string }; reply: Comparison };
  /** Draws that certificate, in the program's names if it is about the program. The page is attached. */
  explore: { options: { title: string }; reply: Refused | null };
}

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Request {
  module: WebAssembly.Module;
  json: string;
  payload: Bytes;
}

export type Report = { kind: "reply"; json: string; attachment: Bytes } | { kind: "crash"; cause: string };

/** Any number of events come before the report on a request. */
export type Message = Report | { kind: "event"; event: RunEvent };
