//! Shares a terminal's width between the names and the systems' columns.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Table, sign};

/// A cell has room for `rejected` at least, and grows no further than the other figure.
const CELL: (usize, usize) = (8, 32);
/// The same for the names. A longer name gets a line of its own.
const NAME: (usize, usize) = (20, 48);

/// As many systems as fit side by side.
pub(super) struct Band {
    pub systems: Range<usize>,
    pub name_width: usize,
    pub gap: usize,
    pub widths: Vec<usize>,
}

/// The width that a column must have, and the width that it could use.
#[derive(Clone, Copy)]
struct Need {
    least: usize,
    most: usize,
}

pub(super) fn bands(table: &Table, width: usize) -> Vec<Band> {
    let parts = table.lines.iter().map(|line| line.folder_and_name());
    let longest = parts.flat_map(|(folder, name)| [folder.width(), name.width()]).fold("unsupported".len(), usize::max);
    let names = Need { least: longest.min(NAME.0).min(width / 2), most: longest.min(NAME.1) };
    let room = width - names.least;
    let needs: Vec<_> = (0..table.systems.len()).map(|column| need(table, column, room - 2)).collect();
    let span = |systems: Range<usize>, gap: usize| needs[systems].iter().map(|need| need.least + gap).sum::<usize>();

    let mut bands = Vec::new();
    let mut first = 0;
    while first < needs.len() {
        // Columns stand close together only if that saves splitting the table.
        let fits = |end| span(first..end, 2) <= room || span(0..needs.len(), 1) <= room;
        let end = (first + 1..=needs.len()).take_while(|&end| fits(end)).last().unwrap_or(first + 1);
        let gap = if span(first..end, 2) + names.most <= width || span(0..needs.len(), 1) > room { 2 } else { 1 };
        let spare = room.saturating_sub(span(first..end, gap));
        let name_width = names.most.min(names.least + spare);
        let widths = widen(&needs[first..end], spare - (name_width - names.least));
        bands.push(Band { systems: first..end, name_width, gap, widths });
        first = end;
    }
    bands
}

fn need(table: &Table, column: usize, room: usize) -> Need {
    let texts = table.lines.iter().map(|line| (line, &line.cells[column]));
    let widths = texts.map(|(line, cell)| line.answer(cell).unwrap_or(sign(cell.verdict)).width());
    let widest = widths.map(|width| if width > CELL.1 { "[10]".len() } else { width }).max().unwrap_or(0);
    let fixed = table.systems[column].width().min(room).max(table.lines.len().to_string().len());
    Need { least: widest.min(CELL.0).max(fixed), most: widest.max(fixed) }
}

/// Hands out spare columns, to the narrowest first.
fn widen(needs: &[Need], spare: usize) -> Vec<usize> {
    let mut widths: Vec<_> = needs.iter().map(|need| need.least).collect();
    for _ in 0..spare {
        let wanting = widths.iter_mut().zip(needs).filter(|(width, need)| **width < need.most);
        let Some(narrowest) = wanting.map(|(width, _)| width).min() else { break };
        *narrowest += 1;
    }
    widths
}
