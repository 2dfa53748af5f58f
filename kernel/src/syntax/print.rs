//! The tree as text that reads back as the same program.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use super::{Annotation, Arm, Binding, Expr, Form, Item, Lambda, LispOp, Param, Program};
use crate::text::abridge;
use crate::types::Abbreviated;
use crate::{Literal, Name, Type, descend};

impl fmt::Display for Program {
    /// Indents each item, and ends each with a line break.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = Printer::without_capture(self.abbreviations(), |printer| printer.program(self));
        items.iter().try_for_each(|item| writeln!(out, "{}", item.indented()))
    }
}

impl fmt::Display for Expr {
    /// Prints on one line.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::without_capture(&[], |printer| printer.expr(self)).fmt(out)
    }
}

impl Expr {
    /// The expression as a judgement quotes it: on one line, and cut if it is long.
    #[doc(hidden)]
    pub fn brief(&self, abbreviations: &[(Name, Type)]) -> String {
        const LONGEST: usize = 100;
        abridge(Printer { room: LONGEST, ..Printer::new(abbreviations) }.expr(self), LONGEST)
    }
}

struct Printer<'a> {
    abbreviations: &'a [(Name, Type)],
    /// How many more expressions may be printed.
    room: usize,
    keywords: FxHashSet<&'static str>,
    variables: FxHashSet<Name>,
    renamed: FxHashMap<Name, Name>,
}

impl<'a> Printer<'a> {
    fn new(abbreviations: &'a [(Name, Type)]) -> Self {
        let (keywords, variables, renamed) = Default::default();
        Self { abbreviations, room: usize::MAX, keywords, variables, renamed }
    }

    /// A translation may put a form under a variable of the same name. Such variables are renamed.
    fn without_capture<T>(abbreviations: &'a [(Name, Type)], print: impl Fn(&mut Self) -> T) -> T {
        let mut printer = Self::new(abbreviations);
        let printed = print(&mut printer);
        for &keyword in printer.keywords.iter().filter(|keyword| printer.variables.contains(**keyword)) {
            let mut name = format!("{keyword}'");
            while printer.variables.contains(name.as_str()) {
                name.push('\'');
            }
            printer.renamed.insert(keyword.into(), name.into());
        }
        if printer.renamed.is_empty() { printed } else { print(&mut printer) }
    }

    fn program(&mut self, program: &Program) -> Vec<Layout> {
        let mut printed = Vec::new();
        for (index, (name, ty)) in self.abbreviations.iter().enumerate() {
            let meaning = Layout::word(Abbreviated(ty, &self.abbreviations[..index]));
            printed.push(self.form("define-type", vec![Layout::word(name)], [meaning]));
        }
        let mut after_functions = false;
        for item in program.items() {
            match item {
                Item::Expr(expr) => printed.push(self.expr(expr)),
                Item::Define(binding) => {
                    let (heading, value) = (self.annotated(&binding.param), self.expr(&binding.value));
                    printed.push(self.form("define", heading, [value]));
                }
                Item::Functions(bindings) => {
                    // Two runs in a row would read back as one.
                    printed.extend(after_functions.then(|| Layout::word(Literal::Unit)));
                    printed.extend(bindings.iter().map(|binding| self.function(binding)));
                }
                Item::DefineSymbol(symbol, ty) => {
                    printed.push(self.form("define-symbol", vec![Layout::word(&symbol.name)], [self.ty(ty)]));
                }
            }
            after_functions = matches!(item, Item::Functions(_));
        }
        printed
    }

    fn function(&mut self, binding: &Binding) -> Layout {
        let name = self.variable(&binding.param.name);
        match binding.value.form() {
            Form::Lambda(lambda) => self.lambda("define", Some(name), lambda),
            _ => {
                let value = self.expr(&binding.value);
                self.form("define", vec![name], [value])
            }
        }
    }

    fn lambda(&mut self, keyword: &'static str, name: Option<Layout>, lambda: &Lambda) -> Layout {
        let params: Vec<Layout> = name.into_iter().chain(lambda.params.iter().map(|param| self.param(param))).collect();
        let result = lambda.result.iter().flat_map(|result| [Layout::word(":"), self.ty(result)]);
        let heading = [Layout::round(params.len(), params)].into_iter().chain(result).collect();
        let body = self.expr(&lambda.body);
        self.form(keyword, heading, [body])
    }

    fn expr(&mut self, expr: &Expr) -> Layout {
        if self.room == 0 {
            return Layout::word("…");
        }
        self.room -= 1;
        match expr.form() {
            Form::Literal(literal) => Layout::word(literal),
            Form::Var(name) => self.variable(name),
            Form::Primitive(primitive) => self.keyword(primitive.name()),
            Form::Lisp(LispOp::Nil, _) | Form::Err => self.keyword(expr.form().keyword()),
            Form::Escape(name, levels) => {
                (0..*levels).fold(self.variable(name), |escaped, _| self.form("escape", vec![escaped], []))
            }
            Form::Lambda(lambda) => descend(|| self.lambda("lambda", None, lambda)),
            Form::Apply(operator, operands) => descend(|| {
                let heading = 1 + usize::from(matches!(operator.form(), Form::Primitive(_) | Form::Var(_)));
                Layout::round(heading, [self.expr(operator)].into_iter().chain(self.exprs(operands)))
            }),
            form => {
                let (heading, body) = descend(|| self.parts(form));
                self.form(form.keyword(), heading, body)
            }
        }
    }

    /// What follows a form's keyword: the parts on its first line, and the rest.
    fn parts(&mut self, form: &Form) -> (Vec<Layout>, Vec<Layout>) {
        use Form::*;
        use Layout as L;
        match form {
            Let(_, bindings, body) => {
                let bindings: Vec<Layout> = bindings.iter().map(|binding| self.binding(binding)).collect();
                (vec![L::round(1, bindings)], vec![self.expr(body)])
            }
            Fix(param, body) => (vec![self.param(param)], vec![self.expr(body)]),
            Ann(subject, ty, label) => {
                let label = label.iter().map(|label| L::word(crate::Literal::String(label.clone())));
                (vec![self.expr(subject)], [self.ty(ty)].into_iter().chain(label).collect())
            }
            If(test, then, otherwise) | CondNil(test, then, otherwise) => {
                (vec![self.expr(test)], vec![self.expr(then), self.expr(otherwise)])
            }
            Cond(clauses, otherwise) => (
                vec![],
                self.clauses(clauses, Some(otherwise), |this, (test, body)| vec![this.expr(test), this.expr(body)]),
            ),
            Ifz(test, zero, name, successor) => {
                (vec![self.expr(test)], vec![self.expr(zero), L::round(1, [self.variable(name), self.expr(successor)])])
            }
            Switch(subject, clauses, otherwise) => (
                vec![self.expr(subject)],
                self.clauses(clauses, Some(otherwise), |this, (keys, body)| {
                    vec![L::round(keys.len(), keys.iter().map(L::word)), this.expr(body)]
                }),
            ),
            Repeat(index, from, to, start, body) => (
                vec![L::round(3, [self.variable(index), self.expr(from), self.expr(to)]), self.binding(start)],
                vec![self.expr(body)],
            ),
            Project(tuple, index) => (vec![self.expr(tuple), L::word(index)], vec![]),
            Error(message, ty) => {
                (vec![L::word(crate::Literal::String(message.clone()))], ty.iter().map(|ty| self.ty(ty)).collect())
            }
            Inject(label, value, ty) => (vec![L::word(label)], vec![self.expr(value), self.ty(ty)]),
            Case(subject, arms, otherwise) => {
                (vec![self.expr(subject)], self.clauses(arms, otherwise.as_ref(), Self::arm))
            }
            Ccase(subject, arms, otherwise) => {
                (vec![self.expr(subject)], self.clauses(arms, Some(otherwise), Self::arm))
            }
            Fold(ty, value) => (vec![self.ty(ty)], vec![self.expr(value)]),
            Dynamic(value, ty) | Inst(value, ty) => (vec![self.expr(value)], vec![self.ty(ty)]),
            Typecase(subject, guards, otherwise) => (
                vec![self.expr(subject)],
                self.clauses(guards, Some(otherwise), |this, guard| {
                    let variables = L::round(guard.variables.len(), guard.variables.iter().map(L::word));
                    let pattern = L::round(3, [this.variable(&guard.name), L::word(":"), this.ty(&guard.pattern)]);
                    let variables = (!guard.variables.is_empty()).then_some(variables);
                    variables.into_iter().chain([pattern, this.expr(&guard.body)]).collect()
                }),
            ),
            TypeLambda(variable, body) => (vec![L::word(variable)], vec![self.expr(body)]),
            Pack(witness, value, ty) => (vec![self.ty(witness)], vec![self.expr(value), self.ty(ty)]),
            Open(package, variable, name, body) => {
                (vec![self.expr(package), L::round(2, [L::word(variable), self.variable(name)])], vec![self.expr(body)])
            }
            New(symbol, ty, body) => {
                (vec![L::square(3, [L::word(&symbol.name), L::word(":"), self.ty(ty)])], vec![self.expr(body)])
            }
            Put(symbol, value, body) => (vec![L::word(&symbol.name), self.expr(value)], vec![self.expr(body)]),
            Get(symbol) | Class(symbol) => (vec![L::word(&symbol.name)], vec![]),
            Classify(symbol, value) => (vec![L::word(&symbol.name)], vec![self.expr(value)]),
            ClassCase(variable, motive, subject, clauses, otherwise) => (
                vec![L::round(2, [L::word(variable), self.ty(motive)]), self.expr(subject)],
                self.clauses(clauses, Some(otherwise), |this, (symbol, body)| {
                    vec![L::word(&symbol.name), this.expr(body)]
                }),
            ),
            IfNil(test, empty, head, tail, pair) => (
                vec![self.expr(test)],
                vec![self.expr(empty), L::round(2, [self.variable(head), self.variable(tail), self.expr(pair)])],
            ),
            Tag(class, value) | Untag(class, value) => (vec![L::word(class)], vec![self.expr(value)]),
            Abs(variable, body) => (vec![self.variable(variable)], vec![self.expr(body)]),
            At(variable, label) => (vec![self.variable(variable), L::word(label)], vec![]),
            Bind(target, label, value) => (vec![self.expr(target), L::word(label)], vec![self.expr(value)]),
            // The names are labels too, so they are never renamed.
            LambdaNamed(names, body) => (vec![L::round(names.len(), names.iter().map(L::word))], vec![self.expr(body)]),
            Record(fields) | Extension(fields) => {
                (vec![], self.clauses(fields, None, |this, (label, value)| vec![L::word(label), this.expr(value)]))
            }
            Field(record, label) => (vec![self.expr(record), L::word(label)], vec![]),
            Variant(label, contents) => (vec![L::word(label)], self.exprs(contents)),
            _ => {
                let mut operands = Vec::new();
                form.for_each_child(|operand| operands.push(self.expr(operand)));
                (vec![], operands)
            }
        }
    }

    fn clauses<C>(
        &mut self,
        clauses: &[C],
        otherwise: Option<&Expr>,
        parts: fn(&mut Self, &C) -> Vec<Layout>,
    ) -> Vec<Layout> {
        let clause = |parts: Vec<Layout>| Layout::square(parts.len() - 1, parts);
        let mut printed: Vec<Layout> = clauses.iter().map(|each| clause(parts(self, each))).collect();
        printed.extend(otherwise.map(|otherwise| clause(vec![Layout::word("else"), self.expr(otherwise)])));
        printed
    }

    fn arm(&mut self, arm: &Arm) -> Vec<Layout> {
        vec![Layout::round(2, [Layout::word(&arm.label.name), self.variable(&arm.name)]), self.expr(&arm.body)]
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Layout> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// `x` or `x : T`, without brackets.
    fn annotated(&mut self, param: &Param) -> Vec<Layout> {
        let name = self.variable(&param.name);
        [name].into_iter().chain(param.annotation.iter().flat_map(|ty| [Layout::word(":"), self.ty(ty)])).collect()
    }

    fn param(&mut self, param: &Param) -> Layout {
        if param.annotation.is_some() { Layout::square(3, self.annotated(param)) } else { self.variable(&param.name) }
    }

    fn binding(&mut self, binding: &Binding) -> Layout {
        let heading = self.annotated(&binding.param);
        Layout::square(heading.len(), heading.into_iter().chain([self.expr(&binding.value)]))
    }

    fn ty(&self, annotation: &Annotation) -> Layout {
        Layout::Word(abridge(Abbreviated(&annotation.ty, self.abbreviations), self.room.saturating_add(100)))
    }

    fn variable(&mut self, name: &Name) -> Layout {
        self.variables.insert(name.clone());
        Layout::word(self.renamed.get(name).unwrap_or(name))
    }

    fn keyword(&mut self, keyword: &'static str) -> Layout {
        self.keywords.insert(keyword);
        Layout::word(keyword)
    }

    fn form(&mut self, keyword: &'static str, heading: Vec<Layout>, body: impl IntoIterator<Item = Layout>) -> Layout {
        self.keywords.insert(keyword);
        Layout::form(keyword, heading, body)
    }
}
