//! Why a cell is what it is: a derivation, the terms made on the way, and the steps.

use serde::Serialize;

use crate::Outcome;

/// All that a system can show of one program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The same cell that running gives.
    pub outcome: Outcome,
    /// One derivation for each top-level item that was checked. Only the last can have failed.
    pub derivations: Vec<Derivation>,
    /// The elaborated term, a translation, a rewriting: whatever the system makes on the way.
    pub listings: Vec<Listing>,
    /// The reduction steps, if the program ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Trace>,
}

impl Explanation {
    /// An outcome and nothing else.
    pub fn new(outcome: Outcome) -> Self {
        Self { outcome, derivations: Vec::new(), listings: Vec::new(), trace: None }
    }
}

/// How much to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// The most steps to keep. A longer trace is cut in the middle.
    pub steps: usize,
    /// The most judgements to keep in the derivations. The way to a failed premise is always kept.
    pub judgements: usize,
    /// The most steps that the reference stepper takes.
    pub stepper_fuel: u64,
}

impl Default for Detail {
    fn default() -> Self {
        Self { steps: 40, judgements: 2_000, stepper_fuel: 100_000 }
    }
}

/// A judgement, and the premises from which a rule concludes it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The paper's name for the rule. A side condition has none, nor has the `…` for what is cut.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// Such as `x : Dyn ⊢ (succ x) : Int`, or `Dyn ~ Int`.
    pub judgement: String,
    /// False for the premise that failed, and for each judgement that needed it.
    pub holds: bool,
    /// In the order checked. A derivation is never deeper than about a hundred.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub premises: Vec<Derivation>,
}

impl Derivation {
    /// A judgement with no premises.
    pub fn leaf(rule: Option<&str>, judgement: impl Into<String>, holds: bool) -> Self {
        Self { rule: rule.map(str::to_owned), judgement: judgement.into(), holds, premises: Vec::new() }
    }
}

/// A titled piece of program text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Listing {
    /// Such as `Elaborated term`.
    pub title: String,
    /// The text, on as many lines as it needs.
    pub text: String,
}

impl Listing {
    /// A listing.
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into() }
    }
}

/// The steps of a run, perhaps without those in the middle.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The steps kept. A gap in their numbers is where the trace was cut.
    pub steps: Vec<Step>,
    /// How many steps were taken.
    pub total: u64,
    /// How the stepper ended. It is `timeout` if the stepper's own budget ran out first.
    pub end: Outcome,
}

impl Trace {
    /// A trace.
    pub fn new(steps: Vec<Step>, total: u64, end: Outcome) -> Self {
        Self { steps, total, end }
    }
}

/// One reduction. The term before it is `before`, `redex` and `after`, joined.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// From 1.
    pub number: u64,
    /// The paper's name for the rule that reduces the redex.
    pub rule: String,
    /// The text to the left of the redex.
    pub before: String,
    /// The part that the rule reduces.
    pub redex: String,
    /// The text to the right of the redex.
    pub after: String,
    /// The store before the step, as `ℓ0 ↦ 1`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub store: Vec<String>,
    /// The fluid bindings in force, as `a ↦ 17`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fluids: Vec<String>,
}

impl Detail {
    /// Whether step `number`, of `total`, is one of those kept.
    #[doc(hidden)]
    pub fn keeps(&self, number: u64, total: u64) -> bool {
        let kept = self.steps as u64;
        number <= kept.div_ceil(2) || number.saturating_add(kept / 2) > total
    }
}
