//! Taking values apart: calls, projections, reads and writes.

use workbench_kernel::Type;
use workbench_kernel::syntax::{Store, StoreOp};

use super::{Bound, Feature, Writer, visible};
use crate::generate::tree::STORES;

/// The kind of storage that `ty` is, and what it holds.
pub(super) fn storage(ty: &Type) -> Option<(Store, &Type)> {
    STORES.into_iter().find_map(|store| Some((store, store.content(ty)?)))
}

/// One elimination, with the types of what else it needs.
#[derive(Clone)]
enum Use {
    Call(Vec<Type>),
    Project(usize),
    Store(StoreOp, Store, Vec<Type>),
    Prefix(&'static str),
    Instantiate(Type),
}

/// The ways to use a value of type `ty`, each with the type that it gives.
fn uses(ty: &Type, instance: &Type) -> Vec<(Use, Type)> {
    match &ty.unrolled() {
        Type::Fun(signature) => vec![(Use::Call(signature.params().to_vec()), signature.result().clone())],
        Type::Tuple(parts) => parts.iter().enumerate().map(|(at, part)| (Use::Project(at), part.clone())).collect(),
        Type::Mu(scope) => vec![(Use::Prefix("unfold"), scope.instantiate(ty))],
        Type::Sym(parts) => vec![(Use::Prefix("gen"), parts[1].clone())],
        Type::Forall(scope) => vec![(Use::Instantiate(instance.clone()), scope.instantiate(instance))],
        ty if let Some((store, content)) = storage(ty) => {
            let read = (Use::Store(StoreOp::Read, store, Vec::new()), content.clone());
            let write = (Use::Store(StoreOp::Write, store, vec![content.clone()]), Type::Unit);
            let length = store.is_vector().then(|| (Use::Store(StoreOp::Length, store, Vec::new()), Type::Int));
            [read.clone(), read, write].into_iter().chain(length).collect()
        }
        _ => Vec::new(),
    }
}

/// Every way from `ty` to `wanted` in at most `depth` uses.
fn routes(ty: &Type, wanted: &Type, depth: usize) -> Vec<Vec<Use>> {
    let mut found = Vec::new();
    for (step, result) in if depth == 0 { Vec::new() } else { uses(ty, wanted) } {
        let rests = if result == *wanted { vec![Vec::new()] } else { routes(&result, wanted, depth - 1) };
        found.extend(rests.into_iter().map(|rest| [vec![step.clone()], rest].concat()));
    }
    found
}

impl Writer<'_> {
    /// A variable in scope, taken apart until it gives `ty`.
    pub(super) fn use_of_variable(&mut self, ty: &Type, size: usize) -> Option<String> {
        // An operand could lead back here for ever, so with no size left there are none.
        let needs_operands = |step: &Use| matches!(step, Use::Call(all) | Use::Store(_, _, all) if !all.is_empty());
        let usable = visible(&self.variables).filter(|variable| !variable.is_pending);
        let options: Vec<(&Bound, Vec<Use>)> = usable
            .flat_map(|variable| routes(&variable.ty, ty, 3).into_iter().map(move |route| (variable, route)))
            .filter(|(_, route)| size > 0 || !route.iter().any(needs_operands))
            .collect();
        let (variable, route) = self.dice.pick_recent(&options)?;
        let (name, each) = (variable.name.clone(), size.saturating_sub(1) / route.len());
        Some(route.iter().fold(name, |subject, step| self.apply(step, &subject, each)))
    }

    /// Something that holds a `ty`, made and then taken apart.
    pub(super) fn use_of_value(&mut self, ty: &Type, size: usize) -> Option<String> {
        let holder = match self.dice.below(9) {
            0 if self.has(Feature::Tuples) => Type::tuple([ty.clone(), self.some_type(1)]),
            1 if self.has(Feature::Tuples) => Type::tuple([self.some_type(1), ty.clone()]),
            2 if self.has(Feature::Boxes) => Store::Box.of(ty.clone()),
            3 if self.has(Feature::Monotonic) => self.dice.pick(&STORES).of(ty.clone()),
            4 | 5 if self.has(Feature::Symbols) => Type::Sym(vec![self.base_type(), ty.clone()].into()),
            _ => self.function_giving(ty.clone(), 1),
        };
        let (step, _) = uses(&holder, ty).into_iter().find(|(_, result)| result == ty)?;
        let subject = self.expr(&holder, size * 2 / 3);
        Some(self.apply(&step, &subject, (size - 1) / 3))
    }

    /// Uses `subject` again and again, by this chance in percent each time. Gives the type reached too.
    pub(super) fn take_apart(&mut self, mut subject: String, ty: &Type, chance: usize, size: usize) -> (String, Type) {
        let mut ty = ty.clone();
        for _ in 0..6 {
            let options = uses(&ty, &self.base_type());
            // A tuple of constants shows more if it is left whole.
            let is_plain = matches!(&ty, Type::Tuple(parts) if parts.iter().all(|part| part.parts().is_empty()));
            if options.is_empty() || !self.dice.chance(if is_plain { 30 } else { chance }) {
                break;
            }
            let (step, result) = self.dice.pick(&options);
            (subject, ty) = (self.apply(&step, &subject, size), result);
        }
        (subject, ty)
    }

    fn apply(&mut self, step: &Use, subject: &str, size: usize) -> String {
        match step {
            Use::Call(params) => format!("({subject}{})", self.operands(params, size)),
            Use::Project(index) => format!("(tuple-proj {subject} {index})"),
            Use::Prefix(keyword) => format!("({keyword} {subject})"),
            Use::Instantiate(ty) => format!("(inst {subject} {ty})"),
            Use::Store(op, store, stored) => {
                let is_indexed = store.is_vector() && *op != StoreOp::Length;
                let index = if is_indexed { self.dice.pick(&[" 0", " 0", " 0", " 0", " 1"]) } else { "" };
                format!("({} {subject}{index}{})", op.keyword(*store), self.operands(stored, size))
            }
        }
    }
}
