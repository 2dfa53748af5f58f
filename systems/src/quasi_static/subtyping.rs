//! Thatte's order: `Dyn` is the top, functions are contra- and covariant, and references are invariant.

use workbench_kernel::{Type, descend};

/// σ ⊓ τ, if the two have a common subtype.
pub fn meet(left: &Type, right: &Type) -> Option<Type> {
    match (left, right) {
        (Type::Dyn, other) | (other, Type::Dyn) => Some(other.clone()),
        (Type::Fun(_), _) => arrow(left, right, |left, right| Some(join(left, right)), meet),
        (Type::Tuple(_), _) => left.zip_parts(right, meet),
        _ => (left == right).then(|| left.clone()),
    }
}

/// σ ⊔ τ, which is `Dyn` at worst.
pub fn join(left: &Type, right: &Type) -> Type {
    let below_top = match left {
        Type::Fun(_) => arrow(left, right, meet, |left, right| Some(join(left, right))),
        Type::Tuple(_) => left.zip_parts(right, |left, right| Some(join(left, right))),
        _ => (left == right).then(|| left.clone()),
    };
    below_top.unwrap_or(Type::Dyn)
}

/// Whether σ ⊓ τ exists, without building it. Parameters always have a join, so they do not matter.
pub fn is_plausible(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Dyn, _) | (_, Type::Dyn) => true,
        (Type::Fun(one), Type::Fun(other)) => {
            left.same_constructor(right) && descend(|| is_plausible(one.result(), other.result()))
        }
        (Type::Tuple(_), _) => left.all_parts(right, is_plausible),
        _ => left == right,
    }
}

/// σ <: τ
pub fn is_subtype(left: &Type, right: &Type) -> bool {
    meet(left, right).as_ref() == Some(left)
}

type Combine = fn(&Type, &Type) -> Option<Type>;

/// Combines two function types of the same arity: the parameters one way, and the results the other.
fn arrow(left: &Type, right: &Type, params: Combine, results: Combine) -> Option<Type> {
    let (Type::Fun(left), Type::Fun(right)) = (left, right) else { return None };
    if left.params().len() != right.params().len() {
        return None;
    }
    descend(|| {
        let params = left.params().iter().zip(right.params()).map(|(left, right)| params(left, right));
        Some(Type::function(params.collect::<Option<Vec<_>>>()?, results(left.result(), right.result())?))
    })
}
