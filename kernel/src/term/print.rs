//! Core terms as text, close to the source language, with each cast set before its subject.

use super::{Expected, Node, Op, Pattern, Statement, Term, Variable};
use crate::cast::CastRules;
use crate::stepper::Running;
use crate::syntax::layout::Layout;
use crate::{Literal, Name, descend};

pub(crate) struct Printer<'a> {
    pub rules: &'a dyn CastRules,
    /// How many more terms may be printed.
    pub room: usize,
    /// What stands in the hole of an evaluation context.
    pub hole: Option<Layout>,
}

impl<'a> Printer<'a> {
    pub fn new(rules: &'a dyn CastRules, room: usize) -> Self {
        Self { rules, room, hole: None }
    }

    /// A whole program, its top-level statements one after another.
    pub fn program(&mut self, term: &Term) -> String {
        let (statements, result) = match term.node() {
            // Only the top level has the place of its own result.
            Node::Block(statements, result) if term.span == result.span => (&statements[..], result),
            _ => (&[][..], term),
        };
        let mut items = Vec::new();
        for statement in statements {
            match statement {
                _ if self.room == 0 => break,
                Statement::Do(term) => items.push(self.term(term)),
                Statement::Let(bindings) | Statement::Letrec(bindings) => {
                    items.extend(bindings.iter().map(|(variable, value)| {
                        Layout::form("define", vec![name(&variable.name)], [self.term(value)])
                    }))
                }
            }
        }
        items.push(self.term(result));
        items.iter().map(Layout::indented).collect::<Vec<_>>().join("\n")
    }

    /// Takes room for one more term, if there is any.
    pub fn has_room(&mut self) -> bool {
        self.room.checked_sub(1).map(|room| self.room = room).is_some()
    }

    pub fn term(&mut self, term: &Term) -> Layout {
        if let Node::Running(Running::Hole) = term.node() {
            return self.hole.take().unwrap_or_else(|| Layout::word("□"));
        }
        if self.has_room() { descend(|| self.node(term.node())) } else { Layout::word("…") }
    }

    fn node(&mut self, node: &Node) -> Layout {
        match node {
            Node::Literal(literal) => constant(literal),
            Node::Var(variable) => name(variable),
            Node::Primitive(primitive) => Layout::word(primitive.name()),
            Node::Lambda(params, body) => {
                Layout::form("lambda", vec![Layout::round(params.len(), params.iter().map(binder))], [self.term(body)])
            }
            Node::Apply(operator, operands) => {
                let heading = 1 + usize::from(matches!(operator.node(), Node::Var(_) | Node::Primitive(_)));
                Layout::round(heading, [self.term(operator)].into_iter().chain(self.terms(operands)))
            }
            Node::Block(statements, result) => self.block(statements, result),
            Node::Fix(variable, body) => Layout::form("fix", vec![binder(variable)], [self.term(body)]),
            Node::Repeat(names, [from, to, start], body) => {
                let [index, accumulator] = &**names;
                let range = Layout::round(3, [name(index), self.term(from), self.term(to)]);
                let start = Layout::round(2, [name(accumulator), self.term(start)]);
                Layout::form("repeat", vec![range, start], [self.term(body)])
            }
            Node::Match(subject, arms) => self.branches(subject, arms),
            Node::Op(op, operands) => {
                let operands = self.terms(operands);
                self.operation(op, operands)
            }
            Node::Put([symbol, value, body]) => {
                Layout::form("put", vec![self.term(symbol), self.term(value)], [self.term(body)])
            }
            Node::TypeLambda(variable, body) => Layout::form("Lambda", vec![name(variable)], [self.term(body)]),
            Node::New(symbol, body) => Layout::form("new", vec![binder(symbol)], [self.term(body)]),
            Node::Running(running) => running.layout(self),
        }
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Layout> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn block(&mut self, statements: &[Statement], result: &Term) -> Layout {
        let mut heads = Vec::new();
        for statement in statements {
            heads.push(match statement {
                _ if self.room == 0 && self.hole.is_none() => break,
                Statement::Do(term) => ("begin", self.term(term)),
                Statement::Let(bindings) => ("let", self.bindings(bindings)),
                Statement::Letrec(bindings) => ("letrec", self.bindings(bindings)),
            });
        }
        // The expressions of the innermost `begin` not yet closed, last first.
        let mut sequence = vec![self.term(result)];
        let close = |mut sequence: Vec<Layout>| match sequence.len() {
            1 => sequence.remove(0),
            _ => Layout::form("begin", vec![], sequence.into_iter().rev()),
        };
        for (keyword, head) in heads.into_iter().rev() {
            match keyword {
                "begin" => sequence.push(head),
                _ => sequence = vec![Layout::form(keyword, vec![head], [close(sequence)])],
            }
        }
        close(sequence)
    }

    fn bindings(&mut self, bindings: &[(Variable, Term)]) -> Layout {
        Layout::round(
            1,
            bindings.iter().map(|(variable, value)| Layout::square(1, [name(&variable.name), self.term(value)])),
        )
    }

    fn branches(&mut self, subject: &Term, arms: &[(Pattern, Term)]) -> Layout {
        let subject = self.term(subject);
        let (keyword, clauses) = match arms {
            [(Pattern::Bool(_), then), (_, otherwise)] => ("if", vec![self.term(then), self.term(otherwise)]),
            [(_, zero), (Pattern::Successor(variable), rest)] => {
                ("ifz", vec![self.term(zero), Layout::round(1, [name(variable), self.term(rest)])])
            }
            _ => {
                let keyword = match arms.first() {
                    Some((Pattern::Ints(_), _)) => "switch",
                    Some((Pattern::Guard(..), _)) => "typecase",
                    Some((Pattern::Package(..), _)) => "open",
                    Some((Pattern::Classified(..), _)) => "ccase",
                    Some((Pattern::Class(_), _)) => "class-case",
                    _ => "case",
                };
                let clause =
                    |(pattern, body): &(Pattern, Term)| Layout::square(1, [self.pattern(pattern), self.term(body)]);
                (keyword, arms.iter().map(clause).collect())
            }
        };
        Layout::form(keyword, vec![subject], clauses)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Layout {
        match pattern {
            Pattern::Any => Layout::word("else"),
            Pattern::Nil => Layout::word("nil"),
            Pattern::Bool(truth) => constant(&Literal::Bool(*truth)),
            Pattern::Ints(keys) => Layout::round(keys.len(), keys.iter().map(Layout::word)),
            Pattern::Successor(variable) => Layout::word(format!("(succ {variable})")),
            Pattern::Label(first, second) | Pattern::Package(first, second) => {
                Layout::word(format!("({first} {second})"))
            }
            Pattern::Cons(head, tail) => Layout::word(format!("(cons {head} {tail})")),
            Pattern::Guard(variables, ty, variable) => {
                let variables =
                    if variables.is_empty() { String::new() } else { format!("({}) ", variables.join(" ")) };
                Layout::word(format!("{variables}({variable} : {})", ty.brief()))
            }
            Pattern::Classified(symbol, variable) => Layout::round(2, [self.term(symbol), name(variable)]),
            Pattern::Class(symbol) => self.term(symbol),
        }
    }

    pub fn operation(&self, op: &Op, mut operands: Vec<Layout>) -> Layout {
        let (keyword, before, after): (&str, Option<String>, Option<String>) = match op {
            Op::Cast(cast) => return Layout::prefixed(self.rules.show(cast), operands.remove(0)),
            Op::Check(check) => {
                let expected = match check.expected {
                    Expected::Shape(shape) => shape.to_string(),
                    Expected::Part(index) => format!("tuple >{index}"),
                };
                return Layout::prefixed(format!("⟨{expected}?⟩"), operands.remove(0));
            }
            Op::Nil => return Layout::word("nil"),
            Op::Tuple => ("tuple", None, None),
            Op::Project(index) => ("tuple-proj", None, Some(index.to_string())),
            Op::ProjectTagged(index, _) => ("dyn-tuple-proj", None, Some(index.to_string())),
            Op::Store(op, store) | Op::Monotonic(op, store, _) => (op.keyword(*store), None, None),
            Op::Fail(_, message) => ("error", Some(Literal::String(message.clone()).to_string()), None),
            Op::Inject(label) => ("inject", Some(label.to_string()), None),
            Op::Fold => ("fold", None, None),
            Op::Unfold => ("unfold", None, None),
            Op::Dynamic(ty) => ("dynamic", None, Some(ty.brief())),
            Op::Inst(ty) => ("inst", None, Some(ty.brief())),
            Op::Pack => ("pack", None, None),
            Op::Fresh(symbol) => ("fresh", Some(symbol.to_string()), None),
            Op::Gen => ("gen", None, None),
            Op::Get => ("get", None, None),
            Op::Classify => ("classify", None, None),
            Op::Cons => ("cons", None, None),
            Op::PairPart(index) => (if *index == 0 { "car" } else { "cdr" }, None, None),
            Op::Tag(class) => ("tag", Some(class.to_string()), None),
            Op::Untag(class) => ("untag", Some(class.to_string()), None),
        };
        Layout::form(
            keyword,
            before.into_iter().map(Layout::Word).collect(),
            operands.into_iter().chain(after.map(Layout::Word)),
        )
    }
}

pub(crate) fn constant(literal: &Literal) -> Layout {
    Layout::Word(crate::text::abridge(literal, 400))
}

/// A variable, or a symbol without the mark of its name space.
fn name(variable: &Name) -> Layout {
    Layout::word(variable.trim_start_matches('#'))
}

fn binder(variable: &Variable) -> Layout {
    match &variable.ty {
        Some(ty) => Layout::square(3, [name(&variable.name), Layout::word(":"), Layout::Word(ty.brief())]),
        None => name(&variable.name),
    }
}
