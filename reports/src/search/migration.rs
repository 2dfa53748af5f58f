//! One program's verdicts and checks, by degree of precision.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use workbench_kernel::text::count;
use workbench_kernel::{Location, Name, Verdict};

use super::{columns, paragraph};
use crate::cell::style;
use crate::escape::{fit, terminal};

/// The most annotations that are listed for their cost alone.
const COSTLIEST: usize = 5;

/// What became of a program as its annotations were loosened.
#[derive(Clone, Debug)]
pub struct MigrationTable {
    /// The program's name.
    pub name: String,
    /// The systems.
    pub systems: Vec<Name>,
    /// How many type constructors its annotations have.
    pub precision: usize,
    /// How many loosenings there are, if the number has 64 bits.
    pub possible: Option<u64>,
    /// How many were tried.
    pub tried: u64,
    /// How many of those some system ran to an end.
    pub exercised: u64,
    /// From the most precise to the least.
    pub degrees: Vec<Degree>,
    /// In the order written.
    pub annotations: Vec<Annotation>,
}

/// The programs that keep some number of type constructors.
#[derive(Clone, Debug)]
pub struct Degree {
    /// The fewest kept, and the most.
    pub precision: [usize; 2],
    /// How many programs were tried.
    pub programs: u64,
    /// One for each system.
    pub cells: Vec<Fared>,
}

/// How some programs fared under one system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fared {
    /// How many had each verdict.
    pub verdicts: BTreeMap<Verdict, u64>,
    /// The fewest, the median and the most checks performed.
    pub checks: Option<[u64; 3]>,
}

/// An annotation, and what making it `Dyn` does.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// Where it is written.
    pub location: Location,
    /// The type written.
    pub ty: String,
    /// The systems under which it can change the result, with the results before and after.
    pub changes: Vec<(Name, [String; 2])>,
    /// The systems under which it changes the number of checks, and by how many.
    pub checks: Vec<(Name, i64)>,
}

impl Degree {
    pub(super) fn label(&self) -> String {
        span(self.precision[0] as u64, self.precision[1] as u64)
    }
}

fn span(least: u64, most: u64) -> String {
    if least == most { least.to_string() } else { format!("{least}–{most}") }
}

impl MigrationTable {
    /// How many programs were tried, of how many.
    pub(super) fn extent(&self) -> String {
        let tried = match self.possible {
            _ if self.annotations.is_empty() => "It has no annotation to loosen, and was tried as written".into(),
            Some(possible) if possible == self.tried => format!("All {possible} loosenings were tried"),
            Some(possible) => format!("{} of the {possible} loosenings were tried", self.tried),
            None => format!("{} of more than 10^19 loosenings were tried", self.tried),
        };
        format!("{tried}; {} ran under some system.", self.exercised)
    }

    /// The systems with the same numbers at every degree, and those numbers.
    pub(super) fn groups(&self) -> Vec<(String, Vec<&Fared>)> {
        let mut groups: IndexMap<Vec<&Fared>, Vec<&str>> = IndexMap::new();
        for (index, system) in self.systems.iter().enumerate() {
            groups.entry(self.column(index).collect()).or_default().push(system);
        }
        groups.into_iter().map(|(cells, systems)| (systems.join(", "), cells)).collect()
    }

    fn column(&self, system: usize) -> impl Iterator<Item = &Fared> {
        self.degrees.iter().filter_map(move |degree| degree.cells.get(system))
    }

    /// For a terminal.
    pub fn text(&self, width: usize) -> String {
        let (annotations, constructors) =
            (count(self.annotations.len(), "annotation"), count(self.precision, "type constructor"));
        let opening =
            format!("{}: {annotations}, with {constructors} to keep or make Dyn. {}", self.name, self.extent());
        let mut text = paragraph(&opening, "", width);
        for (systems, cells) in self.groups() {
            let heading = ["  kept", "programs", "verdicts", "checks (median)"].map(String::from).to_vec();
            let rows = self.degrees.iter().zip(cells).map(|(degree, Fared { verdicts, checks })| {
                let verdicts =
                    verdicts.iter().map(|(verdict, number)| format!("{0}{number} {verdict}{0:#}", style(*verdict)));
                let checks = checks.map_or(String::new(), |[least, median, most]| match least == most {
                    true => median.to_string(),
                    false => format!("{} ({median})", span(least, most)),
                });
                vec![
                    format!("  {}", degree.label()),
                    degree.programs.to_string(),
                    verdicts.collect::<Vec<_>>().join(", "),
                    checks,
                ]
            });
            text += &format!("\n{}{}", paragraph(&systems, "", width), columns([heading].into_iter().chain(rows)));
        }
        for (heading, lines) in self.remarks() {
            text += &format!("\n{}", paragraph(&heading, "", width));
            text.extend(lines.iter().map(|line| format!("  {}\n", paragraph(line, "    ", width).trim())));
        }
        text
    }

    /// The annotations that matter, under headings. The text is still to be escaped for its format.
    pub(super) fn remarks(&self) -> Vec<(String, Vec<String>)> {
        // Under a system without Dyn every annotation matters, which is said once.
        let is_rigid = |index: usize| {
            let mut cells = self.column(index).map(|cell| cell.verdicts.keys().eq([&Verdict::Rejected]));
            self.annotations.len() > 1 && self.degrees.len() > 1 && cells.next() == Some(false) && cells.all(|all| all)
        };
        let rigid: Vec<&str> =
            (0..self.systems.len()).filter(|&index| is_rigid(index)).map(|index| &*self.systems[index]).collect();
        let changing: Vec<String> = (self.annotations.iter())
            .filter_map(|annotation| {
                let changes = annotation.changes.iter().filter(|(system, _)| !rigid.contains(&system.as_str()));
                annotation.line(changes.map(|(system, [before, after])| (system, format!("{before} → {after}"))))
            })
            .collect();
        let mut costly: Vec<&Annotation> = self.annotations.iter().collect();
        costly.sort_by_key(|annotation| {
            std::cmp::Reverse(annotation.checks.iter().map(|(_, more)| more.unsigned_abs()).max())
        });
        let costly = costly.into_iter().take(COSTLIEST).filter_map(|annotation| {
            annotation.line(annotation.checks.iter().map(|(system, more)| (system, format!("{more:+}"))))
        });
        let costly: Vec<String> = costly.collect();

        let mut remarks = Vec::new();
        if !rigid.is_empty() {
            remarks.push((format!("Every loosening tried is rejected by {}.", rigid.join(", ")), Vec::new()));
        }
        let others = if rigid.is_empty() { "" } else { " under another system" };
        remarks.push(match changing.is_empty() {
            true => (format!("No one annotation was seen to change the result{others}."), changing),
            false => (format!("Annotations that can change the result{others} when made Dyn:"), changing),
        });
        if !costly.is_empty() {
            remarks.push(("Annotations that most change the number of checks when made Dyn alone:".into(), costly));
        }
        remarks
    }
}

impl Annotation {
    /// Its place and type, and each effect with the systems that have it.
    fn line<'a>(&self, effects: impl Iterator<Item = (&'a Name, String)>) -> Option<String> {
        let mut groups: IndexMap<String, Vec<&str>> = IndexMap::new();
        effects.for_each(|(system, effect)| groups.entry(effect).or_default().push(system));
        let effects: Vec<String> =
            groups.iter().map(|(effect, systems)| format!("{effect} under {}", systems.join(", "))).collect();
        (!effects.is_empty())
            .then(|| format!("{} {}: {}", self.location, fit(&self.ty, 40), terminal(&effects.join("; "))))
    }
}
