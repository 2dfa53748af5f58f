//! A program's annotations, and the same program with less in them.
//!
//! An annotation here is a type written in a core form. The types in `inject`, `dynamic` and their
//! like say what value is made, and are left alone.

use workbench_kernel::syntax::{Annotation, Binding, Expr, Family, Form, Item, LetKind};
use workbench_kernel::{Program, Type, descend};

use super::tree::{edit_all, rebuilt};

fn edit_annotations(items: &mut [Item], mut edit: impl FnMut(&mut Annotation)) {
    let definitions = items.iter_mut().filter(|item| !matches!(item, Item::DefineSymbol(..)));
    definitions.flat_map(Item::annotations_mut).for_each(&mut edit);
    edit_all(items, &mut |expr| {
        if Family::of_form(expr.form()).is_none() {
            expr.form_mut().for_each_annotation_mut(&mut edit);
        }
    });
}

/// The annotations, in the order written.
pub(crate) fn annotations(program: &Program) -> Vec<Annotation> {
    let mut found = Vec::new();
    edit_annotations(&mut program.items().to_vec(), |annotation| found.push(annotation.clone()));
    found.sort_by_key(|annotation| annotation.span.start);
    found
}

/// The program with the type that `rewrite` gives in place of each annotation.
pub(crate) fn reannotated(program: &Program, mut rewrite: impl FnMut(&Annotation) -> Type) -> Option<Program> {
    let mut items = program.items().to_vec();
    edit_annotations(&mut items, |annotation| annotation.ty = rewrite(annotation));
    rebuilt(items)
}

/// Every type that is `ty` with one part, or the whole, made `Dyn`.
fn one_step_looser(ty: &Type) -> Vec<Type> {
    let (parts, mut looser) = (ty.parts(), Vec::from_iter((*ty != Type::Dyn).then_some(Type::Dyn)));
    for (index, part) in parts.iter().enumerate() {
        let replaced = |part| ty.with_parts([&parts[..index], &[part], &parts[index + 1..]].concat());
        looser.extend(descend(|| one_step_looser(part)).into_iter().map(replaced));
    }
    looser
}

/// The programs that have `Dyn` for one part of one annotation: all, or `most` of them evenly spread.
pub(crate) fn loosenings(program: &Program, most: usize) -> impl Iterator<Item = Program> {
    let steps = annotations(program)
        .into_iter()
        .flat_map(|Annotation { ty, span }| one_step_looser(&ty).into_iter().map(move |ty| Annotation { ty, span }));
    let steps: Vec<Annotation> = steps.collect();
    let stride = steps.len().div_ceil(most).max(1);
    steps.into_iter().step_by(stride).filter_map(|looser| {
        reannotated(program, |written| if written.span == looser.span { &looser } else { written }.ty.clone())
    })
}

/// The form without its own annotation of this index, if it can do without.
pub(super) fn without_annotation(form: &Form, index: usize) -> Option<Form> {
    if let Form::Ann(subject, ..) = form {
        return Some(subject.form().clone());
    }
    let mut form = form.clone();
    optional_annotations(&mut form).into_iter().filter(|annotation| annotation.is_some()).nth(index)?.take();
    Some(form)
}

fn optional_annotations(form: &mut Form) -> Vec<&mut Option<Annotation>> {
    match form {
        Form::Lambda(lambda) => {
            lambda.params.iter_mut().map(|param| &mut param.annotation).chain([&mut lambda.result]).collect()
        }
        Form::Let(_, bindings, _) => bindings.iter_mut().map(|binding| &mut binding.param.annotation).collect(),
        Form::Fix(param, _) => vec![&mut param.annotation],
        Form::Repeat(_, _, _, start, _) => vec![&mut start.param.annotation],
        Form::Error(_, annotation) => vec![annotation],
        _ => Vec::new(),
    }
}

/// The program without any `ann`, and without the types of `let`s, loops and definitions, which are inferred.
pub(crate) fn without_inferred_annotations(program: &Program) -> Option<Program> {
    rebuilt(erased(program, |form| {
        matches!(form, Form::Let(LetKind::Parallel | LetKind::Sequential, ..) | Form::Repeat(..))
    }))
}

/// The program with no annotation.
pub(crate) fn without_annotations(program: &Program) -> Option<Program> {
    rebuilt(erased(program, |_| true))
}

fn erased(program: &Program, is_stripped: fn(&Form) -> bool) -> Vec<Item> {
    let mut items = program.items().to_vec();
    edit_all(&mut items, &mut |expr| match expr.form_mut() {
        Form::Ann(subject, ..) => *expr = subject.clone(),
        form if is_stripped(form) => optional_annotations(form).into_iter().for_each(|annotation| *annotation = None),
        _ => {}
    });
    for item in &mut items {
        if let Item::Define(binding) = item {
            binding.param.annotation = None;
        }
    }
    items
}

/// The program as untyped code: no annotation but `(ann E Dyn)` around every expression.
pub(crate) fn all_dyn(program: &Program) -> Option<Program> {
    let mut items = erased(program, |_| true);
    edit_all(&mut items, &mut |expr| {
        let dynamic = Annotation { ty: Type::Dyn, span: expr.span };
        *expr = Expr::new(expr.span, Form::Ann(expr.clone(), dynamic, None));
    });
    for item in &mut items {
        // `(define (f x) E)` has no place for a cast around the function itself.
        let Item::Functions(bindings) = item else { continue };
        for Binding { value, .. } in bindings {
            if let Form::Ann(function, ..) = value.form() {
                *value = function.clone();
            }
        }
    }
    rebuilt(items)
}

/// Whether `Dyn` is neither written nor implied, by a missing annotation or by a form that gives it.
pub fn is_fully_annotated(program: &Program) -> bool {
    let is_declared = |Binding { param, value }: &Binding| {
        param.annotation.is_some() || matches!(value.form(), Form::Lambda(lambda) if lambda.result.is_some())
    };
    let mut is_full = program.items().iter().all(|item| {
        item.annotations().all(|annotation| !annotation.ty.mentions_dyn())
            && !matches!(item, Item::Functions(bindings) if !bindings.iter().all(is_declared))
    });
    program.walk(|expr| {
        expr.form().for_each_annotation(|annotation| is_full &= !annotation.ty.mentions_dyn());
        is_full &= match expr.form() {
            Form::Lambda(lambda) => lambda.params.iter().all(|param| param.annotation.is_some()),
            Form::Let(LetKind::Recursive, bindings, _) => bindings.iter().all(is_declared),
            Form::Fix(param, _) => param.annotation.is_some(),
            Form::Error(_, ty) => ty.is_some(),
            form => !matches!(Family::of_form(form), Some(Family::Dynamic | Family::Hybrid | Family::Lisp)),
        }
    });
    is_full
}
