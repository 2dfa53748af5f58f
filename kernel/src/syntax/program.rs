//! A whole program: its top-level items, and the text that they came from.

use std::sync::OnceLock;

use super::family::extensions_in;
use super::{Annotation, Binding, Expr, Extension, Form, Symbol, parse};
use crate::{Fault, Name, Source, Type};

/// A program, read once and judged by every system.
#[derive(Clone, Debug)]
pub struct Program {
    source: Source,
    items: Vec<Item>,
    abbreviations: Vec<(Name, Type)>,
    extensions: OnceLock<Vec<Extension>>,
}

/// What stands at the top level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Item {
    /// An expression. The program's result is that of its last item.
    Expr(Expr),
    /// `(define x [: T] E)`: a `let` over the rest of the program.
    Define(Binding),
    /// A run of `(define (f F ...) [: T] E ...)`: one `letrec`, of `lambda`s without annotations.
    Functions(Vec<Binding>),
    /// `(define-symbol a T)`
    DefineSymbol(Symbol, Annotation),
}

impl Program {
    /// Reads a program in the s-expression notation.
    pub fn parse(source: &Source) -> Result<Program, Fault> {
        parse::program(source)
    }

    /// A program of these items, whose spans point into `source`.
    pub fn new(source: Source, items: Vec<Item>) -> Self {
        Self { source, items, abbreviations: Vec::new(), extensions: OnceLock::new() }
    }

    /// Names closed types, for printing the program with `define-type`.
    #[doc(hidden)]
    pub fn abbreviating(mut self, abbreviations: Vec<(Name, Type)>) -> Self {
        self.abbreviations = abbreviations;
        self
    }

    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The top-level items, in order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The names given by `define-type`. The items have the types themselves in their place.
    #[doc(hidden)]
    pub fn abbreviations(&self) -> &[(Name, Type)] {
        &self.abbreviations
    }

    /// The first use of each family of extensions, in the order written.
    pub fn extensions(&self) -> &[Extension] {
        self.extensions.get_or_init(|| extensions_in(&self.items))
    }

    /// Visits every expression, each before its parts.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.items.iter().flat_map(Item::expressions).for_each(|expr| expr.walk(&mut visit));
    }

    /// Whether the program names a primitive that reads input.
    #[doc(hidden)]
    pub fn reads_input(&self) -> bool {
        let mut reads = false;
        self.walk(|expr| reads |= matches!(expr.form(), Form::Primitive(primitive) if primitive.reads_input()));
        reads
    }
}

impl Item {
    /// The variables that the item defines, with their values.
    pub fn bindings(&self) -> &[Binding] {
        match self {
            Self::Define(binding) => std::slice::from_ref(binding),
            Self::Functions(bindings) => bindings,
            Self::Expr(_) | Self::DefineSymbol(..) => &[],
        }
    }

    /// The expressions directly in the item.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let own = if let Self::Expr(expr) = self { Some(expr) } else { None };
        self.bindings().iter().map(|binding| &binding.value).chain(own)
    }

    /// The expressions directly in the item, to change in place.
    #[doc(hidden)]
    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (bindings, own, _) = self.parts_mut();
        bindings.iter_mut().map(|binding| &mut binding.value).chain(own)
    }

    /// The types written in the item itself, to change in place.
    #[doc(hidden)]
    pub fn annotations_mut(&mut self) -> impl Iterator<Item = &mut Annotation> {
        let (bindings, _, own) = self.parts_mut();
        bindings.iter_mut().filter_map(|binding| binding.param.annotation.as_mut()).chain(own)
    }

    fn parts_mut(&mut self) -> (&mut [Binding], Option<&mut Expr>, Option<&mut Annotation>) {
        match self {
            Self::Expr(expr) => (&mut [], Some(expr), None),
            Self::Define(binding) => (std::slice::from_mut(binding), None, None),
            Self::Functions(bindings) => (bindings, None, None),
            Self::DefineSymbol(_, annotation) => (&mut [], None, Some(annotation)),
        }
    }

    /// The types written in the item itself, not those in its expressions.
    pub fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        let own = if let Self::DefineSymbol(_, annotation) = self { Some(annotation) } else { None };
        self.bindings().iter().filter_map(|binding| binding.param.annotation.as_ref()).chain(own)
    }
}
