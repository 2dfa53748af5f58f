//! Mistakes that an implementer might make, each planted in a built-in system.

use workbench_harness::search::{Distinction, Narrowing, Plan, distinguish};
use workbench_kernel::cast::{Action, Blame, CastRules};
use workbench_kernel::check::{Checker, Disciplined, Judged, TypeVariable, Typed};
use workbench_kernel::syntax::{Expr, Form, Store};
use workbench_kernel::term::{Node, Op, Pattern, Statement, Term, Variable};
use workbench_kernel::{About, Calculus, Dynamics, Elaborated, Fault, Notebook, Program, System, Type};
use workbench_systems::blame::{self, BlameCalculus, Blaming, Checking};
use workbench_systems::gradual::{self, Variation, vary};
use workbench_systems::{classified, fluid, quasi_static, simple, typecase};

use super::patch::{Patch, patched};

/// A system with a bug, beside the system as it should be.
pub struct Bug {
    pub description: &'static str,
    pub sound: Box<dyn System>,
    pub buggy: Box<dyn System>,
}

impl Bug {
    /// Searches as `workbench distinguish` does with no options, knowing nothing of the bug.
    pub fn hunt(&self, seed: u64) -> Distinction {
        let plan = Plan::new(seed, Distinction::COUNT);
        distinguish([&*self.sound, &*self.buggy], Narrowing::default(), &plan, &|| ())
    }
}

fn about() -> About {
    About::new("buggy", "a system with a planted bug", "")
}

fn variation(description: &'static str, variation: impl Variation) -> Bug {
    Bug { description, sound: Box::new(gradual::system()), buggy: Box::new(vary(about(), variation)) }
}

fn patch<D: workbench_kernel::check::Discipline + 'static>(
    description: &'static str,
    system: fn() -> Disciplined<D>,
    patch: Patch,
) -> Bug {
    let mut buggy = patched(system(), patch);
    buggy.about.name = about().name;
    Bug { description, sound: Box::new(system()), buggy: Box::new(buggy) }
}

pub fn all() -> Vec<Bug> {
    let lazy_d = || blame::system(Checking::Lazy, Blaming::Downcasts);
    let eager_d = || blame::system(Checking::Eager, Blaming::Downcasts);
    let lazy_rules = lazy_d().discipline;
    let interning = Interning(about().reading(&classified::system().about.families));
    vec![
        variation("references are covariant", CovariantReferences),
        variation("consistency is transitive", TransitiveConsistency),
        variation("a function's parameters need not be consistent", UncheckedParameters),
        variation("a conditional has its first branch's type", FirstBranch),
        variation("a cast does not wrap a function", Skipping(Action::Wrap)),
        variation("a cast does not go into a tuple", Skipping(Action::Parts)),
        patch("subtyping is covariant in parameters", quasi_static::system, Patch::Fit(flipped_variance)),
        patch("the cast between two reference types is missing", lazy_d, Patch::Fit(missing_reference_cast)),
        patch("a cast leaves monotonic storage as it is", lazy_d, Patch::Casts(Box::new(Unrefining(lazy_rules)))),
        patch("eager casts are checked lazily", eager_d, Patch::Casts(Box::new(lazy_rules))),
        patch("a pattern variable escapes, as Dyn", typecase::system, Patch::Rule(escaping_pattern_variable)),
        patch("guards are tried from the last", typecase::system, Patch::Term(guards_reversed)),
        patch("a package's hidden type escapes", classified::system, Patch::Rule(escaping_hidden_type)),
        patch("`let` binds one variable after another", simple::system, Patch::Term(sequential_let)),
        patch("an inner `put` does not hide an outer one", fluid::system, Patch::Term(outer_put_wins)),
        Bug { description: "a symbol is not fresh", sound: Box::new(classified::system()), buggy: Box::new(interning) },
    ]
}

/// `(Ref S)` may stand for `(Ref T)` whenever `S` may stand for `T`, with nothing done at run time.
pub struct CovariantReferences;

impl Variation for CovariantReferences {
    fn consistent(&self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Ref(left), Type::Ref(right)) => self.consistent(left, right),
            _ => gradual::consistent(self, left, right),
        }
    }
}

/// Every type is consistent with `Dyn`, and so with every other.
struct TransitiveConsistency;

impl Variation for TransitiveConsistency {
    fn consistent(&self, left: &Type, right: &Type) -> bool {
        gradual::consistent(self, left, &Type::Dyn) && gradual::consistent(self, &Type::Dyn, right)
    }
}

struct UncheckedParameters;

impl Variation for UncheckedParameters {
    fn consistent(&self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Fun(first), Type::Fun(second)) => {
                left.same_constructor(right) && self.consistent(first.result(), second.result())
            }
            _ => gradual::consistent(self, left, right),
        }
    }
}

struct FirstBranch;

impl Variation for FirstBranch {
    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        self.consistent(left, right).then(|| left.clone())
    }
}

/// A cast that should do this does nothing.
struct Skipping(Action);

impl Variation for Skipping {
    fn cast(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        let (rule, action) = gradual::cast(self, source, target);
        (rule, if action == self.0 { Action::Keep } else { action })
    }
}

struct Unrefining(BlameCalculus);

impl CastRules for Unrefining {
    fn rule(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        let (rule, action) = self.0.rule(source, target);
        (rule, if action == Action::Refine { Action::Keep } else { action })
    }
}

fn flipped_variance(typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
    fn meet(left: &Type, right: &Type) -> Option<Type> {
        match (left, right) {
            (Type::Fun(_), Type::Fun(_)) => left.zip_parts(right, meet),
            _ => quasi_static::subtyping::meet(left, right),
        }
    }
    let lower = meet(&typed.ty, wanted)?;
    Some(typed.term.cast(&typed.ty, &lower, blame).cast(&lower, wanted, blame))
}

fn missing_reference_cast(typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
    let is_missing = [&typed.ty, wanted].iter().all(|ty| Store::Box.content(ty).is_some());
    let target = if is_missing { &typed.ty } else { wanted };
    blame::types::consistent(&typed.ty, wanted).then(|| typed.term.cast(&typed.ty, target, blame))
}

fn escaping_pattern_variable(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    let Form::Typecase(subject, guards, otherwise) = expr.form() else { return None };
    let mut judge = || {
        let (subject, mut branches) = (checker.check(subject, &Type::Dyn)?, Vec::new());
        for guard in guards {
            if !guard.variables.iter().all(|variable| guard.pattern.ty.free_variables().contains(&variable)) {
                return Err(Fault::rejected(guard.pattern.span, "a pattern variable does not occur in its guard"));
            }
            branches.push(checker.scoped(|checker| {
                let bound: Vec<_> =
                    guard.variables.iter().map(|it| checker.bind_type(it, TypeVariable::Type)).collect();
                let pattern = checker.annotation(&guard.pattern)?;
                let body = checker.infer_with(&guard.name, &pattern, &guard.body)?;
                let ty = body.ty.substitute(|variable| bound.contains(variable).then_some(Type::Dyn));
                Ok((Pattern::Guard(bound, pattern, guard.name.clone()), Typed { ty, ..body }))
            })?);
        }
        branches.push((Pattern::Any, checker.infer(otherwise)?));
        checker.branch(expr.span, subject, branches)
    };
    Some(judge())
}

fn escaping_hidden_type(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    let Form::Open(package, variable, name, body) = expr.form() else { return None };
    Some(checker.infer(package).and_then(|package| {
        let Type::Exists(scope) = &package.ty else { return Err(checker.refuse_operand(&package, "an Exists")) };
        let hidden = checker.bind_type(variable, TypeVariable::Opened);
        let body = checker.infer_with(name, &scope.instantiate(&Type::Var(hidden.clone())), body)?;
        checker.branch(expr.span, package.term, vec![(Pattern::Package(hidden, name.clone()), body)])
    }))
}

fn guards_reversed(term: &mut Term) {
    if let Node::Match(_, arms) = term.node_mut()
        && let [guards @ .., (Pattern::Any, _)] = &mut arms[..]
        && matches!(guards.first(), Some((Pattern::Guard(..), _)))
    {
        guards.reverse();
    }
}

fn sequential_let(term: &mut Term) {
    if let Node::Block(statements, _) = term.node_mut()
        && let [Statement::Let(bindings)] = &statements[..]
    {
        *statements = bindings.iter().map(|binding| Statement::Let(vec![binding.clone()])).collect();
    }
}

/// A `put` inside another, for the same symbol, binds the value that is there already.
fn outer_put_wins(term: &mut Term) {
    fn rebind(term: &mut Term, outer: &str) {
        if let Node::Put([symbol, value, _]) = term.node_mut()
            && matches!(symbol.node(), Node::Var(name) if name == outer)
        {
            let old = Term::op(value.span, Op::Get, [symbol.clone()]);
            *value = Term::block(value.span, vec![Statement::Do(value.clone())], old);
        }
        if !matches!(term.node(), Node::New(..) | Node::Lambda(..)) {
            term.node_mut().for_each_child_mut(|child| rebind(child, outer));
        }
    }
    if let Node::Put([symbol, _, body]) = term.node_mut()
        && let Node::Var(name) = symbol.node()
    {
        rebind(body, name);
    }
}

/// `classified`, where symbols are interned: those written with one name are one symbol.
struct Interning(About);

impl Calculus for Interning {
    fn description(&self) -> &About {
        &self.0
    }

    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        fn intern(term: &mut Term, symbols: &mut Vec<Variable>) {
            if let Node::New(symbol, _) = term.node_mut() {
                let ignored = std::mem::replace(symbol, Variable::untyped(&"_".into()));
                if symbols.iter().all(|known| known.name != ignored.name) {
                    symbols.push(ignored);
                }
            }
            term.node_mut().for_each_child_mut(|child| intern(child, symbols));
        }
        let (Elaborated { mut term, ty }, mut symbols) =
            (classified::system().elaborate(program, notebook)?, Vec::new());
        intern(&mut term, &mut symbols);
        let once = |symbol: Variable| (symbol.clone(), Term::op(term.span, Op::Fresh(symbol.name), []));
        let table = symbols.into_iter().map(|symbol| Statement::Let(vec![once(symbol)])).collect();
        Ok(Elaborated { term: Term::block(term.span, table, term), ty })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics::default()
    }
}
