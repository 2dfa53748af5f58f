//! A cell in a few characters.

use anstyle::{AnsiColor, Style};
use workbench_kernel::text::abridge;
use workbench_kernel::{Outcome, Verdict};

/// The value of an accepted program, then `»` and what it printed; otherwise the verdict.
/// It is cut after `bytes`, and is still to be escaped.
pub(crate) fn short_text(outcome: &Outcome, bytes: usize) -> String {
    match (outcome.verdict, outcome.value.as_deref(), outcome.output.as_str()) {
        (Verdict::Accepted, Some(value), "") => abridge(value, bytes),
        (Verdict::Accepted, Some(value), output) => abridge(format_args!("{value} » {output:?}"), bytes),
        (verdict, ..) => verdict.name().into(),
    }
}

/// Like [`short_text`], with the kind of a failure or timeout.
pub(crate) fn text_with_kind(outcome: &Outcome, bytes: usize) -> String {
    if outcome.kind.is_some() { verdict_with_kind(outcome) } else { short_text(outcome, bytes) }
}

/// `accepted`, `failed (cast)`, `timeout (fuel)`.
pub(crate) fn verdict_with_kind(outcome: &Outcome) -> String {
    match outcome.kind {
        Some(kind) => format!("{} ({kind})", outcome.verdict),
        None => outcome.verdict.to_string(),
    }
}

/// The colour of a verdict on a terminal.
pub(crate) fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Accepted => AnsiColor::Green.on_default(),
        Verdict::Rejected => AnsiColor::Blue.on_default(),
        Verdict::Failed => AnsiColor::Red.on_default(),
        Verdict::Timeout => AnsiColor::Yellow.on_default(),
        Verdict::Unsupported => Style::new().dimmed(),
        _ => AnsiColor::Magenta.on_default().bold(),
    }
}

/// The letter that stands for a verdict beside its colour.
pub(crate) fn letter(verdict: Verdict) -> char {
    verdict.name().chars().next().unwrap_or('?').to_ascii_uppercase()
}
