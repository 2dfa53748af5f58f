//! Each law: what it says, where it applies, and how one program tests it.

use workbench_kernel::{Outcome, Program, System, Verdict};

use super::References;
use super::fits::fits;
use super::subject::Subject;
use crate::generate::{Dialect, Feature, Forms, Generator, precision};
use crate::search::finding::{Answer, Evidence, doing, outcome_if};
use crate::search::scan::Programs;
use crate::search::{Plan, Subtyping, safe_labels, trial};

/// The most loosenings of one program that are tried.
const LOOSENINGS: usize = 6;

/// A property that one might expect of a typed language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// Progress.
    NeverStuck,
    /// Preservation, as far as a printed value shows it.
    ValueFits,
    /// Siek and Taha 2006, Theorem 1.
    EqualsTyped,
    /// The embedding of the untyped calculus (Siek, Vitousek, Cimini and Boyland 2015).
    EmbedsUntyped,
    /// The static part of the gradual guarantee, from the same paper.
    StaticGuarantee,
    /// Its dynamic part.
    DynamicGuarantee,
    /// Annotations may stop a program, and do nothing else.
    SameValue,
    /// The blame theorem of Wadler and Findler 2009.
    BlameSafety,
}

/// `Err` ends the test early, with that answer.
type Tested = Result<Answer, Answer>;

impl Law {
    /// Every law, in the order of the table.
    pub const ALL: [Law; 8] = [
        Self::NeverStuck,
        Self::ValueFits,
        Self::EqualsTyped,
        Self::EmbedsUntyped,
        Self::StaticGuarantee,
        Self::DynamicGuarantee,
        Self::SameValue,
        Self::BlameSafety,
    ];

    /// The name in tables, JSON and `--law`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NeverStuck => "never-stuck",
            Self::ValueFits => "value-fits",
            Self::EqualsTyped => "equals-static",
            Self::EmbedsUntyped => "embeds-dyn",
            Self::StaticGuarantee => "static-guarantee",
            Self::DynamicGuarantee => "dynamic-guarantee",
            Self::SameValue => "same-value",
            Self::BlameSafety => "blame-safety",
        }
    }

    pub(super) fn statement(self, references: References) -> String {
        let name = |system: Option<&dyn System>, or: &str| system.map_or(or.into(), |it| it.about().name.to_string());
        match self {
            Self::NeverStuck => "A program that passes the check is never stuck.".into(),
            Self::ValueFits => "A program's value fits its static type.".into(),
            Self::EqualsTyped => {
                format!("On programs without Dyn, the system equals {}.", name(references.typed, "simple typing"))
            }
            Self::EmbedsUntyped => format!(
                "It can express every {} program: with every expression cast to Dyn, the program passes the check \
                 and keeps its value.",
                name(references.untyped, "untyped")
            ),
            Self::StaticGuarantee => "A program that passes the check still does with less precise annotations.".into(),
            Self::DynamicGuarantee => {
                "A program that gives a value gives the same with less precise annotations, if they pass the check."
                    .into()
            }
            Self::SameValue => "Annotations never change a value: they can only stop a program.".into(),
            Self::BlameSafety => "A cast from a subtype is never blamed.".into(),
        }
    }

    /// The programs to test the law on, or why it does not apply.
    pub(super) fn programs(self, subject: &Subject, plan: &Plan) -> Result<Programs, &'static str> {
        let shared = |reference: Option<&dyn System>| {
            reference.map(|it| Forms::of(&[subject.system, it])).ok_or("there is no system to compare it with")
        };
        match self {
            Self::NeverStuck => {}
            Self::ValueFits => {
                subject.is_annotated()?;
                subject.has_types.then_some(()).ok_or("it reports no types")?;
                return Ok(Programs::new(&subject.forms, plan, Generator::favouring_tuples));
            }
            Self::EqualsTyped => {
                subject.is_annotated()?;
                let forms = shared(subject.references.typed)?.without_dyn();
                return Ok(Programs::new(&forms, plan, |random| random.in_dialect(Dialect::Typed)));
            }
            Self::EmbedsUntyped => {
                subject.is_gradual()?;
                subject.forms.has(Feature::Ann).then_some(()).ok_or("it has no `ann`")?;
                let forms = shared(subject.references.untyped)?.without(&[Feature::Ann, Feature::TypedParameters]);
                return Ok(Programs::new(&forms, plan, |random| random.in_dialect(Dialect::Bare)));
            }
            Self::StaticGuarantee | Self::DynamicGuarantee => subject.is_gradual()?,
            Self::SameValue => subject.is_annotated()?,
            Self::BlameSafety => {
                subject.is_gradual()?;
                subject.blames_labels.then_some(()).ok_or("it blames no labels")?;
                return Ok(Programs::new(&subject.forms, plan, |random| {
                    random.in_dialect(Dialect::Casts).with_slips(100)
                }));
            }
        }
        Ok(Programs::new(&subject.forms, plan, |random| random))
    }

    pub(super) fn test(self, subject: &Subject, program: &Program) -> Tested {
        let (system, References { typed, untyped }) = (subject.system, subject.references);
        match self {
            Self::NeverStuck => never_stuck(system, program),
            Self::ValueFits => value_fits(system, program),
            Self::EqualsTyped => equals_typed(system, typed.ok_or(Answer::Idle)?, program),
            Self::EmbedsUntyped => embeds_untyped(system, untyped.ok_or(Answer::Idle)?, program),
            Self::StaticGuarantee => static_guarantee(system, program),
            Self::DynamicGuarantee => dynamic_guarantee(system, program),
            Self::SameValue => same_value(subject, program),
            Self::BlameSafety => blame_safety(system, program),
        }
    }
}

fn has_value(outcome: &Outcome) -> bool {
    outcome.verdict == Verdict::Accepted && outcome.value.is_some()
}

fn held_or(holds: bool, reason: impl FnOnce() -> String, results: &[(&dyn System, &Outcome)]) -> Tested {
    Ok(if holds { Answer::Held } else { Answer::Broken(Evidence::new(reason(), results)) })
}

fn never_stuck(system: &dyn System, program: &Program) -> Tested {
    let outcome = outcome_if(system, program, trial::ran)?;
    held_or(outcome.verdict != Verdict::Stuck, || "it passes the check, and is stuck".into(), &[(system, &outcome)])
}

fn value_fits(system: &dyn System, program: &Program) -> Tested {
    let outcome = outcome_if(system, program, has_value)?;
    let (value, ty) = outcome.value.as_ref().zip(outcome.ty.as_ref().filter(|ty| *ty != "Dyn")).ok_or(Answer::Idle)?;
    let reason = || format!("it has type {ty}, and gives {value}");
    held_or(fits(value, ty).ok_or(Answer::Idle)?, reason, &[(system, &outcome)])
}

fn equals_typed(system: &dyn System, typed: &dyn System, program: &Program) -> Tested {
    if !precision::is_fully_annotated(program) {
        return Ok(Answer::Idle);
    }
    let (own, expected) = (outcome_if(system, program, |_| true)?, outcome_if(typed, program, |_| true)?);
    let reason = || format!("it {}, and {} {}", doing(&own), typed.about().name, doing(&expected));
    held_or(own.agrees_with(&expected), reason, &[(system, &own), (typed, &expected)])
}

fn embeds_untyped(system: &dyn System, untyped: &dyn System, program: &Program) -> Tested {
    let expected = outcome_if(untyped, program, trial::ran)?;
    let run = |variant: &Program| outcome_if(system, variant, |_| true);
    let holds = |own: &Outcome| if has_value(&expected) { own.agrees_with(&expected) } else { trial::ran(own) };
    let reason = |own: &Outcome| {
        format!("{} {}; cast to Dyn, the system {}", untyped.about().name, doing(&expected), doing(own))
    };
    for_variants(precision::all_dyn(program), run, holds, |own| Evidence::new(reason(own), &[(untyped, &expected)]))
}

fn static_guarantee(system: &dyn System, program: &Program) -> Tested {
    let precise = trial::check(system, program);
    if precise.verdict != Verdict::Accepted {
        return Ok(Answer::excused_by(system, program, &precise));
    }
    let check = |variant: &Program| match trial::check(system, variant) {
        outcome if matches!(outcome.verdict, Verdict::Accepted | Verdict::Rejected) => Ok(outcome),
        outcome => Err(Answer::excused_by(system, variant, &outcome)),
    };
    for_variants(precision::loosenings(program, LOOSENINGS), check, trial::ran, |_| {
        let reason = "the first passes the check, and the second is rejected".into();
        Evidence::new(reason, &[(system, &trial::run(system, program))])
    })
}

/// A loosening that is rejected breaks the static guarantee, and is not counted again here.
fn dynamic_guarantee(system: &dyn System, program: &Program) -> Tested {
    keeps_its_value(system, program, || precision::loosenings(program, LOOSENINGS), trial::ran)
}

fn same_value(subject: &Subject, program: &Program) -> Tested {
    let variants = || {
        let erased = [precision::without_inferred_annotations(program), precision::without_annotations(program)];
        let annotations = precision::annotations(program).len();
        let erased =
            erased.into_iter().flatten().filter(move |erased| precision::annotations(erased).len() < annotations);
        erased.chain(subject.forms.converts_dyn().then(|| precision::loosenings(program, 2)).into_iter().flatten())
    };
    keeps_its_value(subject.system, program, variants, has_value)
}

/// If the program has a value, each variant whose outcome `counts` has the same.
fn keeps_its_value<Variants: Iterator<Item = Program>>(
    system: &dyn System,
    program: &Program,
    variants: impl FnOnce() -> Variants,
    counts: fn(&Outcome) -> bool,
) -> Tested {
    let first = outcome_if(system, program, has_value)?;
    let evidence = |second: &Outcome| {
        Evidence::new(format!("the first {}, and the second {}", doing(&first), doing(second)), &[(system, &first)])
    };
    for_variants(
        variants(),
        |variant| outcome_if(system, variant, counts),
        |second| second.agrees_with(&first),
        evidence,
    )
}

/// The law is exercised if some variant can be judged, and broken by the first for which it does not hold.
fn for_variants(
    variants: impl IntoIterator<Item = Program>,
    judge: impl Fn(&Program) -> Result<Outcome, Answer>,
    holds: impl Fn(&Outcome) -> bool,
    evidence: impl Fn(&Outcome) -> Box<Evidence>,
) -> Tested {
    let mut answer = Answer::Idle;
    for variant in variants {
        match judge(&variant) {
            Ok(outcome) if holds(&outcome) => answer = Answer::Held,
            Ok(outcome) => {
                return Ok(Answer::Broken(Box::new(Evidence { variant: Some(variant), ..*evidence(&outcome) })));
            }
            Err(Answer::Idle) => {}
            Err(other) => return Err(other),
        }
    }
    Ok(answer)
}

/// By the smaller of the two usual subtypings, so that the law is fair to both D and UD.
fn blame_safety(system: &dyn System, program: &Program) -> Tested {
    let outcome = outcome_if(system, program, |outcome| outcome.verdict == Verdict::Failed)?;
    let safe = safe_labels(program, Subtyping::ThroughGround);
    let blamed = outcome.blame.as_deref().filter(|_| !safe.is_empty()).ok_or(Answer::Idle)?;
    held_or(!safe.contains(&blamed), || format!("it blames {blamed:?}, a cast from a subtype"), &[(system, &outcome)])
}
