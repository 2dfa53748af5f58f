//! The questions on which the typed systems differ.

use super::{Checker, Judged, Typed};
use crate::cast::{Blame, CastRules};
use crate::syntax::Expr;
use crate::term::{Op, Term};
use crate::{About, Calculus, Dynamics, Elaborated, Fault, Notebook, Program, RuleNames, Type};

/// What is different about a typed system. Each default is the answer of simple types with `Dyn`
/// as an ordinary type.
pub trait Discipline: Send + Sync {
    /// How its derivations and messages read.
    fn wording(&self) -> &Wording;

    /// What a written type means, or why it is refused. A missing annotation is `Dyn`.
    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        Ok(written)
    }

    /// Does this fit that, and by which cast? It is asked only when the two types differ.
    fn fit(&self, _checker: &mut Checker, _typed: Typed, _wanted: &Type, _blame: &Blame) -> Option<Term> {
        None
    }

    /// The type of two branches together. It is asked only when the two differ.
    fn join(&self, _left: &Type, _right: &Type) -> Option<Type> {
        None
    }

    /// Whether a `Dyn` may be called, read, written and projected, by a cast.
    fn eliminates_dyn(&self) -> bool {
        false
    }

    /// Part `index` of a tuple whose type is `Dyn`.
    fn project_dyn(&self, tuple: Term, index: u32, blame: Blame) -> Term {
        Term::op(blame.span, Op::ProjectTagged(index, blame), [tuple])
    }

    /// What becomes of the result of a call, a read or a projection, of type `ty`.
    fn observe(&self, result: Term, _ty: &Type) -> Term {
        result
    }

    /// Its rule for one of its own forms, or in place of the kernel's rule for a core form.
    fn own_rule(&self, _checker: &mut Checker, _expr: &Expr) -> Option<Judged> {
        None
    }

    /// Its last word on the whole elaborated program.
    fn finish(&self, _term: &mut Term) {}

    /// What its casts do.
    fn cast_rules(&self) -> &dyn CastRules {
        Dynamics::default().casts
    }

    /// Its remarks on a program: on its term, or on its rejection.
    fn notes(&self, _term: Option<&Term>) -> Vec<String> {
        Vec::new()
    }
}

/// How a discipline's derivations and messages read.
pub struct Wording {
    /// The paper's names for the typing rules and the reductions.
    pub rule_names: RuleNames,
    /// The side condition that one type fits another.
    pub fits: fn(&str, &str) -> String,
    /// What a type that does not fit is to the other, such as `is not consistent with`.
    pub misfit: &'static str,
    /// The symbol for the type of two branches together.
    pub join: &'static str,
}

impl Wording {
    /// The wording where to fit is to be equal.
    pub const fn of_equality(rule_names: &'static [(&'static str, &'static str)]) -> Self {
        Self {
            rule_names: RuleNames(rule_names),
            fits: |found, wanted| format!("{found} = {wanted}"),
            misfit: "is not",
            join: "⊔",
        }
    }
}

/// The system that a discipline makes of the kernel's rules.
pub struct Disciplined<D> {
    /// Its name, its source, and what it supports.
    pub about: About,
    /// Its answers.
    pub discipline: D,
}

impl<D: Discipline> Calculus for Disciplined<D> {
    fn description(&self) -> &About {
        &self.about
    }

    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        let Typed { mut term, ty, .. } = Checker::check_program(&self.discipline, program, notebook)?;
        self.discipline.finish(&mut term);
        Ok(Elaborated { term, ty: Some(ty) })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        let (casts, rule_names) = (self.discipline.cast_rules(), self.discipline.wording().rule_names);
        Dynamics { casts, rule_names, ..Dynamics::default() }
    }

    fn notes(&self, term: Option<&Term>) -> Vec<String> {
        self.discipline.notes(term)
    }
}
