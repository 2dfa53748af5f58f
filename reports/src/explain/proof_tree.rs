//! Derivations as `ebproof` trees that fit a page. What does not fit becomes a named subtree.

use std::collections::VecDeque;
use std::io::{self, Write};

use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;
use workbench_kernel::Derivation;
use workbench_kernel::text::abridge;

use super::outline::is_culprit;
use super::typeset::breakable;
use crate::escape::fit;

// Widths are in characters of the typewriter face, and heights in lines.
/// A tree of this width is shrunk by about an eighth.
const PAGE_WIDTH: usize = 136;
const PAGE_HEIGHT: usize = 24;
const JUDGEMENT_WIDTH: usize = 72;
const NAME_WIDTH: usize = 4;
const GAP: usize = 3;
const MOST_PREMISES_IN_A_ROW: usize = 10;
const JUDGEMENT_BYTES: usize = 600;

struct Tree<'a> {
    derivation: &'a Derivation,
    lines: Vec<String>,
    rule: Option<String>,
    premises: Vec<Tree<'a>>,
    /// Whether its parent shows only its name.
    is_named: bool,
}

/// Writes each derivation, followed by the subtrees that it names.
pub fn write(out: &mut dyn Write, derivations: &[Derivation]) -> io::Result<()> {
    let mut names = Names { given: 0, waiting: VecDeque::new() };
    let trees: Vec<_> = derivations.iter().map(Tree::of).collect();
    for tree in &trees {
        names.waiting.push_back((String::new(), tree));
        while let Some((name, tree)) = names.waiting.pop_front() {
            writeln!(out, r"\begin{{derivation}}{{{name}}}")?;
            tree.write(out, &mut names)?;
            writeln!(out, r"\end{{derivation}}")?;
        }
    }
    Ok(())
}

struct Names<'t> {
    given: usize,
    waiting: VecDeque<(String, &'t Tree<'t>)>,
}

impl<'t> Names<'t> {
    fn give(&mut self, tree: &'t Tree<'t>) -> String {
        self.given += 1;
        let name = format!(r"\mathcal{{D}}_{{{}}}", self.given);
        self.waiting.push_back((format!(r"${name} =$\enspace"), tree));
        name
    }
}

impl<'a> Tree<'a> {
    fn of(derivation: &'a Derivation) -> Self {
        let mut judgement = abridge(&derivation.judgement, JUDGEMENT_BYTES);
        if derivation.rule.is_none() {
            judgement = judgement.replace(" ~ ", " ∼ ");
        }
        let lines =
            textwrap::wrap(&judgement, Options::new(JUDGEMENT_WIDTH).word_splitter(WordSplitter::NoHyphenation));
        let mut tree = Self {
            derivation,
            lines: lines.into_iter().map(String::from).collect(),
            rule: derivation.rule.as_ref().map(|rule| fit(rule, 24)),
            premises: derivation.premises.iter().map(Self::of).collect(),
            is_named: false,
        };
        if tree.premises.len() > MOST_PREMISES_IN_A_ROW {
            tree.premises.iter_mut().for_each(|premise| premise.is_named = true);
        }
        while tree.height() > PAGE_HEIGHT && tree.name_the_most(Self::height) {}
        while tree.width() > PAGE_WIDTH && tree.name_the_most(Self::width) {}
        tree
    }

    /// Names the largest premise that is still drawn, if there is one.
    fn name_the_most(&mut self, size: fn(&Self) -> usize) -> bool {
        let drawn = self.premises.iter_mut().filter(|premise| !premise.is_named);
        drawn.max_by_key(|premise| size(premise)).map(|premise| premise.is_named = true).is_some()
    }

    fn width(&self) -> usize {
        let row = self.premises.iter().take(MOST_PREMISES_IN_A_ROW);
        let row: usize = row.map(|premise| GAP + if premise.is_named { NAME_WIDTH } else { premise.width() }).sum();
        let own = self.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        own.max(row.saturating_sub(GAP)) + self.rule.as_ref().map_or(0, |rule| rule.width() + 2)
    }

    fn height(&self) -> usize {
        let drawn = self.premises.iter().filter(|premise| !premise.is_named);
        self.lines.len() + drawn.map(Self::height).max().unwrap_or(0)
    }

    fn write(&'a self, out: &mut dyn Write, names: &mut Names<'a>) -> io::Result<()> {
        let mut premises = self.premises.len();
        if premises > MOST_PREMISES_IN_A_ROW {
            let given: Vec<_> = self.premises.iter().map(|premise| names.give(premise)).collect();
            writeln!(out, r"\hypo{{{} \quad\cdots\quad {}}}", given[0], given[premises - 1])?;
            premises = 1;
        } else {
            for premise in &self.premises {
                if premise.is_named {
                    writeln!(out, r"\hypo{{{}}}", names.give(premise))?;
                } else {
                    premise.write(out, names)?;
                }
            }
        }
        let lines: Vec<_> = self.lines.iter().map(|line| breakable(line)).collect();
        let command = match self.derivation.holds {
            true => "judgement",
            false if is_culprit(self.derivation) => "failing",
            false => "unproved",
        };
        let judgement = format!(r"\{command}{{{}}}", lines.join(r"\\{}"));
        match &self.rule {
            None if premises == 0 => writeln!(out, r"\hypo{{{judgement}}}"),
            rule => {
                let rule = breakable(rule.as_deref().unwrap_or_default());
                writeln!(out, r"\infer{{{premises}}}[\rulename{{{rule}}}]{{{judgement}}}")
            }
        }
    }
}
