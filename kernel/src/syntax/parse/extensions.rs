//! The forms that only some systems have.

use super::core::integer;
use super::{Parsed, Parser, Sexps, distinct, malformed, word};
use crate::syntax::reader::Sexp;
use crate::syntax::{Arm, Expr, Form, Guard, Lambda, LispOp, Param, Symbol};
use crate::{Fault, Name, Shape, Span};

/// A class's payload is written out in translations, so its width must be within reason.
const WIDEST_CLASS: i64 = 100_000;

impl<'a> Parser<'a> {
    /// `nil` and `err`; and `car` and its like as values, which stand for functions that use them.
    pub(super) fn extension_constant(name: &str, span: Span) -> Option<Form> {
        match name {
            "nil" => Some(Form::Lisp(LispOp::Nil, Vec::new())),
            "err" => Some(Form::Err),
            _ => LispOp::named(name).map(|op| {
                let names = &["x", "y"].map(Name::new)[..op.arity()];
                let operands = names.iter().map(|name| Expr::new(span, Form::Var(name.clone()))).collect();
                let params = names.iter().map(|name| Param { name: name.clone(), annotation: None, span }).collect();
                Form::Lambda(Lambda { params, result: None, body: Expr::new(span, Form::Lisp(op, operands)) })
            }),
        }
    }

    pub(super) fn extension_form(&mut self, keyword: &'a str, parts: Sexps<'a>, whole: &'a Sexp<'a>) -> Parsed<Form> {
        let bad = || malformed(keyword, whole);
        Ok(match (keyword, parts) {
            ("inject", [label, value, ty]) => Form::Inject(self.name(label)?, self.expr(value)?, self.annotation(ty)?),
            ("case", [subject, clauses @ ..]) => {
                let subject = self.expr(subject)?;
                let (arms, otherwise) =
                    self.clauses(keyword, clauses, |parser, head, body| parser.arm(keyword, head, body))?;
                Form::Case(subject, arms, otherwise)
            }
            ("fold", [ty, value]) => Form::Fold(self.annotation(ty)?, self.expr(value)?),
            ("unfold", [value]) => Form::Unfold(self.expr(value)?),

            ("dynamic", [value, ty]) => Form::Dynamic(self.expr(value)?, self.annotation(ty)?),
            ("typecase", [subject, clauses @ ..]) => {
                let subject = self.expr(subject)?;
                let (guards, otherwise) = self.total_clauses((keyword, whole), clauses, Self::guard)?;
                Form::Typecase(subject, guards, otherwise)
            }
            ("Lambda" | "Λ", [variable, body]) => Form::TypeLambda(
                self.type_variable(variable)?,
                self.under_types(&parts[..1], |inner| inner.expr(body))?,
            ),
            ("inst", [value, ty]) => Form::Inst(self.expr(value)?, self.annotation(ty)?),
            ("pack", [witness, value, ty]) => {
                Form::Pack(self.annotation(witness)?, self.expr(value)?, self.annotation(ty)?)
            }
            ("open", [package, binders, body @ ..]) => {
                let Some(binders @ [variable, name]) = self.list(binders) else { return Err(bad()) };
                let package = self.expr(package)?;
                let body =
                    self.under_types(&binders[..1], |inner| inner.under(&binders[1..], |inner| inner.body(body, bad)))?;
                Form::Open(package, self.type_variable(variable)?, self.name(name)?, body)
            }

            ("new", [binder, body @ ..]) => {
                let Param { name, annotation, span } = self.param(binder)?;
                Form::New(Symbol { name, span }, annotation.ok_or_else(bad)?, self.body(body, bad)?)
            }
            ("gen", [abstraction]) => Form::Gen(self.expr(abstraction)?),
            ("put", [symbol, value, body @ ..]) => {
                Form::Put(self.symbol(symbol)?, self.expr(value)?, self.body(body, bad)?)
            }
            ("get", [symbol]) => Form::Get(self.symbol(symbol)?),
            ("classify", [symbol, value]) => Form::Classify(self.symbol(symbol)?, self.expr(value)?),
            ("ccase", [subject, clauses @ ..]) => {
                let subject = self.expr(subject)?;
                let (arms, otherwise) = self
                    .total_clauses((keyword, whole), clauses, |parser, head, body| parser.arm(keyword, head, body))?;
                Form::Ccase(subject, arms, otherwise)
            }
            ("class", [symbol]) => Form::Class(self.symbol(symbol)?),
            ("class-case", [motive, subject, clauses @ ..]) => {
                let Some(motive @ [variable, ty]) = self.list(motive) else { return Err(bad()) };
                let ty = self.under_types(&motive[..1], |inner| inner.annotation(ty))?;
                let subject = self.expr(subject)?;
                let (clauses, otherwise) = self.total_clauses((keyword, whole), clauses, |parser, symbol, body| {
                    Ok((parser.symbol(symbol)?, parser.body(body, bad)?))
                })?;
                Form::ClassCase(self.type_variable(variable)?, ty.into(), subject, clauses, otherwise)
            }

            ("ifnil", [test, empty, pair]) => {
                let Some(clause @ [head, tail, body]) = self.list(pair) else { return Err(bad()) };
                let (test, empty) = (self.expr(test)?, self.expr(empty)?);
                let body = self.under(&clause[..2], |inner| inner.expr(body))?;
                Form::IfNil(test, empty, self.name(head)?, self.name(tail)?, body)
            }
            ("cond-nil", [test, then, otherwise]) => {
                Form::CondNil(self.expr(test)?, self.expr(then)?, self.expr(otherwise)?)
            }
            ("tag", [class, value]) => Form::Tag(self.class(class)?, self.expr(value)?),
            ("untag", [class, value]) => Form::Untag(self.class(class)?, self.expr(value)?),
            _ => match LispOp::named(keyword) {
                Some(op) if parts.len() == op.arity() => Form::Lisp(op, self.exprs(parts)?),
                _ => self.named_form(keyword, parts, whole)?,
            },
        })
    }

    /// The forms of λN and HOP.
    fn named_form(&mut self, keyword: &'a str, parts: Sexps<'a>, whole: &'a Sexp<'a>) -> Parsed<Form> {
        let bad = || malformed(keyword, whole);
        Ok(match (keyword, parts) {
            ("abs", [variable, body]) => {
                Form::Abs(self.name(variable)?, self.under(&parts[..1], |inner| inner.expr(body))?)
            }
            ("at", [variable, label]) => Form::At(self.name(variable)?, self.name(label)?),
            ("bind", [target, label, value]) => Form::Bind(self.expr(target)?, self.name(label)?, self.expr(value)?),
            ("close", [target]) => Form::Close(self.expr(target)?),
            ("lambda-named", [binders, body]) => {
                let binders = self.list(binders).ok_or_else(bad)?;
                Form::LambdaNamed(self.distinct_names(binders)?, self.under(binders, |inner| inner.expr(body))?)
            }
            ("record", fields) => Form::Record(self.fields(keyword, fields)?),
            ("field", [record, label]) => Form::Field(self.expr(record)?, self.name(label)?),
            ("extension", fields) => Form::Extension(self.fields(keyword, fields)?),
            ("extend", [base, extension]) => Form::Extend(self.expr(base)?, self.expr(extension)?),
            ("variant", [label, contents @ ..]) => Form::Variant(self.name(label)?, self.exprs(contents)?),
            ("quote", [quoted]) => Form::Quote(self.expr(quoted)?),
            ("escape", [escaped]) => {
                let (mut escaped, mut levels) = (escaped, 1);
                while let Some(("escape", [inner])) = self.keyword_and_rest(escaped) {
                    (escaped, levels) = (inner, levels + 1);
                }
                Form::Escape(self.name(escaped)?, levels)
            }
            _ => return Err(bad()),
        })
    }

    /// `[(l x) E ...]`
    fn arm(&mut self, keyword: &str, head: &'a Sexp<'a>, body: Sexps<'a>) -> Parsed<Arm> {
        let bad = || malformed(keyword, head);
        let Some(pattern @ [label, name]) = self.list(head) else { return Err(bad()) };
        let body = self.under(&pattern[1..], |inner| inner.body(body, bad))?;
        Ok(Arm { label: self.symbol(label)?, name: self.name(name)?, body })
    }

    /// `[(X ...) (x : T) E ...]` or `[(x : T) E ...]`
    fn guard(&mut self, head: &'a Sexp<'a>, rest: Sexps<'a>) -> Parsed<Guard> {
        let bad = || malformed("typecase", head);
        let (binders, binder, body) = match (self.list(head).ok_or_else(bad)?, rest) {
            ([_, colon, _], _) if word(colon) == Some(":") => (&[][..], head, rest),
            (binders, [binder, body @ ..]) => (binders, binder, body),
            _ => return Err(bad()),
        };
        self.distinct_names(binders)?;
        let variables = self.each(binders, |parser, binder| parser.type_variable(binder))?;
        self.under_types(binders, |parser| {
            let Param { name, annotation, .. } = parser.param(binder)?;
            let body = parser.under(std::slice::from_ref(binder), |inner| inner.body(body, bad))?;
            Ok(Guard { variables, name, pattern: annotation.ok_or_else(bad)?, body })
        })
    }

    fn distinct_names(&mut self, sexps: Sexps<'a>) -> Parsed<Vec<Name>> {
        let names = self.each(sexps, |parser, name| parser.name(name))?;
        distinct(names.iter().zip(sexps.iter().map(|sexp| sexp.span)))?;
        Ok(names)
    }

    /// `[l E] ...`
    fn fields(&mut self, keyword: &str, sexps: Sexps<'a>) -> Parsed<Vec<(Name, Expr)>> {
        let fields = self.each(sexps, |parser, field| match parser.list(field) {
            Some([label, value]) => Ok((parser.name(label)?, parser.expr(value)?)),
            _ => Err(malformed(keyword, field)),
        })?;
        distinct(fields.iter().zip(sexps).map(|((label, _), sexp)| (label, sexp.span)))?;
        Ok(fields)
    }

    fn class(&self, sexp: &Sexp<'a>) -> Parsed<Shape> {
        use Shape::*;
        let class = match self.list(sexp) {
            Some([kind, width]) => match (word(kind), integer(width)) {
                (Some("tuple"), Some(0)) => Some(Unit),
                (Some("tuple"), Some(width @ 1..=WIDEST_CLASS)) => Some(Tuple(width as u32)),
                (Some("fun"), Some(arity @ 0..=WIDEST_CLASS)) => Some(Fun(arity as u32)),
                _ => None,
            },
            _ => [Num, Bool, Unit, String, Char, Float, Box, Vector, Fun(1), Nil, Cons]
                .into_iter()
                .find(|class| word(sexp) == Some(&class.to_string())),
        };
        let classes = "num, bool, unit, string, char, float, box, vector, (tuple n), (fun n), fun, nil or cons";
        class.ok_or_else(|| Fault::error(format!("expected a class: {classes}")).at(sexp.span))
    }
}
