//! Standard output, messages and the progress bar. None of them panics when its stream is closed or full.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::error::{Error, ErrorKind};

/// Why a command stopped early.
pub(super) enum Failure {
    Error(Error),
    /// The reader of standard output has closed it.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Buffered standard output.
pub(super) struct Stdout(BufWriter<StdoutLock<'static>>);

impl Stdout {
    pub(super) fn new() -> Self {
        Self(BufWriter::with_capacity(1 << 16, io::stdout().lock()))
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.0.write_all(bytes).map_err(failure)
    }

    pub(super) fn line(&mut self, text: impl Display) -> Result<(), Failure> {
        writeln!(self.0, "{text}").map_err(failure)
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        self.0.flush().map_err(failure)
    }
}

fn failure(cause: io::Error) -> Failure {
    match cause.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Error::new(ErrorKind::Io, format!("cannot write to standard output: {cause}")).into(),
    }
}

/// The text with its control characters escaped, so that a file's name cannot forge a line or control the terminal.
pub(super) fn printable(text: impl Display) -> String {
    let escaped =
        |letter: char| if letter.is_control() { letter.escape_debug().collect() } else { String::from(letter) };
    text.to_string().chars().map(escaped).collect()
}

/// Writes a message to standard error, and ignores a failure to do so.
pub(super) fn say(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {}", printable(message));
}

/// A count and its noun, such as "1 key" or "2 keys".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Draws a bar on a terminal, if a build takes more than a moment. Dropping the callback clears the bar.
pub(super) fn progress_bar() -> impl Fn(u64, u64) + Send + Sync {
    const QUIET: Duration = Duration::from_millis(300);
    let style = ProgressStyle::with_template("building [{wide_bar}] {percent:>3}%, {eta} left");
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear);
    let start = Instant::now();
    move |done, total| {
        if start.elapsed() >= QUIET {
            bar.update(|state| {
                state.set_len(total);
                state.set_pos(done);
            });
        }
    }
}
