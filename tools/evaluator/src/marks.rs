//! Which words of the heap are live, and so where each goes when the gaps are closed.

const CHUNK: usize = u64::BITS as usize;

/// A bit for each word, and one past the last that is never set.
pub(crate) struct Marks(Vec<u64>);

impl Marks {
    pub fn new(words: usize) -> Self {
        Self(vec![0; words / CHUNK + 1])
    }

    #[inline]
    pub fn set(&mut self, word: usize) {
        self.0[word / CHUNK] |= 1 << (word % CHUNK);
    }

    /// The last marked word before `end`.
    #[inline]
    pub fn last_before(&self, end: usize) -> Option<usize> {
        let mut chunk = end / CHUNK;
        let mut bits = self.0[chunk] & below(end);
        while bits == 0 {
            chunk = chunk.checked_sub(1)?;
            bits = self.0[chunk];
        }
        Some(chunk * CHUNK + bits.ilog2() as usize)
    }

    /// The first marked word from `start` on.
    #[inline]
    pub fn first_from(&self, start: usize) -> Option<usize> {
        let mut chunk = start / CHUNK;
        let mut bits = self.0[chunk] & !below(start);
        while bits == 0 {
            chunk += 1;
            bits = *self.0.get(chunk)?;
        }
        Some(chunk * CHUNK + bits.trailing_zeros() as usize)
    }
}

/// The bits of the words before this one, in its chunk.
#[inline]
fn below(word: usize) -> u64 {
    (1 << (word % CHUNK)) - 1
}

/// The new place of each marked word.
pub(crate) struct Places<'a> {
    marks: &'a Marks,
    /// For each chunk, the number of marked words before it.
    before: Vec<u32>,
    /// The words before this one are all marked, and stay where they are.
    pub first_gap: usize,
    pub count: usize,
}

impl<'a> Places<'a> {
    pub fn new(marks: &'a Marks) -> Self {
        let mut count = 0;
        let before = marks.0.iter().map(|bits| {
            count += bits.count_ones();
            count - bits.count_ones()
        });
        let full = marks.0.iter().take_while(|&&bits| bits == u64::MAX).count();
        Self {
            marks,
            before: before.collect(),
            first_gap: full * CHUNK + marks.0[full].trailing_ones() as usize,
            count: count as usize,
        }
    }

    #[inline]
    pub fn of(&self, word: u32) -> u32 {
        let at = word as usize;
        if at < self.first_gap {
            return word;
        }
        self.before[at / CHUNK] + (self.marks.0[at / CHUNK] & below(at)).count_ones()
    }
}
