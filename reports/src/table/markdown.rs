//! The table in GitHub's Markdown.

use std::io::{self, Write};
use std::iter::once;

use super::{OUTPUT_LEGEND, Table};
use crate::escape::markdown;

impl Table {
    /// Writes one table, with the totals as its last rows, and a line under it.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_titles = self.lines.iter().any(|line| line.title.is_some());
        let mut row = |first: String, cells: Vec<String>, title: &str| {
            let fields: Vec<_> = once(first).chain(cells).chain(has_titles.then(|| markdown(title))).collect();
            writeln!(out, "| {} |", fields.join(" | "))
        };
        row("program".into(), self.systems.iter().map(|system| markdown(system)).collect(), "title")?;
        row("---".into(), vec!["---".into(); self.systems.len()], "---")?;
        for line in &self.lines {
            let cells = line.cells.iter().map(|cell| markdown(line.answer(cell).unwrap_or(cell.verdict.name())));
            row(markdown(&line.name), cells.collect(), line.title.as_deref().unwrap_or_default())?;
        }
        for (verdict, totals) in self.totals() {
            row(format!("**total {verdict}**"), totals.iter().map(usize::to_string).collect(), "")?;
        }
        writeln!(out, "\n{} A value stands for the verdict `accepted`.", self.summary())?;
        if self.has_output() {
            writeln!(out, "`{}` is {}.", OUTPUT_LEGEND.0, OUTPUT_LEGEND.1)?;
        }
        Ok(())
    }
}
