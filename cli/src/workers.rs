//! Starts the threads of a command.

use subcert_verifier::driver::console;

pub fn start(jobs: Option<u16>) {
    console::start_workers(jobs);
    #[cfg(target_os = "linux")]
    spread();
}

/// In a virtual machine, Linux often queues a new thread behind its parent for milliseconds, while
/// another core is idle. So each is let run at once, and moves itself.
#[cfg(target_os = "linux")]
fn spread() {
    let (parent, core) = (
        rayon::current_thread_index(),
        rustix::thread::sched_getcpu(),
    );
    rayon::spawn_broadcast(move |worker| {
        if Some(worker.index()) != parent {
            _ = leave(core);
        }
    });
    std::thread::yield_now();
}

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
        assert!(moved.is_ok() || allowed.count() == 1);
        assert!(sched_getaffinity(None).unwrap() == allowed);
    }
}
