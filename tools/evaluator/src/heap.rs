//! Values, in one array that is compacted in place.
//!
//! An object is a header, which holds its [`Kind`] and a number, and then pointers. Objects never
//! change and keep their order, so a pointer always leads to an earlier object.
//!
//! A chain of `S` over `Z {}` is always held as one number. A small number, and any other
//! constructor of `{}`, is no object: it is held in the pointer.

use num_bigint::BigUint;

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

/// The most bits in a number. Dividing or printing one so long takes seconds, and cannot be interrupted.
pub(crate) const NUMBER_BITS: u64 = 1 << 22;

/// The position of an object's header, or a value that needs no object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointer(pub u32);

impl Pointer {
    /// The tags of what is no position. Both are above [`LARGEST`].
    const BARE: u32 = 1 << 29;
    const SMALL: u32 = 1 << 30;

    pub const ZERO: Self = Self(Self::SMALL);
    pub const ONE: Self = Self(Self::SMALL | 1);

    /// A constructor other than `Z`, applied to `{}`.
    #[inline]
    pub fn bare(constructor: u32) -> Self {
        Self(Self::BARE | constructor)
    }

    /// A number, if it is small enough to need no object.
    #[inline]
    pub fn small(number: u64) -> Option<Self> {
        (number < Self::SMALL.into()).then_some(Self(Self::SMALL | number as u32))
    }

    #[inline]
    pub fn as_small(self) -> Option<u64> {
        self.0.checked_sub(Self::SMALL).map(u64::from)
    }

    /// The converse of [`Self::bare`].
    #[inline]
    pub fn as_bare(self) -> Option<u32> {
        ((Self::BARE..Self::SMALL).contains(&self.0)).then_some(self.0 & !Self::BARE)
    }

    #[inline]
    fn is_object(self) -> bool {
        self.0 < Self::BARE
    }
}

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
    /// With the count of its digits in base 2³², and then those, least significant first.
    Natural,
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
        5 => Kind::Abort,
        _ => Kind::Natural,
    };
    (kind, header >> KIND_BITS)
}

/// How many words follow a header, and whether they are pointers.
#[inline]
fn contents(header: u32, code: &Code) -> (usize, bool) {
    match split(header) {
        (Kind::Record, shape) => (code.shapes[shape as usize].labels.len(), true),
        (Kind::Variant, _) => (1, true),
        (Kind::Closure | Kind::Fixpoint, function) => {
            (code.functions[function as usize].captures.len(), true)
        }
        (Kind::Natural, digits) => (digits as usize, false),
        (Kind::Unit | Kind::Abort, _) => (0, false),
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

    /// The header of an object, or the one that a value would have as an object.
    #[inline]
    pub fn header(&self, value: Pointer) -> (Kind, u32) {
        match self.words.get(value.0 as usize) {
            Some(&header) => split(header),
            None if value.as_small().is_some() => (Kind::Natural, 0),
            None => (Kind::Variant, value.0 & !Pointer::BARE),
        }
    }

    /// The number in a header, if the value is an object of this kind.
    #[inline]
    pub fn number_if(&self, kind: Kind, value: Pointer) -> Option<u32> {
        let header = *self.words.get(value.0 as usize)?;
        (header & KIND_MASK == kind as u32).then_some(header >> KIND_BITS)
    }

    /// The constructor and payload of a variant that is no number.
    #[inline]
    pub fn variant(&self, value: Pointer) -> Option<(u32, Pointer)> {
        match self.number_if(Kind::Variant, value) {
            Some(constructor) => Some((constructor, self.field(value, 0))),
            None => value.as_bare().zip(Some(Self::UNIT)),
        }
    }

    pub fn is_natural(&self, value: Pointer) -> bool {
        self.header(value).0 == Kind::Natural
    }

    pub fn natural(&self, value: Pointer) -> Option<BigUint> {
        value.as_small().map(BigUint::from).or_else(|| {
            let count = self.number_if(Kind::Natural, value)? as usize;
            Some(BigUint::from_slice(
                &self.words[value.0 as usize + 1..][..count],
            ))
        })
    }

    pub fn add_natural(&mut self, number: &BigUint) -> Result<Pointer, Stop> {
        if let Some(small) = u64::try_from(number).ok().and_then(Pointer::small) {
            return Ok(small);
        } else if number.bits() > NUMBER_BITS {
            return Err(Stop::NumberTooLarge);
        }
        let digits = number.iter_u32_digits();
        let object = self.start(Kind::Natural, digits.len() as u32);
        self.words.extend(digits);
        Ok(object)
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
            mark(&mut marks, *root);
            root_count += 1;
        });
        self.mark_all_reached(code, &mut marks);
        let places = Places::new(&marks);
        let live = places.count;
        if live > self.limit {
            self.threshold = 0;
            return Err(Stop::OutOfMemory);
        }
        roots.each().for_each(|root| *root = moved(&places, *root));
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
            let (count, are_pointers) = contents(self.words[object], code);
            for field in object + 1..object + 1 + count {
                marks.set(field);
                if are_pointers {
                    mark(marks, Pointer(self.words[field]));
                }
            }
            end = object;
        }
    }

    fn close_gaps(&mut self, code: &Code, marks: &Marks, places: &Places) {
        let (mut from, mut to) = (places.first_gap, places.first_gap);
        while let Some(object) = marks.first_from(from) {
            let header = self.words[object];
            let (count, are_pointers) = contents(header, code);
            let size = 1 + count;
            self.words[to] = header;
            for field in 1..size {
                let word = self.words[object + field];
                self.words[to + field] = match are_pointers {
                    true => moved(places, Pointer(word)).0,
                    false => word,
                };
            }
            (from, to) = (object + size, to + size);
        }
        self.words.truncate(to);
    }
}

#[inline]
fn mark(marks: &mut Marks, value: Pointer) {
    if value.is_object() {
        marks.set(value.0 as usize);
    }
}

#[inline]
fn moved(places: &Places, value: Pointer) -> Pointer {
    match value.is_object() {
        true => Pointer(places.of(value.0)),
        false => value,
    }
}
