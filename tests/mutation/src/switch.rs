//! Added to the crate under test. `MUTANT` chooses the mutant that is on, and each one that a test
//! reaches is noted in the file `MUTANTS_REACHED`.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static CHOSEN: LazyLock<Option<usize>> =
    LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
static REACHED: [AtomicBool; 1 << 16] = [const { AtomicBool::new(false) }; 1 << 16];

pub fn is_on(mutant: usize) -> bool {
    if CHOSEN.is_none()
        && !REACHED[mutant].swap(true, Relaxed)
        && let Some(path) = std::env::var_os("MUTANTS_REACHED")
    {
        let mut file = std::fs::File::options().append(true).open(path).unwrap();
        file.write_all(format!("{mutant}\n").as_bytes()).unwrap();
    }
    *CHOSEN == Some(mutant)
}
