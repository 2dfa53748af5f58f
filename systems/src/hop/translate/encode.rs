//! The paper's encodings, as ways to build λN terms at one place in the source.

use workbench_kernel::{Literal, Primitive, Span};

use crate::hop::term::{Label, Names, Node, Term, Var};

/// Builds terms that all have this span.
#[derive(Clone, Copy)]
pub struct Build(pub Span);

impl Build {
    pub fn term(self, node: Node) -> Term {
        Term::new(self.0, node)
    }

    pub fn unit(self) -> Term {
        self.term(Node::Literal(Literal::Unit))
    }

    /// `x_ι`
    pub fn unnamed(self, var: Var) -> Term {
        self.term(Node::At(var, Label::IOTA))
    }

    /// `λx1. … λxn. body`
    pub fn abs(self, vars: &[Var], body: Term) -> Term {
        vars.iter().rfold(body, |body, &var| self.term(Node::Abs(var, body)))
    }

    /// `λx.x_l`, which selects a field, and is also the variant `l` with no contents.
    pub fn selector(self, label: Label, names: &mut Names) -> Term {
        let var = names.fresh("x");
        self.abs(&[var], self.term(Node::At(var, label)))
    }

    pub fn boolean(self, truth: bool, names: &mut Names) -> Term {
        self.selector(if truth { Label::TRUE } else { Label::FALSE }, names)
    }

    /// `target(l1=a1)…(ln=an)`
    pub fn bind(self, target: Term, fields: impl IntoIterator<Item = (Label, Term)>) -> Term {
        fields.into_iter().fold(target, |target, (label, value)| self.term(Node::Bind(target, label, value)))
    }

    pub fn close(self, target: Term) -> Term {
        self.term(Node::Close(target))
    }

    /// `a b` is `a(ι=b)!`, and several operands are curried.
    pub fn apply(self, operator: Term, operands: impl IntoIterator<Item = Term>) -> Term {
        operands
            .into_iter()
            .fold(operator, |operator, operand| self.close(self.bind(operator, [(Label::IOTA, operand)])))
    }

    /// `test(true=then)(false=otherwise)!`: case analysis on the two variants.
    pub fn choose(self, test: Term, then: Term, otherwise: Term) -> Term {
        self.close(self.bind(test, [(Label::TRUE, then), (Label::FALSE, otherwise)]))
    }

    /// A primitive with all its operands. `not` is a case analysis like any other.
    pub fn primitive(self, primitive: Primitive, mut operands: Vec<Term>, names: &mut Names) -> Term {
        match primitive {
            Primitive::Not => self.choose(operands.remove(0), self.boolean(false, names), self.boolean(true, names)),
            _ => self.term(Node::Primitive(primitive, operands)),
        }
    }

    /// A primitive as a curried function.
    pub fn first_class(self, primitive: Primitive, names: &mut Names) -> Term {
        let vars: Vec<Var> = primitive.params().iter().map(|_| names.fresh("x")).collect();
        self.abs(&vars, self.primitive(primitive, vars.iter().map(|&var| self.unnamed(var)).collect(), names))
    }

    /// `body`, within these definitions.
    pub fn within(self, definitions: Vec<Definition>, body: Term) -> Term {
        definitions.into_iter().rfold(body, |body, definition| match definition {
            Definition::Plain(var, value) => self.term(Node::Let(var, value, body)),
            Definition::Recursive(group) if group.is_empty() => body,
            Definition::Recursive(group) => self.term(Node::Letrec(group.into(), body)),
        })
    }
}

/// A `let` or a `letrec` that has no body yet.
pub enum Definition {
    Plain(Var, Term),
    Recursive(Vec<(Var, Term)>),
}
