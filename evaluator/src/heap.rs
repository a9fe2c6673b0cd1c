//! Values, in one array that a copying collector compacts.
//!
//! An object is a header, which holds its [`Kind`] and a number, and then pointers.

use crate::Stop;
use crate::code::Code;

/// The most words that values may hold at once, and likewise the stack.
pub(crate) const LIMIT: usize = 1 << 27;

/// Small enough to stay in the processor's cache.
const SMALLEST: usize = 1 << 16;

/// The position of an object's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointer(u32);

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
    /// During a collection: with the position of its copy.
    Moved,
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
        _ => Kind::Moved,
    };
    (kind, header >> KIND_BITS)
}

fn field_count(header: u32, code: &Code) -> usize {
    match split(header) {
        (Kind::Record, shape) => code.shapes[shape as usize].labels.len(),
        (Kind::Variant, _) => 1,
        (Kind::Closure | Kind::Fixpoint, function) => {
            code.functions[function as usize].captures.len()
        }
        (Kind::Unit | Kind::Abort | Kind::Moved, _) => 0,
    }
}

#[derive(Debug)]
pub(crate) struct Heap {
    words: Vec<u32>,
    /// The other half, kept so that its pages need not be asked for again.
    spare: Vec<u32>,
    threshold: usize,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            words: vec![header(Kind::Unit, 0)],
            spare: Vec::new(),
            threshold: SMALLEST,
        }
    }
}

impl Heap {
    pub const UNIT: Pointer = Pointer(0);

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
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.threshold
    }

    /// Keeps only what the roots reach, and updates them.
    pub fn collect<'a>(
        &mut self,
        code: &Code,
        roots: impl Iterator<Item = &'a mut Pointer>,
    ) -> Result<(), Stop> {
        std::mem::swap(&mut self.words, &mut self.spare);
        self.words.clear();
        self.copy(Self::UNIT.0, code);
        let mut root_count = 0;
        for root in roots {
            root.0 = self.copy(root.0, code);
            root_count += 1;
        }
        let mut scanned = 0;
        while let Some(&header) = self.words.get(scanned) {
            let fields = scanned + 1..scanned + 1 + field_count(header, code);
            scanned = fields.end;
            for field in fields {
                self.words[field] = self.copy(self.words[field], code);
            }
        }
        // Room in proportion to the work just done keeps the cost per allocation constant.
        let live = self.words.len();
        self.threshold = live + (2 * live + root_count).clamp(SMALLEST, LIMIT);
        if live > LIMIT {
            self.threshold = 0;
            return Err(Stop::OutOfMemory);
        }
        Ok(())
    }

    /// Moves one object out of the spare half. Its fields still point into that half.
    fn copy(&mut self, from: u32, code: &Code) -> u32 {
        let from = from as usize;
        if let (Kind::Moved, copy) = split(self.spare[from]) {
            return copy;
        }
        let copy = self.words.len() as u32;
        let last = from + field_count(self.spare[from], code);
        self.words.extend_from_slice(&self.spare[from..=last]);
        self.spare[from] = header(Kind::Moved, copy);
        copy
    }
}
