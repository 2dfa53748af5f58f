//! The paper's stack of declarations: which binder or quote takes a name.

use workbench_kernel::{Name, Primitive, Scopes};

use crate::hop::term::Var;

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// A parameter of `lambda` or `abs`: `x_ι`.
    Parameter(Var),
    /// A parameter of `lambda-named`, or a quoted name `p`: `x_p`.
    Named(Var),
    /// A local definition.
    Local(Var),
    /// A top-level definition, which no quote captures.
    Global(Var),
    /// A primitive, which is like a definition before the program.
    Primitive(Primitive),
}

struct Declaration {
    meaning: Meaning,
    /// How many quotes are around it.
    quotes: usize,
    /// The declaration that it shadows.
    outer: Option<usize>,
}

#[derive(Default)]
pub struct Scope {
    /// Positions in `declarations`.
    innermost: Scopes<usize>,
    declarations: Vec<Declaration>,
    /// The variable from which each enclosing quote reads, outermost first.
    pub quotes: Vec<Var>,
}

impl Scope {
    pub fn declare(&mut self, name: &Name, meaning: Meaning) {
        let outer = self.innermost.get(name).copied();
        self.innermost.bind(name.clone(), self.declarations.len());
        self.declarations.push(Declaration { meaning, quotes: self.quotes.len(), outer });
    }

    pub fn depth(&self) -> usize {
        self.declarations.len()
    }

    pub fn leave(&mut self, depth: usize) {
        self.innermost.leave(depth);
        self.declarations.truncate(depth);
    }

    /// The innermost binder of `name`, whatever quotes lie between.
    pub fn binder(&self, name: &str) -> Option<Meaning> {
        self.innermost.get(name).map(|&position| self.declarations[position].meaning)
    }

    /// What `name` means, past the first `escapes` binders and quotes that would take it.
    pub fn resolve(&self, name: &str, mut escapes: usize) -> Option<Meaning> {
        let (mut next, mut quotes) = (self.innermost.get(name).copied(), self.quotes.len());
        loop {
            let declaration = next.map(|position| &self.declarations[position]);
            let meaning = declaration.map(|it| it.meaning).or_else(|| Primitive::named(name).map(Meaning::Primitive));
            let between = quotes - declaration.map_or(0, |it| it.quotes);
            if !matches!(meaning, Some(Meaning::Global(_) | Meaning::Primitive(_))) {
                if escapes < between {
                    return Some(Meaning::Named(self.quotes[quotes - 1 - escapes]));
                }
                escapes -= between;
            }
            if escapes == 0 {
                return meaning;
            }
            (next, quotes, escapes) = (declaration?.outer, quotes - between, escapes - 1);
        }
    }

    pub fn unbound(&self, name: &str) -> String {
        self.innermost.unbound("variable", name)
    }
}
