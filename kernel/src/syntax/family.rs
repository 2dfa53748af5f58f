//! The extensions of the language, and which of them a program uses.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Annotation, Expr, Form, Item};
use crate::{Span, Type};

/// A group of forms and types that a calculus has or lacks as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// `Sum`, `Mu`, `inject`, `case`, `fold`, `unfold`
    Sums,
    /// `dynamic`, `typecase`
    Dynamic,
    /// `Forall`, `Lambda`, `inst`
    Polymorphism,
    /// `Exists`, `pack`, `open`
    Existentials,
    /// `Sym`, `define-symbol`, `new`, `gen`
    Symbols,
    /// `put`, `get`
    Fluid,
    /// `Clsfd`, `Class`, `classify`, `ccase`, `class`, `class-case`
    Classification,
    /// `nil`, `cons`, `car`, `cdr`, `nil?`, `cons?`, `ifnil`, `cond-nil`
    Lisp,
    /// `tag`, `untag`
    Hybrid,
    /// `Rec`, `MRef`, `MVect` and their forms
    Grift,
    /// `abs`, `at`, `bind`, `close`, `err`
    LambdaN,
    /// `lambda-named`, `record`, `field`, `extension`, `extend`, `variant`, `quote`, `escape`
    Hop,
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Sums => "sums",
            Self::Dynamic => "Dynamic",
            Self::Polymorphism => "polymorphism",
            Self::Existentials => "existentials",
            Self::Symbols => "symbols",
            Self::Fluid => "fluid",
            Self::Classification => "classification",
            Self::Lisp => "Lisp data",
            Self::Hybrid => "hybrid",
            Self::Grift => "Grift",
            Self::LambdaN => "λN",
            Self::Hop => "HOP",
        })
    }
}

impl Family {
    /// The family of a form, unless it is a core form.
    #[doc(hidden)]
    pub fn of_form(form: &Form) -> Option<Family> {
        use Form::*;
        Some(match form {
            Inject(..) | Case(..) | Fold(..) | Unfold(_) => Self::Sums,
            Dynamic(..) | Typecase(..) => Self::Dynamic,
            TypeLambda(..) | Inst(..) => Self::Polymorphism,
            Pack(..) | Open(..) => Self::Existentials,
            New(..) | Gen(_) => Self::Symbols,
            Put(..) | Get(_) => Self::Fluid,
            Classify(..) | Ccase(..) | Class(_) | ClassCase(..) => Self::Classification,
            Lisp(..) | IfNil(..) | CondNil(..) => Self::Lisp,
            Tag(..) | Untag(..) => Self::Hybrid,
            Store(_, store, _) if store.is_monotonic() => Self::Grift,
            Abs(..) | At(..) | Bind(..) | Close(_) | Err => Self::LambdaN,
            LambdaNamed(..) | Record(_) | Field(..) | Extension(_) | Extend(..) | Variant(..) | Quote(_)
            | Escape(..) => Self::Hop,
            _ => return None,
        })
    }

    /// The family of a type's outermost constructor, unless it is a core type.
    fn of_type(ty: &Type) -> Option<Family> {
        Some(match ty {
            Type::Sum(_) | Type::Mu(_) => Self::Sums,
            // `(F T)` needs a `typecase` to bind `F`. Anywhere else it is a type that is not bound.
            Type::Forall(_) => Self::Polymorphism,
            Type::Exists(_) => Self::Existentials,
            Type::Sym(_) => Self::Symbols,
            Type::Clsfd | Type::Class(_) => Self::Classification,
            Type::Rec(_) | Type::MRef(_) | Type::MVect(_) => Self::Grift,
            _ => return None,
        })
    }
}

/// A program's first use of a family, in a form or in a type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extension {
    /// The family.
    pub family: Family,
    /// The form or type constructor.
    pub keyword: &'static str,
    /// Whether it is in a written type.
    pub is_type: bool,
    /// Where it is.
    pub span: Span,
}

#[derive(Default)]
struct Survey {
    found: Vec<Extension>,
    /// The large types already looked through: abbreviations and translations repeat them.
    seen: FxHashSet<Type>,
}

pub(super) fn extensions_in(items: &[Item]) -> Vec<Extension> {
    let mut survey = Survey::default();
    for item in items {
        if let Item::DefineSymbol(symbol, _) = item {
            survey.note(Some(Family::Symbols), "define-symbol", false, symbol.span);
        }
        item.annotations().for_each(|annotation| survey.annotation(annotation));
        item.expressions().for_each(|expr| expr.walk(&mut |expr| survey.form(expr)));
    }
    survey.found.sort_by_key(|used| used.span.start);
    survey.found
}

impl Survey {
    fn form(&mut self, expr: &Expr) {
        self.note(Family::of_form(expr.form()), expr.form().keyword(), false, expr.span);
        expr.form().for_each_annotation(|annotation| self.annotation(annotation));
    }

    fn annotation(&mut self, annotation: &Annotation) {
        self.ty(&annotation.ty, annotation.span);
    }

    fn ty(&mut self, ty: &Type, span: Span) {
        self.note(Family::of_type(ty), ty.constructor_name(), true, span);
        if ty.size() < 16 || self.seen.insert(ty.clone()) {
            ty.parts().iter().for_each(|part| crate::descend(|| self.ty(part, span)));
        }
    }

    fn note(&mut self, family: Option<Family>, keyword: &'static str, is_type: bool, span: Span) {
        if let Some(family) = family
            && !self.found.iter().any(|used| (used.family, used.is_type) == (family, is_type))
        {
            self.found.push(Extension { family, keyword, is_type, span });
        }
    }
}
