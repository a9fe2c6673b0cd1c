//! The memory of a process. If the system gives no more, there is a message and the status of a
//! limit.

#![allow(unsafe_code, reason = "only an allocator can see an allocation fail")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::panic::Location;
use std::{process, ptr};

use crate::Status;

/// A block of this size comes from the system, which grows it without a copy and takes it back at
/// once. Otherwise a table that doubles would take up to three times its size.
const LARGE: usize = 32 << 20;

const ADVICE: &str =
    "  = note: this is a limit of the machine or of `ulimit`, and no verdict on the input
  = help: allow more memory, lower `--jobs`, or split the input into smaller files
";

/// Ends the process if a panic at `place` is for want of a stack. The code that maps stacks, in
/// `stacker` and in the standard library, panics for no other reason.
pub(super) fn exit_if_out_of_stack(place: &Location) {
    if place.file().contains("stacker-") || place.file().ends_with("stack_overflow.rs") {
        exit("error: out of memory: the system's limit leaves no room for the stack\n");
    }
}

/// Allocates nothing. It keeps standard error locked, so only one thread is heard.
#[cold]
fn exit(title: &str) -> ! {
    let mut stream = io::stderr().lock();
    let _ = [title, ADVICE].map(|text| stream.write_all(text.as_bytes()));
    process::exit(Status::Invalid as i32)
}

#[inline(always)]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        exit("error: out of memory: the system's limit was reached\n");
    }
    block
}

/// The allocator of a binary, over the one for its small blocks. Where an allocation fails, Rust
/// would abort.
pub struct Allocator<Small>(pub Small);

// SAFETY: a block's size decides which of two allocators owns it, and every call about a block
// gives its size. Each call is passed on unchanged, but for a move between the two. Nothing unwinds.
unsafe impl<Small: GlobalAlloc> GlobalAlloc for Allocator<Small> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(match layout.size() {
            ..LARGE => unsafe { self.0.alloc(layout) },
            _ => unsafe { System.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(match layout.size() {
            ..LARGE => unsafe { self.0.alloc_zeroed(layout) },
            _ => unsafe { System.alloc_zeroed(layout) },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match layout.size() {
            ..LARGE => unsafe { self.0.dealloc(block, layout) },
            _ => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(match (layout.size(), size) {
            (..LARGE, ..LARGE) => unsafe { self.0.realloc(block, layout, size) },
            (LARGE.., LARGE..) => unsafe { System.realloc(block, layout, size) },
            // SAFETY: the caller vouches for the new layout, and two live blocks do not overlap.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                self.dealloc(block, layout);
                moved
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;

    /// Counts the bytes that it has given out.
    #[derive(Default)]
    struct Counting(AtomicUsize);

    unsafe impl GlobalAlloc for Counting {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            self.0.fetch_add(layout.size(), Relaxed);
            unsafe { System.alloc(layout) }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            self.0.fetch_sub(layout.size(), Relaxed);
            unsafe { System.dealloc(block, layout) }
        }
    }

    #[test]
    fn a_block_keeps_its_bytes_and_goes_back_to_its_owner() {
        let allocator = Allocator(Counting::default());
        let mut layout = Layout::new::<u64>();
        unsafe {
            let mut block = allocator.alloc_zeroed(layout);
            block.cast::<u64>().write(0x0123_4567_89AB_CDEF);
            for (size, small) in [(64, 64), (LARGE, 0), (2 * LARGE, 0), (16, 16)] {
                block = allocator.realloc(block, layout, size);
                layout = Layout::from_size_align(size, layout.align()).unwrap();
                assert_eq!(block.cast::<u64>().read(), 0x0123_4567_89AB_CDEF);
                assert_eq!(allocator.0.0.load(Relaxed), small);
            }
            allocator.dealloc(block, layout);
        }
        assert_eq!(allocator.0.0.load(Relaxed), 0);
    }
}
