//! What the searches find, laid out for reading.

mod chart;
mod laws;
mod migration;

pub use laws::{LawCell, LawRow, LawsTable};
pub use migration::{Annotation, Degree, Fared, MigrationTable};
use tabled::builder::Builder;
use tabled::settings::{Padding, Style};

/// Rows in columns, with no borders. The text must be escaped already.
fn columns(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let table = Builder::from_iter(rows).build().with(Style::empty()).with(Padding::new(0, 2, 0, 0)).to_string();
    table.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// Prose, broken at spaces to fit `width`, with each line after `indent`.
pub fn paragraph(text: &str, indent: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in crate::escape::terminal(text).split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => line.extend([" ", word]),
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n") + "\n"
}
