//! Measuring and editing programs.

use workbench_kernel::syntax::{Annotation, Expr, Form, Item, LetKind, Store};
use workbench_kernel::{Name, Program, Source, descend};

pub(super) const STORES: [Store; 4] = [Store::Box, Store::Vector, Store::MonotonicBox, Store::MonotonicVector];

/// The program that `text` is, if it is one.
pub fn read(text: &str) -> Option<Program> {
    Program::parse(&Source::new(text)).ok()
}

/// How many expressions, definitions and type constructors a program has.
pub fn size(program: &Program) -> usize {
    let nodes = |annotation: &Annotation| annotation.ty.size() as usize;
    let mut total = 0;
    for item in program.items() {
        total += item.bindings().len() + item.annotations().map(nodes).sum::<usize>();
    }
    program.walk(|expr| {
        total += 1;
        expr.form().for_each_annotation(|annotation| total += nodes(annotation));
    });
    total
}

/// A program of these items. It is printed and read again, so that its places are those of its own text.
pub(super) fn rebuilt(items: Vec<Item>) -> Option<Program> {
    match &items[..] {
        // Indenting is most of the cost of printing.
        [Item::Expr(only)] => read(&only.to_string()),
        _ => read(&Program::new(Source::new(""), items).to_string()),
    }
}

/// Lets `edit` change every expression, each after its parts.
pub(super) fn edit_all(items: &mut [Item], edit: &mut impl FnMut(&mut Expr)) {
    items.iter_mut().flat_map(Item::expressions_mut).for_each(|expr| edit_within(expr, edit));
}

pub(super) fn edit_within(expr: &mut Expr, edit: &mut impl FnMut(&mut Expr)) {
    descend(|| expr.form_mut().for_each_child_mut(|child| edit_within(child, edit)));
    edit(expr);
}

/// Whether every variable is bound.
pub(super) fn is_closed(items: &[Item]) -> bool {
    let mut scope = Vec::new();
    items.iter().all(|item| {
        let names = item.bindings().iter().map(|binding| &binding.param.name);
        let is_recursive = matches!(item, Item::Functions(_));
        scope.extend(names.clone().filter(|_| is_recursive));
        let is_closed = item.expressions().all(|expr| is_closed_in(expr, &mut scope));
        scope.extend(names);
        is_closed
    })
}

fn is_closed_in<'a>(expr: &'a Expr, scope: &mut Vec<&'a Name>) -> bool {
    let mut is_closed = !matches!(expr.form(), Form::Var(name) if !scope.contains(&name));
    let (depth, mut index) = (scope.len(), 0);
    expr.form().for_each_child(|child| {
        scope.extend(bound_in(expr.form(), index));
        is_closed = is_closed && descend(|| is_closed_in(child, scope));
        scope.truncate(depth);
        index += 1;
    });
    is_closed
}

/// The variables that a form binds in its child of this index.
fn bound_in(form: &Form, child: usize) -> Vec<&Name> {
    match (form, child) {
        (Form::Lambda(lambda), _) => lambda.params.iter().map(|param| &param.name).collect(),
        (Form::Fix(param, _), _) => vec![&param.name],
        (Form::Let(kind, bindings, _), _) => {
            let seen = match kind {
                LetKind::Parallel if child < bindings.len() => 0,
                LetKind::Sequential => child,
                _ => bindings.len(),
            };
            bindings[..seen].iter().map(|binding| &binding.param.name).collect()
        }
        (Form::Ifz(_, _, name, _), 2) | (Form::Open(_, _, name, _), 1) => vec![name],
        (Form::IfNil(_, _, head, tail, _), 2) => vec![head, tail],
        (Form::Repeat(index, _, _, carried, _), 3) => vec![index, &carried.param.name],
        (Form::Case(_, arms, _) | Form::Ccase(_, arms, _), 1..) => {
            arms.get(child - 1).map(|arm| &arm.name).into_iter().collect()
        }
        (Form::Typecase(_, guards, _), 1..) => guards.get(child - 1).map(|guard| &guard.name).into_iter().collect(),
        _ => Vec::new(),
    }
}
