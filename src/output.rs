//! Standard output and standard error. Styles are stripped under `NO_COLOR`, and where there is no terminal.

use std::io::{self, BufWriter, Write};

use anstream::AutoStream;
use workbench_reports::escape::terminal;

const BUFFER_BYTES: usize = 64 << 10;

/// Writes text that may have ANSI styles to standard output. A closed pipe ends the writing and is no error.
pub fn styled(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    buffered(AutoStream::auto(io::stdout().lock()), write)
}

/// Like [`styled`], for a format that has no styles: the bytes go out as they are.
pub fn plain(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    buffered(io::stdout().lock(), write)
}

fn buffered(stream: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Writes a rendered diagnostic to standard error. If that fails there is nowhere left to say so.
pub fn diagnose(text: &str) {
    anstream::stderr().write_all(text.as_bytes()).ok();
}

/// Writes a one-line warning to standard error.
pub fn warn(message: &str) {
    let style = anstyle::AnsiColor::Yellow.on_default().bold();
    diagnose(&format!("{style}warning{style:#}: {}\n", terminal(message)));
}

/// The columns to fill: `COLUMNS`, else the terminal's width, else 100.
pub fn width() -> usize {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()).filter(|&columns| columns > 0);
    let measured = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    asked.or_else(measured).unwrap_or(100).clamp(30, 1000)
}
