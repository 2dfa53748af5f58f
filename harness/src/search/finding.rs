//! A program that answers a question with no, shrunk and written as a corpus file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use workbench_kernel::{Name, Outcome, Program, System, Verdict};

use super::{Breakdown, trial};
use crate::Wanted;
use crate::generate::{read, shrink, size, without_labels};

/// What a search asks of each program.
pub(super) type Question<'a> = &'a (dyn Fn(&Program) -> Answer + Sync);

pub(super) enum Answer {
    /// The program does not put the question to the test.
    Idle,
    /// A system broke.
    Error(Box<Breakdown>),
    Held,
    Broken(Box<Evidence>),
}

pub(super) struct Evidence {
    /// Whether it is reported only if the search finds nothing better.
    pub is_fallback: bool,
    pub reason: String,
    /// What each system makes of the program.
    pub results: IndexMap<Name, Outcome>,
    /// The program that it is compared with.
    pub variant: Option<Program>,
}

impl Evidence {
    pub(crate) fn new(reason: String, results: &[(&dyn System, &Outcome)]) -> Box<Self> {
        let results = results.iter().map(|&(system, outcome)| (system.about().name.clone(), outcome.clone()));
        Box::new(Self { is_fallback: false, reason, results: results.collect(), variant: None })
    }
}

impl Answer {
    /// The answer for a program that cannot be judged because of this outcome.
    pub(crate) fn excused_by(system: &dyn System, program: &Program, outcome: &Outcome) -> Self {
        Breakdown::of(&system.about().name, program, outcome).map_or(Self::Idle, |broken| Self::Error(broken.into()))
    }
}

/// Runs the program. Unless the outcome `is_useful`, the question is over.
pub(super) fn outcome_if(
    system: &dyn System,
    program: &Program,
    is_useful: impl Fn(&Outcome) -> bool,
) -> Result<Outcome, Answer> {
    let outcome = trial::run(system, program);
    if trial::is_decided(&outcome) && is_useful(&outcome) {
        Ok(outcome)
    } else {
        Err(Answer::excused_by(system, program, &outcome))
    }
}

/// What a search found.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The program as a corpus file, with its expectations.
    pub witness: String,
    /// The program alone.
    pub program: String,
    /// The program that it is compared with, if the question compares two.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variant: Option<String>,
    /// What is remarkable about it.
    pub reason: String,
    /// What each system makes of the witness.
    pub results: IndexMap<Name, Outcome>,
    /// Its expressions, definitions and type constructors.
    pub size: usize,
    /// Whether every smaller program of the enumeration's grammar was tried, and none would do.
    pub smallest: bool,
    /// The size up to which every program of that grammar came before it.
    pub enumerated_size: usize,
    /// Whether it stands in for what was sought first, and not found.
    pub fallback: bool,
    /// The number of the program that it was shrunk from.
    pub index: u64,
}

impl Finding {
    pub(super) fn new(
        index: u64,
        enumerated_size: usize,
        (program, evidence): (Program, Box<Evidence>),
        title: &str,
        question: Question,
    ) -> Self {
        let fallback = evidence.is_fallback;
        let confirmed = |program: Option<Program>| match question(program.as_ref()?) {
            Answer::Broken(evidence) if evidence.is_fallback == fallback => Some((program?, evidence)),
            _ => None,
        };
        let shrunk = shrink(&program, |smaller| confirmed(Some(smaller.clone())).is_some());
        let (program, evidence) = confirmed(Some(shrunk)).unwrap_or((program, evidence));
        let is_blamed = |label: &str| evidence.results.values().any(|outcome| outcome.blame.as_deref() == Some(label));
        let (program, evidence) = confirmed(without_labels(&program, is_blamed)).unwrap_or((program, evidence));

        // An unlabelled cast is blamed by its line, so the expectations are taken with room left for the headers.
        let text = program.to_string();
        let text = text.trim_end();
        let lowered = read(&format!("{}{text}", "\n".repeat(1 + evidence.results.len())));
        let Evidence { reason, results, variant, .. } = *confirmed(lowered).map_or(evidence, |(_, lowered)| lowered);
        let expectations =
            results.iter().map(|(name, outcome)| format!("expect {name}: {}", expectation(outcome, &results)));
        let headers = [format!("title: {title}")].into_iter().chain(expectations);
        let headers: String = headers.map(|header| format!(";; {}\n", header.replace(['\n', '\r'], " "))).collect();
        Self {
            witness: format!("{headers}{text}\n"),
            program: text.into(),
            variant: variant.map(|variant| variant.to_string().trim_end().into()),
            reason,
            results,
            size: size(&program),
            smallest: false,
            enumerated_size,
            fallback,
            index,
        }
    }
}

/// Blame by `line:column` goes stale when a line is added, so it is expected only where it is the difference.
fn expectation(outcome: &Outcome, results: &IndexMap<Name, Outcome>) -> Wanted {
    let is_difference = results.values().any(|other| other.agrees_with(outcome) && other.blame != outcome.blame);
    let is_place = |blame: &str| blame.split_once(':').is_some_and(|(line, _)| line.parse::<u32>().is_ok());
    Wanted { blame: outcome.blame.clone().filter(|blame| is_difference || !is_place(blame)), ..Wanted::of(outcome) }
}

/// An outcome in a sentence: `gives 2`, `rejects it`.
pub(super) fn doing(outcome: &Outcome) -> String {
    match (outcome.verdict, &outcome.value, outcome.kind) {
        (_, Some(value), _) if outcome.output.is_empty() => format!("gives {value}"),
        (_, Some(value), _) => format!("prints {:?} and gives {value}", outcome.output),
        (Verdict::Accepted, ..) => "accepts it".into(),
        (Verdict::Rejected, ..) => "rejects it".into(),
        (Verdict::Failed, _, Some(kind)) => format!("fails ({kind})"),
        (Verdict::Failed, ..) => "fails".into(),
        (verdict, ..) => format!("is {verdict}"),
    }
}
