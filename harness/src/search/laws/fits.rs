//! Whether a printed value could have a printed type.

use workbench_kernel::syntax::{Expr, Form, Item};
use workbench_kernel::{Type, descend};

use crate::generate::read;

/// `None` if either is not written as the language writes it, so that there is no telling.
pub(super) fn fits(value: &str, ty: &str) -> Option<bool> {
    // A printed `inject` has no type, which is how a `variant` is written.
    let program = read(&format!("(ann {} {ty})", value.replace("(inject ", "(variant ")))?;
    let [Item::Expr(expr)] = program.items() else { return None };
    let Form::Ann(value, annotation, None) = expr.form() else { return None };
    has_type(value, &annotation.ty)
}

fn has_type(value: &Expr, ty: &Type) -> Option<bool> {
    match (value.form(), &unfolded(ty)?) {
        (_, Type::Dyn | Type::Var(_) | Type::Apply(_)) => Some(true),
        (Form::Literal(literal), ty) => Some(literal.ty() == *ty),
        (Form::Tuple(parts), Type::Tuple(types)) if parts.len() == types.len() => {
            let mut parts = parts.iter().zip(types.iter());
            descend(|| parts.try_fold(true, |all, (part, ty)| Some(all && has_type(part, ty)?)))
        }
        (Form::Variant(label, content), Type::Sum(variants)) if let Some(ty) = variants.get(label) => {
            descend(|| has_type(content.first()?, ty))
        }
        (Form::Tuple(_) | Form::Variant(..) | Form::Lisp(..), _) => Some(false),
        (Form::Var(word), ty) => Some(match word.as_str() {
            "<function>" => matches!(ty, Type::Fun(_) | Type::Forall(_)),
            "<box>" => matches!(ty, Type::Ref(_) | Type::MRef(_)),
            "<vector>" => matches!(ty, Type::Vect(_) | Type::MVect(_)),
            "<package>" => matches!(ty, Type::Exists(_)),
            "<classified>" => matches!(ty, Type::Clsfd),
            "<class>" => matches!(ty, Type::Class(_)),
            "<new>" => matches!(ty, Type::Sym(_)),
            _ => return None,
        }),
        _ => None,
    }
}

/// A fold prints as its content. A type that is nothing but recursion never unfolds to a constructor.
fn unfolded(ty: &Type) -> Option<Type> {
    let mut ty = ty.clone();
    for _ in 0..4 {
        let (Type::Mu(scope) | Type::Rec(scope)) = &ty else { return Some(ty) };
        ty = scope.instantiate(&ty);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_value_is_judged_part_by_part() {
        let list = "(Mu X (Sum [a Int] [b (Tuple Int X)]))";
        assert_eq!(fits("(inject b (tuple 1 (inject a 2)))", list), Some(true));
        assert_eq!(fits("(inject b (tuple 1 (inject a #t)))", list), Some(false));
        assert_eq!(fits("(tuple <function> #t)", "(Tuple (Int -> Int) Dyn)"), Some(true));
        assert_eq!(fits("<box>", "Int"), Some(false));
    }

    #[test]
    fn another_notation_is_not_judged() {
        assert_eq!(fits("true", "Bool"), None);
        assert_eq!(fits("1", "Int → Int → Int"), None);
        assert_eq!(fits("1", "(Rec X X)"), None);
    }
}
