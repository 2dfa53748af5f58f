//! The search for a program on which two systems disagree.

use serde::{Deserialize, Serialize};
use workbench_kernel::{Outcome, Program, System, Verdict};

use super::finding::{Answer, Evidence, doing, outcome_if};
use super::scan::{Programs, scan};
use super::{Breakdown, Heading, Plan, Progress, Tally, trial};
use crate::Budgets;
use crate::generate::{Dialect, Forms, precision};

/// Which differences count. With none of these, a difference in blame counts if no other is found.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Narrowing {
    /// Only programs that pass both static checks.
    pub both_check: bool,
    /// Only programs in which `Dyn` is neither written nor implied.
    pub annotated: bool,
    /// Only programs on which both fail, and blame different casts.
    pub blame: bool,
}

/// The result of [`distinguish`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distinction {
    /// What was searched.
    #[serde(flatten)]
    pub heading: Heading,
    /// Which differences counted.
    pub only: Narrowing,
    /// A program is exercised if it is of the kind asked for, a system ran it, and neither ran out of a budget.
    #[serde(flatten)]
    pub tally: Tally,
}

impl Distinction {
    /// The most programs to try, unless the user says otherwise.
    pub const COUNT: u64 = 15_000;
}

/// Looks for a small program on which the two disagree. `progress` counts programs.
pub fn distinguish(systems: [&dyn System; 2], only: Narrowing, plan: &Plan, progress: Progress) -> Distinction {
    let heading =
        |forms: Option<&Forms>| Heading::new("distinguish", &systems, plan, (only, forms), &Budgets::default());
    if let Some(breakdown) = systems.into_iter().find_map(Breakdown::on_every_probe) {
        return Distinction { heading: heading(None), only, tally: Tally::stopped_by(breakdown) };
    }
    let shared = Forms::of(&systems);
    let programs = match only.annotated {
        true => Programs::new(&shared.clone().without_dyn(), plan, |random| random.in_dialect(Dialect::Typed)),
        false => Programs::new(&shared, plan, |random| random),
    };
    let [left, right] = systems.map(|system| &system.about().name);
    let title = format!("A program that tells {left} from {right}");
    let question = |program: &Program| difference(systems, only, program).unwrap_or_else(|answer| answer);
    Distinction { heading: heading(Some(&shared)), only, tally: scan(plan, &programs, &title, &question, progress) }
}

fn difference([first, second]: [&dyn System; 2], only: Narrowing, program: &Program) -> Result<Answer, Answer> {
    if only.annotated && !precision::is_fully_annotated(program) {
        return Ok(Answer::Idle);
    }
    let blames = |outcome: &Outcome| outcome.verdict == Verdict::Failed && outcome.blame.is_some();
    let counts = |outcome: &Outcome| (!only.both_check || trial::ran(outcome)) && (!only.blame || blames(outcome));
    let (left, right) = (outcome_if(first, program, counts)?, outcome_if(second, program, counts)?);
    let evidence = |say: fn(&Outcome) -> String| {
        let reason = format!("{} {}, and {} {}", first.about().name, say(&left), second.about().name, say(&right));
        Evidence::new(reason, &[(first, &left), (second, &right)])
    };
    Ok(if !left.agrees_with(&right) {
        Answer::Broken(evidence(doing))
    } else if blames(&left) && blames(&right) && left.blame != right.blame {
        let mut evidence = evidence(|outcome| format!("blames {:?}", outcome.blame.as_deref().unwrap_or_default()));
        evidence.is_fallback = !only.blame;
        Answer::Broken(evidence)
    } else if trial::ran(&left) {
        Answer::Held
    } else {
        Answer::Idle
    })
}
