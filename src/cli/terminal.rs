//! Standard error: reports and progress. Colour and progress appear only on a terminal.

use std::io::Write;
use std::time::{Duration, Instant};

use esox::Report;
use esox::internal::{Diagnostic, Source};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that is over sooner than this shows no progress.
const DELAY_BEFORE_PROGRESS: Duration = Duration::from_millis(400);
const BAR_LENGTH: u64 = 1000;

/// Shows errors, warnings and notes. One that quotes the source is followed by a blank line.
pub fn show(reports: &[Report]) {
    for report in reports {
        let gap = if report.position().is_some() { "\n" } else { "" };
        write(&format!("{}\n{gap}", report.coloured()));
    }
}

/// Shows a message that is about no place in a source.
pub fn tell(message: Diagnostic) {
    show(&[message.report(&Source::new("", ""))]);
}

/// Writes text as it is, but without its colours where those are not wanted.
pub fn write(text: &str) {
    // If standard error fails, there is nowhere left to say so.
    _ = anstream::stderr().write_all(text.as_bytes());
}

/// A line that tells what slow work is going on, and vanishes when it is dropped.
pub struct Progress {
    activity: String,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(activity: impl Into<String>) -> Self {
        Self { activity: activity.into(), started: Instant::now(), bar: None }
    }

    /// `share` is how much is done, from 0 to 1, where that is known.
    pub fn update(&mut self, share: Option<f64>) {
        if self.started.elapsed() < DELAY_BEFORE_PROGRESS {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let layout = match share {
                Some(_) => "{msg} [{bar:30}] {elapsed}",
                None => "{msg} {spinner} {elapsed}",
            };
            let style = ProgressStyle::with_template(layout).expect("the layout is well formed");
            ProgressBar::new(BAR_LENGTH)
                .with_style(style.progress_chars("=> ").tick_chars("-\\|/ "))
                .with_message(self.activity.clone())
                .with_elapsed(self.started.elapsed())
                .with_finish(ProgressFinish::AndClear)
        });
        match share {
            Some(share) => bar.set_position((share * BAR_LENGTH as f64) as u64),
            None => bar.tick(),
        }
    }
}
