//! The table on a terminal. Colour only repeats what the words say.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;
use workbench_kernel::Verdict;

use super::layout::{Band, bands};
use super::{FOOTNOTE_LEGEND, Footnotes, Line, OUTPUT_LEGEND, Table, columns, meaning, sign};
use crate::cell::style;
use crate::escape::{fit, terminal};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

struct Page<'a> {
    out: &'a mut dyn Write,
    width: usize,
    has_footnotes: bool,
}

impl Table {
    /// Writes the table in `width` columns, at least 30, with ANSI styles. Systems that do not fit side by side go in
    /// bands. `details` stand between the rows and the totals.
    pub fn write_terminal(&self, out: &mut dyn Write, width: usize, details: &str) -> io::Result<()> {
        let mut page = Page { out, width, has_footnotes: false };
        let (bands, folders, totals) = (bands(self, width), self.folders(), self.totals());
        for band in &bands {
            for (folder, lines) in &folders {
                page.heading(self, band, if folder.is_empty() { "program" } else { folder })?;
                lines.iter().try_for_each(|line| page.line(band, line))?;
                writeln!(page.out)?;
            }
        }
        if !details.is_empty() {
            writeln!(page.out, "{details}")?;
        }
        for band in bands.iter().filter(|_| !totals.is_empty()) {
            page.heading(self, band, "totals")?;
            for (verdict, totals) in &totals {
                let counts = totals[band.systems.clone()].iter();
                let cells = counts.map(|&total| (total.to_string(), if total == 0 { DIM } else { Style::new() }));
                page.row(band, (verdict.name(), style(*verdict)), cells.collect())?;
            }
            writeln!(page.out)?;
        }
        page.legend(self, totals.iter().map(|(verdict, _)| *verdict))
    }
}

impl Page<'_> {
    fn heading(&mut self, table: &Table, band: &Band, label: &str) -> io::Result<()> {
        let names = table.systems[band.systems.clone()].iter().zip(&band.widths);
        self.row(band, (label, BOLD), names.map(|(name, &width)| (fit(name, width), BOLD)).collect())?;
        let length = band.name_width + band.widths.iter().map(|width| width + band.gap).sum::<usize>();
        writeln!(self.out, "{DIM}{}{DIM:#}", "─".repeat(length))
    }

    fn line(&mut self, band: &Band, line: &Line) -> io::Result<()> {
        let mut footnotes = Footnotes::default();
        let cells = line.cells[band.systems.clone()].iter().zip(&band.widths);
        // Cells that agree look alike: if one is too narrow for the answer, they all point to it.
        let room_for = |answer| cells.clone().filter(|(cell, _)| cell.answer == answer).map(|(_, &width)| width).min();
        let cells = cells.clone().map(|(cell, _)| {
            let text = match line.answer(cell).map(terminal) {
                Some(answer) if Some(answer.width()) <= room_for(cell.answer) => answer.into_owned(),
                Some(_) => footnotes.mark(cell),
                None => sign(cell.verdict).into(),
            };
            (text, style(cell.verdict))
        });
        self.row(band, (line.folder_and_name().1, Style::new()), cells.collect())?;
        let (indent, style) = (band.name_width + band.gap, style(Verdict::Accepted));
        for text in footnotes.texts(line) {
            self.has_footnotes = true;
            writeln!(self.out, "{:indent$}{style}{}{style:#}", "", fit(&text, self.width - indent))?;
        }
        Ok(())
    }

    /// A label and cells that are already safe and short enough.
    fn row(&mut self, band: &Band, (label, style): (&str, Style), cells: Vec<(String, Style)>) -> io::Result<()> {
        let label = fit(label, self.width);
        write!(self.out, "{style}{label}{style:#}")?;
        let mut padding = match band.name_width.checked_sub(label.width()) {
            Some(padding) => padding,
            None => writeln!(self.out).map(|()| band.name_width)?,
        };
        for ((text, style), width) in cells.iter().zip(&band.widths) {
            write!(self.out, "{:1$}{style}{text}{style:#}", "", padding + band.gap)?;
            padding = width.saturating_sub(text.width());
        }
        writeln!(self.out)
    }

    fn legend(&mut self, table: &Table, verdicts: impl Iterator<Item = Verdict>) -> io::Result<()> {
        let entry = |style: Style, (sign, meaning): (&str, &str)| [format!("{style}{sign}{style:#}"), meaning.into()];
        let mut legend: Vec<_> =
            verdicts.map(|verdict| entry(style(verdict), (sign(verdict), meaning(verdict)))).collect();
        let extras = [(self.has_footnotes, FOOTNOTE_LEGEND), (table.has_output(), OUTPUT_LEGEND)];
        legend
            .extend(extras.iter().filter(|(used, _)| *used).map(|(_, extra)| entry(style(Verdict::Accepted), *extra)));
        write!(self.out, "{}{}", columns(vec![[table.summary()]], self.width), columns(legend, self.width))
    }
}
