//! HOP and the pure core forms, translated into λN.

mod control;
mod encode;
mod scope;

use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind};
use workbench_kernel::{Fault, Literal, Name, Primitive, Program, Span, descend};

use super::cause::Cause;
use super::term::{Label, Names, Node, Term, Var};
pub use encode::Build;
use encode::Definition;
use scope::{Meaning, Scope};

type Translated<T = Term> = Result<T, Fault>;

struct Translator {
    names: Names,
    scope: Scope,
    /// The first unbound variable. It waits, since `unsupported` is decided over the whole program.
    unbound: Option<Fault>,
}

/// The program as one closed term. Effects are `unsupported`, and an unbound variable is `rejected`.
pub fn program(program: &Program) -> Translated<(Term, Names)> {
    let mut translator = Translator { names: Names::new(), scope: Scope::default(), unbound: None };
    let whole = Build(Span::new(0, program.source().text().len()));
    let (earlier, last) = match program.items() {
        [earlier @ .., Item::Expr(last)] => (earlier, Some(last)),
        all => (all, None),
    };
    let mut definitions = Vec::new();
    for item in earlier {
        definitions.extend(match item {
            Item::Expr(expr) => vec![translator.unused(expr)?],
            Item::Functions(bindings) => translator.definitions(LetKind::Recursive, bindings, Meaning::Global)?,
            _ => translator.definitions(LetKind::Parallel, item.bindings(), Meaning::Global)?,
        });
    }
    let result = last.map_or_else(|| Ok(whole.unit()), |last| translator.expr(last))?;
    translator.unbound.map_or_else(|| Ok((whole.within(definitions, result), translator.names)), Err)
}

fn impure(span: Span, what: &str) -> Fault {
    Fault::unsupported(span, format!("HOP is pure, and has no `{what}`"))
}

fn pure(span: Span, primitive: Primitive) -> Translated<Primitive> {
    if primitive.has_effect() { Err(impure(span, primitive.name())) } else { Ok(primitive) }
}

impl Translator {
    fn expr(&mut self, expr: &Expr) -> Translated {
        let depth = self.scope.depth();
        let term = descend(|| self.ordinary(Build(expr.span), expr.form()));
        self.scope.leave(depth);
        term
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Translated<Vec<Term>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// Makes a variable for `name`, in scope until the end of the present form.
    fn declare(&mut self, name: &Name, meaning: fn(Var) -> Meaning) -> Var {
        let var = self.names.fresh(name);
        self.scope.declare(name, meaning(var));
        var
    }

    /// An expression whose value nothing needs. It is checked, and never evaluated.
    fn unused(&mut self, expr: &Expr) -> Translated<Definition> {
        Ok(Definition::Plain(self.names.fresh("_"), self.expr(expr)?))
    }

    /// Bindings that come into scope together.
    fn definitions(
        &mut self,
        kind: LetKind,
        bindings: &[Binding],
        meaning: fn(Var) -> Meaning,
    ) -> Translated<Vec<Definition>> {
        let vars: Vec<Var> = bindings.iter().map(|binding| self.names.fresh(&binding.param.name)).collect();
        let declare = |scope: &mut Scope| {
            bindings.iter().zip(&vars).for_each(|(binding, &var)| scope.declare(&binding.param.name, meaning(var)));
        };
        if kind == LetKind::Recursive {
            declare(&mut self.scope);
        }
        let values = bindings.iter().zip(&vars).map(|(binding, &var)| Ok((var, self.expr(&binding.value)?)));
        let values: Vec<(Var, Term)> = values.collect::<Translated<_>>()?;
        if kind == LetKind::Recursive {
            return Ok(vec![Definition::Recursive(values)]);
        }
        declare(&mut self.scope);
        Ok(values.into_iter().map(|(var, value)| Definition::Plain(var, value)).collect())
    }

    fn name(&mut self, build: Build, name: &Name, escapes: u32) -> Translated {
        Ok(match self.scope.resolve(name, escapes as usize) {
            Some(Meaning::Parameter(var)) => build.unnamed(var),
            Some(Meaning::Named(var)) => build.term(Node::At(var, self.names.label(name))),
            Some(Meaning::Local(var) | Meaning::Global(var)) => build.term(Node::Var(var)),
            Some(Meaning::Primitive(primitive)) => build.first_class(pure(build.0, primitive)?, &mut self.names),
            None if escapes > 0 => build.term(Node::Err(Cause::Written(build.0))),
            None => self.reject_unbound(build, name),
        })
    }

    fn reject_unbound(&mut self, build: Build, name: &str) -> Term {
        self.unbound.get_or_insert_with(|| Fault::rejected(build.0, self.scope.unbound(name)));
        build.unit()
    }

    /// The ordinary calculus, with its constants and definitions.
    fn ordinary(&mut self, build: Build, form: &Form) -> Translated {
        Ok(match form {
            Form::Literal(Literal::Bool(truth)) => build.boolean(*truth, &mut self.names),
            Form::Literal(literal) => build.term(Node::Literal(literal.clone())),
            Form::Var(name) => self.name(build, name, 0)?,
            Form::Primitive(primitive) => build.first_class(pure(build.0, *primitive)?, &mut self.names),
            Form::Lambda(lambda) => {
                let vars = match &lambda.params[..] {
                    [] => vec![self.names.fresh("_")],
                    params => params.iter().map(|param| self.declare(&param.name, Meaning::Parameter)).collect(),
                };
                build.abs(&vars, self.expr(&lambda.body)?)
            }
            Form::Apply(operator, operands) => match operator.form() {
                Form::Primitive(primitive) if primitive.params().len() == operands.len() => {
                    build.primitive(pure(operator.span, *primitive)?, self.exprs(operands)?, &mut self.names)
                }
                _ if operands.is_empty() => build.apply(self.expr(operator)?, [build.unit()]),
                _ => build.apply(self.expr(operator)?, self.exprs(operands)?),
            },
            Form::Ann(subject, ..) => self.expr(subject)?,
            Form::Let(kind, bindings, body) => {
                let mut definitions = Vec::new();
                for group in kind.groups(bindings) {
                    definitions.extend(self.definitions(*kind, group, Meaning::Local)?);
                }
                build.within(definitions, self.expr(body)?)
            }
            Form::Fix(param, body) => {
                let var = self.declare(&param.name, Meaning::Local);
                build.within(vec![Definition::Recursive(vec![(var, self.expr(body)?)])], build.term(Node::Var(var)))
            }
            Form::Begin(exprs) => {
                let Some((last, earlier)) = exprs.split_last() else { return Ok(build.unit()) };
                let unused = earlier.iter().map(|expr| self.unused(expr)).collect::<Translated<_>>()?;
                build.within(unused, self.expr(last)?)
            }
            Form::Tuple(parts) => build.term(Node::Tuple(self.exprs(parts)?)),
            Form::Project(tuple, index) => build.term(Node::Project(self.expr(tuple)?, *index)),
            Form::Error(message, _) => build.term(Node::Raise(message.clone())),
            _ => return self.named(build, form),
        })
    }

    /// The forms of λN and HOP.
    fn named(&mut self, build: Build, form: &Form) -> Translated {
        Ok(match form {
            Form::Abs(name, body) => build.abs(&[self.declare(name, Meaning::Parameter)], self.expr(body)?),
            Form::At(name, label) => match self.scope.binder(name) {
                Some(Meaning::Parameter(var)) => build.term(Node::At(var, self.names.label(label))),
                // Any other variable has one value, as if it were bound under ι and closed.
                Some(_) => build.term(Node::Err(Cause::Written(build.0))),
                None => self.reject_unbound(build, name),
            },
            Form::Bind(target, label, value) => {
                build.bind(self.expr(target)?, [(self.names.label(label), self.expr(value)?)])
            }
            Form::Close(target) => build.close(self.expr(target)?),
            Form::Err => build.term(Node::Err(Cause::Written(build.0))),

            // λx.a, with p as x_p
            Form::LambdaNamed(params, body) => {
                let var = self.names.fresh("x");
                params.iter().for_each(|param| self.scope.declare(param, Meaning::Named(var)));
                build.abs(&[var], self.expr(body)?)
            }
            // λs. s(l1=a1)…(ln=an)!, and the same without the !
            Form::Record(fields) | Form::Extension(fields) => {
                let selector = self.names.fresh("s");
                let fields = fields.iter().map(|(label, value)| Ok((self.names.label(label), self.expr(value)?)));
                let bound = build.bind(build.unnamed(selector), fields.collect::<Translated<Vec<(Label, Term)>>>()?);
                build.abs(&[selector], if matches!(form, Form::Record(_)) { build.close(bound) } else { bound })
            }
            // r (λx.x_l)
            Form::Field(record, label) => {
                build.apply(self.expr(record)?, [build.selector(self.names.label(label), &mut self.names)])
            }
            // λs. r (e s)
            Form::Extend(base, extension) => {
                let selector = self.names.fresh("s");
                let (base, extension) = (self.expr(base)?, self.expr(extension)?);
                build.abs(&[selector], build.apply(base, [build.apply(extension, [build.unnamed(selector)])]))
            }
            // λx. x_l a b
            Form::Variant(label, contents) => {
                let cases = self.names.fresh("x");
                let case = build.term(Node::At(cases, self.names.label(label)));
                build.abs(&[cases], build.apply(case, self.exprs(contents)?))
            }
            // λe. e (λx.a), where a reads its free names from x
            Form::Quote(quoted) => {
                let (environment, var) = (self.names.fresh("e"), self.names.fresh("x"));
                self.scope.quotes.push(var);
                let reader = build.abs(&[var], self.expr(quoted)?);
                self.scope.quotes.pop();
                build.abs(&[environment], build.apply(build.unnamed(environment), [reader]))
            }
            Form::Escape(name, escapes) => self.name(build, name, *escapes)?,
            _ => return self.control(build, form),
        })
    }
}
