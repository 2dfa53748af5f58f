//! Types as text, in the first spelling of each constructor.

use std::fmt::{self, Formatter};

use rustc_hash::FxHashSet;

use super::{Scope, Type};
use crate::Name;
use crate::deep::descend;
use crate::text::abridge;

/// A type that prints with these names in place of the types that they abbreviate.
pub(crate) struct Abbreviated<'a>(pub &'a Type, pub &'a [(Name, Type)]);

impl fmt::Display for Abbreviated<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(ty, abbreviations) = *self;
        Printer { whole: ty, abbreviations, binders: Vec::new(), taken: None }.write(ty, out)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Abbreviated(self, &[]).fmt(out)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.brief())
    }
}

impl Type {
    /// The type as a message quotes it: cut if it is very long.
    pub fn brief(&self) -> String {
        abridge(self, 400)
    }
}

struct Printer<'a> {
    whole: &'a Type,
    abbreviations: &'a [(Name, Type)],
    binders: Vec<Name>,
    /// The names that a binder would capture; gathered at the first binder.
    taken: Option<FxHashSet<Name>>,
}

impl Printer<'_> {
    fn write(&mut self, ty: &Type, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some((name, _)) = self.abbreviations.iter().find(|(_, meaning)| meaning == ty) {
            return out.write_str(name);
        }
        descend(|| match ty {
            Type::Var(name) => out.write_str(name),
            Type::Bound(index) => match self.binders.iter().rev().nth(*index as usize) {
                Some(name) => out.write_str(name),
                None => write!(out, "#{index}"),
            },
            Type::Fun(signature) => {
                out.write_str("(")?;
                for param in signature.params() {
                    self.write(param, out)?;
                    out.write_str(" ")?;
                }
                out.write_str("->")?;
                self.write_rest(std::slice::from_ref(signature.result()), out)
            }
            Type::Apply(parts) => {
                out.write_str("(")?;
                self.write(&parts[0], out)?;
                self.write_rest(&parts[1..], out)
            }
            Type::Sum(variants) => {
                out.write_str("(Sum")?;
                for (label, summand) in variants.iter() {
                    write!(out, " [{label} ")?;
                    self.write(summand, out)?;
                    out.write_str("]")?;
                }
                out.write_str(")")
            }
            Type::Mu(scope) | Type::Rec(scope) | Type::Forall(scope) | Type::Exists(scope) | Type::Operator(scope) => {
                self.write_scope(ty.constructor_name(), scope, out)
            }
            _ if ty.parts().is_empty() => out.write_str(ty.constructor_name()),
            _ => {
                write!(out, "({}", ty.constructor_name())?;
                self.write_rest(ty.parts(), out)
            }
        })
    }

    fn write_rest(&mut self, parts: &[Type], out: &mut Formatter<'_>) -> fmt::Result {
        for part in parts {
            out.write_str(" ")?;
            self.write(part, out)?;
        }
        out.write_str(")")
    }

    fn write_scope(&mut self, keyword: &str, scope: &Scope, out: &mut Formatter<'_>) -> fmt::Result {
        let taken = self.taken.get_or_insert_with(|| {
            let abbreviations = self.abbreviations.iter().map(|(name, _)| name);
            self.whole.free_variables().into_iter().chain(abbreviations).cloned().collect()
        });
        let mut name = Name::new(scope.name());
        let mut suffix = self.binders.len();
        while !taken.insert(name.clone()) {
            suffix += 1;
            name = format!("{}{suffix}", scope.name()).into();
        }
        write!(out, "({keyword} {name}")?;
        self.binders.push(name);
        self.write_rest(std::slice::from_ref(scope.body()), out)?;
        if let (Some(name), Some(taken)) = (self.binders.pop(), &mut self.taken) {
            taken.remove(&name);
        }
        Ok(())
    }
}

impl Type {
    /// The outermost constructor, as it is written.
    #[doc(hidden)]
    pub fn constructor_name(&self) -> &'static str {
        match self {
            Self::Int => "Int",
            Self::Bool => "Bool",
            Self::Unit => "Unit",
            Self::String => "String",
            Self::Char => "Char",
            Self::Float => "Float",
            Self::Dyn => "Dyn",
            Self::Clsfd => "Clsfd",
            Self::Fun(_) => "->",
            Self::Tuple(_) => "Tuple",
            Self::Ref(_) => "Ref",
            Self::Vect(_) => "Vect",
            Self::MRef(_) => "MRef",
            Self::MVect(_) => "MVect",
            Self::Sum(_) => "Sum",
            Self::Mu(_) => "Mu",
            Self::Rec(_) => "Rec",
            Self::Forall(_) => "Forall",
            Self::Exists(_) => "Exists",
            Self::Sym(_) => "Sym",
            Self::Class(_) => "Class",
            Self::Apply(_) => "(F T)",
            Self::Operator(_) => "Operator",
            Self::Var(_) | Self::Bound(_) => "X",
        }
    }
}
