//! The classes that can reach each form of a `dyn` program that branches on a class.
//!
//! Places that can exchange a value are merged (Steensgaard 1996), so the answer may have too many
//! classes and never has too few.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind, LispOp, StoreOp};
use workbench_kernel::{Program, Scopes, Shape, Span, descend};

use super::tails::{has_tails, tail_test};

/// The classes of the subject of each `tuple-proj`, `nil?`, `cons?`, `ifnil` and `cond-nil`.
pub(super) fn classes(program: &Program) -> FxHashMap<Span, BTreeSet<Shape>> {
    let mut places = Places::default();
    for item in program.items() {
        match item {
            Item::Expr(expr) => _ = places.expr(expr),
            Item::Functions(group) => places.bindings(LetKind::Recursive, group),
            _ => places.bindings(LetKind::Parallel, item.bindings()),
        }
    }
    let mut reaching = FxHashMap::<Span, BTreeSet<Shape>>::default();
    for (span, subject) in std::mem::take(&mut places.subjects) {
        let subject = places.find(subject);
        reaching.entry(span).or_default().extend(&places.all[subject].classes);
    }
    reaching
}

type PlaceId = usize;

/// A place inside a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Tuple(usize),
    Cons(usize),
    Stored,
    /// A parameter of a function of this arity or, just past the last, its result.
    Call(usize, usize),
}

#[derive(Default)]
struct Place {
    merged_into: Option<PlaceId>,
    classes: BTreeSet<Shape>,
    parts: BTreeMap<Part, PlaceId>,
}

#[derive(Default)]
struct Places {
    all: Vec<Place>,
    variables: Scopes<PlaceId>,
    subjects: Vec<(Span, PlaceId)>,
}

impl Places {
    fn place(&mut self, classes: impl IntoIterator<Item = Shape>) -> PlaceId {
        self.all.push(Place { classes: classes.into_iter().collect(), ..Place::default() });
        self.all.len() - 1
    }

    fn find(&mut self, mut place: PlaceId) -> PlaceId {
        while let Some(parent) = self.all[place].merged_into {
            self.all[place].merged_into = self.all[parent].merged_into.or(Some(parent));
            place = parent;
        }
        place
    }

    fn merge(&mut self, one: PlaceId, other: PlaceId) -> PlaceId {
        let mut pending = vec![[one, other]];
        while let Some(pair) = pending.pop() {
            let mut pair = pair.map(|place| self.find(place));
            pair.sort_by_key(|&place| self.all[place].parts.len() + self.all[place].classes.len());
            let [small, large] = pair;
            if small != large {
                let gone =
                    std::mem::replace(&mut self.all[small], Place { merged_into: Some(large), ..Place::default() });
                self.all[large].classes.extend(gone.classes);
                for (part, place) in gone.parts {
                    pending.push([place, *self.all[large].parts.entry(part).or_insert(place)]);
                }
            }
        }
        one
    }

    fn part(&mut self, whole: PlaceId, part: Part) -> PlaceId {
        let (whole, new) = (self.find(whole), self.place([]));
        *self.all[whole].parts.entry(part).or_insert(new)
    }

    /// Notes that the value of `expr` goes to `target`.
    fn send(&mut self, expr: &Expr, target: PlaceId) -> PlaceId {
        let value = self.expr(expr);
        self.merge(target, value)
    }

    /// Notes that each of `values` goes to its part of `whole`.
    fn fill(&mut self, whole: PlaceId, values: &[Expr], part: impl Fn(usize) -> Part) -> PlaceId {
        for (index, value) in values.iter().enumerate() {
            let target = self.part(whole, part(index));
            self.send(value, target);
        }
        whole
    }

    fn subject(&mut self, form: &Expr, subject: &Expr) -> PlaceId {
        let place = self.expr(subject);
        self.subjects.push((form.span, place));
        place
    }

    fn bindings(&mut self, kind: LetKind, bindings: &[Binding]) {
        for group in kind.groups(bindings) {
            let is_recursive = kind == LetKind::Recursive;
            let places: Vec<PlaceId> = group
                .iter()
                .map(|binding| if is_recursive { self.place([]) } else { self.expr(&binding.value) })
                .collect();
            group
                .iter()
                .zip(&places)
                .for_each(|(binding, &place)| self.variables.bind(binding.param.name.clone(), place));
            if is_recursive {
                group.iter().zip(places).for_each(|(binding, place)| _ = self.send(&binding.value, place));
            }
        }
    }

    fn expr(&mut self, expr: &Expr) -> PlaceId {
        let depth = self.variables.depth();
        let place = descend(|| self.form(expr));
        self.variables.leave(depth);
        place
    }

    fn form(&mut self, expr: &Expr) -> PlaceId {
        match expr.form() {
            Form::Literal(literal) => self.place(Shape::of(&literal.ty())),
            Form::Var(name) => self.variables.get(name).copied().unwrap_or_else(|| self.place([])),
            Form::Ann(subject, ..) => self.expr(subject),
            Form::Primitive(primitive) => {
                let (arity, result) = (primitive.params().len(), self.place(Shape::of(&primitive.result())));
                let function = self.place([Shape::Fun(arity as u32)]);
                self.all[function].parts.insert(Part::Call(arity, arity), result);
                function
            }
            Form::Lambda(lambda) => {
                let arity = lambda.params.len();
                let function = self.place([Shape::Fun(arity as u32)]);
                for (index, param) in lambda.params.iter().enumerate() {
                    let place = self.part(function, Part::Call(arity, index));
                    self.variables.bind(param.name.clone(), place);
                }
                self.fill(function, std::slice::from_ref(&lambda.body), |_| Part::Call(arity, arity))
            }
            Form::Apply(operator, operands) => {
                let (function, arity) = (self.expr(operator), operands.len());
                self.fill(function, operands, |index| Part::Call(arity, index));
                self.part(function, Part::Call(arity, arity))
            }
            Form::Let(kind, bindings, body) => {
                self.bindings(*kind, bindings);
                self.expr(body)
            }
            Form::Fix(param, body) => {
                let place = self.place([]);
                self.variables.bind(param.name.clone(), place);
                self.send(body, place)
            }
            Form::Ifz(test, zero, name, successor) => {
                let [_, result] = [test, zero].map(|part| self.expr(part));
                let number = self.place([Shape::Num]);
                self.variables.bind(name.clone(), number);
                self.send(successor, result)
            }
            Form::Repeat(index, from, to, start, body) => {
                let Binding { param, value } = &**start;
                let [_, _, result] = [from, to, value].map(|part| self.expr(part));
                let number = self.place([Shape::Num]);
                self.variables.bind(index.clone(), number);
                self.variables.bind(param.name.clone(), result);
                self.send(body, result)
            }
            Form::Tuple(_) | Form::Project(..) | Form::Store(..) => self.data(expr),
            Form::Lisp(..) | Form::IfNil(..) | Form::CondNil(..) => self.data(expr),
            form => {
                let is_test = !has_tails(form) && !matches!(form, Form::Error(..));
                let (result, mut is_tail) = (self.place(is_test.then_some(Shape::Bool)), tail_test(form));
                form.for_each_child(|child| _ = if is_tail() { self.send(child, result) } else { self.expr(child) });
                result
            }
        }
    }

    fn data(&mut self, expr: &Expr) -> PlaceId {
        match expr.form() {
            Form::Tuple(parts) => {
                let tuple = self.place([Shape::Tuple(parts.len() as u32)]);
                self.fill(tuple, parts, Part::Tuple)
            }
            Form::Project(tuple, index) => {
                let tuple = self.subject(expr, tuple);
                self.part(tuple, Part::Tuple(*index as usize))
            }
            Form::Store(op, store, operands) => {
                let operands: Vec<PlaceId> = operands.iter().map(|operand| self.expr(operand)).collect();
                let storage = if *op == StoreOp::Make { self.place([store.shape()]) } else { operands[0] };
                let content = self.part(storage, Part::Stored);
                if matches!(op, StoreOp::Make | StoreOp::Write) {
                    self.merge(content, operands[operands.len() - 1]);
                }
                match op {
                    StoreOp::Make => storage,
                    StoreOp::Read => content,
                    StoreOp::Write => self.place([Shape::Unit]),
                    StoreOp::Length => self.place([Shape::Num]),
                }
            }
            Form::Lisp(LispOp::Cons, parts) => {
                let pair = self.place([Shape::Cons]);
                self.fill(pair, parts, Part::Cons)
            }
            Form::Lisp(op @ (LispOp::Car | LispOp::Cdr), pair) => {
                let pair = self.expr(&pair[0]);
                self.part(pair, Part::Cons(usize::from(*op == LispOp::Cdr)))
            }
            Form::Lisp(LispOp::IsNil | LispOp::IsCons, subject) => {
                self.subject(expr, &subject[0]);
                self.place([Shape::Bool, Shape::Nil])
            }
            Form::CondNil(test, then, otherwise) => {
                self.subject(expr, test);
                let result = self.expr(then);
                self.send(otherwise, result)
            }
            Form::IfNil(test, empty, head, tail, pair) => {
                let (list, result) = (self.subject(expr, test), self.expr(empty));
                for (index, name) in [head, tail].into_iter().enumerate() {
                    let place = self.part(list, Part::Cons(index));
                    self.variables.bind(name.clone(), place);
                }
                self.send(pair, result)
            }
            _ => self.place([Shape::Nil]),
        }
    }
}
