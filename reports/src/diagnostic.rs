//! Messages that quote the source and point at the place.
//!
//! The text has ANSI styles, which the writer strips where colour is not wanted.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use workbench_kernel::text::abridge;
use workbench_kernel::{Outcome, Source, Span, Verdict};

use crate::cell::verdict_with_kind;
use crate::escape::{is_unprintable, terminal, terminal_lines};

/// How many bytes of a long line are quoted on each side of the mark.
const CONTEXT_BYTES: usize = 100;
const MARKED_BYTES: usize = 400;
const MESSAGE_BYTES: usize = 2000;
/// Room for all that is kept of a plugin's standard error, whose last line matters most.
pub(crate) const LINES_BYTES: usize = 2400;

/// A message about a place in a program.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    level: Level<'static>,
    message: String,
    span: Option<Span>,
    notes: Vec<String>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(message: &str, span: Option<Span>) -> Self {
        Self { level: Level::ERROR, message: safe(message), span, notes: Vec::new() }
    }

    /// A warning at `span`.
    pub fn warning(message: &str, span: Option<Span>) -> Self {
        Self { level: Level::WARNING, ..Self::error(message, span) }
    }

    /// Why a cell has no value: its verdict and message, at its span or else its location.
    pub fn of_outcome(outcome: &Outcome, source: &Source) -> Self {
        let span = outcome.span.or_else(|| source.span_at(outcome.location?));
        let message = outcome.message.as_deref().unwrap_or("no reason was given");
        let mut diagnostic = match message.trim_end().split_once('\n').filter(|_| outcome.verdict == Verdict::Error) {
            Some((first, rest)) => Self::error(first, span).noting_lines(rest),
            None => Self::error(message, span),
        };
        diagnostic.level = Level::ERROR.with_name(verdict_with_kind(outcome));
        let blame = outcome.blame.iter().map(|label| format!("blame falls on {label}"));
        blame.chain(outcome.notes.iter().cloned()).fold(diagnostic, |diagnostic, note| diagnostic.noting(&note))
    }

    /// Adds a line under the quotation.
    pub fn noting(mut self, note: &str) -> Self {
        self.notes.push(safe(note));
        self
    }

    /// Adds a note whose lines stay lines, such as a traceback.
    pub fn noting_lines(mut self, note: &str) -> Self {
        self.notes.push(terminal_lines(&abridge(note.trim_end(), LINES_BYTES)).into_owned());
        self
    }

    /// The message and its notes, where there is no file to point into. It ends with a line break.
    pub fn render_alone(&self) -> String {
        self.finish(self.title())
    }

    /// The message, quoting `source`, which is called `path`. It ends with a line break.
    pub fn render(&self, path: &str, source: &Source) -> String {
        let path = terminal(path);
        let mut report = self.title();
        report = match self.span.filter(|_| !source.text().is_empty()) {
            None => report.element(Origin::path(path)),
            Some(span) => {
                let (place, (text, mark)) = (source.locate(span), excerpt(source.text(), span));
                let starts_the_line = text[..mark.start].chars().count() + 1 == place.column as usize;
                let snippet = Snippet::source(text).line_start(place.line as usize);
                let snippet = snippet.annotation(AnnotationKind::Primary.span(mark));
                if starts_the_line {
                    report.element(snippet.path(path))
                } else {
                    // The renderer would count the column from the start of the excerpt.
                    report.element(snippet).element(Level::NOTE.message(format!("at {path}:{place}")))
                }
            }
        };
        self.finish(report)
    }

    fn title(&self) -> Group<'_> {
        Group::with_title(self.level.clone().primary_title(&self.message))
    }

    fn finish<'a>(&'a self, report: Group<'a>) -> String {
        let report = report.elements(self.notes.iter().map(|note| Level::NOTE.message(note)));
        Renderer::styled().term_width(100).render(&[report]) + "\n"
    }
}

fn safe(message: &str) -> String {
    terminal(&abridge(message, MESSAGE_BYTES)).into_owned()
}

/// The lines that `span` touches, or a short part of them, and where the span lies in that.
fn excerpt(text: &str, span: Span) -> (String, Range<usize>) {
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary((span.end as usize).clamp(start, start + MARKED_BYTES));
    let before = &text[text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES))..start];
    let after = &text[end..text.floor_char_boundary(end + CONTEXT_BYTES)];
    let mut quoted = String::new();
    let mut quote = |piece: &str| {
        let is_shown = |character| !is_unprintable(character) || matches!(character, '\n' | '\t');
        quoted.extend(piece.chars().map(|character| if is_shown(character) { character } else { '\u{fffd}' }));
        quoted.len()
    };
    let mark_start = match before.rsplit_once('\n') {
        Some((_, line)) => quote(line),
        None if before.len() < start => quote(&format!("…{before}")),
        None => quote(before),
    };
    let mark_end = quote(&text[start..end]);
    match after.split_once('\n') {
        Some((line, _)) => quote(line),
        None if end + after.len() < text.len() => quote(&format!("{after}…")),
        None => quote(after),
    };
    (quoted, mark_start..mark_end)
}
