//! Which headers have been met in one run, and which of them have a [`Head`].

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use subcert_syntax::Program;

use super::head::Head;

/// The nodes of all the heads, with their spares: about 200 MB, with their steps.
const MOST_NODES: usize = 1 << 21;

#[derive(Default)]
pub struct Heads(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    /// By the address of a header, which is kept so that the address stays its own: how its next
    /// meeting will go.
    by_header: FxHashMap<usize, (Arc<Program>, Meeting)>,
    nodes: usize,
}

#[derive(Clone)]
pub enum Meeting {
    /// The source has to go through its header.
    Headless,
    /// The second one. The caller is to [settle](Heads::settle) it.
    Again,
    Ready(Arc<Head>),
}

impl Heads {
    pub fn meet(&self, header: &Arc<Program>) -> Meeting {
        let Kept { by_header, nodes } = &mut *self.lock();
        let address = Arc::as_ptr(header).addr();
        match by_header.get_mut(&address).map(|entry| &mut entry.1) {
            None => {
                by_header.insert(address, (Arc::clone(header), Meeting::Again));
                Meeting::Headless
            }
            Some(Meeting::Again) if *nodes > MOST_NODES => Meeting::Headless,
            Some(next @ Meeting::Again) => std::mem::replace(next, Meeting::Headless),
            Some(next) => next.clone(),
        }
    }

    pub fn settle(&self, header: &Arc<Program>, head: Arc<Head>) {
        let Kept { by_header, nodes } = &mut *self.lock();
        *nodes += head.most_nodes();
        let entry = (Arc::clone(header), Meeting::Ready(head));
        by_header.insert(Arc::as_ptr(header).addr(), entry);
    }

    fn lock(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
