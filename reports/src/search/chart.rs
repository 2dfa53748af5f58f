//! A migration as an SVG picture: for each system, verdicts and checks by degree of precision.

use workbench_kernel::Verdict;

use super::{Fared, MigrationTable};
use crate::cell::letter;
use crate::escape::fit;

const WIDTH: usize = 900;
const PANEL: (f64, usize) = (360.0, 100);
/// Where the panels of verdicts and of checks start.
const LEFT: [f64; 2] = [60.0, 510.0];
const MOST_REMARKS: usize = 8;

/// Okabe and Ito's colours. A letter goes with each, so that colour is never the only sign.
fn colour(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Accepted => "#009e73",
        Verdict::Rejected => "#56b4e9",
        Verdict::Failed => "#e69f00",
        Verdict::Stuck => "#cc79a7",
        Verdict::Timeout => "#f0e442",
        Verdict::Unsupported => "#cccccc",
        _ => "#d55e00",
    }
}

fn escaped(text: &str) -> String {
    let text = fit(text, 135).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    /// Where the next thing goes.
    top: usize,
}

impl Canvas {
    fn text(&mut self, x: f64, y: f64, attributes: &str, text: &str) {
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escaped(text)));
    }

    fn line_of_text(&mut self, attributes: &str, text: &str) {
        self.top += 19;
        self.text(20.0, self.top as f64, attributes, text);
    }

    fn rect(&mut self, [x, y, width, height]: [f64; 4], fill: &str) {
        self.elements
            .push(format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#));
    }

    fn swatch(&mut self, area @ [x, y, width, height]: [f64; 4], verdict: Verdict) {
        self.rect(area, colour(verdict));
        if height >= 11.0 {
            self.text(
                x + width / 2.0,
                y + height / 2.0 + 3.5,
                r#"text-anchor="middle" font-size="10""#,
                &letter(verdict).to_string(),
            );
        }
    }

    /// Both panels, with the least precise programs on the left.
    fn panels(&mut self, labels: &[String], cells: &[&Fared], most_checks: u64) {
        let (step, height) = (PANEL.0 / labels.len() as f64, PANEL.1 as f64);
        let bottom = (self.top + 12 + PANEL.1) as f64;
        for (left, ceiling, unit) in
            [(LEFT[0], "100%".into(), "verdicts"), (LEFT[1], most_checks.to_string(), "checks")]
        {
            self.rect([left, bottom - height, PANEL.0, height], "#f4f4f4");
            for (y, label) in
                [(bottom - height + 8.0, ceiling.as_str()), (bottom - height / 2.0 + 4.0, unit), (bottom, "0")]
            {
                self.text(left - 5.0, y, r#"text-anchor="end" font-size="10""#, label);
            }
        }
        for (index, (label, cell)) in labels.iter().zip(cells).rev().enumerate() {
            let [verdicts_at, checks_at] = LEFT.map(|left| left + step * (index as f64 + 0.5));
            for x in [verdicts_at, checks_at] {
                self.text(x, bottom + 13.0, r#"text-anchor="middle" font-size="9""#, label);
            }
            let (total, mut y) = (cell.verdicts.values().sum::<u64>() as f64, bottom);
            for (&verdict, &number) in &cell.verdicts {
                let share = height * number as f64 / total;
                y -= share;
                self.swatch([verdicts_at - 0.42 * step, y, 0.84 * step, share], verdict);
            }
            if let Some(checks) = cell.checks {
                let [least, median, most] = checks.map(|checks| bottom - height * checks as f64 / most_checks as f64);
                self.rect([checks_at - 3.0, most, 6.0, least - most], "#999999");
                self.rect([checks_at - 8.0, median - 1.0, 16.0, 2.0], "#000000");
            }
        }
        self.top += PANEL.1 + 36;
    }
}

impl MigrationTable {
    /// The picture, as a whole file.
    pub fn svg(&self) -> String {
        let (mut canvas, title) = (Canvas { top: 8, ..Canvas::default() }, format!("Loosening {}", self.name));
        canvas.line_of_text(r#"font-size="16" font-weight="bold""#, &title);
        canvas.line_of_text("", &self.extent());
        canvas.line_of_text(
            "",
            "Across: type constructors kept. Checks: from the fewest to the most, with the median marked.",
        );
        let cells = || self.degrees.iter().flat_map(|degree| &degree.cells);
        let seen = Verdict::ALL.iter().filter(|verdict| cells().any(|cell| cell.verdicts.contains_key(verdict)));
        for (index, &verdict) in seen.enumerate() {
            let (x, y) = (20.0 + 115.0 * index as f64, canvas.top as f64 + 10.0);
            canvas.swatch([x, y, 14.0, 14.0], verdict);
            canvas.text(x + 19.0, y + 11.0, "", verdict.name());
        }
        canvas.top += 32;
        let labels: Vec<String> = self.degrees.iter().map(|degree| degree.label()).collect();
        let most_checks = cells().filter_map(|cell| cell.checks).map(|[.., most]| most).fold(1, u64::max);
        for (systems, cells) in self.groups() {
            canvas.line_of_text(r#"font-weight="bold""#, &systems);
            canvas.panels(&labels, &cells, most_checks);
        }
        for (heading, lines) in self.remarks() {
            canvas.line_of_text(r#"font-weight="bold""#, &heading);
            lines.iter().take(MOST_REMARKS).for_each(|line| canvas.line_of_text("", line));
            if lines.len() > MOST_REMARKS {
                canvas.line_of_text("", &format!("and {} more", lines.len() - MOST_REMARKS));
            }
        }
        let (height, title, elements) = (canvas.top + 20, escaped(&title), canvas.elements.join("\n"));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" font-size="12">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
{elements}
</svg>
"#
        )
    }
}
