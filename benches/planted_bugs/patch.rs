//! A built-in discipline with one of its answers changed.

use workbench_kernel::cast::{Blame, CastRules};
use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, Typed, Wording};
use workbench_kernel::syntax::Expr;
use workbench_kernel::term::Term;
use workbench_kernel::{Fault, Type};

/// The one change.
pub enum Patch {
    /// Another answer to whether one type fits another, and by which cast.
    Fit(fn(Typed, &Type, &Blame) -> Option<Term>),
    /// Another typing rule for some form.
    Rule(fn(&mut Checker, &Expr) -> Option<Result<Typed, Fault>>),
    /// A change to each elaborated term, after its parts.
    Term(fn(&mut Term)),
    /// Other rules for casts.
    Casts(Box<dyn CastRules>),
}

pub struct Patched<D>(D, Patch);

pub fn patched<D>(Disciplined { about, discipline }: Disciplined<D>, patch: Patch) -> Disciplined<Patched<D>> {
    Disciplined { about, discipline: Patched(discipline, patch) }
}

fn rewrite(term: &mut Term, change: fn(&mut Term)) {
    term.node_mut().for_each_child_mut(|child| rewrite(child, change));
    change(term);
}

impl<D: Discipline> Discipline for Patched<D> {
    fn wording(&self) -> &Wording {
        self.0.wording()
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        self.0.meaning(written)
    }

    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        self.0.join(left, right)
    }

    fn eliminates_dyn(&self) -> bool {
        self.0.eliminates_dyn()
    }

    fn fit(&self, checker: &mut Checker, typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
        if let Patch::Fit(fit) = self.1 { fit(typed, wanted, blame) } else { self.0.fit(checker, typed, wanted, blame) }
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        let patched = if let Patch::Rule(rule) = self.1 { rule(checker, expr) } else { None };
        patched.or_else(|| self.0.own_rule(checker, expr))
    }

    fn finish(&self, term: &mut Term) {
        if let Patch::Term(change) = self.1 {
            rewrite(term, change);
        }
    }

    fn cast_rules(&self) -> &dyn CastRules {
        if let Patch::Casts(rules) = &self.1 { &**rules } else { self.0.cast_rules() }
    }
}
