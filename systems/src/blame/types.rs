//! Consistency and precision on equi-recursive types. A pair of types that is met again is assumed
//! to be related, and a recursive type has finitely many distinct parts, so each relation terminates.

use rustc_hash::FxHashSet;
use workbench_kernel::types::Scope;
use workbench_kernel::{Name, Type, descend, limits};

/// Drops each `Rec` whose variable is unused, and refuses one that is only its own variable.
pub(super) fn normalise(written: &Type) -> Result<Type, &'static str> {
    if written.parts().is_empty() {
        return Ok(written.clone());
    }
    let parts = descend(|| written.parts().iter().map(normalise).collect::<Result<_, _>>())?;
    match written.with_parts(parts) {
        Type::Rec(scope) if *scope.body() == Type::Bound(0) => Err("its recursion is not guarded by a constructor"),
        Type::Rec(scope) if !scope.uses_variable() => Ok(scope.instantiate(&Type::Unit)),
        ty => Ok(ty),
    }
}

/// σ ~ τ, through every constructor.
pub fn consistent(left: &Type, right: &Type) -> bool {
    related(left, right, |left, right| *left == Type::Dyn || *right == Type::Dyn, &mut FxHashSet::default())
}

/// Whether `right` is `left` with some parts made `Dyn`.
fn at_least_as_precise(left: &Type, right: &Type) -> bool {
    related(left, right, |_, right| *right == Type::Dyn, &mut FxHashSet::default())
}

/// The greatest relation in which each pair satisfies `axiom`, or is related part by part.
fn related(left: &Type, right: &Type, axiom: fn(&Type, &Type) -> bool, assumed: &mut FxHashSet<(Type, Type)>) -> bool {
    match (left, right) {
        _ if axiom(left, right) || left == right => true,
        (Type::Rec(_), _) | (_, Type::Rec(_)) => {
            !assumed.insert((left.clone(), right.clone()))
                || related(&left.unrolled(), &right.unrolled(), axiom, assumed)
        }
        _ => left.all_parts(right, |left, right| related(left, right, axiom, assumed)),
    }
}

/// The most precise combination of two consistent types. It is `left` itself if `right` adds nothing.
pub(crate) fn most_precise(left: &Type, right: &Type) -> Option<Type> {
    match () {
        () if at_least_as_precise(left, right) => Some(left.clone()),
        () if at_least_as_precise(right, left) => Some(right.clone()),
        () => consistent(left, right).then(|| combine(left, right, &mut Vec::new(), &mut 0)),
    }
}

/// `enclosing` holds the pairs being combined further out. Each has a variable for its combination.
/// Once `built` constructors are past the limit the result will be refused, so the rest is not worked out.
fn combine(left: &Type, right: &Type, enclosing: &mut Vec<(Type, Type)>, built: &mut u32) -> Type {
    let variable = |depth: usize| Name::from(depth.to_string());
    match (left, right) {
        _ if *built > limits::TYPE_SIZE => left.clone(),
        (Type::Dyn, other) | (other, Type::Dyn) => other.clone(),
        (Type::Rec(written), _) | (_, Type::Rec(written)) => {
            let pair = (left.clone(), right.clone());
            if let Some(depth) = enclosing.iter().position(|outer| *outer == pair) {
                return Type::Var(variable(depth));
            }
            enclosing.push(pair);
            let body = combine(&left.unrolled(), &right.unrolled(), enclosing, built);
            enclosing.pop();
            let scope = Scope::binding(&variable(enclosing.len()), &body);
            if scope.uses_variable() {
                Type::Rec(Scope::new(written.name().into(), scope.body().clone()))
            } else {
                body
            }
        }
        _ => {
            *built += 1;
            left.zip_parts(right, |left, right| Some(combine(left, right, enclosing, built)))
                .unwrap_or_else(|| left.clone())
        }
    }
}
