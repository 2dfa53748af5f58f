//! What every format says of an explanation, and in which words.

use serde::Serialize;
use workbench_kernel::text::{abridge, count};
use workbench_kernel::{Derivation, Explanation, Kind, Listing, Outcome, Step, Trace, Verdict};

use crate::escape::terminal_lines;

/// No format but JSON shows more of a value, a message or a line of state.
const FACT_BYTES: usize = 2000;

/// A row of a trace.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Moment<'a> {
    /// Steps that are left out, in words.
    Gap {
        gap: String,
    },
    Step(Shown<'a>),
}

/// A step, with as much of the state before it as the reader needs.
#[derive(Serialize)]
pub struct Shown<'a> {
    pub number: u64,
    pub rule: &'a str,
    pub before: &'a str,
    pub redex: &'a str,
    pub after: &'a str,
    /// Such as `store: ℓ0 ↦ 1`.
    pub state: Vec<String>,
}

/// The steps and the gaps between them. State is shown where it has changed, after a gap, and where it is used.
pub fn moments(trace: &Trace) -> Vec<Moment<'_>> {
    let gap =
        |steps: u64| (steps > 0).then(|| Moment::Gap { gap: format!("{} left out", count(steps as usize, "step")) });
    let (start, mut moments) = (Step::default(), Vec::new());
    let mut previous = &start;
    for step in &trace.steps {
        let skipped = step.number.saturating_sub(previous.number + 1);
        let uses_store = step.redex.split(' ').nth(1).is_some_and(|operand| operand.starts_with('ℓ'));
        let line = |label: &str, now: &[String], then: &[String], is_used: bool| match now {
            [] => (!then.is_empty()).then(|| format!("{label}: none")),
            _ => (now != then || is_used || skipped > 0)
                .then(|| abridge(format_args!("{label}: {}", now.join(", ")), FACT_BYTES)),
        };
        let store = line("store", &step.store, &previous.store, uses_store);
        let fluids = line("fluid bindings", &step.fluids, &previous.fluids, step.redex.starts_with("(get "));
        let Step { rule, before, redex, after, .. } = step;
        let state = store.into_iter().chain(fluids).collect();
        moments.extend(gap(skipped));
        moments.push(Moment::Step(Shown { number: step.number, rule, before, redex, after, state }));
        previous = step;
    }
    moments.extend(gap(trace.total.saturating_sub(previous.number)));
    moments
}

/// Where the steps lead, given the cell that the machine computed.
pub fn ending(trace: &Trace, outcome: &Outcome) -> String {
    let (end, steps) = (&trace.end, count(trace.total as usize, "step"));
    let message = abridge(end.message.as_deref().unwrap_or_default(), FACT_BYTES);
    let value = abridge(end.value.as_deref().unwrap_or_default(), FACT_BYTES);
    match (end.verdict, outcome.verdict) {
        _ if end.kind == Some(Kind::Output) => format!("The run stops at step {}: it {message}", trace.total),
        (Verdict::Timeout, Verdict::Timeout) => {
            format!(
                "The stepper's own budget ended after {steps}. The machine found no result within its budget either."
            )
        }
        (Verdict::Timeout, _) => format!(
            "The stepper's own budget ended after {steps}, before the program did. The result is the machine's, \
             which ran to the end."
        ),
        (_, Verdict::Timeout) => {
            format!("The stepper ended as {} after {steps}, but the machine's budget ran out first.", end.verdict)
        }
        _ if !end.agrees_with(outcome) => {
            format!(
                "The stepper ended as {} ({value}{message}), unlike the machine: the system has a bug.",
                end.verdict
            )
        }
        (Verdict::Accepted, _) if trace.total == 0 => format!("The program is a value already: {value}"),
        (Verdict::Accepted, _) => format!("The value after {steps}: {value}"),
        _ => format!("The run stops at step {}: {message}", trace.total),
    }
}

/// The listings to read before the derivation, which is about them, and those to read after it.
pub fn listings(explanation: &Explanation) -> (Vec<&Listing>, Vec<&Listing>) {
    explanation.listings.iter().partition(|listing| listing.title.starts_with("Translation"))
}

/// Why there is nothing but a result, if that is so.
pub fn absence(explanation: &Explanation) -> Option<&'static str> {
    let is_bare = explanation.derivations.is_empty() && explanation.listings.is_empty() && explanation.trace.is_none();
    is_bare.then_some(match explanation.outcome.verdict {
        Verdict::Unsupported => "The system has no rule for a form in this program, so nothing was checked or run.",
        _ => "The system gives its result alone, with no derivation or steps.",
    })
}

/// What is known of a cell beside its verdict, each fact with its label.
pub fn facts(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let cost = [(outcome.steps, "step", " of fuel"), (outcome.checks, "run-time check", "")]
        .into_iter()
        .filter_map(|(number, noun, rest)| Some(count(number? as usize, noun) + rest));
    let cost = Some(cost.collect::<Vec<_>>().join(", ")).filter(|cost| !cost.is_empty());
    let output = (!outcome.output.is_empty()).then(|| format!("{:?}", abridge(&outcome.output, FACT_BYTES)));
    let place = outcome.location.map(|place| format!("line {}, column {}", place.line, place.column));
    let known = [
        ("value", &outcome.value),
        ("reason", &outcome.message),
        ("place", &place),
        ("blame", &outcome.blame),
        ("type", &outcome.ty),
        ("printed", &output),
        ("cost", &cost),
    ];
    let known = known.into_iter().filter_map(|(label, fact)| Some((label, fact.as_ref()?)));
    let notes = outcome.notes.iter().take(20).map(|note| ("note", note));
    known.chain(notes).map(|(label, fact)| (label, abridge(fact, FACT_BYTES))).collect()
}

/// Whether this is the premise at fault, not merely a judgement that needed it.
pub fn is_culprit(derivation: &Derivation) -> bool {
    !derivation.holds && derivation.premises.iter().all(|premise| premise.holds)
}

/// Whether some judgements were left out.
pub fn is_cut(derivations: &[Derivation]) -> bool {
    derivations.iter().any(|derivation| derivation.judgement == "…" || is_cut(&derivation.premises))
}

/// The first lines of a text, safe to show, and what to say of the rest.
pub fn head(text: &str, most_lines: usize) -> (Vec<String>, Option<String>) {
    const LINE_BYTES: usize = 400;
    let mut lines = text.lines();
    let shown = lines.by_ref().take(most_lines);
    let shown = shown.map(|line| terminal_lines(&abridge(line, LINE_BYTES)).replace('\t', "    ")).collect();
    let rest = lines.count();
    (shown, (rest > 0).then(|| format!("… and {}", count(rest, "more line"))))
}
