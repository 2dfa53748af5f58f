//! Type variables: substitution, and opening and closing a binder.

use std::cmp::Ordering;

use super::{Scope, Type};
use crate::Name;
use crate::deep::descend;

impl Scope {
    /// Binds the free variable `name` of `body`.
    pub fn binding(name: &Name, body: &Type) -> Self {
        let bound = body.rewrite(0, &mut |part, depth| match part {
            Type::Var(other) if other == name => Some(Type::Bound(depth)),
            _ => (!part.has_free_variables()).then(|| part.clone()),
        });
        Self::new(name.clone(), bound)
    }

    /// The body, with `argument` for the variable.
    pub fn instantiate(&self, argument: &Type) -> Type {
        self.body().rewrite(0, &mut |part, depth| match part {
            Type::Bound(index) => Some(match index.cmp(&depth) {
                Ordering::Less => part.clone(),
                Ordering::Equal => argument.shifted(depth),
                Ordering::Greater => Type::Bound(index - 1),
            }),
            _ => (part.reach() <= depth).then(|| part.clone()),
        })
    }

    /// Whether the body mentions the variable.
    #[doc(hidden)]
    pub fn uses_variable(&self) -> bool {
        self.instantiate(&Type::Unit) != self.instantiate(&Type::Int)
    }
}

impl Type {
    /// The name that a package's hidden type has at run time, new at each `open`.
    pub(crate) fn opened(serial: u64) -> Type {
        Type::Var(format!("#{serial}").into())
    }

    /// Replaces each free variable for which `meaning` gives a type.
    pub fn substitute(&self, mut meaning: impl FnMut(&Name) -> Option<Type>) -> Type {
        self.rewrite(0, &mut |part, _| match part {
            Type::Var(name) => meaning(name),
            _ => (!part.has_free_variables()).then(|| part.clone()),
        })
    }

    /// Whether any variable is free in the type.
    #[doc(hidden)]
    pub fn has_free_variables(&self) -> bool {
        self.summary().has_var
    }

    /// The free variables, from the left, once for each occurrence.
    pub fn free_variables(&self) -> Vec<&Name> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            match part {
                Type::Var(name) => found.push(name),
                _ => pending.extend(part.parts().iter().rev().filter(|part| part.has_free_variables())),
            }
        }
        found
    }

    /// How many enclosing binders this part of a type refers to.
    #[doc(hidden)]
    pub fn reach(&self) -> u32 {
        self.summary().reach
    }

    /// Unfolds any outer `Rec`, which stands for the same infinite tree. It must be guarded.
    pub fn unrolled(&self) -> Type {
        let mut ty = self.clone();
        while let Type::Rec(scope) = &ty {
            ty = scope.instantiate(&ty);
        }
        ty
    }

    /// This part of a type, moved under `binders` more binders.
    fn shifted(&self, binders: u32) -> Type {
        self.rewrite(0, &mut |part, depth| match part {
            _ if binders == 0 || part.reach() <= depth => Some(part.clone()),
            Type::Bound(index) => Some(Type::Bound(index + binders)),
            _ => None,
        })
    }

    /// Rebuilds the type from the outside in. `replace` sees each part and how many binders
    /// enclose it. An operator that lands at the head of an application is applied.
    #[doc(hidden)]
    pub fn rewrite(&self, depth: u32, replace: &mut dyn FnMut(&Type, u32) -> Option<Type>) -> Type {
        if let Some(replacement) = replace(self, depth) {
            return replacement;
        }
        let depth = depth + u32::from(self.node().is_some_and(|node| node.binder().is_some()));
        let rebuilt = self.map_parts(|part| part.rewrite(depth, replace));
        match (&rebuilt, rebuilt.parts()) {
            (Type::Apply(_), [Type::Operator(operator), argument]) => descend(|| operator.instantiate(argument)),
            // A functional pattern variable that matching left open is the constant function.
            (Type::Apply(_), [Type::Unit, _]) => Type::Unit,
            _ => rebuilt,
        }
    }
}
