//! The table of programs against systems, for people: on a terminal, in Markdown and in LaTeX.

mod latex;
mod layout;
mod markdown;
mod reasons;
mod terminal;

use indexmap::IndexMap;
use workbench_kernel::text::count;
use workbench_kernel::{Name, Outcome, Results, Row, Verdict};

pub(crate) use reasons::columns;
pub use reasons::reasons;

use crate::cell::short_text;

/// No table shows more of a value than this.
const ANSWER_BYTES: usize = 240;

/// What a table shows of a run.
pub struct Table {
    systems: Vec<Name>,
    lines: Vec<Line>,
    programs_run: usize,
}

/// What a table shows of a [`Row`]. It is far smaller.
pub struct Line {
    name: String,
    title: Option<String>,
    cells: Vec<Cell>,
    /// The different results of the systems that accept the program.
    answers: Vec<String>,
    disagrees: bool,
}

struct Cell {
    verdict: Verdict,
    /// For `accepted`: its place in the line's answers.
    answer: Option<u32>,
}

/// The answers of one line that are too long for their cells, in the order of their numbers.
#[derive(Default)]
struct Footnotes(Vec<u32>);

impl Line {
    /// Keeps what the tables need.
    pub fn of(row: &Row) -> Self {
        let mut different: Vec<&Outcome> = Vec::new();
        let cells = row.results.values().map(|outcome| {
            let answer = (outcome.verdict == Verdict::Accepted).then(|| {
                different.iter().position(|earlier| earlier.agrees_with(outcome)).unwrap_or_else(|| {
                    different.push(outcome);
                    different.len() - 1
                }) as u32
            });
            Cell { verdict: outcome.verdict, answer }
        });
        let cells = cells.collect();
        let answers = different.iter().map(|outcome| short_text(outcome, ANSWER_BYTES)).collect();
        Self { name: row.name.clone(), title: row.title.clone(), cells, answers, disagrees: row.has_disagreement() }
    }

    /// The folder, with its final `/`, and the name within it.
    fn folder_and_name(&self) -> (&str, &str) {
        self.name.split_at(self.name.rfind('/').map_or(0, |slash| slash + 1))
    }

    fn answer(&self, cell: &Cell) -> Option<&str> {
        cell.answer.map(|place| self.answers[place as usize].as_str())
    }
}

impl Footnotes {
    /// The mark that stands for this cell's answer. Cells that agree share one.
    fn mark(&mut self, cell: &Cell) -> String {
        self.0.extend(cell.answer.filter(|answer| !self.0.contains(answer)));
        format!("[{}]", self.0.iter().take_while(|&&noted| Some(noted) != cell.answer).count() + 1)
    }

    fn texts<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = String> + 'a {
        self.0.iter().zip(1..).map(|(&answer, number)| format!("[{number}] {}", line.answers[answer as usize]))
    }
}

impl Table {
    /// A table of `lines`, which were picked from a run of so many programs.
    pub fn new(systems: Vec<Name>, lines: Vec<Line>, programs_run: usize) -> Self {
        Self { systems, lines, programs_run }
    }

    /// The table of every row.
    pub fn of(results: &Results) -> Self {
        Self::new(results.systems.clone(), results.programs.iter().map(Line::of).collect(), results.programs.len())
    }

    fn folders(&self) -> IndexMap<&str, Vec<&Line>> {
        let mut folders = IndexMap::<_, Vec<_>>::new();
        self.lines.iter().for_each(|line| folders.entry(line.folder_and_name().0).or_default().push(line));
        // Programs outside any folder come first, lest they seem to belong to the folder above them.
        folders.sort_by_key(|folder, _| !folder.is_empty());
        folders
    }

    /// Each verdict that occurs, with its count under each system.
    fn totals(&self) -> Vec<(Verdict, Vec<usize>)> {
        let total =
            |verdict, column: usize| self.lines.iter().filter(|line| line.cells[column].verdict == verdict).count();
        let totals =
            |verdict| (verdict, (0..self.systems.len()).map(|column| total(verdict, column)).collect::<Vec<_>>());
        Verdict::ALL.iter().copied().map(totals).filter(|(_, totals)| totals.iter().any(|&total| total > 0)).collect()
    }

    fn has_output(&self) -> bool {
        self.lines.iter().flat_map(|line| &line.answers).any(|answer| answer.contains(" » \""))
    }

    fn summary(&self) -> String {
        let run = format!("{} under {}", count(self.programs_run, "program"), count(self.systems.len(), "system"));
        let disagreements = self.lines.iter().filter(|line| line.disagrees).count();
        match (self.systems.len(), self.lines.len() < self.programs_run) {
            (1, false) => format!("{run}."),
            (_, false) => format!("{run}; the systems disagree on {disagreements}."),
            (_, true) => format!("{run}; shown and totalled: the {disagreements} on which the systems disagree."),
        }
    }
}

/// A legend's words for a verdict.
fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Accepted => "accepted: the program passed the static check and ran to this value",
        Verdict::Rejected => "the static check refused it",
        Verdict::Failed => "it passed the static check, then a run-time check failed",
        Verdict::Stuck => "it passed the static check, then no rule applied",
        Verdict::Timeout => "a budget ran out",
        Verdict::Unsupported => "unsupported: the calculus lacks a form that it uses",
        _ => "the file could not be read, or the system broke",
    }
}

/// What stands in a cell of this verdict.
fn sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Accepted => "a value",
        Verdict::Unsupported => "·",
        _ => verdict.name(),
    }
}

const OUTPUT_LEGEND: (&str, &str) = ("v » \"s\"", "the value v, and the text s that the program printed");
const FOOTNOTE_LEGEND: (&str, &str) = ("[1]", "a long value, given under its row");
