//! Looking at the result of an evaluation.

use std::fmt;

use rustc_hash::FxHashMap;
use subcert_language::{Program, Span, Symbol};

use crate::Evaluator;
use crate::heap::{Heap, Kind, Pointer};

/// More than the largest number that fits in memory. A value may hold that one many times.
const COUNTING_STEPS: usize = crate::heap::LIMIT;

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
                (Kind::Variant, _) => 1,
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
    pub fn show(&self, limit: usize) -> String {
        self.write(limit, 0)
    }

    /// The same, with `2` for `S (S Z)`.
    pub fn show_with_numerals(&self, limit: usize) -> String {
        self.write(limit, COUNTING_STEPS)
    }

    /// Numbers are shown as numerals until `counting` constructors have been counted.
    fn write(&self, limit: usize, mut counting: usize) -> String {
        let mut text = String::new();
        let mut pending = vec![Piece::Value(self.root)];
        while let Some(piece) = pending.pop() {
            if text.len() >= limit {
                text.push('…');
                break;
            }
            if let Piece::Value(value) | Piece::Payload(value) = piece
                && let Some(number) = self.count(value, &mut counting)
            {
                text.push_str(&number.to_string());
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

    /// The number that a value is in unary, if it is one and there are enough `steps` left.
    fn count(&self, mut value: Pointer, steps: &mut usize) -> Option<usize> {
        for number in 0..*steps {
            *steps -= 1;
            match self.variant(value)? {
                ("Z", Heap::UNIT) => return Some(number),
                ("S", less) => value = less,
                _ => break,
            }
        }
        None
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
        let Evaluator { heap, code, .. } = self.evaluator;
        let (Kind::Variant, name) = heap.header(value) else {
            return None;
        };
        Some((
            self.program.text(code.constructors[&name]),
            heap.field(value, 0),
        ))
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

impl fmt::Debug for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.show(200))
    }
}
