//! The table in LaTeX, with booktabs and longtable. The file compiles alone, and a paper can `\input` it.

use std::io::{self, Write};
use std::ops::Range;

use super::{FOOTNOTE_LEGEND, Footnotes, Line, OUTPUT_LEGEND, Table, meaning, sign};
use crate::escape::{LATEX_PREAMBLE, LATEX_UNICODE, fit, latex};

const SYSTEMS_A_BAND: usize = 8;
/// A longer value goes under its row, as does one that may be set as code points.
const CELL_CHARACTERS: usize = 10;
const PROSE_CHARACTERS: usize = 240;
/// The share of the line that the names take.
const NAME_SHARE: f64 = 0.2;

/// `\@nodocument` is `\relax` once a document has begun.
const OPENING: &str = r"% Compile this file, or \input it in a paper that loads booktabs, longtable and, for pdfLaTeX, [T1]{fontenc}.
\expandafter\ifx\csname @nodocument\endcsname\relax
\def\workbenchend{}
\else
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,longtable}
";
const BEGINNING: &str = r"\def\workbenchend{\end{document}}
\begin{document}
\fi
\begingroup\footnotesize\setlength{\tabcolsep}{2pt}
";

impl Table {
    /// Writes a `longtable` for each band of eight systems, and a legend.
    pub fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{OPENING}{LATEX_PREAMBLE}{BEGINNING}{LATEX_UNICODE}")?;
        for first in (0..self.systems.len()).step_by(SYSTEMS_A_BAND) {
            self.write_latex_band(out, first..self.systems.len().min(first + SYSTEMS_A_BAND))?;
        }
        writeln!(out, r"\noindent {}", latex(&self.summary()))?;
        let verdicts = self.totals().into_iter().map(|(verdict, _)| (sign(verdict), meaning(verdict)));
        for (sign, meaning) in verdicts.chain([FOOTNOTE_LEGEND]).chain(self.has_output().then_some(OUTPUT_LEGEND)) {
            writeln!(out, r"\emph{{{}}} --- {}.", latex(sign), latex(meaning))?;
        }
        writeln!(out, "\\par\\endgroup\n\\workbenchend")
    }

    fn write_latex_band(&self, out: &mut dyn Write, systems: Range<usize>) -> io::Result<()> {
        let column = |share: f64| format!(r"p{{\dimexpr{share:.4}\linewidth-2\tabcolsep\relax}}");
        let cell = column((0.999 - NAME_SHARE) / systems.len() as f64);
        writeln!(out, r"\begin{{longtable}}{{{}*{{{}}}{{{cell}}}}}", column(NAME_SHARE), systems.len())?;
        writeln!(out, r"\toprule")?;
        row(out, "program", self.systems[systems.clone()].iter().map(|name| latex(name)), "")?;
        writeln!(out, "\\midrule\n\\endhead\n\\bottomrule\n\\endfoot")?;
        let wide = |text: &str| {
            format!(r"\multicolumn{{{}}}{{{}}}{{\raggedright {text}}}", systems.len(), column(0.999 - NAME_SHARE))
        };
        for (folder, lines) in self.folders() {
            if !folder.is_empty() {
                let folder = latex(&fit(folder, 80));
                writeln!(out, r"\addlinespace\multicolumn{{{}}}{{l}}{{\textbf{{{folder}}}}} \\*", systems.len() + 1)?;
            }
            lines.iter().try_for_each(|line| write_line(out, line, systems.clone(), &wide))?;
        }
        writeln!(out, r"\midrule")?;
        for (verdict, totals) in self.totals() {
            row(out, &format!("total {verdict}"), totals[systems.clone()].iter().map(usize::to_string), "*")?;
        }
        writeln!(out, r"\end{{longtable}}")
    }
}

/// A program's cells, and under them its long values and its title. No page ends between them.
fn write_line(
    out: &mut dyn Write,
    line: &Line,
    systems: Range<usize>,
    wide: &dyn Fn(&str) -> String,
) -> io::Result<()> {
    let typed = |text: &str| format!(r"\texttt{{{}}}", latex(text));
    let mut footnotes = Footnotes::default();
    let cells = line.cells[systems].iter().map(|cell| match line.answer(cell) {
        Some(answer) if answer.is_ascii() && answer.len() <= CELL_CHARACTERS => typed(answer),
        Some(_) => typed(&footnotes.mark(cell)),
        None => latex(sign(cell.verdict)),
    });
    let cells: Vec<_> = cells.collect();
    let title =
        line.title.iter().map(|title| format!(r"{{\scriptsize\itshape {}}}", latex(&fit(title, PROSE_CHARACTERS))));
    let under: Vec<_> = footnotes.texts(line).map(|text| typed(&text)).chain(title).collect();
    let ending = |rows_left: usize| if rows_left == 0 { "[2pt]" } else { "*" };
    row(out, &latex(&fit(line.folder_and_name().1, PROSE_CHARACTERS)), cells.into_iter(), ending(under.len()))?;
    under
        .iter()
        .zip((0..under.len()).rev())
        .try_for_each(|(text, left)| writeln!(out, r" & {} \\{}", wide(text), ending(left)))
}

fn row(out: &mut dyn Write, label: &str, cells: impl Iterator<Item = String>, ending: &str) -> io::Result<()> {
    write!(out, r"\raggedright {label}")?;
    cells.into_iter().try_for_each(|cell| write!(out, " & {cell}"))?;
    writeln!(out, r" \\{ending}")
}
