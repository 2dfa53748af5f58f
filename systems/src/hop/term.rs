//! The terms of λN, with constants, tuples and definitions.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use workbench_kernel::{Deep, Literal, Name, Primitive, Span};

use super::cause::Cause;

/// A variable. A binder's number is greater than that of every binder around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    /// Greater than every variable.
    const NONE: Var = Var(u32::MAX);
}

/// A name under which a variable carries a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(u32);

impl Label {
    /// The hidden name of the ordinary calculus. No program can write it.
    pub const IOTA: Label = Label(0);
    pub const TRUE: Label = Label(1);
    pub const FALSE: Label = Label(2);
}

/// Mutually recursive definitions: one at least, of variables numbered in a row.
pub type Group = Rc<[(Var, Term)]>;

/// Which of the group's definitions is that of `var`.
pub fn position(group: &Group, var: Var) -> Option<usize> {
    var.0.checked_sub(group[0].0.0).map(|index| index as usize).filter(|&index| index < group.len())
}

pub enum Node {
    /// `x_l`
    At(Var, Label),
    /// `λx.a`
    Abs(Var, Term),
    /// `a(l=b)`
    Bind(Term, Label, Term),
    /// `a!`
    Close(Term),
    /// `err`
    Err(Cause),

    /// A constant other than `#t` and `#f`, which are variants.
    Literal(Literal),
    /// A primitive with all its operands, of which there are one or two.
    Primitive(Primitive, Vec<Term>),
    Tuple(Vec<Term>),
    Project(Term, u32),
    /// `(error "message")`, which is not `err`: it has every type.
    Raise(Arc<str>),

    /// A variable of a `Let` or a `Letrec`.
    Var(Var),
    Let(Var, Term, Term),
    Letrec(Group, Term),

    /// In the stepper only: one of a closed group's definitions, not yet unfolded.
    Defined(Group, usize),
    /// In the stepper only: `x_l`, where it has gone under `λx`. It counts as closed.
    Free(Var, Label),
}

/// A term and the place that it was translated from. Clones share it.
#[derive(Clone)]
pub struct Term(Rc<Placed>);

struct Placed {
    span: Span,
    /// The free variable whose binder is outermost.
    outermost: Var,
    node: Deep<Node>,
}

impl Term {
    pub fn new(span: Span, node: Node) -> Self {
        let (mut outermost, binder) = match &node {
            Node::At(var, _) | Node::Var(var) => (*var, Var::NONE),
            Node::Abs(var, _) | Node::Let(var, ..) => (Var::NONE, *var),
            Node::Letrec(group, _) => (Var::NONE, group[0].0),
            _ => (Var::NONE, Var::NONE),
        };
        node.for_each_part(|part| outermost = outermost.min(part.0.outermost));
        let outermost = if outermost < binder { outermost } else { Var::NONE };
        Self(Rc::new(Placed { span, outermost, node: Deep::new(node) }))
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Whether `var`, or a variable bound outside it, is free in the term.
    pub fn reaches(&self, var: Var) -> bool {
        self.0.outermost <= var
    }

    /// The same term, with `image` applied to each term directly inside it, from left to right.
    pub fn map(&self, mut image: impl FnMut(&Term) -> Term) -> Term {
        let node = match self.node() {
            Node::Abs(var, body) => Node::Abs(*var, image(body)),
            Node::Bind(target, label, value) => Node::Bind(image(target), *label, image(value)),
            Node::Close(target) => Node::Close(image(target)),
            Node::Primitive(primitive, operands) => Node::Primitive(*primitive, operands.iter().map(image).collect()),
            Node::Tuple(parts) => Node::Tuple(parts.iter().map(image).collect()),
            Node::Project(tuple, index) => Node::Project(image(tuple), *index),
            Node::Let(var, value, body) => Node::Let(*var, image(value), image(body)),
            Node::Letrec(group, body) => {
                Node::Letrec(group.iter().map(|(var, value)| (*var, image(value))).collect(), image(body))
            }
            _ => return self.clone(),
        };
        Term::new(self.span(), node)
    }
}

impl Node {
    /// Visits the terms directly inside, from left to right.
    pub fn for_each_part<'t>(&'t self, mut visit: impl FnMut(&'t Term)) {
        match self {
            Self::Abs(_, only) | Self::Close(only) | Self::Project(only, _) => visit(only),
            Self::Bind(first, _, second) | Self::Let(_, first, second) => [first, second].into_iter().for_each(visit),
            Self::Primitive(_, parts) | Self::Tuple(parts) => parts.iter().for_each(visit),
            Self::Letrec(group, body) => group.iter().map(|(_, value)| value).chain([body]).for_each(visit),
            _ => {}
        }
    }
}

/// How a program's variables and labels are spelled.
pub struct Names {
    /// Each variable's name, and how many before it have that name.
    variables: Vec<(Name, u32)>,
    namesakes: FxHashMap<Name, u32>,
    /// Every label but ι.
    labels: IndexSet<Name, FxBuildHasher>,
}

impl Names {
    pub fn new() -> Self {
        let labels = ["true", "false"].into_iter().map(Name::new).collect();
        Self { variables: Vec::new(), namesakes: FxHashMap::default(), labels }
    }

    /// A new variable. It must be made before any binder that will stand inside its own.
    pub fn fresh(&mut self, name: &str) -> Var {
        let earlier = self.namesakes.entry(name.into()).or_default();
        self.variables.push((name.into(), *earlier));
        *earlier += 1;
        Var(self.variables.len() as u32 - 1)
    }

    pub fn label(&mut self, name: &Name) -> Label {
        Label(self.labels.insert_full(name.clone()).0 as u32 + 1)
    }

    /// Variables of one name are told apart by subscripts: `x`, `x₁`, `x₂`.
    pub fn of_var(&self, var: Var) -> String {
        let (name, earlier) = &self.variables[var.0 as usize];
        let digits = if *earlier == 0 { String::new() } else { earlier.to_string() };
        let lowered = digits.bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0')));
        name.chars().chain(lowered).collect()
    }

    pub fn of_label(&self, label: Label) -> &str {
        match label.0.checked_sub(1).map(|index| self.labels[index as usize].as_str()) {
            None => "ι",
            Some("ι") => "|ι|",
            Some(written) => written,
        }
    }
}
