//! Elaboration that ignores annotations. Its one judgement is Harper's `d ok` (2011, 19.1): no
//! variable is free. The systems that run without casts all elaborate here.

use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind, LispOp, Store, StoreOp};
use workbench_kernel::term::{Check, Expected, Node, Op, Pattern, Statement, Term, Variable};
use workbench_kernel::{Fault, Kind, Literal, Name, Notebook, Primitive, Program, Scopes, Shape, Span, descend};

/// Whether each elimination checks the class of its operand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Eliminations {
    Checked,
    /// For a program that cannot misuse a value. If it does, it is `stuck`.
    Trusted,
}

type Elaborated<T = Term> = Result<T, Fault>;

struct Untyped<'a> {
    eliminations: Eliminations,
    notebook: &'a mut Notebook,
    variables: Scopes<()>,
}

pub(crate) fn elaborate(program: &Program, eliminations: Eliminations, notebook: &mut Notebook) -> Elaborated {
    let mut untyped = Untyped { eliminations, notebook, variables: Scopes::default() };
    let statements = program.items().iter().map(|item| match item {
        Item::Expr(expr) => untyped.expr(expr).map(Statement::Do),
        Item::Functions(bindings) => untyped.bindings(LetKind::Recursive, bindings),
        _ => untyped.bindings(LetKind::Parallel, item.bindings()),
    });
    Ok(Term::program(statements.collect::<Elaborated<_>>()?))
}

/// A primitive as a function that puts `check` on each of its parameters.
pub(crate) fn guarded_primitive(span: Span, primitive: Primitive, check: impl Fn(Term, Shape) -> Term) -> Term {
    let names = &["a", "b"].map(Name::new)[..primitive.params().len()];
    let shapes = primitive.params().iter().filter_map(Shape::of);
    let operands = names.iter().zip(shapes).map(|(name, shape)| check(Term::new(span, Node::Var(name.clone())), shape));
    let body = Node::Apply(Term::new(span, Node::Primitive(primitive)), operands.collect());
    Term::new(span, Node::Lambda(names.iter().map(Variable::untyped).collect(), Term::new(span, body)))
}

/// The classes of the operands of a storage operation; `None` for the value stored.
pub(crate) fn operand_classes(op: StoreOp, store: Store) -> impl Iterator<Item = Option<Shape>> {
    let storage = (op != StoreOp::Make).then_some(store.shape());
    let number = store.is_vector().then_some(Shape::Num);
    storage.into_iter().chain(number).map(Some).chain([None])
}

impl Untyped<'_> {
    fn expr(&mut self, expr: &Expr) -> Elaborated {
        self.notebook.begin();
        let term = self.under(&[], |untyped| descend(|| untyped.form(expr.span, expr.form())));
        let rule = match expr.form() {
            Form::Var(_) => "19.1a",
            Form::Apply(..) => "19.1b",
            Form::Lambda(_) => "19.1c",
            other => other.keyword(),
        };
        self.notebook.conclude(Some(rule), term.is_ok(), || {
            self.variables.judgement(&expr.brief(&[]), |name, ()| format!("{name} ok")) + " ok"
        });
        term
    }

    /// An operand that an elimination needs to be of class `shape`.
    fn of_class(&mut self, expr: &Expr, shape: Shape) -> Elaborated {
        let term = self.expr(expr)?;
        Ok(self.check(expr.span, term, Expected::Shape(shape)))
    }

    fn check(&self, span: Span, term: Term, expected: Expected) -> Term {
        match self.eliminations {
            Eliminations::Checked => Term::op(span, Op::Check(Check::class(expected)), [term]),
            Eliminations::Trusted => term,
        }
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = (&'e Expr, Option<Shape>)>) -> Elaborated<Vec<Term>> {
        let each = |(expr, class)| if let Some(shape) = class { self.of_class(expr, shape) } else { self.expr(expr) };
        exprs.into_iter().map(each).collect()
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Elaborated<Vec<Term>> {
        self.all(exprs.iter().map(|expr| (expr, None)))
    }

    fn under<T>(&mut self, names: &[&Name], elaborate: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.variables.depth();
        names.iter().for_each(|&name| self.variables.bind(name.clone(), ()));
        let elaborated = elaborate(self);
        self.variables.leave(depth);
        elaborated
    }

    fn body(&mut self, names: &[&Name], body: &Expr) -> Elaborated {
        self.under(names, |untyped| untyped.expr(body))
    }

    fn bindings(&mut self, kind: LetKind, bindings: &[Binding]) -> Elaborated<Statement> {
        let bind = |untyped: &mut Self| {
            bindings.iter().for_each(|binding| untyped.variables.bind(binding.param.name.clone(), ()))
        };
        if kind == LetKind::Recursive {
            bind(self);
        }
        let values =
            bindings.iter().map(|binding| Ok((Variable::untyped(&binding.param.name), self.expr(&binding.value)?)));
        let values = values.collect::<Elaborated<_>>()?;
        bind(self);
        Ok(if kind == LetKind::Recursive { Statement::Letrec(values) } else { Statement::Let(values) })
    }

    fn form(&mut self, span: Span, form: &Form) -> Elaborated {
        let node = match form {
            Form::Literal(literal) => Node::Literal(literal.clone()),
            Form::Var(name) if self.variables.get(name).is_some() => Node::Var(name.clone()),
            Form::Var(name) => {
                return Err(Fault::rejected(
                    span,
                    format!("{} (rule 19.1a)", self.variables.unbound("variable", name)),
                ));
            }
            Form::Primitive(primitive) if self.eliminations == Eliminations::Trusted => Node::Primitive(*primitive),
            Form::Primitive(primitive) => {
                return Ok(guarded_primitive(span, *primitive, |param, shape| {
                    self.check(span, param, Expected::Shape(shape))
                }));
            }
            Form::Lambda(lambda) => {
                let names: Vec<&Name> = lambda.params.iter().map(|param| &param.name).collect();
                Node::Lambda(names.iter().copied().map(Variable::untyped).collect(), self.body(&names, &lambda.body)?)
            }
            Form::Apply(operator, operands) => match operator.form() {
                // 20.4c: a primitive named here is an elimination of its operands.
                Form::Primitive(primitive) if primitive.params().len() == operands.len() => {
                    let operands = self.all(operands.iter().zip(primitive.params().iter().map(Shape::of)))?;
                    Node::Apply(Term::new(operator.span, Node::Primitive(*primitive)), operands)
                }
                _ => Node::Apply(self.of_class(operator, Shape::Fun(operands.len() as u32))?, self.exprs(operands)?),
            },
            Form::Ann(subject, ..) => return self.expr(subject),
            Form::Let(kind, bindings, body) => {
                let statements =
                    kind.groups(bindings).map(|group| self.bindings(*kind, group)).collect::<Elaborated<_>>()?;
                return Ok(Term::block(span, statements, self.expr(body)?));
            }
            Form::Fix(param, body) => Node::Fix(Variable::untyped(&param.name), self.body(&[&param.name], body)?),
            Form::Begin(exprs) => {
                let mut terms = self.exprs(exprs)?;
                let last = terms.pop().unwrap_or_else(|| Term::literal(span, Literal::Unit));
                return Ok(Term::block(span, terms.into_iter().map(Statement::Do).collect(), last));
            }
            Form::Repeat(index, from, to, start, body) => Node::Repeat(
                [index.clone(), start.param.name.clone()].into(),
                [self.of_class(from, Shape::Num)?, self.of_class(to, Shape::Num)?, self.expr(&start.value)?],
                self.body(&[index, &start.param.name], body)?,
            ),
            Form::Tuple(parts) => Node::Op(Op::Tuple, self.exprs(parts)?),
            Form::Project(tuple, index) => {
                let term = self.expr(tuple)?;
                Node::Op(Op::Project(*index), vec![self.check(tuple.span, term, Expected::Part(*index))])
            }
            Form::Store(op, store, operands) => {
                Node::Op(Op::Store(*op, store.plain()), self.all(operands.iter().zip(operand_classes(*op, *store)))?)
            }
            Form::Error(message, _) => Node::Op(Op::Fail(Kind::Raised, message.clone()), Vec::new()),
            _ => return self.branching(span, form),
        };
        Ok(Term::new(span, node))
    }

    fn branching(&mut self, span: Span, form: &Form) -> Elaborated {
        let (subject, arms) = match form {
            Form::If(test, then, otherwise) => {
                let clause = (self.of_class(test, Shape::Bool)?, self.expr(then)?);
                return Ok(Term::conditional(span, vec![clause], self.expr(otherwise)?));
            }
            Form::Cond(clauses, otherwise) => {
                let clauses =
                    clauses.iter().map(|(test, then)| Ok((self.of_class(test, Shape::Bool)?, self.expr(then)?)));
                return Ok(Term::conditional(span, clauses.collect::<Elaborated<_>>()?, self.expr(otherwise)?));
            }
            Form::And(tests) | Form::Or(tests) => {
                let tests = self.all(tests.iter().map(|test| (test, Some(Shape::Bool))))?;
                return Ok(Term::connective(span, matches!(form, Form::Or(_)), tests));
            }
            Form::Ifz(test, zero, name, successor) => (
                self.of_class(test, Shape::Num)?,
                vec![
                    (Pattern::Ints(vec![0]), self.expr(zero)?),
                    (Pattern::Successor(name.clone()), self.body(&[name], successor)?),
                ],
            ),
            Form::Switch(subject, clauses, otherwise) => {
                let subject = self.of_class(subject, Shape::Num)?;
                let arms = clauses
                    .iter()
                    .map(|(keys, body)| (Pattern::Ints(keys.clone()), body))
                    .chain([(Pattern::Any, otherwise)]);
                (subject, arms.map(|(pattern, body)| Ok((pattern, self.expr(body)?))).collect::<Elaborated<_>>()?)
            }
            _ => return self.lisp(span, form),
        };
        Ok(Term::new(span, Node::Match(subject, arms)))
    }

    /// The Lisp data of §20.2.
    fn lisp(&mut self, span: Span, form: &Form) -> Elaborated {
        let node = match form {
            Form::Lisp(LispOp::Nil, _) => Node::Op(Op::Nil, Vec::new()),
            Form::Lisp(LispOp::Cons, parts) => Node::Op(Op::Cons, self.exprs(parts)?),
            Form::Lisp(op @ (LispOp::Car | LispOp::Cdr), pair) => {
                Node::Op(Op::PairPart((*op == LispOp::Cdr).into()), vec![self.of_class(&pair[0], Shape::Cons)?])
            }
            Form::Lisp(predicate, subject) => {
                let pattern =
                    if *predicate == LispOp::IsNil { Pattern::Nil } else { Pattern::Cons("_".into(), "_".into()) };
                let (yes, no) = (Term::literal(span, Literal::Bool(true)), Term::op(span, Op::Nil, []));
                Node::Match(self.expr(&subject[0])?, vec![(pattern, yes), (Pattern::Any, no)])
            }
            Form::CondNil(test, then, otherwise) => {
                let (test, then, otherwise) = (self.expr(test)?, self.expr(then)?, self.expr(otherwise)?);
                Node::Match(test, vec![(Pattern::Nil, otherwise), (Pattern::Any, then)])
            }
            Form::IfNil(test, empty, head, tail, pair) => {
                let neither = Term::op(test.span, Op::Fail(Kind::Class, "expected class nil or cons".into()), []);
                let (test, empty, pair) = (self.expr(test)?, self.expr(empty)?, self.body(&[head, tail], pair)?);
                Node::Match(
                    test,
                    vec![
                        (Pattern::Nil, empty),
                        (Pattern::Cons(head.clone(), tail.clone()), pair),
                        (Pattern::Any, neither),
                    ],
                )
            }
            _ => return Err(Fault::unsupported(span, format!("there is no rule for `{}`", form.keyword()))),
        };
        Ok(Term::new(span, node))
    }
}
