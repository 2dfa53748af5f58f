//! What each system says of a single program.

use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::{Padding, Style, Width};
use workbench_kernel::text::abridge;
use workbench_kernel::{Outcome, Row, Verdict};

use crate::cell::{style, verdict_with_kind};
use crate::diagnostic::LINES_BYTES;
use crate::escape::{fit, terminal};

const GAP: usize = 2;
const LEAST_PROSE: usize = 12;
const PIECE_BYTES: usize = 600;

/// Each system's verdict, with its value and type or else its message, in `width` columns and with ANSI styles.
pub fn reasons(row: &Row, width: usize) -> String {
    let lines = row.results.iter().map(|(system, outcome)| {
        let style = style(outcome.verdict);
        [fit(system, width / 3), format!("{style}{}{style:#}", verdict_with_kind(outcome)), reason(outcome)]
    });
    columns(lines.collect(), width)
}

fn reason(outcome: &Outcome) -> String {
    let place = outcome.location.map(|place| place.to_string());
    let short = |text: &str| abridge(text, PIECE_BYTES);
    let value = outcome.value.as_deref().map(|value| match &outcome.ty {
        Some(ty) => format!("{} : {}", short(value), short(ty)),
        None => short(value),
    });
    let is_error = outcome.verdict == Verdict::Error;
    let message = outcome.message.as_deref().map(|message| {
        let message = if is_error { abridge(message, LINES_BYTES) } else { short(message) };
        place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default() + &message
    });
    let message = message.iter().flat_map(|message| message.split(|it| is_error && it == '\n')).map(String::from);
    let label = outcome.blame.as_deref().filter(|&blame| Some(blame) != place.as_deref());
    let blame = label.map(|label| format!("blame falls on {}", short(label)));
    let output = (!outcome.output.is_empty()).then(|| format!("printed {:?}", short(&outcome.output)));
    let pieces =
        value.into_iter().chain(message).chain(blame).chain(output).chain(outcome.notes.iter().map(|note| short(note)));
    pieces.map(|piece| terminal(&piece).into_owned()).collect::<Vec<_>>().join("\n")
}

/// Lines of safe text in columns. The last column is prose, and is wrapped to fit `width`.
pub(crate) fn columns<const N: usize>(lines: Vec<[String; N]>, width: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let widest =
        |column: usize| lines.iter().map(|line| tabled::grid::util::string::get_text_width(&line[column])).max();
    let taken: usize = (0..N - 1).filter_map(widest).map(|width| width + GAP).sum();
    let prose = Width::wrap(width.saturating_sub(taken).max(LEAST_PROSE)).keep_words(true);
    let mut table = Builder::from_iter(lines).build();
    table.with(Style::empty()).with(Padding::new(0, GAP, 0, 0)).modify(Columns::last(), prose);
    table.to_string().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
