//! The cells that changed between two runs.

use std::io::{self, Write};

use indexmap::{IndexMap, IndexSet};
use workbench_kernel::text::{abridge, count};
use workbench_kernel::{Outcome, Results, Row};

use crate::cell::{style, verdict_with_kind};
use crate::escape::terminal;

/// How much of a long text is shown, from a little before where it differs.
const EXCERPT_BYTES: usize = 80;

/// What differs between two results files.
pub struct Diff<'a> {
    /// Programs and systems that only one file has, in words.
    unmatched: Vec<String>,
    changes: Vec<Change<'a>>,
    compared: usize,
}

struct Change<'a> {
    program: &'a str,
    system: &'a str,
    old: &'a Outcome,
    new: &'a Outcome,
}

/// The texts of a cell that count, beside its verdict and kind, each with the words that introduce it.
/// Messages, notes and counts of steps and checks may drift freely.
fn findings(cell: &Outcome) -> [(&'static str, Option<&str>); 4] {
    let output = Some(cell.output.as_str()).filter(|output| !output.is_empty());
    [
        ("", cell.value.as_deref()),
        ("of type ", cell.ty.as_deref()),
        ("printing ", output),
        ("blaming ", cell.blame.as_deref()),
    ]
}

impl<'a> Diff<'a> {
    /// Matches programs and systems by name, in whatever order they stand.
    pub fn between(old: &'a Results, new: &'a Results) -> Self {
        let mut diff = Self { unmatched: Vec::new(), changes: Vec::new(), compared: 0 };
        let systems = |results: &'a Results| results.systems.iter().map(|name| name.as_str()).collect();
        let programs = |results: &'a Results| results.programs.iter().map(|row| row.name.as_str()).collect();
        diff.note_unmatched("system", &systems(old), &systems(new));
        diff.note_unmatched("program", &programs(old), &programs(new));
        let old_rows: IndexMap<&str, &Row> = old.programs.iter().map(|row| (row.name.as_str(), row)).collect();
        for row in &new.programs {
            for (system, new) in &row.results {
                let Some(old) = old_rows.get(row.name.as_str()).and_then(|old| old.results.get(system)) else {
                    continue;
                };
                diff.compared += 1;
                if (old.verdict, old.kind, findings(old)) != (new.verdict, new.kind, findings(new)) {
                    diff.changes.push(Change { program: &row.name, system, old, new });
                }
            }
        }
        diff
    }

    fn note_unmatched(&mut self, noun: &str, old: &IndexSet<&str>, new: &IndexSet<&str>) {
        self.unmatched.extend(old.difference(new).map(|name| format!("removed {noun} {name}")));
        self.unmatched.extend(new.difference(old).map(|name| format!("added {noun} {name}")));
    }

    /// Whether the two files have the same programs, systems and findings.
    pub fn is_empty(&self) -> bool {
        self.unmatched.is_empty() && self.changes.is_empty()
    }

    /// Writes a line for each difference and then their count, with ANSI styles.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for Change { program, system, old, new } in &self.changes {
            writeln!(out, "{} under {}: {} → {}", terminal(program), terminal(system), side(old, new), side(new, old))?;
        }
        self.unmatched.iter().try_for_each(|line| writeln!(out, "{}", terminal(line)))?;
        write!(out, "{} of {} changed", self.changes.len(), count(self.compared, "cell"))?;
        if !self.unmatched.is_empty() {
            write!(out, "; programs and systems added or removed: {}", self.unmatched.len())?;
        }
        writeln!(out, ".")
    }
}

/// A cell's verdict and value, and whatever else sets it apart from a cell of the same verdict.
fn side(cell: &Outcome, other: &Outcome) -> String {
    let mut words = verdict_with_kind(cell);
    for ((lead, text), (_, rival)) in findings(cell).into_iter().zip(findings(other)) {
        if let Some(text) = text.filter(|_| lead.is_empty() || (text != rival && cell.verdict == other.verdict)) {
            words += &format!(" {lead}{}", terminal(&excerpt(text, rival.unwrap_or_default())));
        }
    }
    let style = style(cell.verdict);
    format!("{style}{words}{style:#}")
}

fn excerpt(text: &str, rival: &str) -> String {
    let shared = text.bytes().zip(rival.bytes()).take_while(|(a, b)| a == b).count();
    if shared < EXCERPT_BYTES / 2 || text == rival {
        return abridge(text, EXCERPT_BYTES);
    }
    format!("…{}", abridge(&text[text.floor_char_boundary(shared - EXCERPT_BYTES / 4)..], EXCERPT_BYTES))
}
