//! The choice of a form for a wanted type, and the forms that make values.

use workbench_kernel::Type;
use workbench_kernel::syntax::StoreOp;

use super::uses::storage;
use super::{Bound, Dialect, Feature, Writer, visible};
use crate::generate::forms::constants;

/// Writes an expression of a type and a size, unless the form cannot have that type here.
type Production<'a> = fn(&mut Writer<'a>, &Type, usize) -> Option<String>;

impl<'a> Writer<'a> {
    /// An expression of type `ty`, unless there is a slip.
    pub(super) fn expr(&mut self, ty: &Type, size: usize) -> String {
        if !self.slips() {
            return self.exact(ty, size);
        }
        match self.dice.pick_recent(&self.variables) {
            Some(variable) if self.dice.chance(30) => variable.name,
            _ if self.casts_freely() && self.dice.chance(70) => self.disguised(ty, size),
            _ => {
                let mistaken = self.mistaken(ty);
                self.exact(&mistaken, size)
            }
        }
    }

    pub(super) fn exact(&mut self, ty: &Type, size: usize) -> String {
        if size <= 1 {
            // What has no constant must come from a variable if it can, or a recursive type's value would not end.
            let is_wanted = matches!(ty, Type::Var(_) | Type::Rec(_)) || self.dice.chance(70);
            let variable = is_wanted.then(|| self.variable(ty).or_else(|| self.use_of_variable(ty, 0))).flatten();
            return variable.unwrap_or_else(|| self.value(ty, 0));
        }
        use Feature::*;
        let forms = self.forms;
        let weight = |weight, feature| if forms.has(feature) { weight } else { 0 };
        let productions: [(usize, Production<'a>); 19] = [
            (if constants(ty).is_empty() { 24 } else { 1 }, |this, ty, size| Some(this.value(ty, size))),
            (20, Self::use_of_variable),
            (12, Self::use_of_value),
            (10, Self::primitive_call),
            (12, Self::binding),
            (weight(2, LongLet), Self::long_let),
            (weight(5, If), Self::conditional),
            (4, Self::other_conditional),
            (weight(6, Begin), Self::sequence),
            (weight(2, Ifz), Self::recursion),
            (weight(2, Repeat), Self::repeat),
            (if self.casts_freely() { 12 } else { weight(1, Ann) }, Self::detour),
            (weight(1, Error), |this, ty, _| this.dice.chance(30).then(|| this.error(ty))),
            (weight(4, Sums), Self::case),
            (weight(10, Dynamic), Self::typecase),
            (weight(4, Existentials), Self::open),
            (weight(14, Fluid), Self::fluid),
            (weight(10, Classification), Self::classification),
            (weight(8, Lisp) + weight(8, Hybrid), Self::class_test),
        ];
        loop {
            if let Some(text) = self.dice.weighted(productions.into_iter())(self, ty, size) {
                return text;
            }
        }
    }

    fn variable(&mut self, ty: &Type) -> Option<String> {
        let fitting: Vec<&Bound> = visible(&self.variables).filter(|variable| variable.ty == *ty).collect();
        Some(self.dice.pick_recent(&fitting)?.name.clone())
    }

    /// The form that introduces `ty`.
    pub(super) fn value(&mut self, ty: &Type, size: usize) -> String {
        let inner = size.saturating_sub(1);
        match ty {
            Type::Int if self.dice.chance(1) => self.dice.pick(&["-1", "9223372036854775807"]).into(),
            _ if !constants(ty).is_empty() => self.dice.pick(constants(ty)).into(),
            Type::Fun(signature) => {
                let mut primitives = self.forms.primitives().iter().filter(|primitive| primitive.ty() == *ty);
                if self.has(Feature::PrimitiveValues)
                    && self.dice.chance(30)
                    && let Some(primitive) = primitives.nth(self.dice.below(4))
                {
                    return primitive.name().into();
                }
                let (params, rest) = self.function(signature.params(), signature.result(), true, inner);
                format!("(lambda ({params}){rest})")
            }
            Type::Tuple(parts) => format!("(tuple{})", self.operands(parts, inner)),
            _ if let Some((store, content)) = storage(ty) => {
                let length = if store.is_vector() { self.dice.pick(&[" 1", " 2"]) } else { "" };
                format!("({}{length} {})", StoreOp::Make.keyword(store), self.expr(content, inner))
            }
            Type::Rec(_) => self.scoped(|this| {
                let name = this.fresh("x");
                this.variables.push(Bound { name: name.clone(), ty: ty.clone(), is_pending: true });
                format!("(fix {} {})", this.parameter(&name, ty), this.value(&ty.unrolled(), inner))
            }),
            _ => self.family_value(ty, inner),
        }
    }

    /// A function's parameters, and what follows them: its result type and its body.
    pub(super) fn function(&mut self, params: &[Type], result: &Type, infers: bool, size: usize) -> (String, String) {
        self.scoped(|this| {
            let written = params.iter().map(|ty| {
                let name = if params.len() == 1 { this.variable_name() } else { this.fresh("x") };
                this.bind(&name, ty);
                this.parameter(&name, ty)
            });
            let written = written.collect::<Vec<_>>().join(" ");
            let annotation =
                if this.has(Feature::ResultTypes) { this.annotation(result, infers) } else { String::new() };
            (written, format!("{annotation} {}", this.expr(result, size)))
        })
    }

    /// An expression of each type, each after a space.
    pub(super) fn operands(&mut self, types: &[Type], size: usize) -> String {
        types.iter().map(|ty| format!(" {}", self.expr(ty, size / types.len()))).collect()
    }

    fn primitive_call(&mut self, ty: &Type, size: usize) -> Option<String> {
        let fitting: Vec<_> = self.forms.primitives().iter().filter(|primitive| primitive.result() == *ty).collect();
        let primitive = fitting.get(self.dice.below(fitting.len()))?;
        Some(format!("({}{})", primitive.name(), self.operands(primitive.params(), size - 1)))
    }

    pub(super) fn error(&self, ty: &Type) -> String {
        if self.dialect == Dialect::Bare { "(error \"e\")".into() } else { format!("(error \"e\" {ty})") }
    }
}
