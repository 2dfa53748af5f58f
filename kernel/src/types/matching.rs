//! Matching a `typecase` guard against a tag (Abadi et al. 1991, §4.3, §6.1 and §6.4).

use super::{Scope, Type};
use crate::Name;

impl Type {
    /// The types for `variables` that make this pattern equal to `tag`, if there are any.
    ///
    /// A variable never captures one that the pattern binds. `(F Z)`, for a bound `Z`, makes `F`
    /// the function that abstracts `Z`. A variable that an operator has dropped from the pattern
    /// could be anything, and is `Unit`.
    pub(crate) fn match_tag(&self, variables: &[Name], tag: &Type) -> Option<Vec<Type>> {
        let mut solutions = vec![None; variables.len()];
        self.solve(tag, variables, &mut solutions)
            .then(|| solutions.into_iter().map(|solution| solution.unwrap_or(Type::Unit)).collect())
    }

    fn solve(&self, tag: &Type, variables: &[Name], solutions: &mut [Option<Type>]) -> bool {
        let position = |name: &Name| variables.iter().position(|variable| variable == name);
        let (index, solution) = match (self, self.parts()) {
            _ if !self.has_free_variables() => return self == tag,
            (Type::Var(name), _) if let Some(index) = position(name) => (index, tag.clone()),
            (Type::Apply(_), [Type::Var(name), Type::Bound(bound)]) if let Some(index) = position(name) => {
                (index, tag.abstracting(*bound))
            }
            _ => return self.all_parts(tag, |pattern, tag| pattern.solve(tag, variables, solutions)),
        };
        solution.reach() == 0 && *solutions[index].get_or_insert_with(|| solution.clone()) == solution
    }

    /// The operator that abstracts the enclosing variable `bound`. Any other still reaches outside it.
    fn abstracting(&self, bound: u32) -> Type {
        let body = self.rewrite(0, &mut |part, depth| match *part {
            _ if part.reach() <= depth => Some(part.clone()),
            Type::Bound(index) => Some(Type::Bound(if index == bound + depth { depth } else { index + 1 })),
            _ => None,
        });
        Type::Operator(Scope::new("Z".into(), body))
    }
}
