//! The parts of a form, for passes that treat most forms alike.

use super::{Annotation, Arm, Binding, Expr, Form, Guard, Lambda, Param};

/// Writes a traversal once, for both `&` and `&mut`.
macro_rules! traversals {
    ($children:ident, $annotations:ident, $($mut:tt)?) => {
        /// Visits the expressions directly inside the form, in the order written.
        pub fn $children<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            use Form::*;
            match self {
                Literal(_) | Var(_) | Primitive(_) | Error(..) | Get(_) | Class(_) | At(..) | Err | Escape(..) => {}
                Lambda(self::Lambda { body: only, .. })
                | Fix(_, only) | Ann(only, ..) | Project(only, _) | Inject(_, only, _) | Fold(_, only)
                | Unfold(only) | Dynamic(only, _) | TypeLambda(_, only) | Inst(only, _) | Pack(_, only, _)
                | New(_, _, only) | Gen(only) | Classify(_, only) | Tag(_, only) | Untag(_, only) | Abs(_, only)
                | Close(only) | LambdaNamed(_, only) | Field(only, _) | Quote(only) => visit(only),
                Open(a, _, _, b) | Put(_, a, b) | Bind(a, _, b) | Extend(a, b) => [a, b].into_iter().for_each(visit),
                If(a, b, c) | Ifz(a, b, _, c) | IfNil(a, b, _, _, c) | CondNil(a, b, c) => {
                    [a, b, c].into_iter().for_each(visit)
                }
                And(all) | Or(all) | Begin(all) | Tuple(all) | Store(_, _, all) | Lisp(_, all) | Variant(_, all) => {
                    for each in all { visit(each) }
                }
                Record(fields) | Extension(fields) => for (_, value) in fields { visit(value) },
                Apply(operator, operands) => std::iter::once(operator).chain(operands).for_each(visit),
                Repeat(_, from, to, start, body) => [from, to, &$($mut)? start.value, body].into_iter().for_each(visit),
                Let(_, bindings, body) => {
                    for Binding { value, .. } in bindings { visit(value) }
                    visit(body)
                }
                Cond(clauses, otherwise) => {
                    for (test, body) in clauses { visit(test); visit(body) }
                    visit(otherwise)
                }
                Switch(subject, clauses, otherwise) => {
                    visit(subject);
                    for (_, body) in clauses { visit(body) }
                    visit(otherwise)
                }
                Case(subject, arms, otherwise) => {
                    visit(subject);
                    for Arm { body, .. } in arms { visit(body) }
                    if let Some(otherwise) = otherwise { visit(otherwise) }
                }
                Ccase(subject, arms, otherwise) => {
                    visit(subject);
                    for Arm { body, .. } in arms { visit(body) }
                    visit(otherwise)
                }
                Typecase(subject, guards, otherwise) => {
                    visit(subject);
                    for Guard { body, .. } in guards { visit(body) }
                    visit(otherwise)
                }
                ClassCase(_, _, subject, clauses, otherwise) => {
                    visit(subject);
                    for (_, body) in clauses { visit(body) }
                    visit(otherwise)
                }
            }
        }

        /// Visits the types written in the form itself, not those in the expressions inside it.
        pub fn $annotations<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Annotation)) {
            use Form::*;
            match self {
                Lambda(self::Lambda { params, result, .. }) => {
                    for Param { annotation, .. } in params {
                        if let Some(annotation) = annotation { visit(annotation) }
                    }
                    if let Some(result) = result { visit(result) }
                }
                Let(_, bindings, _) => for Binding { param: Param { annotation, .. }, .. } in bindings {
                    if let Some(annotation) = annotation { visit(annotation) }
                },
                Fix(Param { annotation: Some(only), .. }, _)
                | Ann(_, only, _) | Error(_, Some(only)) | Inject(_, _, only) | Fold(only, _) | Dynamic(_, only)
                | Inst(_, only) | New(_, only, _) => visit(only),
                Repeat(_, _, _, start, _) => if let Some(annotation) = &$($mut)? start.param.annotation { visit(annotation) },
                ClassCase(_, motive, ..) => visit(motive),
                Pack(witness, _, package) => [witness, package].into_iter().for_each(visit),
                Typecase(_, guards, _) => for Guard { pattern, .. } in guards { visit(pattern) },
                _ => {}
            }
        }
    };
}

impl Form {
    traversals!(for_each_child, for_each_annotation,);
    traversals!(for_each_child_mut, for_each_annotation_mut, mut);
}

impl Expr {
    /// Visits this expression and every one inside it, each before its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        crate::descend(|| self.form().for_each_child(|child| child.walk(visit)));
    }
}
