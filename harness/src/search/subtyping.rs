//! The casts that can never be blamed (Wadler and Findler 2009; Siek, Garcia and Taha 2009).

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use workbench_kernel::syntax::Form;
use workbench_kernel::{Program, Type};

/// Which types are subtypes of `Dyn`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subtyping {
    /// All of them, as in the D calculi.
    DynIsTop,
    /// The subtypes of a ground type, as in the UD calculi. It is the smaller relation.
    ThroughGround,
}

impl Subtyping {
    /// Functions are contra- and covariant, tuples covariant, and storage invariant.
    fn holds(self, lower: &Type, upper: &Type, assumed: &mut FxHashSet<(Type, Type)>) -> bool {
        if lower == upper || !assumed.insert((lower.clone(), upper.clone())) {
            return true;
        }
        match (&lower.unrolled(), &upper.unrolled()) {
            (lower, Type::Dyn) => self == Self::DynIsTop || self.holds(lower, &lower.map_parts(|_| Type::Dyn), assumed),
            (Type::Fun(lower), Type::Fun(upper)) if lower.params().len() == upper.params().len() => {
                upper.params().iter().zip(lower.params()).all(|(upper, lower)| self.holds(upper, lower, assumed))
                    && self.holds(lower.result(), upper.result(), assumed)
            }
            (lower @ Type::Tuple(_), upper) => lower.all_parts(upper, |lower, upper| self.holds(lower, upper, assumed)),
            (lower, upper) => lower == upper,
        }
    }
}

/// The labels that stand only on casts from a subtype. A cast's source is known where its subject is an `ann`.
/// The program's recursive types must be guarded, as they are if it has passed a check.
pub fn safe_labels(program: &Program, subtyping: Subtyping) -> Vec<&str> {
    let mut labels = IndexMap::new();
    program.walk(|expr| {
        if let Form::Ann(subject, target, Some(label)) = expr.form() {
            *labels.entry(&**label).or_insert(true) &= matches!(subject.form(), Form::Ann(_, source, _)
                if source.ty != target.ty && subtyping.holds(&source.ty, &target.ty, &mut FxHashSet::default()));
        }
    });
    labels.into_iter().filter_map(|(label, is_safe)| is_safe.then_some(label)).collect()
}
