//! What a report is made from.

use sha2::{Digest, Sha256};
use workbench_kernel::text::abridge;
use workbench_kernel::{About, Budget, Detail, Explanation, Name, Outcome, Program, Row, Source, Verdict};

use super::dossier;
use crate::search::LawsTable;

/// No part of a report but a cell's details shows more of a program.
const CODE_BYTES: usize = 2000;

/// A corpus under some systems.
pub struct Study {
    /// The columns.
    pub systems: Vec<About>,
    /// The system that says which programs work and which go wrong. It need not be a column.
    pub baseline: About,
    /// The rows.
    pub specimens: Vec<Specimen>,
    /// The laws, if they were tested.
    pub laws: Option<LawsTable>,
    /// How the run was made.
    pub method: Method,
}

/// What someone needs to repeat a run.
pub struct Method {
    /// The program's name and version.
    pub version: String,
    /// The command line, without what cannot change a result.
    pub command: String,
    /// What each cell could spend.
    pub budget: Budget,
    /// Whether the budget's fuel overrode the programs' `fuel` headers.
    pub overrides_headers: bool,
}

/// One program of a study.
pub struct Specimen {
    pub(super) row: Row,
    pub(super) baseline: Outcome,
    /// The program without its comments, perhaps cut short.
    pub(super) code: String,
    /// The characters of the whole of that, not counting white space.
    pub(super) size: usize,
    /// The source and the explanations, packed for the HTML.
    pub(super) dossier: String,
    digest: [u8; 32],
}

impl Specimen {
    /// Keeps what the report needs of a program and its `input`. There is an explanation for each cell, or none.
    pub fn new(
        row: Row,
        baseline: Outcome,
        source: &Source,
        program: Option<&Program>,
        input: &str,
        explanations: &[Explanation],
    ) -> Self {
        let code = program.map_or_else(|| source.text().to_owned(), Program::to_string);
        let mut hasher = Sha256::new();
        for part in [&row.name, source.text(), input] {
            hasher.update((part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        Self {
            dossier: dossier::pack(&row, source, explanations),
            size: code.chars().filter(|character| !character.is_whitespace()).count(),
            code: abridge(code.trim(), CODE_BYTES),
            digest: hasher.finalize().into(),
            row,
            baseline,
        }
    }

    /// How much of a cell's explanation a report keeps, and what making it may spend, given the cell's own budget.
    pub fn allowance(budget: Budget) -> (Detail, Budget) {
        let mut detail = Detail::default();
        (detail.steps, detail.judgements, detail.stepper_fuel) = (16, 48, 400);
        (detail, budget.with_fuel(budget.fuel.min(10_000)))
    }

    pub(super) fn cell(&self, system: usize) -> &Outcome {
        &self.row.results[system]
    }

    pub(super) fn verdict(&self, system: usize) -> Verdict {
        self.cell(system).verdict
    }

    /// The folder of the program's name, or `.`.
    pub(super) fn folder(&self) -> &str {
        self.row.name.rsplit_once('/').map_or(".", |(folder, _)| folder)
    }
}

impl Study {
    pub(super) fn names(&self) -> Vec<Name> {
        self.systems.iter().map(|about| about.name.clone()).collect()
    }

    pub(super) fn name(&self, system: usize) -> &str {
        &self.systems[system].name
    }

    /// The SHA-256 of the programs' own hashes, each of a name, a text and an input.
    pub(super) fn corpus_hash(&self) -> String {
        let mut hasher = Sha256::new();
        self.specimens.iter().for_each(|specimen| hasher.update(specimen.digest));
        hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
