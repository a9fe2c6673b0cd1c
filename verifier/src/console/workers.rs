//! The threads of a process.

use std::thread;

/// As much as the main thread usually has. Only the part in use takes memory.
pub(super) const WORKER_STACK: usize = 8 << 20;

/// Makes the calling thread one of `jobs` rayon workers, by default one per core. The others
/// start in the background, so small work is over before it could have waited for them.
pub fn start_workers(jobs: Option<u16>) {
    let mut waiting = Vec::new();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, usize::from))
        .use_current_thread()
        .spawn_handler(|worker| {
            waiting.push(worker);
            Ok(())
        })
        .build();
    // The pool lasts as long as the process.
    std::mem::forget(pool);
    if let Some(first) = waiting.pop() {
        spawn_elsewhere(move || {
            for worker in waiting {
                spawn(|| worker.run());
            }
            first.run();
        });
    }
}

/// If the system refuses a thread, the others do its share.
fn spawn(work: impl FnOnce() + Send + 'static) {
    drop(thread::Builder::new().stack_size(WORKER_STACK).spawn(work));
}

/// In a virtual machine, Linux often queues a new thread behind its parent, and leaves it there for
/// milliseconds while another core is idle. So the thread is let run, and moves itself.
#[cfg(target_os = "linux")]
fn spawn_elsewhere(work: impl FnOnce() + Send + 'static) {
    let parent = rustix::thread::sched_getcpu();
    spawn(move || {
        let _ = leave(parent);
        work();
    });
    thread::yield_now();
}

#[cfg(not(target_os = "linux"))]
use spawn as spawn_elsewhere;

/// Moves the calling thread off this core. It is then as free to move again as it was.
#[cfg(target_os = "linux")]
fn leave(core: usize) -> rustix::io::Result<()> {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    if core != sched_getcpu() || core >= CpuSet::MAX_CPU {
        return Ok(());
    }
    let allowed = sched_getaffinity(None)?;
    let mut others = allowed;
    others.unset(core);
    sched_setaffinity(None, &others)?;
    sched_setaffinity(None, &allowed)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::thread::{sched_getaffinity, sched_getcpu};

    #[test]
    fn a_thread_that_has_moved_may_run_where_it_could_before() {
        let allowed = sched_getaffinity(None).unwrap();
        let moved = super::leave(sched_getcpu());
        assert_eq!(moved.is_ok(), allowed.count() > 1);
        assert!(sched_getaffinity(None).unwrap() == allowed);
    }
}
