//! The typing rules of the core forms, written once. They ask a [`Discipline`] the few questions on
//! which the papers differ, and elaborate as they check.

mod bindings;
mod branches;
mod context;
mod data;
mod discipline;
mod functions;

pub use context::TypeVariable;
pub use discipline::{Discipline, Disciplined, Wording};

use crate::cast::Blame;
use crate::syntax::{Expr, Form};
use crate::term::{Node, Op, Term};
use crate::{Fault, Kind, Name, Notebook, Program, Scopes, Span, Type, descend};

/// The result of a typing rule.
pub type Judged<T = Typed> = Result<T, Fault>;

/// An elaborated term and its type.
pub struct Typed {
    /// The term.
    pub term: Term,
    /// Its type.
    pub ty: Type,
    /// Where its expression is written.
    pub span: Span,
}

impl Typed {
    /// The conclusion of a rule.
    pub fn new(span: Span, node: Node, ty: Type) -> Self {
        Self { term: Term::new(span, node), ty, span }
    }

    /// The conclusion of a rule for an operation.
    pub fn op(span: Span, op: Op, operands: impl Into<Vec<Term>>, ty: Type) -> Self {
        Self { term: Term::op(span, op, operands), ty, span }
    }
}

/// Checks one program under one discipline.
pub struct Checker<'a> {
    discipline: &'a dyn Discipline,
    program: &'a Program,
    notebook: &'a mut Notebook,
    /// Γ, and Σ under the names of `symbol_variable`.
    variables: Scopes<Type>,
    type_variables: Scopes<(Name, TypeVariable)>,
    /// The rule being applied.
    rule: &'static str,
}

impl<'a> Checker<'a> {
    /// Checks and elaborates a whole program.
    pub fn check_program(discipline: &'a dyn Discipline, program: &'a Program, notebook: &'a mut Notebook) -> Judged {
        let (variables, type_variables) = Default::default();
        Self { discipline, program, notebook, variables, type_variables, rule: "" }.items()
    }

    /// Γ ⊢ e ⇒ e′ : τ
    pub fn infer(&mut self, expr: &Expr) -> Judged {
        self.derive(expr, |checker| match checker.discipline.own_rule(checker, expr) {
            Some(judged) => judged,
            None => checker.core_rule(expr),
        })
    }

    /// Concludes a judgement on `expr` by `rule`, which may bind variables for its own premises.
    pub fn derive(&mut self, expr: &Expr, rule: impl FnOnce(&mut Self) -> Judged) -> Judged {
        let outer_rule = self.rule;
        self.notebook.begin();
        let judged = descend(|| self.scoped(rule)).and_then(|Typed { term, ty, .. }| {
            Ok(Typed { term, ty: ty.within_limit().map_err(|fault| fault.at(expr.span))?, span: expr.span })
        });
        self.conclude(expr, judged.as_ref().ok().map(|typed| &typed.ty));
        self.rule = outer_rule;
        judged
    }

    /// The kernel's rule for a core form.
    pub fn core_rule(&mut self, expr: &Expr) -> Judged {
        let span = expr.span;
        match expr.form() {
            Form::Literal(literal) => self.constant(span, Node::Literal(literal.clone()), literal.ty()),
            Form::Primitive(primitive) => self.constant(span, Node::Primitive(*primitive), primitive.ty()),
            Form::Var(name) => Ok(Typed::new(span, Node::Var(name.clone()), self.by("Var").variable(name, span)?)),
            Form::Lambda(lambda) => self.lambda(span, lambda, None),
            Form::Apply(operator, operands) => {
                let operator = self.by("App").infer(operator)?;
                self.apply(span, operator, operands)
            }
            Form::Ann(subject, ty, label) => {
                let ty = self.by("Ann").annotation(ty)?;
                let subject = self.infer(subject)?;
                let term = self.fit_blaming(subject, &ty, &Blame { label: label.clone(), ..Blame::at(span) })?;
                Ok(Typed { term, ty, span })
            }
            Form::Let(kind, bindings, body) => self.let_form(span, *kind, bindings, body),
            Form::Fix(param, body) => self.fix(span, param, body),
            Form::Begin(exprs) => self.begin(span, exprs),
            Form::Repeat(index, from, to, accumulator, body) => self.repeat(span, index, [from, to], accumulator, body),
            Form::If(test, then, otherwise) => self.by("If").conditional(span, [(test, then)], otherwise),
            Form::Cond(clauses, otherwise) => {
                self.by("Cond").conditional(span, clauses.iter().map(|(test, then)| (test, then)), otherwise)
            }
            Form::And(tests) => self.by("And").connective(span, false, tests),
            Form::Or(tests) => self.by("Or").connective(span, true, tests),
            Form::Ifz(test, zero, name, successor) => self.ifz(span, test, zero, name, successor),
            Form::Switch(subject, clauses, otherwise) => self.switch(span, subject, clauses, otherwise),
            Form::Tuple(parts) => self.tuple(span, parts),
            Form::Project(tuple, index) => self.project(span, tuple, *index),
            Form::Store(op, store, operands) => self.storage(span, *op, *store, operands),
            Form::Error(message, ty) => {
                let ty = self.by("Error").annotation_or_missing(ty.as_ref(), span, "this `error`")?;
                Ok(Typed::op(span, Op::Fail(Kind::Raised, message.clone()), [], ty))
            }
            form => Err(Fault::unsupported(span, format!("there is no rule for `{}`", form.keyword()))),
        }
    }

    /// Names the rule being applied, for the derivation and for messages.
    pub fn by(&mut self, rule: &'static str) -> &mut Self {
        self.rule = rule;
        self
    }

    fn constant(&mut self, span: Span, node: Node, ty: Type) -> Judged {
        self.by("Const");
        Ok(Typed::new(span, node, ty))
    }

    /// Infers the type of `expr`, and fits it to `wanted`.
    pub fn check(&mut self, expr: &Expr, wanted: &Type) -> Judged<Term> {
        let typed = self.infer(expr)?;
        self.fit(typed, wanted)
    }

    /// What happens wherever an expression meets a wanted type.
    pub fn fit(&mut self, typed: Typed, wanted: &Type) -> Judged<Term> {
        let blame = Blame::at(typed.span);
        self.fit_blaming(typed, wanted, &blame)
    }

    fn fit_blaming(&mut self, typed: Typed, wanted: &Type, blame: &Blame) -> Judged<Term> {
        if typed.ty == *wanted {
            return Ok(typed.term);
        }
        let (found, span, wording) = (typed.ty.clone(), typed.span, self.discipline.wording());
        let fitted = self.discipline.fit(self, typed, wanted, blame);
        self.notebook.condition(fitted.is_some(), || (wording.fits)(&found.brief(), &wanted.brief()));
        fitted.ok_or_else(|| {
            self.rejection(
                span,
                format!("found {}, which {} the expected {}", found.brief(), wording.misfit, wanted.brief()),
            )
        })
    }

    /// Rejects what is at `span`, because the premise `needed` of the current rule fails.
    pub fn refuse(&mut self, span: Span, needed: impl FnOnce() -> String, message: String) -> Fault {
        self.notebook.condition(false, needed);
        self.rejection(span, message)
    }

    /// Rejects an operand whose type is not `what` an elimination needs, such as `a function`.
    pub fn refuse_operand(&mut self, operand: &Typed, what: &str) -> Fault {
        self.refuse_type(operand.span, &operand.ty, what)
    }

    /// Rejects a type that is not `what` the rule needs.
    pub fn refuse_type(&mut self, span: Span, ty: &Type, what: &str) -> Fault {
        let ty = ty.brief();
        self.refuse(span, || format!("{ty} is {what} type"), format!("expected {what}, found {ty}"))
    }

    /// Records a premise that holds by `rule` and has no premises of its own.
    pub fn premise(&mut self, rule: &str, judgement: impl FnOnce() -> String) {
        self.notebook.begin();
        self.notebook.conclude(Some(rule), true, judgement);
    }

    /// Adds a line about what is at `span` to a listing of the explanation.
    pub fn remark(&mut self, title: &str, span: Span, line: impl FnOnce() -> String) {
        self.notebook.add_line(title, || format!("{}  {}", self.program.source().locate(span), line()));
    }

    fn rejection(&self, span: Span, message: String) -> Fault {
        Fault::rejected(span, format!("{message} (rule {})", self.rule_name()))
    }

    fn rule_name(&self) -> &'static str {
        self.discipline.wording().rule_names.of(self.rule)
    }

    /// Whether `ty` is one that every elimination accepts, with a cast.
    fn is_unknown(&self, ty: &Type) -> bool {
        *ty == Type::Dyn && self.discipline.eliminates_dyn()
    }

    /// The result of a call, a read or a projection.
    fn observed(&self, span: Span, node: Node, ty: &Type) -> Typed {
        Typed { term: self.discipline.observe(Term::new(span, node), ty), ty: ty.clone(), span }
    }
}
