//! The table of laws against systems.

use anstyle::Style;
use indexmap::IndexMap;
use serde::Serialize;
use tabled::grid::util::string::get_text_width;
use workbench_kernel::text::count;
use workbench_kernel::{Name, Verdict};

use super::{columns, paragraph};
use crate::cell::style;
use crate::escape::{terminal, terminal_lines};

/// Laws against systems.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LawsTable {
    /// The systems, in the order of each row's cells.
    pub systems: Vec<Name>,
    /// The seed of the random programs.
    pub seed: u64,
    /// The most programs tried for one cell.
    pub count: u64,
    /// One for each law.
    pub laws: Vec<LawRow>,
}

/// One law under every system.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct LawRow {
    /// Its short name.
    pub name: String,
    /// What it says.
    pub statement: String,
    /// One for each system.
    pub cells: Vec<LawCell>,
}

/// One law under one system.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum LawCell {
    /// No counter-example was found.
    Held {
        /// How many programs were tried.
        tried: u64,
        /// How many of them put the law to the test. It may be none.
        exercised: u64,
    },
    /// There is a counter-example.
    Broken {
        /// How many programs were tried, up to the first counter-example.
        tried: u64,
        /// How many of them put the law to the test.
        exercised: u64,
        /// The counter-example, shrunk.
        program: String,
        /// The program that it is compared with, if the law compares two.
        variant: Option<String>,
        /// How it breaks the law.
        reason: String,
    },
    /// The system lacks what the law speaks of.
    DoesNotApply {
        /// What it lacks.
        why: String,
    },
}

impl LawCell {
    /// The cell in a sentence, without any program.
    fn summary(&self) -> String {
        match self {
            Self::Held { tried: 0, .. } => "not tested: no program was tried".into(),
            Self::Held { tried, exercised: 0 } => format!("not exercised by any of the {tried} programs tried"),
            Self::Held { tried, exercised } => {
                format!("held on {} ({tried} tried)", count(*exercised as usize, "program"))
            }
            Self::Broken { tried, exercised, reason, .. } => {
                format!("broken ({tried} tried, {exercised} exercised): {reason}")
            }
            Self::DoesNotApply { why } => format!("does not apply: {why}"),
        }
    }

    fn mark(&self) -> String {
        let (text, verdict) = match self {
            Self::Held { exercised: 0, .. } => ("untested", Verdict::Timeout),
            Self::Held { .. } => ("held", Verdict::Accepted),
            Self::Broken { .. } => ("BROKEN", Verdict::Failed),
            Self::DoesNotApply { .. } => ("-", Verdict::Unsupported),
        };
        format!("{0}{text}{0:#}", style(verdict))
    }
}

impl LawsTable {
    /// For a terminal: each law with its cells in full, and then the whole table at a glance.
    pub fn text(&self, width: usize) -> String {
        let details: String = self.laws.iter().map(|law| self.details(law, width)).collect();
        let fits = |laws: &[LawRow]| self.grid(laws).lines().all(|line| get_text_width(line) <= width);
        let (mut bands, mut rest) = (Vec::new(), &self.laws[..]);
        while !rest.is_empty() {
            let (band, after) = rest.split_at((2..=rest.len()).rfind(|&taken| fits(&rest[..taken])).unwrap_or(1));
            bands.push(self.grid(band));
            rest = after;
        }
        let grid = bands.join("\n");
        let method = format!(
            "Seed {}; up to {} programs a cell. A law that held was tested, not proved; - is \"does not apply\".",
            self.seed, self.count
        );
        format!("{details}{grid}\n{}", paragraph(&method, "", width))
    }

    /// Some laws side by side, with a mark for each system.
    fn grid(&self, laws: &[LawRow]) -> String {
        let headings = laws.iter().map(|law| terminal(&law.name).replacen('-', "-\n", 1));
        let rows = self.systems.iter().enumerate().map(|(index, system)| {
            let marks = laws.iter().filter_map(|law| law.cells.get(index)).map(LawCell::mark);
            [terminal(system).into()].into_iter().chain(marks).collect()
        });
        columns([[String::new()].into_iter().chain(headings).collect()].into_iter().chain(rows))
    }

    /// Systems with the same cell share a line.
    fn details(&self, law: &LawRow, width: usize) -> String {
        let mut groups: IndexMap<&LawCell, Vec<&str>> = IndexMap::new();
        law.cells.iter().zip(&self.systems).for_each(|(cell, system)| groups.entry(cell).or_default().push(system));
        groups.sort_by_cached_key(|cell, _| {
            (matches!(cell, LawCell::DoesNotApply { .. }), matches!(cell, LawCell::Held { .. }))
        });
        let bold = Style::new().bold();
        let mut text = format!("{bold}{}{bold:#}\n{}", terminal(&law.name), paragraph(&law.statement, "", width));
        for (cell, systems) in groups {
            text += &paragraph(&format!("{}: {}", systems.join(", "), cell.summary()), "  ", width);
            if let LawCell::Broken { program, variant, .. } = cell {
                for program in [program].into_iter().chain(variant) {
                    text.extend(terminal_lines(program).lines().map(|line| format!("      {line}\n")));
                }
            }
        }
        text + "\n"
    }
}
