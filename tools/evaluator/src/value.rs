//! Looking at the result of an evaluation.

use std::fmt;

use rustc_hash::FxHashMap;
use subcert_language::{Program, Span, Symbol};

use crate::Evaluator;
use crate::heap::{Heap, Kind, Pointer};

/// How numbers and lists of characters are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Constructors,
    /// `Neg 3` is −4 if the program has the library's integers.
    Literals {
        has_integers: bool,
    },
}

/// The result of an evaluation.
///
/// `abort` is a value like any other until something takes it apart, so an evaluation may meet
/// one and still end.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    evaluator: &'a Evaluator,
    program: &'a Program,
    root: Pointer,
    first_abort: Option<Span>,
}

/// What is left to write.
enum Piece<'a> {
    Text(&'a str),
    Value(Pointer),
    /// A constructor's payload, which may need parentheses.
    Payload(Pointer),
    /// The rest of a list, after an element.
    Elements(Pointer),
    /// The fields of a record, from this position on.
    Fields {
        record: Pointer,
        from: u32,
        tuple: bool,
    },
}

impl<'a> Value<'a> {
    pub(crate) fn new(
        evaluator: &'a Evaluator,
        program: &'a Program,
        root: Pointer,
        first_abort: Option<Span>,
    ) -> Self {
        Self {
            evaluator,
            program,
            root,
            first_abort,
        }
    }

    /// The first `abort` that this evaluation met, even if it was then thrown away.
    pub fn abort_met(&self) -> Option<Span> {
        self.first_abort
    }

    /// The first `abort` that the value is or holds, outside its functions.
    pub fn abort_inside(&self) -> Option<Span> {
        let Evaluator { heap, code, .. } = self.evaluator;
        if !code.has_abort {
            return None;
        }
        // A bit for each record met, since an entry for each would be larger than the records.
        let (mut pending, mut seen) = (vec![self.root], FxHashMap::<u32, u64>::default());
        let mut is_new = |Pointer(at)| {
            let (bits, bit) = (
                seen.entry(at / u64::BITS).or_default(),
                1 << (at % u64::BITS),
            );
            std::mem::replace(bits, *bits | bit) & bit == 0
        };
        while let Some(value) = pending.pop() {
            let fields = match heap.header(value) {
                (Kind::Abort, at) => return Some(self.program.span(code.terms[at as usize])),
                (Kind::Variant, _) => {
                    pending.extend(heap.variant(value).map(|(_, payload)| payload));
                    0
                }
                (Kind::Record, shape) if is_new(value) => code.shapes[shape as usize].labels.len(),
                _ => 0,
            };
            pending.extend(
                (0..fields as u32)
                    .rev()
                    .map(|position| heap.field(value, position)),
            );
        }
        None
    }

    /// The value as SubML, with `<fun>` for a function and `<fix>` for a fixpoint that is not
    /// unfolded. Once `limit` bytes are written, `…` stands for the rest.
    ///
    /// A number is written `S (S …)`, unless it is 2³⁰ or more.
    pub fn show(&self, limit: usize) -> String {
        self.write(limit, Style::Constructors)
    }

    /// The same, with `2` for `S (S Z)` and `"ab"` for `['a', 'b']`. In a program that has read
    /// `std/int.typ`, `Neg 3` is `-4`.
    pub fn show_with_numerals(&self, limit: usize) -> String {
        let mut files = self.program.sources().files();
        let has_integers = files.any(|file| file.name() == "<library>/std/int.typ");
        self.write(limit, Style::Literals { has_integers })
    }

    fn write(&self, limit: usize, style: Style) -> String {
        let mut text = String::new();
        let mut pending = vec![Piece::Value(self.root)];
        while let Some(piece) = pending.pop() {
            if text.len() >= limit {
                text.push('…');
                break;
            }
            if let Piece::Value(value) | Piece::Payload(value) = piece
                && let Some(mut literal) = self.literal(value, style, limit)
            {
                if matches!(piece, Piece::Payload(_)) && literal.starts_with('-') {
                    literal = format!("({literal})");
                }
                if literal.len() > limit {
                    text.extend(literal.chars().take(limit - text.len()).chain(['…']));
                    break;
                }
                text.push_str(&literal);
                continue;
            }
            let start = pending.len();
            match piece {
                // A label may be far longer than the limit.
                Piece::Text(piece) if piece.len() > limit => {
                    let room = limit - text.len();
                    text.extend(piece.chars().take(room).chain(['…']));
                    break;
                }
                Piece::Text(piece) => text.push_str(piece),
                Piece::Value(value) => self.expand(value, false, limit, &mut pending),
                Piece::Payload(value) => self.expand(value, true, limit, &mut pending),
                Piece::Elements(list) => match self.cell(list) {
                    Some((head, tail)) => {
                        pending.extend([
                            Piece::Text(", "),
                            Piece::Value(head),
                            Piece::Elements(tail),
                        ]);
                    }
                    None => text.push(']'),
                },
                Piece::Fields {
                    record,
                    from,
                    tuple,
                } => self.fields(record, from, tuple, &mut pending),
            }
            pending[start..].reverse();
        }
        text
    }

    /// A numeral, a character or a string, if the value is to be written as one.
    fn literal(&self, value: Pointer, style: Style, limit: usize) -> Option<String> {
        let number = self.evaluator.heap.natural(value);
        let Style::Literals { has_integers } = style else {
            return number
                .filter(|_| value.as_small().is_none())
                .map(|it| it.to_string());
        };
        if has_integers && let Some(("Neg", below)) = self.variant(value) {
            return Some(format!("-{}", self.evaluator.heap.natural(below)? + 1_u8));
        }
        let character = || Some(format!("'{}'", escaped(self.character(value)?, '\'')));
        (number.map(|it| it.to_string()))
            .or_else(character)
            .or_else(|| self.string(value, limit))
    }

    /// A list of one character or more, up to somewhere past `limit` bytes.
    fn string(&self, mut list: Pointer, limit: usize) -> Option<String> {
        self.cell(list)?;
        let mut text = String::from('"');
        while text.len() <= limit && self.variant(list) != Some(("Nil", Heap::UNIT)) {
            let (head, tail) = self.cell(list)?;
            text += &escaped(self.character(head)?, '"');
            list = tail;
        }
        Some(text + "\"")
    }

    /// The character that a value is, if a literal gives that very value and shows plainly.
    fn character(&self, value: Pointer) -> Option<char> {
        match self.variant(value)? {
            ("Unicode", code) => char::from_u32(code.as_small()? as u32)
                .filter(|it| !it.is_ascii() && it.escape_debug().len() == 1),
            ("'\\n'", Heap::UNIT) => Some('\n'),
            ("'\\t'", Heap::UNIT) => Some('\t'),
            (label, Heap::UNIT) => label.strip_prefix('\'')?.chars().nth_back(1),
            _ => None,
        }
    }

    /// Adds the pieces of a value, first to last.
    fn expand(&self, value: Pointer, as_payload: bool, limit: usize, pieces: &mut Vec<Piece<'a>>) {
        if let Some((head, tail)) = self.cell(value).filter(|_| self.is_list(value, limit)) {
            return pieces.extend([Piece::Text("["), Piece::Value(head), Piece::Elements(tail)]);
        }
        match self.variant(value) {
            Some(("Nil", Heap::UNIT)) => return pieces.push(Piece::Text("[]")),
            Some((name, Heap::UNIT)) => return pieces.push(Piece::Text(name)),
            Some(_) if as_payload => {
                return pieces.extend([Piece::Text("("), Piece::Value(value), Piece::Text(")")]);
            }
            Some((name, payload)) => {
                return pieces.extend([
                    Piece::Text(name),
                    Piece::Text(" "),
                    Piece::Payload(payload),
                ]);
            }
            None => {}
        }
        pieces.push(match self.evaluator.heap.header(value).0 {
            Kind::Record => {
                let mut numbered = self.labels(value).zip(1..);
                let tuple = numbered.all(|(label, n)| label == u32::to_string(&n));
                Piece::Fields {
                    record: value,
                    from: 0,
                    tuple: tuple && self.labels(value).len() > 1,
                }
            }
            Kind::Closure => Piece::Text("<fun>"),
            Kind::Fixpoint => Piece::Text("<fix>"),
            Kind::Abort => Piece::Text("abort"),
            _ => Piece::Text("{}"),
        });
    }

    fn fields(&self, record: Pointer, from: u32, tuple: bool, pieces: &mut Vec<Piece<'a>>) {
        let [open, separator, close] = if tuple {
            ["(", ", ", ")"]
        } else {
            ["{", "; ", "}"]
        };
        let Some(&label) = self.symbols(record).get(from as usize) else {
            return pieces.push(Piece::Text(close));
        };
        pieces.push(Piece::Text(if from == 0 { open } else { separator }));
        if !tuple {
            pieces.extend([Piece::Text(self.program.text(label)), Piece::Text(" = ")]);
        }
        pieces.push(Piece::Value(self.evaluator.heap.field(record, from)));
        pieces.push(Piece::Fields {
            record,
            from: from + 1,
            tuple,
        });
    }

    /// The labels of a record, and none for another value.
    fn symbols(&self, value: Pointer) -> &'a [Symbol] {
        match self.evaluator.heap.header(value) {
            (Kind::Record, shape) => &self.evaluator.code.shapes[shape as usize].labels,
            _ => &[],
        }
    }

    fn labels(&self, value: Pointer) -> impl ExactSizeIterator<Item = &'a str> {
        self.symbols(value)
            .iter()
            .map(|&label| self.program.text(label))
    }

    fn variant(&self, value: Pointer) -> Option<(&'a str, Pointer)> {
        match value.as_small() {
            Some(0) => Some(("Z", Heap::UNIT)),
            Some(number) => Some(("S", Pointer::small(number - 1)?)),
            None => {
                let (name, payload) = self.evaluator.heap.variant(value)?;
                Some((self.program.text_at(name as usize), payload))
            }
        }
    }

    /// The two sides of `head :: tail`.
    fn cell(&self, value: Pointer) -> Option<(Pointer, Pointer)> {
        let ("Cons", cell) = self.variant(value)? else {
            return None;
        };
        let field = |position| self.evaluator.heap.field(cell, position);
        let mut labels = self.labels(cell);
        match [labels.next(), labels.next(), labels.next()] {
            [Some("hd"), Some("tl"), None] => Some((field(0), field(1))),
            [Some("tl"), Some("hd"), None] => Some((field(1), field(0))),
            _ => None,
        }
    }

    /// Whether the cells end in `[]`, or go on beyond what will be shown.
    fn is_list(&self, mut value: Pointer, limit: usize) -> bool {
        for _ in 0..limit {
            match self.cell(value) {
                Some((_, tail)) => value = tail,
                None => return self.variant(value) == Some(("Nil", Heap::UNIT)),
            }
        }
        true
    }
}

/// A character as it is written between two of `quote`.
fn escaped(character: char, quote: char) -> String {
    match character {
        '\n' | '\t' | '\\' => character.escape_default().collect(),
        _ if character == quote => format!("\\{quote}"),
        _ => character.into(),
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.show(200))
    }
}
