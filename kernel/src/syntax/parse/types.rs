//! Written types, and their abbreviations.

use super::{Parsed, Parser, Sexps, distinct, word};
use crate::syntax::Annotation;
use crate::syntax::reader::{Datum, Sexp};
use crate::types::Scope;
use crate::{Fault, Name, Type, descend, limits};

impl<'a> Parser<'a> {
    pub(super) fn annotation(&mut self, sexp: &'a Sexp<'a>) -> Parsed<Annotation> {
        let ty = self.ty(sexp, &mut Vec::new())?;
        if ty.size() > limits::TYPE_SIZE {
            let message = format!("written out, this type has more than {} constructors", limits::TYPE_SIZE);
            return Err(Fault::error(message).at(sexp.span));
        }
        Ok(Annotation { ty, span: sexp.span })
    }

    /// `(define-type name ty)`
    pub(super) fn abbreviate(&mut self, name: &'a Sexp<'a>, ty: &'a Sexp<'a>) -> Parsed<()> {
        let (abbreviation, meaning) = (self.type_variable(name)?, self.annotation(ty)?.ty);
        if let Some(free) = meaning.free_variables().first() {
            let message = format!("`{free}` is not a type here; a recursive type is written with Mu or Rec");
            return Err(Fault::error(message).at(ty.span));
        }
        match self.abbreviations.insert(word(name).unwrap_or_default(), meaning) {
            Some(_) => Err(Fault::error(format!("the type `{abbreviation}` is defined twice")).at(name.span)),
            None => Ok(()),
        }
    }

    /// A name being given to a type.
    pub(super) fn type_variable(&self, sexp: &Sexp<'a>) -> Parsed<Name> {
        let name = self.name(sexp)?;
        match base_type(&name) {
            None if !is_arrow(sexp) => Ok(name),
            _ => Err(Fault::error(format!("`{name}` is built in, and cannot name another type")).at(sexp.span)),
        }
    }

    /// Parses with the type variables `binders` in scope.
    pub(super) fn under_types<T>(
        &mut self,
        binders: Sexps<'a>,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = self.type_variables.len();
        self.type_variables
            .extend(binders.iter().filter_map(word).filter(|name| self.abbreviations.contains_key(name)));
        let parsed = parse(self);
        self.type_variables.truncate(outer);
        parsed
    }

    /// `bound` holds the variables that the enclosing parts of this type bind.
    fn ty(&mut self, sexp: &'a Sexp<'a>, bound: &mut Vec<Name>) -> Parsed<Type> {
        match &sexp.datum {
            Datum::Word(name) if !is_arrow(sexp) => Ok(self.named_type(name, bound)),
            Datum::List(parts) => descend(|| self.compound_type(&self.nodes[parts.clone()], sexp, bound)),
            _ => Err(Fault::error("expected a type here").at(sexp.span)),
        }
    }

    fn named_type(&self, name: &str, bound: &[Name]) -> Type {
        let abbreviated = || self.abbreviations.get(name).filter(|_| !self.type_variables.contains(&name)).cloned();
        base_type(name)
            .or_else(|| bound.iter().rev().position(|binder| binder == name).map(|index| Type::Bound(index as u32)))
            .or_else(abbreviated)
            .unwrap_or_else(|| Type::Var(name.into()))
    }

    fn types(&mut self, sexps: Sexps<'a>, bound: &mut Vec<Name>) -> Parsed<Vec<Type>> {
        self.each(sexps, |parser, sexp| parser.ty(sexp, bound))
    }

    fn compound_type(&mut self, parts: Sexps<'a>, whole: &Sexp, bound: &mut Vec<Name>) -> Parsed<Type> {
        let bad = |usage: &str| Fault::error(format!("malformed type: it is written {usage}")).at(whole.span);
        if let Some(arrow) = parts.iter().position(is_arrow) {
            let [result] = &parts[arrow + 1..] else { return Err(bad("(T ... -> T), with one arrow and one result")) };
            return Ok(Type::function(self.types(&parts[..arrow], bound)?, self.ty(result, bound)?));
        }
        let Some((head, rest)) = parts.split_first() else { return Ok(Type::Unit) };
        let constructor = word(head).unwrap_or_default();
        Ok(match (constructor, rest) {
            ("Tuple", parts) => Type::tuple(self.types(parts, bound)?),
            ("Ref" | "GRef", [content]) => Type::Ref(self.ty(content, bound)?.into()),
            ("Vect" | "GVect", [content]) => Type::Vect(self.ty(content, bound)?.into()),
            ("MRef", [content]) => Type::MRef(self.ty(content, bound)?.into()),
            ("MVect", [content]) => Type::MVect(self.ty(content, bound)?.into()),
            ("Class", [content]) => Type::Class(self.ty(content, bound)?.into()),
            ("Ref" | "GRef" | "Vect" | "GVect" | "MRef" | "MVect" | "Class", _) => {
                return Err(bad(&format!("({constructor} T)")));
            }
            ("Sym", [_, _]) => Type::Sym(self.types(rest, bound)?.into()),
            ("Sym", _) => return Err(bad("(Sym T U)")),
            ("Sum", summands) => {
                let variants = self.each(summands, |parser, summand| match parser.list(summand) {
                    Some([label, ty]) => Ok((parser.name(label)?, parser.ty(ty, bound)?)),
                    _ => Err(bad("(Sum [l T] ...)")),
                })?;
                distinct(variants.iter().zip(summands).map(|((label, _), summand)| (label, summand.span)))?;
                Type::sum(variants)
            }
            ("Mu", [variable, body]) => Type::Mu(self.scope(variable, body, bound)?),
            ("Rec" | "μ", [variable, body]) => Type::Rec(self.scope(variable, body, bound)?),
            ("Forall" | "∀", [variable, body]) => Type::Forall(self.scope(variable, body, bound)?),
            ("Exists" | "∃", [variable, body]) => Type::Exists(self.scope(variable, body, bound)?),
            ("Mu" | "Rec" | "μ" | "Forall" | "∀" | "Exists" | "∃", _) => {
                return Err(bad(&format!("({constructor} X T)")));
            }
            (_, [_]) if word(head).is_some() && matches!(self.named_type(constructor, bound), Type::Var(_)) => {
                Type::Apply(self.types(parts, bound)?.into())
            }
            _ => {
                let first = word(head).map_or("this".into(), |name| format!("`{name}`"));
                let message =
                    format!("{first} is not a type constructor, such as Tuple or Ref, and there is no `->` after it");
                return Err(Fault::error(message).at(head.span));
            }
        })
    }

    fn scope(&mut self, variable: &Sexp<'a>, body: &'a Sexp<'a>, bound: &mut Vec<Name>) -> Parsed<Scope> {
        let name = self.type_variable(variable)?;
        bound.push(name.clone());
        let body = self.ty(body, bound);
        bound.pop();
        Ok(Scope::new(name, body?))
    }
}

fn is_arrow(sexp: &Sexp) -> bool {
    matches!(word(sexp), Some("->" | "→"))
}

fn base_type(name: &str) -> Option<Type> {
    Some(match name {
        "Int" | "Nat" => Type::Int,
        "Bool" => Type::Bool,
        "Unit" => Type::Unit,
        "String" => Type::String,
        "Char" => Type::Char,
        "Float" => Type::Float,
        // The Greek capital and the ohm sign, which look alike.
        "Dyn" | "?" | "Dynamic" | "\u{3a9}" | "\u{2126}" => Type::Dyn,
        "Clsfd" => Type::Clsfd,
        _ => return None,
    })
}
