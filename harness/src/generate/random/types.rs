//! Random types, and the ways of writing less or other than the truth.

use workbench_kernel::Type;
use workbench_kernel::syntax::Store;
use workbench_kernel::types::Scope;

use super::{Dialect, Feature, Writer};

#[derive(Clone, Copy)]
enum Constructor {
    Base,
    Function,
    Tuple,
    Storage(Store),
    Sum,
    Mu,
    Rec,
    Forall,
    Exists,
    Sym,
    Class,
}

impl Writer<'_> {
    /// A type that has a value, at most `depth` constructors deep.
    pub(super) fn some_type(&mut self, depth: usize) -> Type {
        let forms = self.forms;
        let weight = |weight, feature| if forms.has(feature) { weight } else { 0 };
        let choices = [
            (if self.dialect == Dialect::Casts && depth > 1 { 1 } else { 16 }, Constructor::Base),
            (12, Constructor::Function),
            (weight(6, Feature::Tuples), Constructor::Tuple),
            (weight(4, Feature::Boxes), Constructor::Storage(Store::Box)),
            (weight(1, Feature::Vectors), Constructor::Storage(Store::Vector)),
            (weight(2, Feature::Monotonic), Constructor::Storage(Store::MonotonicBox)),
            (weight(1, Feature::Monotonic), Constructor::Storage(Store::MonotonicVector)),
            (weight(3, Feature::Sums), Constructor::Sum),
            (weight(1, Feature::Sums), Constructor::Mu),
            (if forms.has(Feature::Fix) { weight(2, Feature::RecursiveTypes) } else { 0 }, Constructor::Rec),
            (weight(3, Feature::Polymorphism), Constructor::Forall),
            (if forms.has(Feature::Tuples) { weight(2, Feature::Existentials) } else { 0 }, Constructor::Exists),
            (weight(3, Feature::Symbols), Constructor::Sym),
            (if self.symbols.is_empty() { 0 } else { weight(1, Feature::Classification) }, Constructor::Class),
        ];
        let constructor = if depth == 0 { Constructor::Base } else { self.dice.weighted(choices.into_iter()) };
        let (inner, own) = (depth.saturating_sub(1), Type::Bound(0));
        let scope = |body| Scope::new("X".into(), body);
        match constructor {
            Constructor::Base => self.base_type(),
            Constructor::Function => {
                let result = self.some_type(inner);
                self.function_giving(result, inner)
            }
            Constructor::Tuple => Type::tuple((0..self.dice.pick(&[1, 2, 2, 2, 3])).map(|_| self.some_type(inner))),
            Constructor::Storage(store) => store.of(self.some_type(inner)),
            Constructor::Sum => Type::sum(["a", "b"].map(|label| (label.into(), self.some_type(inner)))),
            Constructor::Mu if self.has(Feature::Tuples) && self.dice.chance(70) => {
                let element = self.base_type();
                Type::Mu(scope(Type::sum([("a".into(), element.clone()), ("b".into(), Type::tuple([element, own]))])))
            }
            Constructor::Mu => Type::Mu(scope(Type::function([own], self.base_type()))),
            Constructor::Rec => Type::Rec(scope(match (self.dice.below(3), self.some_type(inner)) {
                (0, part) if self.has(Feature::Tuples) => Type::tuple([part, Type::function([Type::Int], own)]),
                (1, part) => Type::function([part], own),
                (_, part) => Type::function([own], part),
            })),
            Constructor::Forall => {
                let result = if self.dice.chance(50) { own.clone() } else { self.some_type(inner) };
                Type::Forall(scope(Type::function([own], result)))
            }
            Constructor::Exists => {
                Type::Exists(scope(Type::tuple([own.clone(), Type::function([own], self.base_type())])))
            }
            Constructor::Sym => Type::Sym(vec![self.base_type(), self.some_type(inner)].into()),
            Constructor::Class => Type::Class(self.dice.pick(&self.symbols).ty.into()),
        }
    }

    pub(super) fn base_type(&mut self) -> Type {
        if !self.type_variables.is_empty() && self.dice.chance(25) {
            return self.dice.pick(&self.type_variables);
        }
        let forms = self.forms;
        let weight = |weight, feature| if forms.has(feature) { weight } else { 0 };
        let explicit = [Feature::Dynamic, Feature::Hybrid, Feature::Lisp].into_iter().any(|form| forms.has(form));
        let choices = [
            (20, &Type::Int),
            (weight(10, Feature::Booleans), &Type::Bool),
            (weight(2, Feature::Unit), &Type::Unit),
            (weight(1, Feature::Strings), &Type::String),
            (weight(1, Feature::Characters), &Type::Char),
            (weight(1, Feature::Floats), &Type::Float),
            (if explicit { 10 } else { 3 * usize::from(self.casts_freely()) }, &Type::Dyn),
            (weight(8, Feature::Classification), &Type::Clsfd),
        ];
        self.dice.weighted(choices.into_iter()).clone()
    }

    pub(super) fn function_giving(&mut self, result: Type, depth: usize) -> Type {
        let arity = if self.has(Feature::Arities) { self.dice.pick(&[0, 1, 1, 1, 1, 1, 2, 2]) } else { 1 };
        Type::function((0..arity).map(|_| self.some_type(depth)), result)
    }

    /// Whether `ann` may take a value into `Dyn` and out.
    pub(super) fn casts_freely(&self) -> bool {
        matches!(self.dialect, Dialect::Gradual | Dialect::Casts) && self.has(Feature::Ann)
    }

    /// The type with each part made `Dyn`, by this chance in percent.
    pub(super) fn loosened(&mut self, ty: &Type, chance: usize) -> Type {
        match ty {
            _ if chance == 0 => ty.clone(),
            _ if self.dice.chance(chance) => Type::Dyn,
            Type::Rec(_) if ty.reach() == 0 && ty.size() < 8 && self.dice.chance(20) => {
                self.loosened(&ty.unrolled(), chance)
            }
            _ if self.casts_reach_into(ty) => ty.map_parts(|part| self.loosened(part, chance)),
            _ => ty.clone(),
        }
    }

    fn casts_reach_into(&self, ty: &Type) -> bool {
        match ty {
            Type::Fun(_) | Type::Tuple(_) | Type::Rec(_) => true,
            Type::Ref(_) | Type::Vect(_) | Type::MRef(_) | Type::MVect(_) => self.loosens_storage,
            _ => false,
        }
    }

    /// The type with one part changed.
    pub(super) fn mistaken(&mut self, ty: &Type) -> Type {
        let mut parts = ty.parts().to_vec();
        match ty {
            // The others have values only in the shapes that `some_type` gives them.
            Type::Fun(_) | Type::Tuple(_) | Type::Ref(_) | Type::Vect(_) | Type::MRef(_) | Type::MVect(_)
                if self.dice.chance(85) =>
            {
                let index = self.dice.below(parts.len());
                parts[index] = self.mistaken(&parts[index]);
                ty.with_parts(parts)
            }
            Type::Rec(_) if self.dice.chance(85) => self.mistaken(&ty.unrolled()),
            Type::Tuple(_) if self.dice.chance(50) => Type::tuple(parts.into_iter().chain([Type::Int])),
            Type::Fun(signature) if self.has(Feature::Arities) && self.dice.chance(50) => {
                Type::function(signature.params().iter().cloned().chain([Type::Int]), signature.result().clone())
            }
            Type::Int if self.has(Feature::Booleans) && self.dice.chance(60) => Type::Bool,
            Type::Int => self.some_type(1),
            _ => Type::Int,
        }
    }

    /// What the two types have in common, with `Dyn` wherever they differ.
    pub(super) fn common(&self, left: &Type, right: &Type) -> Type {
        match left.zip_parts(right, |left, right| Some(self.common(left, right))) {
            Some(common) if left == right || self.casts_reach_into(left) => common,
            _ => Type::Dyn,
        }
    }

    /// ` : T` for something of type `ty`, or nothing. What `is_inferred` is often left out.
    pub(super) fn annotation(&mut self, ty: &Type, is_inferred: bool) -> String {
        let written = self.loosened(ty, self.looseness);
        let may_be_bare = self.has(Feature::BareParameters) && self.dialect != Dialect::Typed;
        let is_left_out = self.dialect == Dialect::Bare
            || (is_inferred || may_be_bare && written == Type::Dyn) && self.dice.chance(55);
        if is_left_out { String::new() } else { format!(" : {written}") }
    }

    /// `x` or `[x : T]`.
    pub(super) fn parameter(&mut self, name: &str, ty: &Type) -> String {
        match self.annotation(ty, false) {
            annotation if annotation.is_empty() || !self.has(Feature::TypedParameters) => name.into(),
            annotation => format!("[{name}{annotation}]"),
        }
    }
}
