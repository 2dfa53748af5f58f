//! Branches and loops. Each is a case analysis on the variants `true` and `false`.

use workbench_kernel::syntax::{Expr, Form};
use workbench_kernel::{Literal, Name, Primitive};

use super::{Build, Definition, Meaning, Translated, Translator, impure};
use crate::hop::term::{Names, Node, Term};

impl Translator {
    pub(super) fn control(&mut self, build: Build, form: &Form) -> Translated {
        Ok(match form {
            Form::If(test, then, otherwise) => build.choose(self.expr(test)?, self.expr(then)?, self.expr(otherwise)?),
            Form::Cond(clauses, otherwise) => {
                let clauses = clauses.iter().map(|(test, then)| Ok((self.expr(test)?, self.expr(then)?)));
                let (clauses, otherwise) = (clauses.collect::<Translated<_>>()?, self.expr(otherwise)?);
                self.first_true(build, clauses, otherwise)
            }
            Form::And(tests) => {
                let (tests, truth) = (self.exprs(tests)?, build.boolean(true, &mut self.names));
                self.chain(build, tests, truth, |test, rest, names| {
                    build.choose(test, rest, build.boolean(false, names))
                })
            }
            Form::Or(tests) => {
                let tests = self.exprs(tests)?;
                self.any(build, tests)
            }
            Form::Ifz(test, zero, name, successor) => self.ifz(build, [test, zero, successor], name)?,
            Form::Switch(subject, clauses, otherwise) => self.switch(build, subject, clauses, otherwise)?,
            Form::Repeat(index, from, to, start, body) => {
                self.repeat(build, [index, &start.param.name], [from, to, &start.value, body])?
            }
            _ => return Err(impure(build.0, form.keyword())),
        })
    }

    /// Nests each link around those after it. A long chain is cut up by definitions, at which inference
    /// simplifies; otherwise every branch's type would pass through every link before it.
    fn chain<T>(
        &mut self,
        build: Build,
        links: Vec<T>,
        last: Term,
        nest: impl Fn(T, Term, &mut Names) -> Term,
    ) -> Term {
        const LINKS_PER_DEFINITION: usize = 32;
        links.into_iter().enumerate().rfold(last, |mut rest, (index, link)| {
            if (index + 1).is_multiple_of(LINKS_PER_DEFINITION) {
                let var = self.names.fresh("rest");
                rest = build.term(Node::Let(var, rest, build.term(Node::Var(var))));
            }
            nest(link, rest, &mut self.names)
        })
    }

    fn first_true(&mut self, build: Build, clauses: Vec<(Term, Term)>, otherwise: Term) -> Term {
        self.chain(build, clauses, otherwise, |(test, then), rest, _| build.choose(test, then, rest))
    }

    fn any(&mut self, build: Build, tests: Vec<Term>) -> Term {
        let clauses = tests.into_iter().map(|test| (test, build.boolean(true, &mut self.names))).collect();
        let otherwise = build.boolean(false, &mut self.names);
        self.first_true(build, clauses, otherwise)
    }

    /// `let n = test in if (zero? n) zero (let name = (pred n) in successor)`
    fn ifz(&mut self, build: Build, [test, zero, successor]: [&Expr; 3], name: &Name) -> Translated {
        let number = self.names.fresh("n");
        let of_number = |primitive| build.term(Node::Primitive(primitive, vec![build.term(Node::Var(number))]));
        let (test, zero) = (self.expr(test)?, self.expr(zero)?);
        let predecessor = Definition::Plain(self.declare(name, Meaning::Local), of_number(Primitive::Pred));
        let successor = build.within(vec![predecessor], self.expr(successor)?);
        let choice = build.choose(of_number(Primitive::IsZero), zero, successor);
        Ok(build.term(Node::Let(number, test, choice)))
    }

    /// `let n = subject in cond [(or (= n key) …) body] … [else otherwise]`
    fn switch(&mut self, build: Build, subject: &Expr, clauses: &[(Vec<i64>, Expr)], otherwise: &Expr) -> Translated {
        let number = self.names.fresh("n");
        let compare = |primitive, other| {
            build.term(Node::Primitive(primitive, vec![build.term(Node::Var(number)), build.term(other)]))
        };
        let subject = self.expr(subject)?;
        let mut tested = Vec::new();
        for (keys, body) in clauses {
            let tests = keys.iter().map(|&key| compare(Primitive::Equal, Node::Literal(Literal::Int(key)))).collect();
            tested.push((self.any(build, tests), self.expr(body)?));
        }
        let otherwise = self.expr(otherwise)?;
        let mut choice = self.first_true(build, tested, otherwise);
        if clauses.iter().all(|(keys, _)| keys.is_empty()) {
            // With nothing to compare it to, the subject must still be an Int.
            let never = build.term(Node::Raise("a number differs from itself".into()));
            choice = build.choose(compare(Primitive::Equal, Node::Var(number)), choice, never);
        }
        Ok(build.term(Node::Let(number, subject, choice)))
    }

    /// `let end = to in (letrec loop = λi. λacc. if (< i end) (loop (succ i) body) acc in loop) from start`
    fn repeat(&mut self, build: Build, names: [&Name; 2], [from, to, start, body]: [&Expr; 4]) -> Translated {
        let end = self.names.fresh("end");
        let (from, to, start) = (self.expr(from)?, self.expr(to)?, self.expr(start)?);
        let again = self.names.fresh("loop");
        let [index, accumulator] = names.map(|name| self.declare(name, Meaning::Parameter));
        let test = build.term(Node::Primitive(Primitive::Less, vec![build.unnamed(index), build.term(Node::Var(end))]));
        let next = build.term(Node::Primitive(Primitive::Succ, vec![build.unnamed(index)]));
        let turn = build.apply(build.term(Node::Var(again)), [next, self.expr(body)?]);
        let function = build.abs(&[index, accumulator], build.choose(test, turn, build.unnamed(accumulator)));
        let function = build.within(vec![Definition::Recursive(vec![(again, function)])], build.term(Node::Var(again)));
        Ok(build.term(Node::Let(end, to, build.apply(function, [from, start]))))
    }
}
