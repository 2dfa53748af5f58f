//! The agreement of each system with each.

use workbench_kernel::Name;

use super::{Anchor, Area, Drawing, MARGIN, TEXT, Text, label, widest};
use crate::report::statistics::Agreement;

/// Each shade, the least percentage that has it, and its words in the legend.
const SHADES: [(&str, usize, &str); 6] = [
    ("heat0", 0, "under 40%"),
    ("heat1", 40, "40–59%"),
    ("heat2", 60, "60–79%"),
    ("heat3", 80, "80–89%"),
    ("heat4", 90, "90–99%"),
    ("heat5", 100, "100%"),
];
/// With more systems, a cell has room for only one of its counts.
const MOST_IN_FULL: usize = 12;

/// Draws a square of percentages, each over the number of programs that it is taken of.
pub fn draw(systems: &[Name], agreements: &[Vec<Agreement>]) -> Drawing {
    let labels: Vec<_> = systems.iter().map(|name| label(name)).collect();
    let is_full = systems.len() <= MOST_IN_FULL;
    let (width, height) = if is_full { (80, 42) } else { (42, 32) };
    let (mut drawing, left) = (Drawing::default(), MARGIN + widest(&labels) + 8);
    drawing.legend(left, MARGIN, SHADES.map(|(ink, _, words)| (ink, String::new(), words.into())));
    let top = drawing.headings(&labels, left, MARGIN + 28, width) + 2;
    for (a, row) in agreements.iter().enumerate() {
        let y = top + a as i32 * height;
        drawing.write(Text::new(&labels[a], (left - 8, y + height / 2), Anchor::End, TEXT));
        for (b, &agreement @ Agreement { agreed, shared }) in row.iter().enumerate() {
            let area = Area { x: left + b as i32 * width, y, width: width - 2, height: height - 2 };
            let (x, middle) = area.centre();
            let Some(percent) = agreement.percent().filter(|_| a != b) else {
                drawing.write(Text::new(if a == b { "·" } else { "none" }, (x, middle), Anchor::Middle, 10).faint());
                continue;
            };
            let shade = SHADES.iter().rfind(|shade| shade.1 <= percent).unwrap_or(&SHADES[0]).0;
            drawing.fill(area, shade, Some(format!("{} and {}: {agreed} of {shared}", labels[a], labels[b])));
            let (size, counts) =
                if is_full { (13, format!("{agreed} of {shared}")) } else { (11, format!("of {shared}")) };
            drawing.write(Text::new(format!("{percent}%"), (x, middle - height / 6), Anchor::Middle, size).bold());
            drawing.write(Text::new(counts, (x, middle + height / 5), Anchor::Middle, size - 3));
        }
    }
    drawing
}
