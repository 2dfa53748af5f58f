//! The paper's inference rules, which gather constraints: var, err, abs, bind and close.

use std::collections::BTreeMap;

use workbench_kernel::{Span, Type, descend};

use super::Inference;
use super::graph::TOP;
use super::types::{Head, Id, Refusal, Shape};
use crate::hop::term::{Label, Node, Term};

/// Each term adds this much to the budget, so that no program is too large merely for being long.
const WORK_PER_TERM: usize = 64;

impl Inference<'_> {
    pub(super) fn term(&mut self, term: &Term) -> Result<Id, Refusal> {
        self.graph.meter.allow(WORK_PER_TERM);
        self.notebook.begin();
        let ty = descend(|| self.rule(term));
        self.notebook.conclude(Some(rule_name(term)), ty.is_ok(), || match ty {
            Ok(ty) => format!("⊢ {} : {}", self.names.brief(term), self.graph.show(ty, self.names)),
            Err(_) => format!("⊢ {}", self.names.brief(term)),
        });
        ty
    }

    fn rule(&mut self, term: &Term) -> Result<Id, Refusal> {
        let span = term.span();
        Ok(match term.node() {
            Node::At(var, label) => self.graph.assume(*var, *label, Some(span)),
            Node::Err(cause) => self.graph.add(Head::err(span, cause.clone())),
            // The parameter type lists the names that the body looks up. Any other may have any type.
            Node::Abs(var, body) => {
                let result = self.term(body)?;
                let fields = self.graph.basis.remove(var).unwrap_or_default();
                self.graph.add(Head::arrow(span, fields, TOP, result))
            }
            // a ≤ {l: B | r} → T gives a(l=b) : {l: ⊤ | r} → T
            Node::Bind(..) => {
                let (target, fields) = self.binds(term)?;
                let (rest, result) = (self.graph.variable(None), self.graph.variable(None));
                let bound = Head::arrow(span, fields.keys().map(|&label| (label, TOP)), rest, result);
                self.constrain(target, Head::arrow(span, fields, rest, result))?;
                self.graph.add(bound)
            }
            // a ≤ {} → T gives a! : T. The binds just before it need no family, since it would be ⊤.
            Node::Close(bound) => {
                let (target, fields) = self.binds(bound)?;
                let (rest, result) =
                    (self.graph.add(Head::new(span, Shape::Top, Vec::new())), self.graph.variable(None));
                self.constrain(target, Head::arrow(span, fields, rest, result))?;
                result
            }

            Node::Literal(literal) => self.base(span, literal.ty()),
            Node::Primitive(primitive, operands) => {
                for (operand, wanted) in operands.iter().zip(primitive.params()) {
                    let found = self.term(operand)?;
                    self.constrain(found, Head::new(span, Shape::Base(wanted.clone()), Vec::new()))?;
                }
                self.base(span, primitive.result())
            }
            Node::Tuple(parts) => {
                let parts: Vec<Id> = parts.iter().map(|part| self.term(part)).collect::<Result<_, _>>()?;
                self.graph.add(Head::new(span, Shape::Tuple(parts.len()), parts))
            }
            Node::Project(tuple, index) => {
                let (found, part) = (self.term(tuple)?, self.graph.variable(None));
                self.constrain(found, Head::new(span, Shape::Part(*index), vec![part]))?;
                part
            }
            Node::Raise(_) => self.graph.variable(None),

            Node::Var(var) => match self.schemes.get(var) {
                Some(scheme) => scheme.instantiate(&mut self.graph)?,
                // Within its own recursion, a definition has one type.
                None => self.graph.assume(*var, Label::IOTA, None),
            },
            Node::Let(..) | Node::Letrec(..) => self.block(term)?,
            Node::Defined(..) | Node::Free(..) => unreachable!("only the stepper makes these"),
        })
    }

    /// For `a(l1=b1)…(ln=bn)`: the type of `a`, and that of each name's first binding.
    fn binds(&mut self, mut term: &Term) -> Result<(Id, BTreeMap<Label, Id>), Refusal> {
        let mut bindings = Vec::new();
        while let Node::Bind(target, label, value) = term.node() {
            bindings.push((*label, value));
            term = target;
        }
        let (target, mut fields) = (self.term(term)?, BTreeMap::new());
        for (label, value) in bindings.into_iter().rev() {
            fields.entry(label).or_insert(self.term(value)?);
        }
        Ok((target, fields))
    }

    /// A comparison gives either variant, so its `Bool` is `{true: t, false: t} → t`.
    fn base(&mut self, span: Span, ty: Type) -> Id {
        if ty != Type::Bool {
            return self.graph.add(Head::new(span, Shape::Base(ty), Vec::new()));
        }
        let result = self.graph.variable(None);
        let fields = [Label::TRUE, Label::FALSE].map(|label| (label, self.graph.variable(Some((label, span)))));
        fields.iter().for_each(|&(_, branch)| self.graph.require(branch, result));
        self.graph.add(Head::arrow(span, fields, TOP, result))
    }

    fn constrain(&mut self, found: Id, wanted: Head) -> Result<(), Refusal> {
        let wanted = self.graph.add(wanted);
        self.relate(found, wanted)
    }

    /// Adds `lower ≤ upper` as a side condition of the present rule.
    pub(super) fn relate(&mut self, lower: Id, upper: Id) -> Result<(), Refusal> {
        self.graph.require(lower, upper);
        let (closed, graph, names) = (self.graph.close(), &self.graph, self.names);
        self.notebook.begin();
        if let Err(Refusal::Clash { found, wanted }) = &closed
            && (graph.head(lower), graph.head(upper)) != (Some(found), Some(wanted))
        {
            self.notebook
                .condition(false, || format!("{} ≤ {}", graph.show_head(found, names), graph.show_head(wanted, names)));
        }
        self.notebook
            .conclude(None, closed.is_ok(), || format!("{} ≤ {}", graph.show(lower, names), graph.show(upper, names)));
        closed
    }
}

fn rule_name(term: &Term) -> &'static str {
    match term.node() {
        Node::At(..) | Node::Var(_) | Node::Defined(..) | Node::Free(..) => "var",
        Node::Err(_) => "err",
        Node::Abs(..) => "abs",
        Node::Bind(..) => "bind",
        Node::Close(bound) if matches!(bound.node(), Node::Bind(..)) => "bind, close",
        Node::Close(_) => "close",
        Node::Literal(_) => "constant",
        Node::Primitive(..) => "primitive",
        Node::Tuple(_) => "tuple",
        Node::Project(..) => "project",
        Node::Raise(_) => "error",
        Node::Let(..) | Node::Letrec(..) => "let",
    }
}
