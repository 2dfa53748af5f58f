//! The inference rules: Algorithm J on the core forms.

use rustc_hash::FxHashMap;
use workbench_kernel::syntax::{Annotation, Binding, Expr, Form, Item, LetKind, Store, StoreOp};
use workbench_kernel::{Fault, Name, Notebook, Program, Scopes, Span, Type, descend};

use super::unify::{Clash, Id, Types};

type Inferred<T = Id> = Result<T, Fault>;

struct Inference<'a> {
    types: Types,
    variables: Scopes<Id>,
    notebook: &'a mut Notebook,
    rule: &'static str,
}

pub(super) fn program(program: &Program, notebook: &mut Notebook) -> Inferred<Type> {
    let mut inference = Inference { types: Types::default(), variables: Scopes::default(), notebook, rule: "LET" };
    let unit = inference.types.import(&Type::Unit)?;
    let last = program.items().iter().try_fold(unit, |_, item| match item {
        Item::Expr(expr) => inference.infer(expr),
        Item::Functions(bindings) => inference.bindings(LetKind::Recursive, bindings).map(|()| unit),
        _ => inference.bindings(LetKind::Parallel, item.bindings()).map(|()| unit),
    })?;
    inference.types.require_every_width()?;
    let [ty] = inference.types.export([last]);
    ty.within_limit()
}

/// Whether evaluating `expr` can allocate no reference, so that its type may be generalised.
fn is_value(expr: &Expr) -> bool {
    descend(|| match expr.form() {
        Form::Literal(_) | Form::Var(_) | Form::Primitive(_) | Form::Lambda(_) => true,
        Form::Ann(subject, ..) => is_value(subject),
        Form::Fix(_, body) => matches!(body.form(), Form::Lambda(_)),
        Form::Tuple(parts) => parts.iter().all(is_value),
        _ => false,
    })
}

impl Inference<'_> {
    fn infer(&mut self, expr: &Expr) -> Inferred {
        // The first four are Damas and Milner's names.
        let rule = match expr.form() {
            Form::Var(_) | Form::Primitive(_) | Form::Literal(_) => "TAUT",
            Form::Apply(..) => "COMB",
            Form::Lambda(_) => "ABS",
            Form::Let(..) => "LET",
            other => other.keyword(),
        };
        let (outer_rule, depth) = (std::mem::replace(&mut self.rule, rule), self.variables.depth());
        self.types.expressions += 1;
        self.notebook.begin();
        let inferred = descend(|| self.form(expr.span, expr.form()));
        self.notebook.conclude(Some(rule), inferred.is_ok(), || {
            let ty = inferred.as_ref().map_or_else(|_| "⋯".into(), |&ty| self.types.export([ty])[0].brief());
            format!("⊢ {} : {ty}", expr.brief(&[]))
        });
        self.variables.leave(depth);
        self.rule = outer_rule;
        inferred
    }

    fn check(&mut self, expr: &Expr, wanted: Id) -> Inferred {
        let found = self.infer(expr)?;
        self.unify(expr.span, found, wanted).map(|()| wanted)
    }

    fn check_base(&mut self, expr: &Expr, wanted: Type) -> Inferred {
        let wanted = self.types.import(&wanted)?;
        self.check(expr, wanted)
    }

    fn unify(&mut self, span: Span, found: Id, wanted: Id) -> Inferred<()> {
        self.types.unify(found, wanted).map_err(|clash| self.refuse(span, clash, found, wanted))
    }

    fn refuse(&mut self, span: Span, clash: Clash, found: Id, wanted: Id) -> Fault {
        let [found, wanted] = self.types.export([found, wanted]).map(|ty| ty.brief());
        let mismatch = format!("found {found}, which does not unify with the expected {wanted}");
        let message = match clash {
            Clash::Mismatch(..) => mismatch,
            Clash::PartMisused(index, held, used) => {
                let [held, used] = self.types.export([held, used]).map(|ty| ty.brief());
                format!("part {index} of {found} has {held} where its projection is used at {used}")
            }
            Clash::Circular => format!("{mismatch}: a type would contain itself"),
            Clash::NoPart(index) => format!("a tuple with a part {index} is needed, and {found} does not give one"),
            Clash::Other(fault) => return fault.at(span),
        };
        self.notebook.condition(false, || format!("{found} = {wanted}"));
        Fault::rejected(span, format!("{message} (rule {})", self.rule))
    }

    /// A written type, or a new variable for a missing one.
    fn annotation(&mut self, written: Option<&Annotation>) -> Inferred {
        let Some(Annotation { ty, span }) = written else { return Ok(self.types.unknown()) };
        let message = match ty.free_variables().first() {
            Some(free) => format!("the type `{free}` is not bound"),
            None if ty.mentions_dyn() => format!("the type {} is refused: this discipline has no Dyn", ty.brief()),
            None => return self.types.import(ty),
        };
        self.notebook.condition(false, || format!("{} is a type", ty.brief()));
        Err(Fault::rejected(*span, format!("{message} (rule {})", self.rule)))
    }

    fn bind(&mut self, name: &Name, ty: Id) -> Id {
        self.variables.bind(name.clone(), ty);
        ty
    }

    fn function(&mut self, mut params: Vec<Id>, result: Id) -> Id {
        let like = Type::function(params.iter().map(|_| Type::Unit), Type::Unit);
        params.push(result);
        self.types.known(like, params)
    }

    /// LET, with GEN for values alone. A recursive group is monomorphic within itself.
    fn bindings(&mut self, kind: LetKind, bindings: &[Binding]) -> Inferred<()> {
        self.types.depth += 1;
        let types = bindings
            .iter()
            .map(|binding| self.annotation(binding.param.annotation.as_ref()))
            .collect::<Inferred<Vec<_>>>()?;
        let typed = || bindings.iter().zip(types.iter().copied());
        if kind == LetKind::Recursive {
            typed().for_each(|(binding, ty)| _ = self.bind(&binding.param.name, ty));
        }
        typed().try_for_each(|(binding, ty)| self.check(&binding.value, ty).map(drop))?;
        self.types.depth -= 1;
        typed().filter(|(binding, _)| !is_value(&binding.value)).try_for_each(|(_, ty)| self.types.restrict(ty))?;
        for (binding, ty) in typed() {
            self.types.generalise(ty)?;
            self.bind(&binding.param.name, ty);
        }
        Ok(())
    }

    fn form(&mut self, span: Span, form: &Form) -> Inferred {
        match form {
            Form::Literal(literal) => self.types.import(&literal.ty()),
            Form::Primitive(primitive) => self.types.import(&primitive.ty()),
            Form::Var(name) => match self.variables.get(name) {
                Some(&scheme) => self.types.instantiate(scheme, &mut FxHashMap::default()),
                None => Err(Fault::rejected(span, format!("{} (rule TAUT)", self.variables.unbound("variable", name)))),
            },
            Form::Lambda(lambda) => {
                let params = lambda
                    .params
                    .iter()
                    .map(|param| self.annotation(param.annotation.as_ref()).map(|ty| self.bind(&param.name, ty)));
                let params = params.collect::<Inferred<_>>()?;
                let result = match &lambda.result {
                    Some(written) => {
                        self.annotation(Some(written)).and_then(|result| self.check(&lambda.body, result))?
                    }
                    None => self.infer(&lambda.body)?,
                };
                Ok(self.function(params, result))
            }
            Form::Apply(operator, operands) => {
                let (params, result): (Vec<Id>, _) =
                    (operands.iter().map(|_| self.types.unknown()).collect(), self.types.unknown());
                let wanted = self.function(params.clone(), result);
                self.check(operator, wanted)?;
                operands.iter().zip(params).try_for_each(|(operand, param)| self.check(operand, param).map(drop))?;
                Ok(result)
            }
            Form::Let(kind, bindings, body) => {
                kind.groups(bindings).try_for_each(|group| self.bindings(*kind, group))?;
                self.infer(body)
            }
            Form::Fix(param, body) => {
                let ty = self.annotation(param.annotation.as_ref())?;
                self.bind(&param.name, ty);
                self.check(body, ty)
            }
            Form::Ann(subject, written, _) => self.annotation(Some(written)).and_then(|ty| self.check(subject, ty)),
            Form::Error(_, written) => self.annotation(written.as_ref()),
            Form::Begin(exprs) => {
                let unit = self.types.import(&Type::Unit)?;
                exprs.iter().try_fold(unit, |_, expr| self.infer(expr))
            }
            Form::Repeat(index, from, to, start, body) => {
                let Binding { param, value } = &**start;
                let (int, _) = (self.check_base(from, Type::Int)?, self.check_base(to, Type::Int)?);
                let ty = self.annotation(param.annotation.as_ref()).and_then(|ty| self.check(value, ty))?;
                self.bind(index, int);
                self.bind(&param.name, ty);
                self.check(body, ty)
            }
            Form::Tuple(parts) => {
                let types = parts.iter().map(|part| self.infer(part)).collect::<Inferred<_>>()?;
                Ok(self.types.known(Type::tuple(parts.iter().map(|_| Type::Unit)), types))
            }
            Form::Project(tuple, index) => {
                let (found, part) = (self.infer(tuple)?, self.types.unknown());
                self.types
                    .project(found, *index, part, tuple.span)
                    .map_err(|clash| self.refuse(tuple.span, clash, found, part))?;
                Ok(part)
            }
            Form::Store(op, store, operands) => self.storage(*op, *store, operands),
            _ => self.branching(span, form),
        }
    }

    fn storage(&mut self, op: StoreOp, store: Store, operands: &[Expr]) -> Inferred {
        let (content, int) = (self.types.unknown(), self.types.import(&Type::Int)?);
        let storage = self.types.known(store.of(Type::Unit), vec![content]);
        let wanted = (op != StoreOp::Make)
            .then_some(storage)
            .into_iter()
            .chain(store.is_vector().then_some(int))
            .chain([content]);
        operands.iter().zip(wanted).try_for_each(|(operand, wanted)| self.check(operand, wanted).map(drop))?;
        match op {
            StoreOp::Make => Ok(storage),
            StoreOp::Read => Ok(content),
            StoreOp::Write => self.types.import(&Type::Unit),
            StoreOp::Length => Ok(int),
        }
    }

    /// All the branches of a conditional have one type.
    fn branching(&mut self, span: Span, form: &Form) -> Inferred {
        let result = self.types.unknown();
        let last = match form {
            Form::And(tests) | Form::Or(tests) => {
                let boolean = self.types.import(&Type::Bool)?;
                return tests.iter().try_fold(boolean, |_, test| self.check(test, boolean));
            }
            Form::If(test, then, otherwise) => {
                self.check_base(test, Type::Bool)?;
                self.check(then, result)?;
                otherwise
            }
            Form::Cond(clauses, otherwise) => {
                for (test, then) in clauses {
                    self.check_base(test, Type::Bool)?;
                    self.check(then, result)?;
                }
                otherwise
            }
            Form::Ifz(test, zero, name, successor) => {
                let int = self.check_base(test, Type::Int)?;
                self.check(zero, result)?;
                self.bind(name, int);
                successor
            }
            Form::Switch(subject, clauses, otherwise) => {
                self.check_base(subject, Type::Int)?;
                clauses.iter().try_for_each(|(_, body)| self.check(body, result).map(drop))?;
                otherwise
            }
            _ => return Err(Fault::unsupported(span, format!("there is no rule for `{}`", form.keyword()))),
        };
        self.check(last, result)
    }
}
