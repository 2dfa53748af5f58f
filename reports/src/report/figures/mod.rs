//! Drawings, in pixels from the top left. One template makes SVG of them, and another TikZ.

pub mod bars;
pub mod hasse;
pub mod heat_map;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::escape::fit;

/// Each ink's name, its colour on a light page, and its colour on a dark one. Text in `ink` reads on every fill.
pub const PALETTE: [(&str, &str, &str); 18] = [
    ("paper", "FFFFFF", "14171C"),
    ("ink", "1B1F27", "E9ECF1"),
    ("faint", "596273", "A2ABBA"),
    ("line", "8A93A3", "707A8A"),
    ("panel", "F3F5F8", "1E232B"),
    ("accepted", "A3D9B8", "1E5C3D"),
    ("rejected", "A9C7F2", "274B85"),
    ("failed", "F5B095", "8A3A1E"),
    ("stuck", "DDB0EA", "6B3580"),
    ("timeout", "F3DC82", "675410"),
    ("unsupported", "E6E9EE", "2C323C"),
    ("error", "F09BB4", "8C2448"),
    ("heat0", "FBF8F1", "1B2027"),
    ("heat1", "E5F0EC", "1C3038"),
    ("heat2", "C8E4E2", "1C414B"),
    ("heat3", "A5D3D8", "1B5260"),
    ("heat4", "7FBFD0", "1A6275"),
    ("heat5", "57A5C4", "17718C"),
];

const MARGIN: i32 = 12;
/// The size of ordinary text.
const TEXT: i32 = 12;
const LABEL_COLUMNS: usize = 32;

/// Shapes, each drawn over those before it.
#[derive(Default, Serialize)]
pub struct Drawing {
    width: i32,
    height: i32,
    shapes: Vec<Shape>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Shape {
    Box {
        #[serde(flatten)]
        area: Area,
        fill: &'static str,
        is_outlined: bool,
        /// What a pointer resting on it shows.
        hint: Option<String>,
    },
    Line {
        points: Vec<(i32, i32)>,
    },
    Text(Text),
}

#[derive(Clone, Copy, Serialize)]
struct Area {
    x: i32,
    y: i32,
    width: i32,
    height: i32,
}

impl Area {
    fn centre(self) -> (i32, i32) {
        (self.x + self.width / 2, self.y + self.height / 2)
    }
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text. `y` is its baseline.
#[derive(Serialize)]
struct Text {
    x: i32,
    y: i32,
    text: String,
    size: i32,
    anchor: Anchor,
    ink: &'static str,
    is_bold: bool,
    /// Whether it rises to the right at 45°.
    is_slanted: bool,
}

impl Text {
    /// Text whose middle is at height `y`.
    fn new(text: impl Into<String>, (x, y): (i32, i32), anchor: Anchor, size: i32) -> Self {
        let y = y + size * 35 / 100;
        Self { x, y, text: text.into(), size, anchor, ink: "ink", is_bold: false, is_slanted: false }
    }

    fn faint(self) -> Self {
        Self { ink: "faint", ..self }
    }

    fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }
}

/// A name, short enough for a drawing.
fn label(name: &str) -> String {
    fit(name, LABEL_COLUMNS)
}

/// A generous guess at the width of text, since the reader's font is unknown.
fn text_width(text: &str, size: i32) -> i32 {
    text.width() as i32 * size * 6 / 10 + 1
}

fn widest(labels: &[String]) -> i32 {
    labels.iter().map(|label| text_width(label, TEXT)).max().unwrap_or(0)
}

impl Drawing {
    fn reach(&mut self, x: i32, y: i32) {
        (self.width, self.height) = (self.width.max(x + MARGIN), self.height.max(y + MARGIN));
    }

    fn fill(&mut self, area: Area, fill: &'static str, hint: Option<String>) {
        self.reach(area.x + area.width, area.y + area.height);
        self.shapes.push(Shape::Box { area, fill, is_outlined: false, hint });
    }

    fn outline(&mut self, area: Area, fill: &'static str) {
        self.reach(area.x + area.width, area.y + area.height);
        self.shapes.push(Shape::Box { area, fill, is_outlined: true, hint: None });
    }

    fn write(&mut self, text: Text) {
        let width = text_width(&text.text, text.size);
        let to_the_right = match text.anchor {
            _ if text.is_slanted => width * 3 / 4,
            Anchor::Start => width,
            Anchor::Middle => width / 2,
            Anchor::End => 0,
        };
        self.reach(text.x + to_the_right, text.y);
        self.shapes.push(Shape::Text(text));
    }

    /// Writes a row of swatches with their meanings, from `x` and at height `y`.
    fn legend(&mut self, mut x: i32, y: i32, entries: impl IntoIterator<Item = (&'static str, String, String)>) {
        for (fill, sign, meaning) in entries {
            let swatch = Area { x, y, width: 16, height: 16 };
            self.fill(swatch, fill, None);
            self.write(Text::new(sign, swatch.centre(), Anchor::Middle, 10).bold());
            self.write(Text::new(&meaning, (x + 21, y + 8), Anchor::Start, 11));
            x += 30 + text_width(&meaning, 11);
        }
    }

    /// Writes headings over columns of this `width`, slanted if need be. Gives the height at which the columns start.
    fn headings(&mut self, labels: &[String], left: i32, top: i32, width: i32) -> i32 {
        let is_slanted = widest(labels) > width + 8;
        let bottom = top + 16 + if is_slanted { widest(labels) * 2 / 3 } else { 0 };
        let anchor = if is_slanted { Anchor::Start } else { Anchor::Middle };
        for (label, column) in labels.iter().zip(0..) {
            let place = (left + column * width + width / 2, bottom - 10);
            self.write(Text { is_slanted, ..Text::new(label, place, anchor, TEXT) });
        }
        bottom
    }
}
