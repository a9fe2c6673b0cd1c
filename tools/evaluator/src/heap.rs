//! Values, in one array that is compacted in place.
//!
//! An object is a header, which holds its [`Kind`] and a number, and then pointers. Objects never
//! change and keep their order, so a pointer always leads to an earlier object.

use crate::Stop;
use crate::code::Code;
use crate::marks::{Marks, Places};

/// The most words that values may hold at once, and likewise the stack.
pub(crate) const LIMIT: usize = 1 << 27;

/// The array is collected before it has this many words. So it takes twice [`LIMIT`] at most, even
/// after one more object of as many fields as a source has tokens.
const LARGEST: usize = 2 * LIMIT - subcert_language::limits::TOKENS;

/// Small enough to stay in the processor's cache.
const SMALLEST: usize = 1 << 16;

/// The position of an object's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointer(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `{}`, which is only ever [`Heap::UNIT`].
    Unit,
    /// With its shape, and then its fields.
    Record,
    /// With its constructor, and then its payload.
    Variant,
    /// With its function, and then what that captures; as is the next.
    Closure,
    Fixpoint,
    /// With the address of its instruction.
    Abort,
}

const KIND_BITS: u32 = 3;
const KIND_MASK: u32 = (1 << KIND_BITS) - 1;

fn header(kind: Kind, number: u32) -> u32 {
    number << KIND_BITS | kind as u32
}

#[inline]
fn split(header: u32) -> (Kind, u32) {
    let kind = match header & KIND_MASK {
        0 => Kind::Unit,
        1 => Kind::Record,
        2 => Kind::Variant,
        3 => Kind::Closure,
        4 => Kind::Fixpoint,
        _ => Kind::Abort,
    };
    (kind, header >> KIND_BITS)
}

#[inline]
fn field_count(header: u32, code: &Code) -> usize {
    match split(header) {
        (Kind::Record, shape) => code.shapes[shape as usize].labels.len(),
        (Kind::Variant, _) => 1,
        (Kind::Closure | Kind::Fixpoint, function) => {
            code.functions[function as usize].captures.len()
        }
        (Kind::Unit | Kind::Abort, _) => 0,
    }
}

/// The pointers from outside the heap.
pub(crate) trait Roots {
    fn each(&mut self) -> impl Iterator<Item = &mut Pointer>;
}

#[derive(Debug)]
pub(crate) struct Heap {
    words: Vec<u32>,
    threshold: usize,
    /// The most live words: [`LIMIT`], but for tests.
    pub limit: usize,
}

impl Default for Heap {
    fn default() -> Self {
        Self::within(LIMIT)
    }
}

impl Heap {
    pub const UNIT: Pointer = Pointer(0);

    pub fn within(limit: usize) -> Self {
        Self {
            words: vec![header(Kind::Unit, 0)],
            threshold: SMALLEST,
            limit,
        }
    }

    #[inline]
    pub fn header(&self, object: Pointer) -> (Kind, u32) {
        split(self.words[object.0 as usize])
    }

    /// The number in an object's header, if it is of this kind.
    #[inline]
    pub fn number_if(&self, kind: Kind, object: Pointer) -> Option<u32> {
        let header = self.words[object.0 as usize];
        (header & KIND_MASK == kind as u32).then_some(header >> KIND_BITS)
    }

    #[inline]
    pub fn field(&self, object: Pointer, position: u32) -> Pointer {
        Pointer(self.words[object.0 as usize + 1 + position as usize])
    }

    /// Starts an object, whose fields must be added next.
    #[inline]
    pub fn start(&mut self, kind: Kind, number: u32) -> Pointer {
        self.words.push(header(kind, number));
        Pointer(self.words.len() as u32 - 1)
    }

    #[inline]
    pub fn add_field(&mut self, field: Pointer) {
        self.words.push(field.0);
    }

    #[inline]
    pub fn add_fields(&mut self, fields: &[Pointer]) {
        self.words.extend(fields.iter().map(|field| field.0));
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.threshold
    }

    /// Keeps only what the roots reach, and updates them. If that is too much, nothing moves.
    pub fn collect(&mut self, code: &Code, roots: &mut impl Roots) -> Result<(), Stop> {
        let (mut marks, mut root_count) = (Marks::new(self.words.len()), 0);
        marks.set(Self::UNIT.0 as usize);
        roots.each().for_each(|root| {
            marks.set(root.0 as usize);
            root_count += 1;
        });
        self.mark_all_reached(code, &mut marks);
        let places = Places::new(&marks);
        let live = places.count;
        if live > self.limit {
            self.threshold = 0;
            return Err(Stop::OutOfMemory);
        }
        roots.each().for_each(|root| root.0 = places.of(root.0));
        self.close_gaps(code, &marks, &places);
        // Room in proportion to the work just done keeps the cost per allocation constant.
        let room = (2 * live + root_count).clamp(SMALLEST, self.limit);
        self.threshold = (live + room).min(LARGEST);
        self.words.shrink_to(4 * self.threshold.next_power_of_two());
        Ok(())
    }

    /// Marks every word of the marked objects, and of all that they reach. Pointers lead down the
    /// array, so one pass from its end needs no stack.
    fn mark_all_reached(&self, code: &Code, marks: &mut Marks) {
        let mut end = self.words.len();
        while let Some(object) = marks.last_before(end) {
            for field in object + 1..object + 1 + field_count(self.words[object], code) {
                marks.set(field);
                marks.set(self.words[field] as usize);
            }
            end = object;
        }
    }

    fn close_gaps(&mut self, code: &Code, marks: &Marks, places: &Places) {
        let (mut from, mut to) = (places.first_gap, places.first_gap);
        while let Some(object) = marks.first_from(from) {
            let header = self.words[object];
            let size = 1 + field_count(header, code);
            self.words[to] = header;
            for field in 1..size {
                self.words[to + field] = places.of(self.words[object + field]);
            }
            (from, to) = (object + size, to + size);
        }
        self.words.truncate(to);
    }
}
