//! Casts, and the interface by which a system says what they do.
//!
//! A system states its rules once, on types. The machine and the stepper carry them out on values.

use std::sync::Arc;

use crate::{Fault, Kind, Span, Type};

/// A conversion between types that may fail at run time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cast {
    /// The type that the value has.
    pub from: Type,
    /// The type that is wanted.
    pub to: Type,
    /// Who answers for a failure.
    pub blame: Blame,
}

/// Who answers for a cast's failure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Blame {
    /// Where the cast is.
    pub span: Span,
    /// Its written label.
    pub label: Option<Arc<str>>,
    /// Whether the fault lies with the cast's context, rather than with the term inside it.
    pub negative: bool,
}

impl Blame {
    /// The blame of an unlabelled cast.
    pub fn at(span: Span) -> Self {
        Self { span, label: None, negative: false }
    }

    /// A failed cast.
    pub(crate) fn fault(&self, message: String) -> Fault {
        Fault::failed(Kind::Cast, message).at(self.span).blaming(self.label.as_deref())
    }
}

impl Cast {
    /// A cast between other types, with the same blame.
    pub fn between(&self, from: &Type, to: &Type) -> Cast {
        Cast { from: from.clone(), to: to.clone(), blame: self.blame.clone() }
    }

    /// The cast for what flows the other way: arguments, and values written.
    pub(crate) fn reversed(&self) -> Cast {
        let blame = Blame { negative: !self.blame.negative, ..self.blame.clone() };
        Cast { from: self.to.clone(), to: self.from.clone(), blame }
    }

    /// The casts that this one leaves to its parts, if both types have the same constructor.
    /// For a function: the arguments', then the result's. For storage: writing's, then reading's.
    pub fn parts(&self) -> Option<Vec<Cast>> {
        let (from, to) = (self.from.unrolled(), self.to.unrolled());
        if !from.same_constructor(&to) {
            return None;
        }
        let mut parts: Vec<Cast> =
            from.parts().iter().zip(to.parts()).map(|(from, to)| self.between(from, to)).collect();
        match &from {
            Type::Fun(signature) => {
                parts[..signature.params().len()].iter_mut().for_each(|cast| *cast = cast.reversed())
            }
            Type::Ref(_) | Type::Vect(_) => parts.insert(0, parts[0].reversed()),
            _ => {}
        }
        Some(parts)
    }
}

/// What a cast does to a value, once any tag has been taken off it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// Nothing more.
    Keep,
    /// Tags it with its type.
    Tag,
    /// Casts it to this type, and from there to the target.
    Via(Type),
    /// Wraps a function, box or vector, so that what goes in and out is cast.
    Wrap,
    /// Casts a tuple part by part, from the left.
    Parts,
    /// Makes monotonic storage at least as precise as the target.
    Refine,
    /// Fails, with blame.
    Fail,
}

/// A system's run-time rules for casts.
pub trait CastRules: Send + Sync {
    /// The rule that casts a value of type `source` to `target`, and its name. For a value in `Dyn`,
    /// `source` is its tag. Neither type is a `Rec` at the outside.
    fn rule(&self, source: &Type, target: &Type) -> (&'static str, Action);

    /// The cast as it is written before its subject.
    fn show(&self, cast: &Cast) -> String {
        format!("⟨{} ⇒ {}⟩", cast.from.brief(), cast.to.brief())
    }

    /// Whether a wrapped function is shown as the `lambda` that it stands for.
    fn shows_wrappers_as_functions(&self) -> bool {
        false
    }

    /// Why `cast`, from the value's own type, failed.
    fn complaint(&self, cast: &Cast) -> String {
        format!("a value of type {} cannot be cast to {}", cast.from.brief(), cast.to.brief())
    }

    /// For [`Action::Refine`]: the most precise combination, which is `held` itself if `wanted` adds nothing.
    fn refine(&self, _held: &Type, _wanted: &Type) -> Option<Type> {
        None
    }

    /// How the machine keeps runs of casts short, if it should.
    fn composition(&self) -> Option<&dyn Composition> {
        None
    }
}

/// The rules for casts in a row: on one value, or waiting for one call to return.
pub trait Composition {
    /// Drops casts that can make no difference to any result or blame. Only the machine asks.
    fn shorten(&self, casts: &mut Vec<Cast>);

    /// Whether [`doomed`](Self::doomed) is asked each time a value is wrapped.
    fn is_eager(&self) -> bool;

    /// A cast inside these wrappers, innermost first, that would fail for every value that reached it.
    fn doomed(&self, wrappers: &[Cast]) -> Option<Cast>;
}

/// The rules of a system that inserts no casts.
pub(crate) struct NoCasts;

impl CastRules for NoCasts {
    fn rule(&self, _: &Type, _: &Type) -> (&'static str, Action) {
        ("cast", Action::Fail)
    }
}

/// The fault of `cast`, whose source is the value's own type.
pub(crate) fn failure(rules: &dyn CastRules, cast: &Cast) -> Fault {
    cast.blame.fault(rules.complaint(cast))
}

/// The cast that takes part `index` of a tuple tagged with `tag` into `Dyn`.
pub(crate) fn projection(tag: &Type, index: u32, blame: &Blame) -> Result<Cast, Fault> {
    match tag {
        Type::Tuple(parts) if (index as usize) < parts.len() => {
            Ok(Cast { from: parts[index as usize].clone(), to: Type::Dyn, blame: blame.clone() })
        }
        _ => Err(blame.fault(format!("a value of type {} is not a tuple with a part {index}", tag.brief()))),
    }
}
