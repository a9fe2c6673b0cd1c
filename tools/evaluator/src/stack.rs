//! The frames of the pending calls, in one array that is never larger than its limit.

use crate::Stop;
use crate::code::{ARGUMENT, Address, FRAME_HEADER, RUNNING_FUNCTION};
use crate::heap::{Heap, Pointer};

/// Set in the two slots that say where a call returns. No pointer is so large.
const LINK: u32 = 1 << 31;

/// Where to go on when a call returns.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub next: Address,
    pub base: usize,
}

pub(crate) struct Stack {
    slots: Vec<Pointer>,
    limit: usize,
}

impl Stack {
    /// With the frame of a claim, which has no caller. `limit` counts words.
    pub fn new(limit: usize) -> Self {
        let mut slots = Vec::with_capacity(256);
        slots.resize(FRAME_HEADER as usize, Heap::UNIT);
        Self { slots, limit }
    }

    #[inline(always)]
    fn make_room(&mut self, slots: usize) -> Result<(), Stop> {
        if self.slots.capacity() - self.slots.len() < slots {
            self.grow(slots)?;
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, slots: usize) -> Result<(), Stop> {
        let used = self.slots.len();
        if used + slots > self.limit {
            return Err(Stop::OutOfMemory);
        }
        self.slots.reserve_exact(used.min(self.limit - used));
        Ok(())
    }

    #[inline]
    pub fn get(&self, base: usize, slot: u32) -> Pointer {
        self.slots[base + slot as usize]
    }

    #[inline(always)]
    pub fn push(&mut self, value: Pointer) -> Result<(), Stop> {
        self.make_room(1)?;
        self.slots.push(value);
        Ok(())
    }

    #[inline]
    pub fn top(&self) -> Pointer {
        self.slots[self.slots.len() - 1]
    }

    #[inline]
    pub fn set_top(&mut self, value: Pointer) {
        *self.slots.last_mut().expect("a frame is never empty") = value;
    }

    #[inline]
    pub fn pop(&mut self) -> Pointer {
        self.slots.pop().expect("only what was pushed is popped")
    }

    /// Gives the last `count` values to `take`, oldest first, and drops them.
    #[inline]
    pub fn pop_many(&mut self, count: usize, take: impl FnOnce(&[Pointer])) {
        let first = self.slots.len() - count;
        take(&self.slots[first..]);
        self.slots.truncate(first);
    }

    /// Starts a frame, and gives its base.
    #[inline(always)]
    pub fn enter(
        &mut self,
        function: Pointer,
        argument: Pointer,
        caller: Caller,
    ) -> Result<usize, Stop> {
        self.make_room(FRAME_HEADER as usize)?;
        let base = self.slots.len();
        let [next, outer] = [caller.next, caller.base as u32].map(|link| Pointer(link | LINK));
        self.slots.extend([function, argument, next, outer]);
        Ok(base)
    }

    /// Gives the frame at `base` to another call, which returns to the same caller.
    #[inline]
    pub fn reenter(&mut self, base: usize, function: Pointer, argument: Pointer) {
        self.slots.truncate(base + FRAME_HEADER as usize);
        self.slots[base + ARGUMENT as usize] = argument;
        self.slots[base + RUNNING_FUNCTION as usize] = function;
    }

    /// Drops the frame at `base`, unless it is that of the claim.
    #[inline]
    pub fn leave(&mut self, base: usize) -> Option<Caller> {
        if base == 0 {
            return None;
        }
        let link = |slot| self.get(base, slot).0 & !LINK;
        let caller = Caller {
            base: link(FRAME_HEADER - 1) as usize,
            next: link(FRAME_HEADER - 2),
        };
        self.slots.truncate(base);
        Some(caller)
    }

    /// The values in all the frames.
    pub fn values(&mut self) -> impl Iterator<Item = &mut Pointer> {
        self.slots.iter_mut().filter(|slot| slot.0 & LINK == 0)
    }
}
