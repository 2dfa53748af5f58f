//! The parts of a core term, for passes that treat most nodes alike.

use super::{Node, Pattern, Statement, Term};
use crate::Name;

/// Writes the traversal once, for both `&` and `&mut`.
macro_rules! traversal {
    ($name:ident, $($mut:tt)?) => {
        /// Visits the terms directly inside the node, from the left.
        pub fn $name(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Term)) {
            match self {
                Self::Literal(_) | Self::Var(_) | Self::Primitive(_) | Self::Running(_) => {}
                Self::Lambda(_, body) | Self::Fix(_, body) | Self::TypeLambda(_, body) | Self::New(_, body) => visit(body),
                Self::Apply(operator, operands) => std::iter::once(operator).chain(operands).for_each(visit),
                Self::Repeat(_, bounds, body) => for term in bounds.into_iter().chain([body]) { visit(term) },
                Self::Op(_, operands) => for operand in operands { visit(operand) },
                Self::Put(parts) => for part in parts { visit(part) },
                Self::Block(statements, result) => {
                    for statement in statements {
                        match statement {
                            Statement::Do(term) => visit(term),
                            Statement::Let(bindings) | Statement::Letrec(bindings) => {
                                for (_, value) in bindings { visit(value) }
                            }
                        }
                    }
                    visit(result)
                }
                Self::Match(subject, arms) => {
                    visit(subject);
                    for (pattern, body) in arms {
                        if let Pattern::Classified(symbol, _) | Pattern::Class(symbol) = pattern { visit(symbol) }
                        visit(body)
                    }
                }
            }
        }
    };
}

impl Node {
    traversal!(for_each_child,);
    traversal!(for_each_child_mut, mut);
}

impl Term {
    /// Visits this term and every one inside it, each before its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Term)) {
        visit(self);
        crate::descend(|| self.node().for_each_child(|child| child.walk(visit)));
    }
}

impl Pattern {
    /// The variables that the pattern binds to values, in the order of the value's parts.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &Name> {
        let (first, second) = match self {
            Self::Any | Self::Bool(_) | Self::Ints(_) | Self::Class(_) | Self::Nil => (None, None),
            Self::Successor(name)
            | Self::Label(_, name)
            | Self::Guard(_, _, name)
            | Self::Package(_, name)
            | Self::Classified(_, name) => (Some(name), None),
            Self::Cons(head, tail) => (Some(head), Some(tail)),
        };
        first.into_iter().chain(second)
    }

    /// The variables that the pattern binds to types.
    pub(crate) fn type_variables(&self) -> &[Name] {
        match self {
            Self::Guard(variables, ..) => variables,
            Self::Package(variable, _) => std::slice::from_ref(variable),
            _ => &[],
        }
    }
}
