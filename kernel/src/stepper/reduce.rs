//! The reductions of the core language, one arm a rule. A system gives them its paper's names.

use super::substitute::closed;
use super::value::{Content, Value, values};
use super::{Reduction, Running, Stepper};
use crate::term::{Check, Expected, Node, Op, Pattern, Statement, Term, Variable, unbound_symbol, uninitialised};
use crate::{Fault, Literal, Name, Primitive, Span, Type};

/// The reduction by `rule`, which may fail.
pub(super) fn by(rule: &'static str, reduct: Result<Term, Fault>) -> Reduction {
    reduct.map(|reduct| (rule, reduct)).map_err(|fault| (rule, fault))
}

pub(super) fn stuck(why: &str) -> Reduction {
    Err(("stuck", Fault::stuck(format!("no rule applies: {why}"))))
}

/// What a pattern binds: values, then types.
type Matched = (Vec<Value>, Vec<Type>);

impl Stepper<'_, '_> {
    pub(super) fn reduce(&mut self, redex: Term) -> Reduction {
        let span = redex.span;
        match redex.into_node() {
            Node::Apply(operator, operands) => self.apply(span, &values(&[operator])[0], operands),
            Node::Block(statements, result) => self.statement(span, statements, result),
            Node::Match(subject, arms) => self.select(&values(&[subject])[0], arms),
            Node::Op(op, operands) => self.operate(span, op, &values(&operands)),
            Node::Put([_, _, result]) => Ok(("put", result)),
            Node::Fix(variable, mut body) => {
                let itself = closed(Term::new(span, Node::Fix(variable.clone(), body.clone())));
                by("fix", self.substitute_all(&mut body, [(&variable.name, itself)].into_iter()).map(|()| body))
            }
            Node::Repeat(names, [from, to, accumulated], body) => {
                let [Some(index), Some(limit)] = [&from, &to].map(|bound| bound.value()?.integer()) else {
                    return stuck("a loop's bounds are not integers");
                };
                if index >= limit {
                    return Ok(("repeat-end", accumulated));
                }
                let mut turn = body.clone();
                let substituted = self.substitute_all(&mut turn, names.iter().zip([closed(from), closed(accumulated)]));
                let next = Node::Repeat(names, [Term::literal(span, Literal::Int(index + 1)), to, turn], body);
                by("repeat", substituted.map(|()| Term::new(span, next)))
            }
            Node::Running(Running::Slot(name, slot)) => {
                by("unroll", self.slots[slot].as_ref().map(|value| value.at(span)).ok_or_else(|| uninitialised(&name)))
            }
            Node::Running(Running::Initialise(_, slot, value)) => {
                self.slots[slot] = value.value().cloned();
                Ok(("initialise", Term::literal(span, Literal::Unit)))
            }
            _ => stuck("a variable is free"),
        }
    }

    fn apply(&mut self, span: Span, operator: &Value, operands: Vec<Term>) -> Reduction {
        match operator.content() {
            Content::Abstraction(function)
                if let Node::Lambda(params, body) = function.node()
                    && params.len() == operands.len() =>
            {
                let mut body = body.clone();
                body.walk(&mut |_| self.work += 1);
                let bindings = params.iter().map(|param| &param.name).zip(operands.into_iter().map(closed));
                by("β", self.substitute_all(&mut body, bindings).map(|()| body))
            }
            Content::Primitive(primitive) => {
                by("δ", self.delta(*primitive, &values(&operands)).map(|result| Term::literal(span, result)))
            }
            Content::Wrapped(cast, inner) if matches!(cast.to, Type::Fun(_)) => {
                self.apply_wrapped(span, cast, inner, operands)
            }
            _ => stuck("the operator is not a function of that many operands"),
        }
    }

    fn delta(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Literal, Fault> {
        let operands: Option<Vec<Literal>> = operands.iter().map(|operand| operand.literal().cloned()).collect();
        let result = primitive.apply(&operands.ok_or_else(|| primitive.misapplied())?, &mut self.world)?;
        if let Literal::String(text) = &result {
            self.spend(text.len() / 8)?;
        }
        Ok(result)
    }

    fn statement(&mut self, span: Span, mut statements: Vec<Statement>, result: Term) -> Reduction {
        self.work += statements.len() / 16;
        match statements.remove(0) {
            Statement::Do(_) => Ok(("begin", Term::block(span, statements, result))),
            Statement::Let(bindings) => {
                let (variables, values): (Vec<Variable>, Vec<Term>) = bindings.into_iter().unzip();
                let bindings = variables.iter().map(|variable| &variable.name).zip(values.into_iter().map(closed));
                let mut rest = Term::block(span, statements, result);
                by("let", self.substitute_all(&mut rest, bindings).map(|()| rest))
            }
            Statement::Letrec(bindings) => by("letrec", self.letrec(span, bindings, statements, result)),
        }
    }

    /// Each variable becomes a slot. Functions fill theirs at once, and other values in order.
    fn letrec(
        &mut self,
        span: Span,
        bindings: Vec<(Variable, Term)>,
        later: Vec<Statement>,
        result: Term,
    ) -> Result<Term, Fault> {
        let first = self.slots.len();
        self.slots.resize(first + bindings.len(), None);
        let names: Vec<Name> = bindings.iter().map(|(variable, _)| variable.name.clone()).collect();
        let slots = || names.iter().enumerate().map(|(index, name)| (name, Running::Slot(name.clone(), first + index)));
        let all_functions = bindings.iter().all(|(_, value)| matches!(value.node(), Node::Lambda(..)));
        let mut statements = Vec::new();
        for (slot, (variable, mut value)) in (first..).zip(bindings) {
            self.substitute_all(&mut value, slots())?;
            if all_functions {
                self.slots[slot] = Some(Value::new(Content::Abstraction(value)));
            } else {
                statements.push(Statement::Do(Term::new(
                    span,
                    Node::Running(Running::Initialise(variable.name, slot, value)),
                )));
            }
        }
        let mut rest = Term::block(span, later, result);
        self.substitute_all(&mut rest, slots())?;
        Ok(Term::block(span, statements, rest))
    }

    /// Takes the first arm that matches.
    fn select(&mut self, subject: &Value, arms: Vec<(Pattern, Term)>) -> Reduction {
        let mut otherwise = "else";
        for (pattern, mut body) in arms {
            let (rule, if_none) = match pattern {
                Pattern::Any => (otherwise, otherwise),
                Pattern::Bool(truth) => (if truth { "if-true" } else { "if-false" }, otherwise),
                Pattern::Ints(ref keys) => (if keys == &[0] { "zero" } else { "switch" }, otherwise),
                Pattern::Successor(_) => ("successor", otherwise),
                Pattern::Label(..) => ("case", otherwise),
                Pattern::Guard(..) => ("typecase", "typecase-else"),
                Pattern::Package(..) => ("open", otherwise),
                Pattern::Classified(..) => ("ccase", "ccase-else"),
                Pattern::Class(_) => ("class-case", "class-case-else"),
                Pattern::Nil => ("nil", otherwise),
                Pattern::Cons(..) => ("cons", otherwise),
            };
            otherwise = if_none;
            let Some((parts, types)) = self.matches(&pattern, subject).map_err(|fault| (rule, fault))? else {
                continue;
            };
            let bindings: Vec<_> = pattern.variables().zip(parts.into_iter().map(Running::Value)).collect();
            let mut types = pattern.type_variables().iter().zip(&types);
            let substituted = types.try_for_each(|(name, ty)| self.substitute_type(&mut body, name, ty));
            return by(
                rule,
                substituted.and_then(|()| self.substitute_all(&mut body, bindings.into_iter())).map(|()| body),
            );
        }
        stuck("no branch matches")
    }

    fn matches(&mut self, pattern: &Pattern, subject: &Value) -> Result<Option<Matched>, Fault> {
        let when = |holds: bool, parts: &[Value]| holds.then(|| (parts.to_vec(), Vec::new()));
        let is = |symbol: &Term, other: &Value| symbol.value().and_then(|symbol| symbol.is_symbol(other));
        Ok(match (pattern, subject.content()) {
            (Pattern::Any, _) | (Pattern::Nil, Content::Data(Op::Nil, _)) => when(true, &[]),
            (Pattern::Cons(..), Content::Data(Op::Cons, parts)) => when(true, parts),
            (Pattern::Nil | Pattern::Cons(..), _) => None,
            (Pattern::Bool(wanted), Content::Literal(Literal::Bool(truth))) => when(truth == wanted, &[]),
            (Pattern::Ints(keys), Content::Literal(Literal::Int(number))) => when(keys.contains(number), &[]),
            (Pattern::Successor(_), Content::Literal(Literal::Int(_))) => {
                when(true, &[Value::new(Content::Literal(self.delta(Primitive::Pred, std::slice::from_ref(subject))?))])
            }
            (Pattern::Label(wanted, _), Content::Data(Op::Inject(label), parts)) => when(label == wanted, parts),
            (Pattern::Guard(variables, pattern, _), Content::Data(Op::Dynamic(tag), parts)) => {
                pattern.match_tag(variables, tag).map(|types| (parts.clone(), types))
            }
            (Pattern::Package(..), Content::Data(Op::Pack, parts)) => {
                self.fresh += 1;
                Some((parts.clone(), vec![Type::opened(self.fresh)]))
            }
            (Pattern::Classified(symbol, _), Content::Data(Op::Classify, parts))
                if let Some(same) = is(symbol, &parts[0]) =>
            {
                when(same, &parts[1..])
            }
            (Pattern::Class(symbol), _) if let Some(same) = is(symbol, subject) => when(same, &[]),
            _ => return Err(Fault::stuck("no rule applies: the subject is not of the type that its branches need")),
        })
    }

    fn operate(&mut self, span: Span, op: Op, operands: &[Value]) -> Reduction {
        match (op, operands.first().map(Value::content)) {
            (Op::Fail(kind, message), _) => Err(("error", Fault::failed(kind, &*message))),
            (Op::Cast(cast), _) => self.cast(span, &cast, &operands[0]),
            (Op::ProjectTagged(index, blame), _) => self.project_tagged(span, index, &blame, &operands[0]),
            (Op::Store(op, store), _) => self.plain_storage(span, op, store, operands),
            (Op::Monotonic(op, store, content), _) => self.monotonic_storage(span, op, store, &content, operands),
            (Op::Check(check), _) => match check.judge(operands[0].shape()) {
                Ok(()) => Ok(("check", operands[0].at(span))),
                Err(fault) => Err(("check-fails", fault)),
            },
            (Op::Untag(wanted), Some(Content::Data(Op::Tag(class), parts))) => {
                match Check::class(Expected::Shape(wanted)).judge(Some(*class)) {
                    Ok(()) => Ok(("untag", parts[0].at(span))),
                    Err(fault) => Err(("untag-fails", fault)),
                }
            }
            (Op::Project(index), Some(Content::Data(Op::Tuple, parts)))
                if let Some(part) = parts.get(index as usize) =>
            {
                Ok(("proj", part.at(span)))
            }
            (Op::PairPart(index), Some(Content::Data(Op::Cons, parts))) => {
                Ok((if index == 0 { "car" } else { "cdr" }, parts[index as usize].at(span)))
            }
            (Op::Unfold, Some(Content::Data(Op::Fold, parts))) => Ok(("unfold", parts[0].at(span))),
            (Op::Inst(ty), Some(Content::Abstraction(term))) if let Node::TypeLambda(variable, body) = term.node() => {
                let mut body = body.clone();
                by("inst", self.substitute_type(&mut body, variable, &ty).map(|()| body))
            }
            (Op::Fresh(name), _) => Ok(("fresh", self.fresh_symbol(name).at(span))),
            (Op::Gen, Some(Content::Abstraction(term))) if let Node::New(Variable { name, .. }, body) = term.node() => {
                let (symbol, mut body) = (self.fresh_symbol(name.trim_start_matches('#').into()), body.clone());
                by("gen", self.substitute_all(&mut body, [(name, Running::Value(symbol))].into_iter()).map(|()| body))
            }
            (Op::Get, Some(Content::Symbol(name, _))) => {
                self.work += self.context.len() / 16;
                match self.fluids().find(|(symbol, _)| symbol.is_symbol(&operands[0]) == Some(true)) {
                    Some((_, value)) => Ok(("get", value.at(span))),
                    None => Err(("get-unbound", unbound_symbol(name))),
                }
            }
            _ => stuck("the operand is not of the type that the operation needs"),
        }
    }

    fn fresh_symbol(&mut self, name: Name) -> Value {
        self.fresh += 1;
        Value::new(Content::Symbol(name, self.fresh))
    }

    /// The symbols and values of the `put`s whose bodies are being evaluated, innermost first.
    pub(super) fn fluids(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.context.iter().rev().filter_map(|(frame, hole)| match frame.node() {
            Node::Put([symbol, value, _]) if *hole == 2 => symbol.value().zip(value.value()),
            _ => None,
        })
    }
}
