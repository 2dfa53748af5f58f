//! The core forms.

use super::{Parsed, Parser, Sexps, distinct, malformed};
use crate::syntax::keyword::store_operation;
use crate::syntax::reader::{Datum, Sexp};
use crate::syntax::{Binding, Expr, Form, LetKind, Param};
use crate::{Fault, Literal, Primitive, descend};

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self, sexp: &'a Sexp<'a>) -> Parsed<Expr> {
        let form = match &sexp.datum {
            Datum::Literal(literal) => Form::Literal(literal.clone()),
            Datum::Word(name) if self.shadowed.contains(name) => Form::Var((*name).into()),
            Datum::Word(name) => match Primitive::named(name) {
                Some(primitive) => Form::Primitive(primitive),
                None => Self::extension_constant(name, sexp.span).unwrap_or_else(|| Form::Var((*name).into())),
            },
            Datum::Quoted(quoted) => Form::Quote(descend(|| self.expr(&self.nodes[quoted.start]))?),
            Datum::List(elements) => match (self.keyword_and_rest(sexp), &self.nodes[elements.clone()]) {
                (Some(("time", [timed])), _) => return descend(|| self.expr(timed)),
                (Some((keyword, parts)), _) => descend(|| self.core_form(keyword, parts, sexp))?,
                (None, []) => Form::Literal(Literal::Unit),
                (None, [operator, operands @ ..]) => {
                    descend(|| Ok(Form::Apply(self.expr(operator)?, self.exprs(operands)?)))?
                }
            },
        };
        Ok(Expr::new(sexp.span, form))
    }

    fn core_form(&mut self, keyword: &'a str, parts: Sexps<'a>, whole: &'a Sexp<'a>) -> Parsed<Form> {
        let bad = || malformed(keyword, whole);
        Ok(match (keyword, parts) {
            ("lambda" | "λ", [formals, rest @ ..]) => {
                Form::Lambda(self.lambda(self.list(formals).ok_or_else(bad)?, rest, bad)?)
            }
            ("let" | "let*" | "letrec", [bindings, body @ ..]) => {
                self.let_form(keyword, self.list(bindings).ok_or_else(bad)?, body, whole)?
            }
            ("fix", [binder, body]) => {
                Form::Fix(self.param(binder)?, self.under(&parts[..1], |inner| inner.expr(body))?)
            }
            ("ann" | ":", [subject, ty, label @ ..]) => {
                let label = match label {
                    [] => None,
                    [label] => Some(string(label).ok_or_else(bad)?),
                    _ => return Err(bad()),
                };
                Form::Ann(self.expr(subject)?, self.annotation(ty)?, label)
            }
            ("if", [test, then, otherwise]) => Form::If(self.expr(test)?, self.expr(then)?, self.expr(otherwise)?),
            ("cond", clauses) => {
                let (clauses, otherwise) = self.total_clauses((keyword, whole), clauses, |parser, test, body| {
                    Ok((parser.expr(test)?, parser.body(body, bad)?))
                })?;
                Form::Cond(clauses, otherwise)
            }
            ("and", tests) => Form::And(self.exprs(tests)?),
            ("or", tests) => Form::Or(self.exprs(tests)?),
            ("ifz", [test, zero, successor]) => {
                let Some(clause @ [name, body]) = self.list(successor) else { return Err(bad()) };
                let (test, zero) = (self.expr(test)?, self.expr(zero)?);
                Form::Ifz(test, zero, self.name(name)?, self.under(&clause[..1], |inner| inner.expr(body))?)
            }
            ("switch", [subject, clauses @ ..]) => {
                let subject = self.expr(subject)?;
                let (clauses, otherwise) = self.total_clauses((keyword, whole), clauses, |parser, keys, body| {
                    let numbers = parser.list(keys).and_then(|keys| keys.iter().map(integer).collect());
                    Ok((numbers.ok_or_else(|| malformed(keyword, keys))?, parser.body(body, bad)?))
                })?;
                Form::Switch(subject, clauses, otherwise)
            }
            ("begin" | "tuple", []) => Form::Literal(Literal::Unit),
            ("begin", exprs) => Form::Begin(self.exprs(exprs)?),
            ("repeat", [range, accumulator @ .., body]) => self.repeat(range, accumulator, body, bad)?,
            ("tuple", parts) => Form::Tuple(self.exprs(parts)?),
            ("tuple-proj", [tuple, index]) => {
                let index = integer(index).and_then(|index| i32::try_from(index).ok()?.try_into().ok());
                Form::Project(self.expr(tuple)?, index.ok_or_else(bad)?)
            }
            ("error", [message]) => Form::Error(string(message).ok_or_else(bad)?, None),
            ("error", [message, ty]) => Form::Error(string(message).ok_or_else(bad)?, Some(self.annotation(ty)?)),
            _ => match store_operation(keyword) {
                Some((op, store)) if parts.len() == op.arity(store) => Form::Store(op, store, self.exprs(parts)?),
                _ => self.extension_form(keyword, parts, whole)?,
            },
        })
    }

    fn let_form(&mut self, keyword: &str, binders: Sexps<'a>, body: Sexps<'a>, whole: &Sexp) -> Parsed<Form> {
        let kind = match keyword {
            "let" => LetKind::Parallel,
            "let*" => LetKind::Sequential,
            _ => LetKind::Recursive,
        };
        self.under(if kind == LetKind::Recursive { binders } else { &[] }, |parser| {
            let bindings = parser.each(binders, |parser, binder| {
                let binding = parser.binding(parser.list(binder).unwrap_or_default(), || malformed(keyword, binder));
                if kind == LetKind::Sequential {
                    parser.bind(binder);
                }
                binding
            })?;
            if kind != LetKind::Sequential {
                distinct(bindings.iter().map(|binding| (&binding.param.name, binding.param.span)))?;
            }
            let body = parser.under(binders, |inner| inner.body(body, || malformed(keyword, whole)))?;
            Ok(Form::Let(kind, bindings, body))
        })
    }

    fn repeat(
        &mut self,
        range: &'a Sexp<'a>,
        accumulator: Sexps<'a>,
        body: &'a Sexp<'a>,
        bad: impl Fn() -> Fault,
    ) -> Parsed<Form> {
        let Some(bounds @ [index, from, to]) = self.list(range) else { return Err(bad()) };
        let (from, to) = (self.expr(from)?, self.expr(to)?);
        let start = match accumulator {
            [] => Binding {
                param: Param { name: "_".into(), annotation: None, span: range.span },
                value: Expr::new(range.span, Form::Literal(Literal::Unit)),
            },
            [written] => self.binding(self.list(written).unwrap_or_default(), &bad)?,
            _ => return Err(bad()),
        };
        let body = self.under(&bounds[..1], |inner| inner.under(accumulator, |inner| inner.expr(body)))?;
        Ok(Form::Repeat(self.name(index)?, from, to, start.into(), body))
    }
}

fn string(sexp: &Sexp) -> Option<std::sync::Arc<str>> {
    if let Datum::Literal(Literal::String(text)) = &sexp.datum { Some(text.clone()) } else { None }
}

pub(super) fn integer(sexp: &Sexp) -> Option<i64> {
    if let Datum::Literal(Literal::Int(number)) = sexp.datum { Some(number) } else { None }
}
