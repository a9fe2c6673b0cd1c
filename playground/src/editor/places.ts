// Between subcert's lines and columns, and CodeMirror's offsets.

import type { Text } from "@codemirror/state";

import type { Position, Range } from "../engine/protocol";

export function positionAt(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, column: offset - line.from };
}

/** A range of an earlier text is clamped to this one. */
export function offsetsOf(text: Text, { start, end }: Range): { from: number; to: number } {
  const offset = ({ line, column }: Position) => {
    const { from, to } = text.line(Math.min(line + 1, text.lines));
    return Math.min(from + column, to);
  };
  return { from: offset(start), to: offset(end) };
}
