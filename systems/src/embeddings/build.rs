//! Shorthands for the expressions that translations write.

use workbench_kernel::syntax::{Annotation, Expr, Form, Lambda, Param, Symbol};
use workbench_kernel::{Name, Program, Span, Type};

/// Builds expressions that are all placed at one span of the source.
#[derive(Clone, Copy)]
pub(crate) struct At(pub Span);

impl At {
    pub fn expr(self, form: Form) -> Expr {
        Expr::new(self.0, form)
    }

    pub fn var(self, name: &Name) -> Expr {
        self.expr(Form::Var(name.clone()))
    }

    pub fn ty(self, ty: &Type) -> Annotation {
        Annotation { ty: ty.clone(), span: self.0 }
    }

    pub fn symbol(self, name: Name) -> Symbol {
        Symbol { name, span: self.0 }
    }

    pub fn param(self, name: &Name, ty: Option<&Type>) -> Param {
        Param { name: name.clone(), annotation: ty.map(|ty| self.ty(ty)), span: self.0 }
    }

    /// `(lambda ([name : ty]) body)`
    pub fn lambda(self, name: &Name, ty: &Type, body: Expr) -> Expr {
        self.expr(Form::Lambda(Lambda { params: vec![self.param(name, Some(ty))], result: None, body }))
    }

    /// `(tuple-proj name index)`
    pub fn part(self, name: &Name, index: u32) -> Expr {
        self.expr(Form::Project(self.var(name), index))
    }
}

/// A name that the program does not use, for any purpose.
pub(crate) fn fresh_name(program: &Program, stem: &str) -> Name {
    let text = program.source().text();
    let primes = |at: usize| text[at + stem.len()..].bytes().take_while(|&byte| byte == b'\'').count() + 1;
    let needed = text.match_indices(stem).map(|(at, _)| primes(at)).max().unwrap_or(0);
    format!("{stem}{}", "'".repeat(needed)).into()
}
