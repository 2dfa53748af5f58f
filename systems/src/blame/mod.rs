//! The four blame calculi of Siek, Garcia and Taha 2009: one mechanism with two choices.
//! `lazy-d` is Grift's semantics, and `lazy-ud` is Wadler and Findler's.

mod compose;
mod course;
pub mod types;

use workbench_kernel::cast::{Action, Blame, Cast, CastRules, Composition};
use workbench_kernel::check::{Checker, Discipline, Disciplined, Typed, Wording};
use workbench_kernel::syntax::Family;
use workbench_kernel::term::Term;
use workbench_kernel::{About, RuleNames, Type};

use crate::gradual;

/// When a cast between function or reference types that cannot succeed is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checking {
    /// When a value passes through the part that clashes.
    Lazy,
    /// At once.
    Eager,
}

/// Which casts can be blamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blaming {
    /// D: a value enters `Dyn` with its whole type, so only the cast out of `Dyn` is blamed.
    Downcasts,
    /// UD: a value enters `Dyn` through its ground type, so the cast into `Dyn` can be blamed too.
    UpAndDowncasts,
}

/// Gradual typing with consistency through references, recursive types, and blame.
#[derive(Clone, Copy)]
pub struct BlameCalculus {
    /// When failures are reported.
    pub checking: Checking,
    /// Who is blamed.
    pub blaming: Blaming,
}

/// One of the four columns.
pub fn system(checking: Checking, blaming: Blaming) -> Disciplined<BlameCalculus> {
    let (name, summary, source) = match (checking, blaming) {
        (Checking::Lazy, Blaming::Downcasts) => (
            "lazy-d",
            "casts check one constructor at a time; down-casts are blamed",
            "Kuhlenschmidt, Almahallawi and Siek 2019",
        ),
        (Checking::Lazy, Blaming::UpAndDowncasts) => {
            ("lazy-ud", "as lazy-d, but through ground types, so up-casts are blamed too", "Wadler and Findler 2009")
        }
        (Checking::Eager, Blaming::Downcasts) => {
            ("eager-d", "as lazy-d, but casts that clash anywhere inside fail at once", "Siek, Garcia and Taha 2009")
        }
        (Checking::Eager, Blaming::UpAndDowncasts) => {
            ("eager-ud", "as lazy-ud, but casts that clash anywhere inside fail at once", "Siek, Garcia and Taha 2009")
        }
    };
    Disciplined { about: about(name, summary, source), discipline: BlameCalculus { checking, blaming } }
}

/// What a system says of itself if it has this static semantics.
pub(crate) fn about(name: &str, summary: &str, source: &str) -> About {
    About::new(name, summary, source).reading(&[Family::Grift])
}

impl BlameCalculus {
    /// The static semantics is the same whatever the two choices.
    pub(crate) const STATICS: Self = Self { checking: Checking::Lazy, blaming: Blaming::Downcasts };
}

/// The typing rules are Siek and Taha's, and the reductions are not.
const WORDING: Wording = Wording {
    rule_names: RuleNames(gradual::WORDING.rule_names.0.split_at(gradual::TYPING_RULES).0),
    ..gradual::WORDING
};

impl Discipline for BlameCalculus {
    fn wording(&self) -> &Wording {
        &WORDING
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        types::normalise(&written)
    }

    fn fit(&self, _: &mut Checker, typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
        types::consistent(&typed.ty, wanted).then(|| typed.term.cast(&typed.ty, wanted, blame))
    }

    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        types::most_precise(left, right)
    }

    fn eliminates_dyn(&self) -> bool {
        true
    }

    fn cast_rules(&self) -> &dyn CastRules {
        self
    }
}

impl CastRules for BlameCalculus {
    fn rule(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        match target {
            Type::Dyn
                if self.blaming == Blaming::UpAndDowncasts && source.parts().iter().any(|part| *part != Type::Dyn) =>
            {
                ("ground", Action::Via(source.map_parts(|_| Type::Dyn)))
            }
            Type::Dyn => ("inject", Action::Tag),
            _ if !source.same_constructor(target) => ("conflict", Action::Fail),
            Type::Fun(_) | Type::Ref(_) | Type::Vect(_) => ("wrap", Action::Wrap),
            Type::MRef(_) | Type::MVect(_) => ("monotonic", Action::Refine),
            Type::Tuple(_) => ("cast-tuple", Action::Parts),
            _ => ("base", Action::Keep),
        }
    }

    fn show(&self, Cast { from, to, blame }: &Cast) -> String {
        let side = if blame.negative && self.blaming == Blaming::UpAndDowncasts { "¬" } else { "" };
        let label = blame.label.as_ref().map(|label| format!(" {side}{label:?}")).unwrap_or_default();
        format!("⟨{} ⇒ {}{label}⟩", from.brief(), to.brief())
    }

    fn complaint(&self, Cast { from, to, blame }: &Cast) -> String {
        let side = match (self.blaming, blame.negative) {
            (Blaming::Downcasts, _) => "",
            (Blaming::UpAndDowncasts, false) => "; positive blame: the term inside the cast is at fault",
            (Blaming::UpAndDowncasts, true) => "; negative blame: the context around the cast is at fault",
        };
        format!("a value of type {} cannot be cast to {}{side}", from.brief(), to.brief())
    }

    fn refine(&self, held: &Type, wanted: &Type) -> Option<Type> {
        types::most_precise(held, wanted)
    }

    fn composition(&self) -> Option<&dyn Composition> {
        Some(self)
    }
}
