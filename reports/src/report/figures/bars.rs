//! Stacked bars, in rows and columns.

use super::{Anchor, Area, Drawing, MARGIN, TEXT, Text, label, text_width, widest};

const ROW: i32 = 24;
const BAR: i32 = 19;
const LEGEND: i32 = 28;

/// One kind of part of a bar.
pub struct Series {
    pub ink: &'static str,
    pub letter: char,
    pub meaning: &'static str,
}

/// A heading, and under it a bar for each row. A bar has a count for each series.
pub struct Panel {
    pub heading: String,
    pub bars: Vec<Vec<usize>>,
}

/// Panels side by side that share their series.
pub struct Chart<'a> {
    pub rows: Vec<String>,
    pub series: &'a [Series],
    pub panels: Vec<Panel>,
    /// The width of one panel.
    pub width: i32,
}

/// Draws the charts one under another. Every bar has the same length, so its parts are shares.
pub fn draw(charts: &[Chart]) -> Drawing {
    let mut drawing = Drawing::default();
    for chart in charts {
        chart.draw(&mut drawing);
    }
    drawing
}

impl Chart<'_> {
    fn draw(&self, drawing: &mut Drawing) {
        let rows: Vec<_> = self.rows.iter().map(|row| label(row)).collect();
        let left = MARGIN + widest(&rows) + 8;
        let mut top = drawing.height + MARGIN;
        if let [only] = &self.panels[..] {
            drawing.write(Text::new(&only.heading, (left, top + 6), Anchor::Start, TEXT + 1).bold());
            top += 22;
        }
        drawing.legend(left, top, self.series.iter().map(|it| (it.ink, it.letter.into(), it.meaning.into())));
        top += LEGEND;
        if self.panels.len() > 1 {
            let headings: Vec<_> = self.panels.iter().map(|panel| label(&panel.heading)).collect();
            top = drawing.headings(&headings, left - 3, top, self.width) + 2;
        }
        for (place, row) in rows.iter().enumerate() {
            let y = top + place as i32 * ROW;
            drawing.write(Text::new(row, (left - 8, y + BAR / 2), Anchor::End, TEXT));
            for (panel, column) in self.panels.iter().zip(0..) {
                let area = Area { x: left + column * self.width, y, width: self.width - 6, height: BAR };
                self.draw_bar(drawing, area, &panel.bars[place]);
            }
        }
    }

    fn draw_bar(&self, drawing: &mut Drawing, area: Area, counts: &[usize]) {
        let (total, mut passed) = (counts.iter().sum::<usize>(), 0);
        let size = if self.panels.len() > 1 { 9 } else { 11 };
        // Each part has two pixels to begin with, so that none vanishes.
        let spare = area.width as usize - 2 * counts.iter().filter(|&&count| count > 0).count();
        let mut x = area.x;
        for (series, &count) in self.series.iter().zip(counts).filter(|(_, count)| **count > 0) {
            let width = (2 + (passed + count) * spare / total - passed * spare / total) as i32;
            let part = Area { x, width: width - 1, ..area };
            drawing.fill(part, series.ink, Some(format!("{}: {count} of {total}", series.meaning)));
            let labels =
                [format!("{} {count}", series.letter), format!("{}{count}", series.letter), series.letter.into()];
            if let Some(label) = labels.into_iter().find(|label| text_width(label, size) < part.width) {
                drawing.write(Text::new(label, part.centre(), Anchor::Middle, size));
            }
            (x, passed) = (x + width, passed + count);
        }
    }
}
