//! The first program on which a system itself broke.

use serde::{Deserialize, Serialize};
use workbench_kernel::text::abridge;
use workbench_kernel::{Name, Outcome, Program, System, Verdict};

use super::trial;
use crate::generate::Forms;

/// A program is cut after this many bytes.
const PROGRAM_BYTES: usize = 20_000;

/// A program on which a system gave `error`, and why.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breakdown {
    /// The system.
    pub system: Name,
    /// The program's text.
    pub program: String,
    /// The cell's message.
    pub message: String,
    /// The program's number in the search. A probe has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub index: Option<u64>,
}

impl Breakdown {
    /// The breakdown, if the outcome is `error`.
    pub(super) fn of(system: &Name, program: &Program, outcome: &Outcome) -> Option<Self> {
        (outcome.verdict == Verdict::Error).then(|| Self {
            system: system.clone(),
            program: abridge(program.source().text().trim(), PROGRAM_BYTES),
            message: outcome.message.as_deref().unwrap_or("no reason was given").into(),
            index: None,
        })
    }

    /// The first probe's, if the system breaks on them all. To search such a system would only restart it.
    pub(super) fn on_every_probe(system: &dyn System) -> Option<Self> {
        let broken = |probe| Self::of(&system.about().name, &probe, &trial::check(system, &probe));
        Forms::probes().map(broken).collect::<Option<Vec<_>>>()?.into_iter().next()
    }

    pub(super) fn at(self, index: u64) -> Self {
        Self { index: Some(index), ..self }
    }

    /// The earliest, which is the same however the search was split.
    pub(super) fn first(all: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        all.into_iter().flatten().min_by_key(|breakdown| breakdown.index)
    }
}
