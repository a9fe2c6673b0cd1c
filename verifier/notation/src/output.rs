//! The phrase being written: its tokens in each style, its layout, and its bounds.

use crate::{ELLIPSIS, Mention, Named, Options, Style, escape};

/// How many nodes deep a phrase may go, with the shortest and with the longest limit.
const MIN_DEPTH: usize = 16;
const MAX_DEPTH: usize = 4096;
/// How many bytes a printer writes before it cuts every phrase at [`SHORT_LIMIT`].
const ALLOWANCE: usize = 64 << 20;
const SHORT_LIMIT: usize = 60;
/// Text is indented no further than this many levels.
const MAX_INDENT: u32 = 24;

/// How tightly a phrase binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// Extends as far to the right as it can: binders, arrows, `case`, `let`, `if`.
    Open,
    /// `t; u` and `t :: u`
    Sequence,
    /// `t u` and `A × B`
    Application,
    Atom,
}

/// A token, as text and as LaTeX.
pub(crate) type Token = (&'static str, &'static str);

pub(crate) const ARROW: Token = (" → ", " \\to ");
pub(crate) const BAR: Token = (" | ", " \\mid ");
pub(crate) const CLOSE_BRACE: Token = ("}", "\\}");
pub(crate) const COMMA: Token = (", ", ",\\allowbreak ");
pub(crate) const MEMBER: Token = (" ∈ ", " \\in ");
pub(crate) const NOT_MEMBER: Token = (" ∉ ", " \\notin ");
pub(crate) const OPEN_BRACE: Token = ("{", "\\{");
pub(crate) const SEMICOLON: Token = ("; ", ";\\allowbreak\\, ");
pub(crate) const SPACE: Token = (" ", "\\;\\allowbreak ");
pub(crate) const SUBSET: Token = (" ⊆ ", " \\subseteq ");
pub(crate) const THIN_SPACE: Token = (" ", "\\,");

#[derive(Default)]
pub(crate) struct Output {
    text: String,
    pub(crate) mentions: Vec<Mention>,
    pub(crate) elided: bool,
    options: Options,
    depth: usize,
    /// The length at which the phrase is full.
    end: usize,
    /// How many more of its parts may have a limit of their own.
    renewals: u32,
    /// How many enclosing constructs are spread over lines.
    broken: u32,
    /// The length of all earlier phrases.
    total: usize,
}

/// A place in the phrase, to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) bytes: usize,
    pub(crate) mentions: usize,
    elided: bool,
}

impl Output {
    pub(crate) fn start(&mut self, options: Options) {
        self.text.clear();
        self.mentions.clear();
        self.elided = false;
        self.options = options;
        if self.exhausted() {
            self.options.limit = options.limit.min(SHORT_LIMIT);
        }
        self.end = self.options.limit;
        self.renewals = 3;
    }

    /// Starts counting the limit from here.
    pub(crate) fn renew(&mut self) {
        if self.renewals > 0 {
            self.renewals -= 1;
            self.end = self.text.len().saturating_add(self.options.limit);
        }
    }

    pub(crate) fn finish(&mut self) -> String {
        self.total += self.text.len();
        self.text.clone()
    }

    pub(crate) fn exhausted(&self) -> bool {
        self.total > ALLOWANCE
    }

    pub(crate) fn is_latex(&self) -> bool {
        self.options.style == Style::Latex
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            bytes: self.text.len(),
            mentions: self.mentions.len(),
            elided: self.elided,
        }
    }

    /// Takes back what was written since `mark`. It still counts against the allowance.
    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.total += self.text.len() - mark.bytes;
        self.text.truncate(mark.bytes);
        self.mentions.truncate(mark.mentions);
        self.elided = mark.elided;
    }

    /// How many more bytes the phrase may have.
    pub(crate) fn room(&self) -> usize {
        self.end.saturating_sub(self.text.len())
    }

    /// Counts nodes that were looked at, but may never be written, against the allowance.
    pub(crate) fn charge(&mut self, nodes: usize) {
        self.total += nodes;
    }

    pub(crate) fn is_full(&self) -> bool {
        self.text.len() >= self.end
    }

    /// Whether there is room for more. If not, writes the ellipsis.
    pub(crate) fn has_room(&mut self) -> bool {
        // Going down the left of `f a b c` writes nothing, but every level must then be closed.
        let deepest = (self.options.limit / 4).clamp(MIN_DEPTH, MAX_DEPTH);
        let full = self.is_full() || self.depth >= deepest;
        if full {
            self.elide();
        }
        !full
    }

    pub(crate) fn elide(&mut self) {
        self.elided = true;
        // TeX reads lines of limited length, and there may be an ellipsis for each level.
        self.token((ELLIPSIS, "\\langle\\ldots\\rangle%\n{}"));
    }

    /// Enters a node if there is room for it.
    pub(crate) fn descend(&mut self) -> bool {
        let room = self.has_room();
        self.depth += usize::from(room);
        room
    }

    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Writes what is the same in both styles.
    pub(crate) fn raw(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub(crate) fn token(&mut self, (text, latex): Token) {
        self.raw(if self.is_latex() { latex } else { text });
    }

    /// Writes a keyword, with the spaces that surround it in `word`.
    pub(crate) fn keyword(&mut self, word: &str) {
        if self.is_latex() {
            let bare = word.trim();
            let spaced = word.replace(' ', SPACE.1);
            self.raw(&spaced.replacen(bare, &format!("\\mathsf{{{bare}}}"), 1));
        } else {
            self.raw(word);
        }
    }

    /// Writes the name of a variable, which must be safe as text.
    pub(crate) fn name(&mut self, name: &str) {
        self.word(name, "mathit");
    }

    /// Writes the name of something defined, which must be safe as text.
    pub(crate) fn upright(&mut self, name: &str) {
        self.word(name, "mathrm");
    }

    fn word(&mut self, name: &str, font: &str) {
        if self.is_latex() {
            self.raw(&escape::latex_name(name, font));
        } else {
            self.raw(name);
        }
    }

    /// Writes a label, as a string unless it is spelled as its place requires.
    pub(crate) fn label(&mut self, label: &str, is_valid: fn(&str) -> bool) {
        if self.is_full() {
            self.elide();
        } else if !is_valid(label) {
            self.string(label);
        } else if label.starts_with('\'') && self.is_latex() {
            self.raw(&escape::latex(label));
        } else {
            self.upright(label);
        }
    }

    pub(crate) fn string(&mut self, text: &str) {
        let bytes_per_character = if self.is_latex() { 32 } else { 1 };
        let cut = text
            .char_indices()
            .nth((self.room() / bytes_per_character).max(16));
        let literal = escape::quoted(cut.map_or(text, |(end, _)| &text[..end]));
        if self.is_latex() {
            self.raw(&escape::latex(&literal));
        } else {
            self.raw(&literal);
        }
        if cut.is_some() {
            self.elide();
        }
    }

    /// Records that what was written from `start` on is the name of `target`.
    pub(crate) fn mention(&mut self, start: usize, target: Named) {
        let bytes = start..self.text.len();
        self.mentions.push(Mention { bytes, target });
    }

    /// Starts spreading a construct over lines, if that was asked for at this depth.
    pub(crate) fn spread(&mut self) -> bool {
        let spread = self.broken < self.options.breaks;
        self.broken += u32::from(spread);
        spread
    }

    pub(crate) fn unspread(&mut self, spread: bool) {
        self.broken -= u32::from(spread);
    }

    /// Like [`spread`](Self::spread), for lines that hang from the first.
    pub(crate) fn open_lines(&mut self) -> bool {
        let spread = self.spread();
        if spread {
            self.token(("", "\\begin{array}[t]{@{}l@{}}"));
        }
        spread
    }

    /// Starts a line, `outdent` levels to the left of the innermost spread construct.
    pub(crate) fn line(&mut self, outdent: u32) {
        if self.is_latex() {
            self.raw("\\\\\n\\quad ");
        } else {
            self.raw("\n");
            for _ in outdent..self.broken.min(MAX_INDENT) {
                self.raw("  ");
            }
        }
    }

    pub(crate) fn close_lines(&mut self, spread: bool) {
        self.unspread(spread);
        if spread {
            self.token(("", "\\end{array}"));
        }
    }
}
