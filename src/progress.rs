//! A progress bar on standard error: only on a terminal, and only once a run has lasted a while.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_AT_FIRST: Duration = Duration::from_millis(700);
const REDRAW: Duration = Duration::from_millis(200);

/// Counts finished pieces of work, from any thread. Dropping it clears the bar.
pub struct Progress(Option<Shown>);

struct Shown {
    bar: ProgressBar,
    stop: Sender<()>,
    painter: JoinHandle<()>,
}

impl Progress {
    /// Starts to count towards `total` of `things`, such as "programs".
    pub fn new(total: u64, things: &'static str) -> Self {
        Self(io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}, {elapsed}")
                .expect("the template is well formed");
            let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden());
            let bar = bar.with_style(style).with_message(things);
            let ((stop, stopped), painted) = (mpsc::channel(), bar.clone());
            let painter = thread::spawn(move || {
                let lasts = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if lasts(QUIET_AT_FIRST) {
                    painted.set_draw_target(ProgressDrawTarget::stderr());
                    while lasts(REDRAW) {
                        painted.tick();
                    }
                }
            });
            Shown { bar, stop, painter }
        }))
    }

    /// One more is done.
    pub fn advance(&self) {
        if let Some(shown) = &self.0 {
            shown.bar.inc(1);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Shown { bar, stop, painter }) = self.0.take() {
            drop(stop);
            painter.join().ok();
            bar.finish_and_clear();
        }
    }
}
