//! `gradual`: the gradually typed λ-calculus with references of Siek and Taha 2006, and variations on it.

use workbench_kernel::cast::{Action, Blame, Cast, CastRules};
use workbench_kernel::check::{Checker, Discipline, Disciplined, Typed, Wording};
use workbench_kernel::term::Term;
use workbench_kernel::{About, RuleNames, System, Type};

/// The three definitions that make the calculus. Each default is the paper's, and calls back into
/// the variation for the parts of a type, so a variation states only its difference.
pub trait Variation: Send + Sync + 'static {
    /// σ ~ τ: whether an expression of type `left` may stand where `right` is wanted.
    fn consistent(&self, left: &Type, right: &Type) -> bool {
        consistent(self, left, right)
    }

    /// The type of a conditional whose branches have these types.
    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        join(self, left, right)
    }

    /// The name of the rule that casts a value whose own type is `source`, and what the rule does.
    fn cast(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        cast(self, source, target)
    }
}

/// The paper's consistency (§2). References are invariant (§4).
pub fn consistent(rules: &(impl Variation + ?Sized), left: &Type, right: &Type) -> bool {
    match (left, right) {
        // CUNL, CUNR
        (Type::Dyn, _) | (_, Type::Dyn) => true,
        // CFUN, and its like for tuples
        (Type::Fun(_) | Type::Tuple(_), _) => left.all_parts(right, |left, right| rules.consistent(left, right)),
        // CREFL
        _ => left == right,
    }
}

/// Consistent branches have their most precise combination.
pub fn join(rules: &(impl Variation + ?Sized), left: &Type, right: &Type) -> Option<Type> {
    rules.consistent(left, right).then(|| combine(left, right))
}

/// Wherever one of two consistent types has `Dyn`, the other's part.
fn combine(left: &Type, right: &Type) -> Type {
    match left {
        Type::Dyn => right.clone(),
        _ => left.zip_parts(right, |left, right| Some(combine(left, right))).unwrap_or_else(|| left.clone()),
    }
}

/// The paper's casts (Figures 7 and 8).
pub fn cast(rules: &(impl Variation + ?Sized), source: &Type, target: &Type) -> (&'static str, Action) {
    match target {
        Type::Dyn => ("ECSTU", Action::Tag),
        _ if !rules.consistent(source, target) => ("ECSTE", Action::Fail),
        Type::Fun(_) => ("ECSTF", Action::Wrap),
        Type::Tuple(_) => ("cast-tuple", Action::Parts),
        Type::Ref(_) | Type::Vect(_) => ("ECSTR", Action::Keep),
        _ => ("ECSTG", Action::Keep),
    }
}

/// The calculus as published.
pub struct SiekTaha;

impl Variation for SiekTaha {}

/// The `gradual` column.
pub fn system() -> impl System {
    vary(
        About::new("gradual", "to fit is to be consistent, by a cast; references are invariant", "Siek and Taha 2006"),
        SiekTaha,
    )
}

/// The system that a variation makes of Siek and Taha's calculus.
pub fn vary(about: About, variation: impl Variation) -> impl System {
    Disciplined { about, discipline: Gradual(variation) }
}

/// A variation, as a discipline.
pub struct Gradual<V>(pub V);

/// How many of the names in [`WORDING`] are of typing rules. The reductions follow.
pub(crate) const TYPING_RULES: usize = 12;

/// Each typing rule of Figures 2 and 4, with the rule of Figure 5 that inserts its casts.
pub(crate) const WORDING: Wording = Wording {
    rule_names: RuleNames(&[
        ("Var", "GVAR"),
        ("Const", "GCONST"),
        ("Lam", "GLAM"),
        ("App/Dyn", "GAPP1/CAPP1"),
        ("App/cast", "GAPP2/CAPP2"),
        ("App", "GAPP2/CAPP3"),
        ("Ref", "GREF"),
        ("Deref/Dyn", "GDEREF1/CDEREF1"),
        ("Deref", "GDEREF2/CDEREF2"),
        ("Assign/Dyn", "GASSIGN1/CASSIGN1"),
        ("Assign/cast", "GASSIGN2/CASSIGN2"),
        ("Assign", "GASSIGN2/CASSIGN3"),
        ("β", "EAPP"),
        ("δ", "EDELTA"),
        ("ref", "EREF"),
        ("deref", "EDEREF"),
        ("assign", "EASSIGN"),
    ]),
    fits: |found, wanted| format!("{found} ~ {wanted}"),
    misfit: "is not consistent with",
    join: "⊓",
};

impl<V: Variation> Discipline for Gradual<V> {
    fn wording(&self) -> &Wording {
        &WORDING
    }

    /// CAPP2: types that differ and are consistent get a cast.
    fn fit(&self, _: &mut Checker, typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
        self.0.consistent(&typed.ty, wanted).then(|| typed.term.cast(&typed.ty, wanted, blame))
    }

    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        self.0.join(left, right)
    }

    fn eliminates_dyn(&self) -> bool {
        true
    }

    fn cast_rules(&self) -> &dyn CastRules {
        self
    }
}

impl<V: Variation> CastRules for Gradual<V> {
    fn rule(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        self.0.cast(source, target)
    }

    /// The paper's casts name only their target.
    fn show(&self, cast: &Cast) -> String {
        format!("⟨{}⟩", cast.to.brief())
    }

    fn shows_wrappers_as_functions(&self) -> bool {
        true
    }
}
