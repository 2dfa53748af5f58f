//! `dyn` with every tag and check written out (Harper 2011, §21.2). An [`Encoding`] says how.

use std::collections::BTreeSet;
use std::sync::Arc;

use workbench_kernel::syntax::{Binding, Expr, Form, Item, Lambda, LetKind, LispOp, Store, StoreOp};
use workbench_kernel::{Literal, Name, Primitive, Program, Scopes, Shape, Type, descend};

use super::build::{At, fresh_name};
use crate::untyped::operand_classes;

/// Where a target fails only by `error`, the message starts with the kind of failure that it stands for.
pub(super) const CLASS: &str = "class: ";
pub(super) const RAISED: &str = "raised: ";

/// How a target language writes classified values. Each class carries its [`Shape::payload`].
pub(crate) trait Encoding {
    /// The one type of all dynamic values.
    fn universal(&self) -> &Type;

    /// Labels a payload with its class.
    fn tag(&self, at: At, class: Shape, payload: Expr) -> Expr;

    /// Branches on the class of `subject`, with `payload` naming the payload in each arm.
    fn dispatch(&self, at: At, subject: Expr, payload: &Name, arms: Vec<(Shape, Expr)>, otherwise: Expr) -> Expr;

    /// A failure of kind `class`, of type `ty`.
    fn class_error(&self, at: At, expected: &str, ty: &Type) -> Expr {
        at.expr(Form::Error(format!("{CLASS}expected {expected}").into(), Some(at.ty(ty))))
    }

    /// The message for the program's own `(error "message")`.
    fn raised(&self, message: &Arc<str>) -> Arc<str> {
        let is_ambiguous = message.starts_with(CLASS) || message.starts_with(RAISED);
        if is_ambiguous { format!("{RAISED}{message}").into() } else { message.clone() }
    }

    /// 21.4: the payload of a value of this class, or a failure.
    fn untag(&self, at: At, class: Shape, subject: Expr) -> Expr {
        let (payload, failure) =
            (Name::new("v"), self.class_error(at, &format!("class {class}"), &class.payload(self.universal())));
        self.dispatch(at, subject, &payload, vec![(class, at.var(&payload))], failure)
    }
}

struct Tagging<'a> {
    encoding: &'a dyn Encoding,
    /// The class of each variable that is bound to a bare payload.
    variables: Scopes<Option<Shape>>,
    /// The width of every tuple that the program can make.
    widths: BTreeSet<u32>,
    payload: Name,
}

/// Translates a program that `dyn` accepts. Each expression gets the encoding's universal type.
pub(crate) fn translate(program: &Program, encoding: &dyn Encoding) -> Vec<Item> {
    let mut widths = BTreeSet::new();
    program
        .walk(|expr| widths.extend(if let Form::Tuple(parts) = expr.form() { Some(parts.len() as u32) } else { None }));
    let mut tagging = Tagging { encoding, variables: Scopes::default(), widths, payload: fresh_name(program, "%v") };
    program.items().iter().map(|item| tagging.item(item)).collect()
}

impl Tagging<'_> {
    fn item(&mut self, item: &Item) -> Item {
        match item {
            Item::Expr(expr) => Item::Expr(self.expr(expr)),
            Item::Define(_) => Item::Define(self.bindings(LetKind::Parallel, item.bindings()).remove(0)),
            // A run of functions stays one, so each is tagged where it is used.
            Item::Functions(run) => {
                let lambdas = || {
                    run.iter().filter_map(|Binding { param, value }| match value.form() {
                        Form::Lambda(lambda) => Some((At(value.span), &param.name, lambda)),
                        _ => None,
                    })
                };
                lambdas().for_each(|(_, name, lambda)| {
                    self.variables.bind(name.clone(), Some(Shape::Fun(lambda.params.len() as u32)))
                });
                let bindings = lambdas().map(|(at, name, lambda)| {
                    let lambda = Lambda { result: Some(at.ty(self.encoding.universal())), ..self.lambda(lambda) };
                    Binding { param: at.param(name, None), value: at.expr(Form::Lambda(lambda)) }
                });
                Item::Functions(bindings.collect())
            }
            _ => item.clone(),
        }
    }

    fn bindings(&mut self, kind: LetKind, group: &[Binding]) -> Vec<Binding> {
        let bind = |tagging: &mut Self| {
            group.iter().for_each(|binding| tagging.variables.bind(binding.param.name.clone(), None))
        };
        let ty = (kind == LetKind::Recursive).then(|| self.encoding.universal());
        if ty.is_some() {
            bind(self);
        }
        let translated = group.iter().map(|Binding { param, value }| Binding {
            param: At(param.span).param(&param.name, ty),
            value: self.expr(value),
        });
        let translated = translated.collect();
        bind(self);
        translated
    }

    fn lambda(&mut self, lambda: &Lambda) -> Lambda {
        let params = lambda
            .params
            .iter()
            .map(|param| At(param.span).param(&param.name, Some(self.encoding.universal())))
            .collect();
        Lambda {
            params,
            result: None,
            body: self.under(lambda.params.iter().map(|param| (&param.name, None)), &lambda.body),
        }
    }

    fn under<'n>(&mut self, names: impl IntoIterator<Item = (&'n Name, Option<Shape>)>, body: &Expr) -> Expr {
        let depth = self.variables.depth();
        names.into_iter().for_each(|(name, class)| self.variables.bind(name.clone(), class));
        let body = descend(|| self.form(At(body.span), body.form()));
        self.variables.leave(depth);
        body
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        self.under([], expr)
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn untagged(&mut self, class: Shape, expr: &Expr) -> Expr {
        self.encoding.untag(At(expr.span), class, self.expr(expr))
    }

    fn tagged(&self, at: At, class: Option<Shape>, form: Form) -> Expr {
        match class {
            Some(class) => self.encoding.tag(at, class, at.expr(form)),
            None => at.expr(form),
        }
    }

    fn primitive(&self, at: At, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let classes = primitive.params().iter().filter_map(Shape::of);
        let operands = operands
            .into_iter()
            .zip(classes)
            .map(|(operand, class)| self.encoding.untag(At(operand.span), class, operand));
        self.tagged(
            at,
            Shape::of(&primitive.result()),
            Form::Apply(at.expr(Form::Primitive(primitive)), operands.collect()),
        )
    }

    fn form(&mut self, at: At, form: &Form) -> Expr {
        let universal = self.encoding.universal();
        let (class, form) = match form {
            Form::Literal(literal) => (Shape::of(&literal.ty()), form.clone()),
            Form::Var(name) => (self.variables.get(name).copied().flatten(), form.clone()),
            Form::Primitive(primitive) => {
                let names = &["a", "b"].map(Name::new)[..primitive.params().len()];
                let params = names.iter().map(|name| at.param(name, Some(universal))).collect();
                let body = self.primitive(at, *primitive, names.iter().map(|name| at.var(name)).collect());
                (Some(Shape::Fun(names.len() as u32)), Form::Lambda(Lambda { params, result: None, body }))
            }
            Form::Lambda(lambda) => (Some(Shape::Fun(lambda.params.len() as u32)), Form::Lambda(self.lambda(lambda))),
            Form::Apply(operator, operands) => match operator.form() {
                Form::Primitive(primitive) if primitive.params().len() == operands.len() => {
                    let operands = self.exprs(operands);
                    return self.primitive(at, *primitive, operands);
                }
                _ => (
                    None,
                    Form::Apply(self.untagged(Shape::Fun(operands.len() as u32), operator), self.exprs(operands)),
                ),
            },
            Form::Ann(subject, ..) => return self.expr(subject),
            Form::Let(kind, bindings, body) => (
                None,
                Form::Let(
                    *kind,
                    kind.groups(bindings).flat_map(|group| self.bindings(*kind, group)).collect(),
                    self.expr(body),
                ),
            ),
            Form::Fix(param, body) => {
                (None, Form::Fix(at.param(&param.name, Some(universal)), self.under([(&param.name, None)], body)))
            }
            Form::Begin(exprs) => (None, Form::Begin(self.exprs(exprs))),
            Form::Repeat(index, from, to, start, body) => {
                let Binding { param, value } = &**start;
                let (from, to) = (self.untagged(Shape::Num, from), self.untagged(Shape::Num, to));
                let start = Box::new(Binding { param: at.param(&param.name, None), value: self.expr(value) });
                (
                    None,
                    Form::Repeat(
                        index.clone(),
                        from,
                        to,
                        start,
                        self.under([(index, Some(Shape::Num)), (&param.name, None)], body),
                    ),
                )
            }
            Form::If(test, then, otherwise) => {
                (None, Form::If(self.untagged(Shape::Bool, test), self.expr(then), self.expr(otherwise)))
            }
            Form::Cond(clauses, otherwise) => {
                let clauses =
                    clauses.iter().map(|(test, then)| (self.untagged(Shape::Bool, test), self.expr(then))).collect();
                (None, Form::Cond(clauses, self.expr(otherwise)))
            }
            Form::And(tests) | Form::Or(tests) => {
                let tests = tests.iter().map(|test| self.untagged(Shape::Bool, test)).collect();
                (Some(Shape::Bool), if matches!(form, Form::And(_)) { Form::And(tests) } else { Form::Or(tests) })
            }
            Form::Ifz(test, zero, name, successor) => {
                let (test, zero) = (self.untagged(Shape::Num, test), self.expr(zero));
                (None, Form::Ifz(test, zero, name.clone(), self.under([(name, Some(Shape::Num))], successor)))
            }
            Form::Switch(subject, clauses, otherwise) => {
                let subject = self.untagged(Shape::Num, subject);
                let clauses = clauses.iter().map(|(keys, body)| (keys.clone(), self.expr(body))).collect();
                (None, Form::Switch(subject, clauses, self.expr(otherwise)))
            }
            Form::Error(message, _) => (None, Form::Error(self.encoding.raised(message), Some(at.ty(universal)))),
            _ => return self.data(at, form),
        };
        self.tagged(at, class, form)
    }

    fn data(&mut self, at: At, form: &Form) -> Expr {
        let (encoding, payload) = (self.encoding, self.payload.clone());
        let nil = || encoding.tag(at, Shape::Nil, at.expr(Form::Literal(Literal::Unit)));
        let (class, form) = match form {
            Form::Tuple(parts) => (Some(Shape::Tuple(parts.len() as u32)), Form::Tuple(self.exprs(parts))),
            Form::Project(tuple, index) => {
                let arms = self
                    .widths
                    .range(index + 1..)
                    .map(|&width| (Shape::Tuple(width), at.part(&payload, *index)))
                    .collect();
                let failure =
                    encoding.class_error(At(tuple.span), &format!("a tuple with a part {index}"), encoding.universal());
                return encoding.dispatch(at, self.expr(tuple), &payload, arms, failure);
            }
            Form::Store(op, store, operands) => self.storage(*op, *store, operands),
            Form::Lisp(LispOp::Nil, _) => return nil(),
            Form::Lisp(LispOp::Cons, parts) => (Some(Shape::Cons), Form::Tuple(self.exprs(parts))),
            Form::Lisp(op @ (LispOp::Car | LispOp::Cdr), pair) => {
                (None, Form::Project(self.untagged(Shape::Cons, &pair[0]), (*op == LispOp::Cdr).into()))
            }
            Form::Lisp(predicate, subject) => {
                let class = if *predicate == LispOp::IsNil { Shape::Nil } else { Shape::Cons };
                let yes = self.tagged(at, Some(Shape::Bool), Form::Literal(Literal::Bool(true)));
                return encoding.dispatch(at, self.expr(&subject[0]), &payload, vec![(class, yes)], nil());
            }
            Form::CondNil(test, then, otherwise) => {
                return encoding.dispatch(
                    at,
                    self.expr(test),
                    &payload,
                    vec![(Shape::Nil, self.expr(otherwise))],
                    self.expr(then),
                );
            }
            Form::IfNil(test, empty, head, tail, pair) => {
                let parts = [head, tail]
                    .into_iter()
                    .zip(0..)
                    .map(|(name, index)| Binding { param: at.param(name, None), value: at.part(&payload, index) });
                let kind = if head == tail { LetKind::Sequential } else { LetKind::Parallel };
                let pair = at.expr(Form::Let(kind, parts.collect(), self.under([(head, None), (tail, None)], pair)));
                let failure = encoding.class_error(At(test.span), "class nil or cons", encoding.universal());
                return encoding.dispatch(
                    at,
                    self.expr(test),
                    &payload,
                    vec![(Shape::Nil, self.expr(empty)), (Shape::Cons, pair)],
                    failure,
                );
            }
            // `dyn` has accepted the program, so there is no other form.
            _ => (None, form.clone()),
        };
        self.tagged(at, class, form)
    }

    fn storage(&mut self, op: StoreOp, store: Store, operands: &[Expr]) -> (Option<Shape>, Form) {
        let operands = operands.iter().zip(operand_classes(op, store)).map(|(operand, class)| match class {
            Some(class) => self.untagged(class, operand),
            None => self.expr(operand),
        });
        let class = match op {
            StoreOp::Make => Some(store.shape()),
            StoreOp::Read => None,
            StoreOp::Write => Some(Shape::Unit),
            StoreOp::Length => Some(Shape::Num),
        };
        (class, Form::Store(op, store, operands.collect()))
    }
}
