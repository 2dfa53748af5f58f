//! The core language, which every system elaborates to: explicit casts and checks, and no sugar.

mod build;
mod faults;
mod print;
mod traverse;

use std::sync::Arc;

pub(crate) use faults::{index_within, unbound_symbol, uninitialised, vector_length};
pub(crate) use print::{Printer, constant};

use crate::cast::{Blame, Cast};
use crate::stepper::Running;
use crate::syntax::{Store, StoreOp};
use crate::{Deep, Kind, Literal, Name, Primitive, Shape, Span, Type};

/// A core term, and the place in the source that it came from.
#[derive(Clone, Debug)]
pub struct Term {
    /// Where a fault in it is reported.
    pub span: Span,
    node: Deep<Node>,
}

impl Term {
    /// The node, placed at `span`.
    pub fn new(span: Span, node: Node) -> Self {
        Self { span, node: Deep::new(node) }
    }

    /// What kind of term it is.
    pub fn node(&self) -> &Node {
        &self.node
    }

    /// The node, to change in place.
    pub fn node_mut(&mut self) -> &mut Node {
        &mut self.node
    }

    pub(crate) fn into_node(self) -> Node {
        self.node.into_inner()
    }
}

/// The forms of the core language. Evaluation is from the left.
#[derive(Clone, Debug)]
pub enum Node {
    /// A constant.
    Literal(Literal),
    /// A variable, or a symbol by its [`symbol_variable`].
    Var(Name),
    /// A primitive.
    Primitive(Primitive),
    /// A function.
    Lambda(Vec<Variable>, Term),
    /// A call.
    Apply(Term, Vec<Term>),
    /// Statements, each in the scope of those before it, then a result. Flat, since programs are long.
    Block(Vec<Statement>, Term),
    /// Recursion by unrolling.
    Fix(Variable, Term),
    /// A loop: its index and accumulator; its two bounds and start; its body.
    Repeat(Box<[Name; 2]>, [Term; 3], Term),
    /// The branch of the first pattern that the subject matches.
    Match(Term, Vec<(Pattern, Term)>),
    /// An operation on the values of its operands.
    Op(Op, Vec<Term>),
    /// A fluid binding: the symbol, its value, and the body.
    Put([Term; 3]),
    /// A type abstraction.
    TypeLambda(Name, Term),
    /// A symbol abstraction.
    New(Variable, Term),
    /// What only the stepper makes.
    Running(Running),
}

/// A bound variable. Its type is only for showing.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name.
    pub name: Name,
    /// Its type, in a typed system.
    pub ty: Option<Type>,
}

/// One part of a [`Node::Block`].
#[derive(Clone, Debug)]
pub enum Statement {
    /// Evaluates for the effect.
    Do(Term),
    /// Binds; no value sees any of the variables.
    Let(Vec<(Variable, Term)>),
    /// Binds; every value sees all the variables, which are initialised from the left.
    Letrec(Vec<(Variable, Term)>),
}

/// What a branch tests, and the variables that it binds.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// Anything.
    Any,
    /// This boolean.
    Bool(bool),
    /// One of these integers.
    Ints(Vec<i64>),
    /// Any integer, binding the one before it.
    Successor(Name),
    /// A sum with this label, binding its content.
    Label(Name, Name),
    /// A `dynamic` whose tag matches the type for some pattern variables, binding its value.
    Guard(Vec<Name>, Type, Name),
    /// A package, binding a fresh type and its content.
    Package(Name, Name),
    /// A value classified by this symbol, binding its content.
    Classified(Term, Name),
    /// This symbol, as a class.
    Class(Term),
    /// `nil`. A value of any other class fails to match.
    Nil,
    /// A pair, binding its two parts. A value of any other class fails to match.
    Cons(Name, Name),
}

/// The operations. Each takes its operands in the order of the form that it comes from.
#[derive(Clone, Debug)]
pub enum Op {
    /// `tuple`
    Tuple,
    /// `tuple-proj`
    Project(u32),
    /// `tuple-proj` on a value in `Dyn`: checks its tag, and casts the part into `Dyn`.
    ProjectTagged(u32, Blame),
    /// An operation on plain storage.
    Store(StoreOp, Store),
    /// An operation on monotonic storage, whose content has this static type.
    Monotonic(StoreOp, Store, Type),
    /// Fails with this kind and message.
    Fail(Kind, Arc<str>),
    /// A cast, by the system's [`CastRules`](crate::cast::CastRules).
    Cast(Box<Cast>),
    /// A first-order check of an untagged value.
    Check(Check),
    /// `inject`
    Inject(Name),
    /// `fold`
    Fold,
    /// `unfold`
    Unfold,
    /// `dynamic`
    Dynamic(Type),
    /// `inst`
    Inst(Type),
    /// `pack`
    Pack,
    /// A fresh symbol, written with this name.
    Fresh(Name),
    /// `gen`
    Gen,
    /// `get`, of the symbol that is its operand.
    Get,
    /// `classify`, by the symbol that is its first operand.
    Classify,
    /// `nil`
    Nil,
    /// `cons`
    Cons,
    /// `car` (0) or `cdr` (1).
    PairPart(u32),
    /// `tag`
    Tag(Shape),
    /// `untag`
    Untag(Shape),
}

/// A look at a value's outermost shape.
#[derive(Clone, Debug)]
pub struct Check {
    /// What the value must be.
    pub expected: Expected,
    /// The kind of failure: `class`, or `cast` where the check stands for a cast.
    pub kind: Kind,
    /// The written label to blame.
    pub label: Option<Arc<str>>,
}

/// What a [`Check`] asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// Exactly this shape.
    Shape(Shape),
    /// A tuple with a part of this index.
    Part(u32),
}

/// When operands and `let`-bound terms are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Once, before the call.
    #[default]
    ByValue,
    /// At each use.
    ByName,
}

/// The variable that holds a symbol. No program can write its name, so nothing captures it.
pub fn symbol_variable(symbol: &str) -> Name {
    smol_str::format_smolstr!("#{symbol}")
}
