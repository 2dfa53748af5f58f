//! Expressions, as written. Every system judges this one tree.

use std::sync::Arc;

use crate::deep::Deep;
use crate::{Literal, Name, Primitive, Shape, Span, Type};

/// An expression and its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    /// Where it is written. In a translation, where the expression that it came from is written.
    pub span: Span,
    form: Deep<Form>,
}

impl Expr {
    /// The form, placed at `span`.
    pub fn new(span: Span, form: Form) -> Self {
        Self { span, form: Deep::new(form) }
    }

    /// What kind of expression it is.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The form, to change in place.
    pub fn form_mut(&mut self) -> &mut Form {
        &mut self.form
    }
}

/// The forms of the language. A body of several expressions is a `Begin`, and `time` is dropped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// `42`, `#t`, `()`, `"s"`, `#\a`, `1.5`
    Literal(Literal),
    /// `x`
    Var(Name),
    /// The name of a primitive, where no variable shadows it.
    Primitive(Primitive),
    /// `(lambda (F ...) [: T] E)`
    Lambda(Lambda),
    /// `(E E ...)`
    Apply(Expr, Vec<Expr>),
    /// `(let ([x [: T] E] ...) E)`, `let*` or `letrec`
    Let(LetKind, Vec<Binding>, Expr),
    /// `(fix [x : T] E)`
    Fix(Param, Expr),
    /// `(ann E T ["label"])`
    Ann(Expr, Annotation, Option<Arc<str>>),
    /// `(if E E E)`
    If(Expr, Expr, Expr),
    /// `(cond [E E] ... [else E])`
    Cond(Vec<(Expr, Expr)>, Expr),
    /// `(and E ...)`
    And(Vec<Expr>),
    /// `(or E ...)`
    Or(Vec<Expr>),
    /// `(ifz E E (x E))`
    Ifz(Expr, Expr, Name, Expr),
    /// `(switch E [(n ...) E] ... [else E])`
    Switch(Expr, Vec<(Vec<i64>, Expr)>, Expr),
    /// `(begin E ...)`, with one expression at least.
    Begin(Vec<Expr>),
    /// `(repeat (i from to) (acc [: T] E) body)`, in that order.
    Repeat(Name, Expr, Expr, Box<Binding>, Expr),
    /// `(tuple E ...)`, with one part at least.
    Tuple(Vec<Expr>),
    /// `(tuple-proj E n)`
    Project(Expr, u32),
    /// An operation on a box or a vector, with as many operands as it takes.
    Store(StoreOp, Store, Vec<Expr>),
    /// `(error "message" [T])`
    Error(Arc<str>, Option<Annotation>),

    /// `(inject l E T)`
    Inject(Name, Expr, Annotation),
    /// `(case E [(l x) E] ... [else E]?)`
    Case(Expr, Vec<Arm>, Option<Expr>),
    /// `(fold T E)`
    Fold(Annotation, Expr),
    /// `(unfold E)`
    Unfold(Expr),

    /// `(dynamic E T)`
    Dynamic(Expr, Annotation),
    /// `(typecase E [(X ...) (x : T) E] ... [else E])`
    Typecase(Expr, Vec<Guard>, Expr),
    /// `(Lambda X E)`
    TypeLambda(Name, Expr),
    /// `(inst E T)`
    Inst(Expr, Annotation),
    /// `(pack witness E type)`
    Pack(Annotation, Expr, Annotation),
    /// `(open E (X x) E)`
    Open(Expr, Name, Name, Expr),

    /// `(new [a : T] E)`
    New(Symbol, Annotation, Expr),
    /// `(gen E)`
    Gen(Expr),
    /// `(put a E E)`
    Put(Symbol, Expr, Expr),
    /// `(get a)`
    Get(Symbol),
    /// `(classify a E)`
    Classify(Symbol, Expr),
    /// `(ccase E [(a x) E] ... [else E])`
    Ccase(Expr, Vec<Arm>, Expr),
    /// `(class a)`
    Class(Symbol),
    /// `(class-case (X T) E [a E] ... [else E])`
    ClassCase(Name, Box<Annotation>, Expr, Vec<(Symbol, Expr)>, Expr),

    /// `nil`, or `(cons E E)` and its like, with as many operands as it takes.
    Lisp(LispOp, Vec<Expr>),
    /// `(ifnil E E (x y E))`
    IfNil(Expr, Expr, Name, Name, Expr),
    /// `(cond-nil E E E)`
    CondNil(Expr, Expr, Expr),

    /// `(tag C E)`
    Tag(Shape, Expr),
    /// `(untag C E)`
    Untag(Shape, Expr),

    /// `(abs x E)`
    Abs(Name, Expr),
    /// `(at x l)`
    At(Name, Name),
    /// `(bind E l E)`
    Bind(Expr, Name, Expr),
    /// `(close E)`
    Close(Expr),
    /// `err`
    Err,
    /// `(lambda-named (x ...) E)`
    LambdaNamed(Vec<Name>, Expr),
    /// `(record [l E] ...)`
    Record(Vec<(Name, Expr)>),
    /// `(field E l)`
    Field(Expr, Name),
    /// `(extension [l E] ...)`
    Extension(Vec<(Name, Expr)>),
    /// `(extend E E)`
    Extend(Expr, Expr),
    /// `(variant l E ...)`
    Variant(Name, Vec<Expr>),
    /// `(quote E)` or `'E`
    Quote(Expr),
    /// `(escape x)`, nested this many times.
    Escape(Name, u32),
}

/// A written type.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    /// The type. A name that it does not bind itself is a [`Type::Var`].
    pub ty: Type,
    /// Where it is written.
    pub span: Span,
}

/// A variable being bound: `x` or `[x : T]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    /// The variable.
    pub name: Name,
    /// Its written type.
    pub annotation: Option<Annotation>,
    /// Where the variable is written.
    pub span: Span,
}

/// A function.
#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    /// The parameters.
    pub params: Vec<Param>,
    /// The written result type.
    pub result: Option<Annotation>,
    /// The body.
    pub body: Expr,
}

/// `[x [: T] E]`
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// What is bound.
    pub param: Param,
    /// What it is bound to.
    pub value: Expr,
}

/// Which variables each right-hand side of a `let` sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetKind {
    /// `let`: none.
    Parallel,
    /// `let*`: those before it.
    Sequential,
    /// `letrec`: all.
    Recursive,
}

impl LetKind {
    /// The bindings that come into scope together, in order.
    pub fn groups(self, bindings: &[Binding]) -> impl Iterator<Item = &[Binding]> {
        bindings.chunks(if self == Self::Sequential { 1 } else { bindings.len().max(1) })
    }
}

/// A symbol, where it is written. Symbols and variables have separate name spaces.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    /// The symbol.
    pub name: Name,
    /// Where it is written.
    pub span: Span,
}

/// `[(l x) E]` in a `case`, or `[(a x) E]` in a `ccase`.
#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    /// The label or class.
    pub label: Symbol,
    /// The variable for what it carries.
    pub name: Name,
    /// The branch.
    pub body: Expr,
}

/// `[(X ...) (x : T) E]` in a `typecase`.
#[derive(Clone, Debug, PartialEq)]
pub struct Guard {
    /// The pattern variables.
    pub variables: Vec<Name>,
    /// The variable for the value.
    pub name: Name,
    /// The pattern for the tag.
    pub pattern: Annotation,
    /// The branch.
    pub body: Expr,
}

/// The kinds of mutable storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Store {
    /// `Ref`
    Box,
    /// `Vect`
    Vector,
    /// `MRef`
    MonotonicBox,
    /// `MVect`
    MonotonicVector,
}

/// What can be done with storage. The operands are: the storage or a vector's length, a vector's
/// index, and the value stored, each where it is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StoreOp {
    /// `box`, `vector`
    Make,
    /// `unbox`, `vector-ref`
    Read,
    /// `box-set!`, `vector-set!`
    Write,
    /// `vector-length`
    Length,
}

impl Store {
    /// Whether it has a length and takes an index.
    pub fn is_vector(self) -> bool {
        matches!(self, Self::Vector | Self::MonotonicVector)
    }

    /// Whether a cast changes the storage itself.
    pub(crate) fn is_monotonic(self) -> bool {
        matches!(self, Self::MonotonicBox | Self::MonotonicVector)
    }

    /// The type of such storage holding `content`.
    pub fn of(self, content: Type) -> Type {
        match self {
            Self::Box => Type::Ref(content.into()),
            Self::Vector => Type::Vect(content.into()),
            Self::MonotonicBox => Type::MRef(content.into()),
            Self::MonotonicVector => Type::MVect(content.into()),
        }
    }

    /// What `ty` holds, if it is such storage.
    pub fn content(self, ty: &Type) -> Option<&Type> {
        match (self, ty) {
            (Self::Box, Type::Ref(content))
            | (Self::Vector, Type::Vect(content))
            | (Self::MonotonicBox, Type::MRef(content))
            | (Self::MonotonicVector, Type::MVect(content)) => Some(content),
            _ => None,
        }
    }

    /// The same storage, not monotonic.
    #[doc(hidden)]
    pub fn plain(self) -> Store {
        if self.is_vector() { Self::Vector } else { Self::Box }
    }

    /// The class of such storage.
    #[doc(hidden)]
    pub fn shape(self) -> Shape {
        if self.is_vector() { Shape::Vector } else { Shape::Box }
    }
}

/// The operations on Lisp data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LispOp {
    /// `nil`
    Nil,
    /// `cons`
    Cons,
    /// `car`
    Car,
    /// `cdr`
    Cdr,
    /// `nil?`
    IsNil,
    /// `cons?`
    IsCons,
}
