//! The top level, the `let`s, sequences and loops.

use super::{Checker, Judged, Typed};
use crate::syntax::{Binding, Expr, Form, Item, LetKind};
use crate::term::{Node, Op, Statement, Term, Variable};
use crate::{Name, Span, Type};

impl Checker<'_> {
    pub(super) fn items(&mut self) -> Judged {
        let (mut statements, mut ty) = (Vec::with_capacity(self.program.items().len()), Type::Unit);
        for item in self.program.items() {
            ty = Type::Unit;
            statements.push(match item {
                Item::Expr(expr) => {
                    let typed = self.infer(expr)?;
                    ty = typed.ty;
                    Statement::Do(typed.term)
                }
                Item::Define(binding) => {
                    self.definition(item, |checker| checker.parallel(std::slice::from_ref(binding)))?
                }
                Item::Functions(bindings) => self.definition(item, |checker| checker.recursive(bindings))?,
                Item::DefineSymbol(symbol, annotation) => {
                    let ty = self.by("Define").annotation(annotation)?;
                    let fresh = Term::op(symbol.span, Op::Fresh(symbol.name.clone()), []);
                    Statement::Let(vec![(self.bind_symbol(symbol, &ty), fresh)])
                }
            });
        }
        Ok(Typed { term: Term::program(statements), ty, span: Span::default() })
    }

    /// Define: a `let` or `letrec` whose body is the rest of the program.
    fn definition(&mut self, item: &Item, premises: impl FnOnce(&mut Self) -> Judged<Statement>) -> Judged<Statement> {
        self.by("Define").notebook.begin();
        let statement = premises(self);
        self.notebook.conclude(Some("Define"), statement.is_ok(), || {
            let declared = item.bindings().iter().map(|Binding { param, .. }| match self.variables.get(&param.name) {
                Some(ty) if statement.is_ok() => format!("{} : {}", param.name, ty.brief()),
                _ => param.name.to_string(),
            });
            crate::text::abridge(format!("⊢ define {}", declared.take(20).collect::<Vec<_>>().join(", ")), 400)
        });
        statement
    }

    pub(super) fn let_form(&mut self, span: Span, kind: LetKind, bindings: &[Binding], body: &Expr) -> Judged {
        let statements = match kind {
            LetKind::Parallel => vec![self.by("Let").parallel(bindings)?],
            LetKind::Sequential => {
                self.by("Let*");
                bindings.chunks(1).map(|binding| self.parallel(binding)).collect::<Judged<_>>()?
            }
            LetKind::Recursive => vec![self.by("Letrec").recursive(bindings)?],
        };
        let body = self.infer(body)?;
        Ok(Typed { term: Term::block(span, statements, body.term), ..body })
    }

    /// With no annotation, the variable takes the type of its value.
    fn binding(&mut self, Binding { param, value }: &Binding) -> Judged<(Type, Term)> {
        let written = param.annotation.as_ref().map(|annotation| self.annotation(annotation)).transpose()?;
        let value = self.infer(value)?;
        let ty = written.unwrap_or_else(|| value.ty.clone());
        let term = self.fit(value, &ty)?;
        Ok((ty, term))
    }

    fn parallel(&mut self, bindings: &[Binding]) -> Judged<Statement> {
        let values = bindings.iter().map(|binding| self.binding(binding)).collect::<Judged<Vec<_>>>()?;
        let bound =
            bindings.iter().zip(values).map(|(binding, (ty, term))| (self.bind(&binding.param.name, &ty), term));
        Ok(Statement::Let(bound.collect()))
    }

    fn recursive(&mut self, bindings: &[Binding]) -> Judged<Statement> {
        let types = bindings.iter().map(|binding| self.declared_type(binding)).collect::<Judged<Vec<_>>>()?;
        let variables: Vec<Variable> =
            bindings.iter().zip(&types).map(|(binding, ty)| self.bind(&binding.param.name, ty)).collect();
        let values = bindings.iter().zip(&types).map(|(Binding { param, value }, ty)| match (value.form(), ty) {
            (Form::Lambda(lambda), Type::Fun(signature)) if param.annotation.is_none() => {
                Ok(self.derive(value, |checker| checker.lambda(value.span, lambda, Some(signature.result())))?.term)
            }
            _ => self.check(value, ty),
        });
        Ok(Statement::Letrec(variables.into_iter().zip(values.collect::<Judged<Vec<_>>>()?).collect()))
    }

    /// With no annotation, a `lambda` has its written types, and all that is missing is `Dyn`.
    fn declared_type(&mut self, Binding { param, value }: &Binding) -> Judged<Type> {
        match value.form() {
            Form::Lambda(lambda) if param.annotation.is_none() => {
                let params = lambda.params.iter().map(|param| self.param_type(param)).collect::<Judged<Vec<_>>>()?;
                let result =
                    self.annotation_or_missing(lambda.result.as_ref(), param.span, "this recursive function's result")?;
                Type::function(params, result).within_limit()
            }
            _ => self.param_type(param),
        }
    }

    pub(super) fn begin(&mut self, span: Span, exprs: &[Expr]) -> Judged {
        let (mut statements, mut last) = (Vec::with_capacity(exprs.len()), None);
        for expr in exprs {
            let earlier = last.replace(self.by("Begin").infer(expr)?);
            statements.extend(earlier.map(|typed: Typed| Statement::Do(typed.term)));
        }
        let last = last.unwrap_or_else(|| Typed::new(span, Node::Literal(crate::Literal::Unit), Type::Unit));
        Ok(Typed { term: Term::block(span, statements, last.term), ..last })
    }

    /// Repeat: the body gives the next value of the accumulator.
    pub(super) fn repeat(
        &mut self,
        span: Span,
        index: &Name,
        [from, to]: [&Expr; 2],
        accumulator: &Binding,
        body: &Expr,
    ) -> Judged {
        let (from, to) = (self.by("Repeat").check(from, &Type::Int)?, self.check(to, &Type::Int)?);
        let (ty, start) = self.binding(accumulator)?;
        let names = [self.bind(index, &Type::Int).name, self.bind(&accumulator.param.name, &ty).name];
        Ok(Typed::new(span, Node::Repeat(names.into(), [from, to, start], self.check(body, &ty)?), ty))
    }
}
