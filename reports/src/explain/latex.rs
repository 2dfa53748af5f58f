//! An explanation as a whole LaTeX document.

use std::io::{self, Write};

use workbench_kernel::text::abridge;
use workbench_kernel::{About, Explanation, Listing, Outcome, Trace};

use super::outline::{Moment, absence, ending, facts, head, is_cut, listings, moments};
use super::typeset::{breakable, indented};
use super::{Explained, proof_tree};
use crate::cell::verdict_with_kind;
use crate::escape::{LATEX_PREAMBLE, LATEX_UNICODE, fit};

const PREAMBLE: &str = include_str!("preamble.tex");
const LISTING_LINES: usize = 300;
const PROSE_BYTES: usize = 400;

impl Explained<'_> {
    /// Writes a document for pdfLaTeX, LuaLaTeX or XeLaTeX, with its proof trees in `ebproof`.
    pub fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\\documentclass{{article}}\n{LATEX_PREAMBLE}{LATEX_UNICODE}{PREAMBLE}\\begin{{document}}")?;
        writeln!(out, r"{{\LARGE {}\par}}\medskip", prose(self.title.unwrap_or(self.name)))?;
        write_code(out, self.source.text())?;
        self.accounts.iter().try_for_each(|(about, explanation)| write_account(out, about, explanation))?;
        writeln!(out, r"\end{{document}}")
    }
}

fn prose(text: &str) -> String {
    breakable(&abridge(text, PROSE_BYTES))
}

fn write_account(out: &mut dyn Write, about: &About, explanation: &Explanation) -> io::Result<()> {
    writeln!(out, "\n\\section{{{}}}", prose(&about.name))?;
    for line in [&about.summary, &about.source].into_iter().filter(|line| !line.is_empty()) {
        writeln!(out, r"\emph{{{}}}\par\nopagebreak", prose(line))?;
    }
    absence(explanation).iter().try_for_each(|why| writeln!(out, r"{why}\par"))?;
    let (translations, products) = listings(explanation);
    write_listings(out, &translations)?;
    if !explanation.derivations.is_empty() {
        writeln!(out, r"\subsection{{Derivation}}")?;
        proof_tree::write(out, &explanation.derivations)?;
        if is_cut(&explanation.derivations) {
            writeln!(out, r"A lone \dots{{}} stands for judgements left out.")?;
        }
    }
    write_listings(out, &products)?;
    if let Some(trace) = &explanation.trace {
        write_steps(out, trace, &explanation.outcome)?;
    }
    writeln!(out, r"\subsection{{Result: {}}}", verdict_with_kind(&explanation.outcome))?;
    facts(&explanation.outcome)
        .iter()
        .try_for_each(|(label, fact)| writeln!(out, r"\fact{{{label}}}{{{}}}", breakable(fact)))
}

fn write_listings(out: &mut dyn Write, listings: &[&Listing]) -> io::Result<()> {
    listings.iter().try_for_each(|listing| {
        writeln!(out, r"\subsection{{{}}}", prose(&listing.title))?;
        write_code(out, &listing.text)
    })
}

fn write_code(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let (lines, rest) = head(text, LISTING_LINES);
    lines.iter().chain(&rest).try_for_each(|line| writeln!(out, r"\codeline{{{}}}", indented(line)))
}

fn write_steps(out: &mut dyn Write, trace: &Trace, outcome: &Outcome) -> io::Result<()> {
    writeln!(out, r"\subsection{{Steps}}")?;
    if !trace.steps.is_empty() {
        writeln!(out, r"Each rule reduces the \redex{{redex}} beside it.\par")?;
    }
    for moment in moments(trace) {
        match moment {
            Moment::Gap { gap } => writeln!(out, r"\aside{{\dots{{}} {gap} \dots}}")?,
            Moment::Step(step) => {
                let [rule, before, redex, after] =
                    [&fit(step.rule, 18), step.before, step.redex, step.after].map(breakable);
                writeln!(out, r"\step{{{}}}{{{rule}}}{{{before}\redex{{{redex}}}{after}}}", step.number)?;
                step.state.iter().try_for_each(|state| writeln!(out, r"\aside{{with {}}}", breakable(state)))?;
            }
        }
    }
    writeln!(out, r"{}\par", breakable(&ending(trace, outcome)))
}
