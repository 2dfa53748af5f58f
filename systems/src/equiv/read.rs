//! A program of the λ-calculus as one term.

use egg::Id;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind};
use workbench_kernel::{Fault, Name, Program, Scopes, descend};

use super::terms::{DEEPEST, Node, Terms};
use crate::lambda;

/// The most nodes in a term, once its definitions are written out.
const LARGEST: usize = 1_000_000;

#[derive(Clone, Copy)]
enum Meaning {
    /// The variable of the λ that has this many others around it.
    Level(usize),
    Defined(Id),
}

struct Reader<'a> {
    terms: &'a mut Terms,
    definitions: &'a mut Vec<(Name, Id)>,
    scopes: Scopes<Meaning>,
    lambdas: usize,
}

/// The program's one expression. Its `define`s and outermost `let`s are only names for terms, and
/// are added to `definitions`; any other `let` is a redex.
pub(super) fn term(program: &Program, terms: &mut Terms, definitions: &mut Vec<(Name, Id)>) -> Result<Id, Fault> {
    let pure = lambda::pure(program)?;
    let Some((Item::Expr(last), earlier)) = pure.items().split_last() else {
        return Err(Fault::error("there is no term to compare: the program must end with an expression"));
    };
    if earlier.iter().any(|item| matches!(item, Item::Expr(_))) {
        let message = "each side is one term, and this is a further one: an s-expression applies `f` as `(f x)`";
        return Err(Fault::error(message).at(last.span));
    }
    terms.allow(LARGEST);
    let term = Reader { terms, definitions, scopes: Scopes::default(), lambdas: 0 }.program(earlier, last);
    term.filter(|&term| terms.facts(term).size <= LARGEST).ok_or_else(|| {
        let message =
            format!("with its definitions written out, the term has over {LARGEST} nodes or is over {DEEPEST} deep");
        Fault::error(message).at(last.span)
    })
}

impl Reader<'_> {
    fn program(&mut self, earlier: &[Item], mut last: &Expr) -> Option<Id> {
        earlier.iter().try_for_each(|item| self.define(item.bindings()))?;
        while let Form::Let(kind, bindings, body) = last.form() {
            kind.groups(bindings).try_for_each(|group| self.define(group))?;
            last = body;
        }
        self.expr(last)
    }

    fn define(&mut self, group: &[Binding]) -> Option<()> {
        for (binding, term) in group.iter().zip(self.values(group)?) {
            self.scopes.bind(binding.param.name.clone(), Meaning::Defined(term));
            self.definitions.push((binding.param.name.clone(), term));
        }
        Some(())
    }

    fn values(&mut self, group: &[Binding]) -> Option<Vec<Id>> {
        group.iter().map(|binding| self.expr(&binding.value)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> Option<Id> {
        descend(|| match expr.form() {
            Form::Var(name) => match self.scopes.get(name) {
                Some(&Meaning::Defined(term)) => Some(term),
                Some(&Meaning::Level(level)) => self.terms.make(Node::Bound(self.lambdas - 1 - level)),
                None => self.terms.make(Node::Free(name.clone())),
            },
            Form::Lambda(lambda) => {
                self.abstraction(&[&lambda.params[0].name], &mut |reader| reader.expr(&lambda.body))
            }
            Form::Apply(operator, operands) => {
                let parts = [self.expr(operator)?, self.expr(&operands[0])?];
                self.terms.make(Node::Apply(parts))
            }
            Form::Let(kind, bindings, body) => self.redex(*kind, bindings, body),
            Form::Ann(subject, ..) => self.expr(subject),
            // `lambda::pure` has refused every other form.
            _ => None,
        })
    }

    /// `(let ([x a] [y b]) e)` is `(λx. λy. e) a b`.
    fn redex(&mut self, kind: LetKind, bindings: &[Binding], body: &Expr) -> Option<Id> {
        let Some(group) = kind.groups(bindings).next() else { return self.expr(body) };
        let names: Vec<&Name> = group.iter().map(|binding| &binding.param.name).collect();
        let operands = self.values(group)?;
        let operator = self.abstraction(&names, &mut |reader| reader.redex(kind, &bindings[group.len()..], body))?;
        operands.into_iter().try_fold(operator, |operator, operand| self.terms.make(Node::Apply([operator, operand])))
    }

    fn abstraction(&mut self, names: &[&Name], body: &mut dyn FnMut(&mut Self) -> Option<Id>) -> Option<Id> {
        let Some((&name, inner)) = names.split_first() else { return body(self) };
        let depth = (self.lambdas < DEEPEST).then(|| self.scopes.depth())?;
        self.scopes.bind(name.clone(), Meaning::Level(self.lambdas));
        self.lambdas += 1;
        let body = descend(|| self.abstraction(inner, body))?;
        self.lambdas -= 1;
        self.scopes.leave(depth);
        self.terms.make_named(Node::Lambda(body), name.clone())
    }
}
