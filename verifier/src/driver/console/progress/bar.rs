//! Draws the bar.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Progress;

const DELAY: Duration = Duration::from_millis(300);
const FRAME: Duration = Duration::from_millis(100);

/// Does `work` under a bar such as "proving [==>  ] 3/10 files", which is erased afterwards.
pub fn with_progress<T>(action: &str, unit: &str, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return work(progress);
    }
    thread::scope(|scope| {
        // Dropping the sender, even in a panic, ends the drawing.
        let (_working, finished) = mpsc::channel::<()>();
        // If the system refuses a thread, there is no bar.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let lasts = |time| finished.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !lasts(DELAY) {
                return;
            }
            let template = format!("{action} [{{bar:30}}] {{pos}}/{{len}} {unit}, {{elapsed}}");
            let style =
                ProgressStyle::with_template(&template).expect("the template is well formed");
            let bar = ProgressBar::new(0).with_style(style.progress_chars("=> "));
            while lasts(FRAME) {
                bar.update(|state| {
                    state.set_len(progress.total.load(Relaxed).max(1) as u64);
                    state.set_pos(progress.done.load(Relaxed) as u64);
                });
            }
            bar.finish_and_clear();
        });
        work(progress)
    })
}
