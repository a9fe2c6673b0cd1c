// Highlighting, after the "Spelling" section of docs/language.md.

import { StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";

const KEYWORDS = new Set(
  "abort case check else eval exit fix fun graphml if in include latex let of quit rec set such that then type val with".split(" "),
);

interface State {
  commentDepth: number;
  inString: boolean;
  /** The last word or string, which decides on contextual keywords. */
  previous: string;
}

function string(stream: StringStream, state: State): string {
  stream.match(/^(?:[^"\\]|\\.?)*/);
  state.inString = !stream.eat('"');
  return state.commentDepth > 0 ? "comment" : "string";
}

function comment(stream: StringStream, state: State): string {
  if (stream.match("(*")) state.commentDepth += 1;
  else if (stream.match("*)")) state.commentDepth -= 1;
  else if (stream.eat('"')) state.inString = true;
  else stream.match(/^(?:[^(*"]+|\*[("]|\(\(|.)/);
  return "comment";
}

function word(stream: StringStream, previous: string, startsLine: boolean): string | null {
  const text = stream.current();
  const isContextual =
    (text === "corec" && previous === "type") ||
    (text === "import" && stream.match(/^\s*"/, false)) ||
    (text === "decreasing" && stream.match(/^\s.*\sin(?![\w'])/, false)) ||
    (text === "as" && previous === '"') ||
    (text === "and" && startsLine && stream.match(/^\s+\w[^=]*(?::(?!:)|(?<![<>!])=(?!=))/, false));
  if (KEYWORDS.has(text) || isContextual) return "keyword";
  if (/^[A-Z]/.test(text)) return "typeName";
  if (previous === "val" || previous === "rec") return "variableName.definition";
  return /^\d+$/.test(text) ? "number" : null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inString) return string(stream, state);
  if (state.commentDepth > 0 || stream.match("(*", false)) return comment(stream, state);
  if (stream.eatSpace()) return null;
  const { previous } = state;
  state.previous = "";
  if (stream.eat('"')) {
    state.previous = '"';
    return string(stream, state);
  }
  if (stream.match(/^'(?:[^'\\]|\\.)'/u)) return "string";
  if (stream.match("let*")) return "keyword";
  if (stream.match(/^\w+'*/)) {
    state.previous = stream.current();
    return word(stream, previous, stream.column() === stream.indentation());
  }
  if (stream.match(/^(?:(?:[α-δ]|<(?:alpha|beta|gamma|delta)>)(?:_\d+)?|∞|<infty>)/)) return "atom";
  if (stream.match(/^(?:[∀∃μµνλεϵ]|\/\\|\\\/?|<(?:mu|nu|eps)>)/)) return "keyword";
  if (stream.match(/^(?:->|<(?:in|notin)>|&&|[→⟶⊆⊂<>≤≥≠×*/%∈∉…=|:+!?-])/)) return "operator";
  stream.next();
  return null;
}

export const subml = [
  StreamLanguage.define<State>({
    name: "subml",
    startState: () => ({ commentDepth: 0, inString: false, previous: "" }),
    token,
    languageData: {
      commentTokens: { block: { open: "(*", close: "*)" } },
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
    },
  }),
  syntaxHighlighting(classHighlighter),
];
