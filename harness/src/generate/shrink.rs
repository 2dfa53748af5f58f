//! Makes a program smaller for as long as it keeps some property.

use indexmap::IndexSet;
use workbench_kernel::syntax::{Annotation, Binding, Expr, Form, Item, LetKind, Param, Store, StoreOp};
use workbench_kernel::{Literal, Name, Primitive, Program, Type};

use super::precision::without_annotation;
use super::tree::{STORES, edit_all, edit_within, is_closed, read, rebuilt, size};

/// The most smaller programs that are tried, so that a slow system cannot hold a search up for long.
const MOST_TRIES: usize = 5_000;

/// A closed program that `keeps` the property, and that no one edit makes smaller. Its names are tidied.
pub fn shrink(program: &Program, mut keeps: impl FnMut(&Program) -> bool) -> Program {
    let weight =
        |program: &Program| (size(program), program.source().text().split_whitespace().map(str::len).sum::<usize>());
    let mut best = rebuilt(program.items().to_vec()).filter(&mut keeps).unwrap_or_else(|| program.clone());
    let (mut tries, mut site, mut fruitless) = (0, 0, 0);
    loop {
        let sites = sites(best.items());
        if fruitless > sites || tries > MOST_TRIES {
            return read(&tidied(best.source().text())).filter(keeps).unwrap_or(best);
        }
        let (to_beat, edited) = (weight(&best), edits(best.items(), site % (sites + 1)));
        let candidates = edited.into_iter().filter(|items| is_closed(items)).filter_map(rebuilt);
        let mut smaller = candidates.filter(|candidate| weight(candidate) < to_beat).inspect(|_| tries += 1);
        match smaller.find(&mut keeps) {
            Some(smaller) => (best, fruitless) = (smaller, 0),
            None => (site, fruitless) = (site % (sites + 1) + 1, fruitless + 1),
        }
    }
}

/// The program with only those labels that are `needed`.
pub(crate) fn without_labels(program: &Program, needed: impl Fn(&str) -> bool) -> Option<Program> {
    let mut items = program.items().to_vec();
    edit_all(&mut items, &mut |expr| {
        if let Form::Ann(_, _, label) = expr.form_mut() {
            label.take_if(|label| !needed(label));
        }
    });
    rebuilt(items)
}

fn sites(items: &[Item]) -> usize {
    let mut count = 0;
    items.iter().flat_map(Item::expressions).for_each(|expr| expr.walk(&mut |_| count += 1));
    count
}

/// The edits at one site: the top level, or an expression. The outermost come first, since they gain most.
fn edits(items: &[Item], site: usize) -> Vec<Vec<Item>> {
    if site == 0 {
        return top_level_edits(items);
    }
    let position = sites(items) - site;
    let at_site = |edit: &mut dyn FnMut(&mut Expr)| {
        let (mut items, mut seen) = (items.to_vec(), 0);
        edit_all(&mut items, &mut |expr| {
            if seen == position {
                edit(expr);
            }
            seen += 1;
        });
        items
    };
    let (mut alone, mut retyping) = (Vec::new(), Vec::new());
    at_site(&mut |expr| (alone, retyping) = (simpler_expressions(expr), simpler_values(expr)));
    let replaced = |replacement: &Expr| at_site(&mut |expr| *expr = replacement.clone());
    let retyped = retyping.iter().map(|(replacement, old, part)| {
        let mut items = replaced(replacement);
        edit_types(&mut items, |ty| collapsed(ty, old, *part));
        items
    });
    alone.iter().map(replaced).chain(retyped).collect()
}

fn edit_types(items: &mut [Item], rewrite: impl Fn(&Type) -> Type) {
    let edit = |annotation: &mut Annotation| annotation.ty = rewrite(&annotation.ty);
    items.iter_mut().flat_map(Item::annotations_mut).for_each(edit);
    edit_all(items, &mut |expr| expr.form_mut().for_each_annotation_mut(edit));
}

/// Puts its content in place of all storage of one kind, where it is made, read and written as a type.
fn without_storage(items: &[Item], dropped: Store) -> Vec<Item> {
    let mut items = items.to_vec();
    edit_types(&mut items, |ty| collapsed(ty, &dropped.of(Type::Dyn), Some(0)));
    edit_all(&mut items, &mut |expr| match expr.form() {
        Form::Store(StoreOp::Make, store, parts) if *store == dropped => *expr = parts[parts.len() - 1].clone(),
        Form::Store(StoreOp::Read, store, parts) if *store == dropped => *expr = parts[0].clone(),
        _ => {}
    });
    items
}

/// Drops the same parameter from every function of two, with its operands and its place in types.
fn without_parameter(items: &[Item], dropped: usize) -> Vec<Item> {
    fn narrowed(ty: &Type, dropped: usize) -> Type {
        match ty.map_parts(|part| narrowed(part, dropped)) {
            Type::Fun(it) if it.params().len() == 2 => {
                Type::function([it.params()[1 - dropped].clone()], it.result().clone())
            }
            other => other,
        }
    }
    let mut items = items.to_vec();
    edit_types(&mut items, |ty| narrowed(ty, dropped));
    edit_all(&mut items, &mut |expr| match expr.form_mut() {
        Form::Lambda(lambda) if lambda.params.len() == 2 => drop(lambda.params.remove(dropped)),
        Form::Apply(operator, operands) if operands.len() == 2 && !matches!(operator.form(), Form::Primitive(_)) => {
            operands.remove(dropped);
        }
        _ => {}
    });
    items
}

/// A value can often be simpler only if the types written for it are too. Each replacement comes with the value's
/// constructor, and with the part that is to stand for that constructor in every annotation.
fn simpler_values(expr: &Expr) -> Vec<(Expr, Type, Option<usize>)> {
    let blanks = |count| vec![Type::Dyn; count];
    let (constructor, parts): (Type, Vec<(usize, &Expr)>) = match expr.form() {
        Form::Literal(literal) => (literal.ty(), Vec::new()),
        Form::Primitive(primitive) => (primitive.ty(), Vec::new()),
        Form::Tuple(parts) => (Type::tuple(blanks(parts.len())), parts.iter().enumerate().collect()),
        Form::Lambda(it) => (Type::function(blanks(it.params.len()), Type::Dyn), vec![(it.params.len(), &it.body)]),
        Form::Store(StoreOp::Make, store, parts) => (store.of(Type::Dyn), vec![(0, &parts[parts.len() - 1])]),
        _ => return Vec::new(),
    };
    let zero = (Expr::new(expr.span, Form::Literal(Literal::Int(0))), constructor.clone(), None);
    [zero]
        .into_iter()
        .chain(parts.into_iter().map(|(at, part)| (part.clone(), constructor.clone(), Some(at))))
        .collect()
}

/// The type with one of its parts, or else `Int`, wherever it has the constructor of `old`.
fn collapsed(ty: &Type, old: &Type, part: Option<usize>) -> Type {
    match ty {
        Type::Rec(_) => ty.clone(),
        _ if ty.same_constructor(old) => part.map_or(Type::Int, |part| ty.parts()[part].clone()),
        _ => ty.map_parts(|inner| collapsed(inner, old, part)),
    }
}

/// Drops an item, or makes a definition a `let` over the last item, where the other edits can reach it.
fn top_level_edits(items: &[Item]) -> Vec<Vec<Item>> {
    let mut edited: Vec<Vec<Item>> = each_dropped(items).collect();
    edited.extend([0, 1].map(|dropped| without_parameter(items, dropped)));
    edited.extend(STORES.map(|dropped| without_storage(items, dropped)));
    edited.extend(items.iter().flat_map(Item::expressions).map(|expr| vec![Item::Expr(expr.clone())]));
    if let [earlier @ .., definition @ (Item::Define(_) | Item::Functions(_)), Item::Expr(body)] = items {
        let bound = Expr::new(body.span, Form::Let(LetKind::Parallel, definition.bindings().to_vec(), body.clone()));
        let bodies = simpler_expressions(&bound).into_iter().chain([bound]);
        edited.extend(bodies.map(|body| [earlier, &[Item::Expr(body)]].concat()));
    }
    edited
}

fn each_dropped<T: Clone>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..all.len()).filter(|_| all.len() > 1).map(|index| [&all[..index], &all[index + 1..]].concat())
}

fn simpler_expressions(expr: &Expr) -> Vec<Expr> {
    let mut forms = vec![Form::Literal(Literal::Int(0)), Form::Literal(Literal::Bool(true))];
    let mut inner = Vec::new();
    expr.form().for_each_child(|child| child.walk(&mut |part| inner.push(part.form())));
    forms.extend(inner.into_iter().take(16).cloned());
    expr.form().for_each_child(|child| forms.push(child.form().clone()));
    // Much of a program is often only a long way into `Dyn`, or to a function.
    let hidden = |form: &Form| {
        Form::Ann(Expr::new(expr.span, form.clone()), Annotation { ty: Type::Dyn, span: expr.span }, None)
    };
    forms.push(Form::Primitive(Primitive::Succ));
    forms.extend(forms.iter().map(hidden).collect::<Vec<_>>());
    forms.extend(with_fewer_parts(expr.form()));
    forms.extend(with_simpler_types(expr.form()));
    forms.into_iter().map(|form| Expr::new(expr.span, form)).collect()
}

fn with_fewer_parts(form: &Form) -> Vec<Form> {
    match form {
        Form::Tuple(parts) => each_dropped(parts).map(Form::Tuple).collect(),
        Form::Begin(parts) => each_dropped(parts).map(Form::Begin).collect(),
        Form::Typecase(subject, guards, otherwise) => {
            each_dropped(guards).map(|guards| Form::Typecase(subject.clone(), guards, otherwise.clone())).collect()
        }
        Form::Let(kind, bindings, body) => {
            let fewer = each_dropped(bindings).map(|bindings| Form::Let(*kind, bindings, body.clone()));
            fewer.chain(inlined(bindings.iter().map(|Binding { param, value }| (param, value)), body)).collect()
        }
        Form::Apply(operator, operands) if let Form::Lambda(lambda) = operator.form() => {
            inlined(lambda.params.iter().zip(operands), &lambda.body).into()
        }
        Form::Repeat(_, _, _, start, body) => inlined([(&start.param, &start.value)].into_iter(), body).into(),
        _ => Vec::new(),
    }
}

/// The body with the values in place of their variables: bare, and under their annotations.
/// A variable may be captured, which does no harm, since every candidate is tried afresh.
fn inlined<'a>(bindings: impl Iterator<Item = (&'a Param, &'a Expr)> + Clone, body: &Expr) -> [Form; 2] {
    [false, true].map(|keeps_types| {
        let mut body = body.clone();
        edit_within(&mut body, &mut |expr| {
            let is_named = |name: &Name| matches!(expr.form(), Form::Var(used) if used == name);
            if let Some((param, value)) = bindings.clone().find(|(param, _)| is_named(&param.name)) {
                let written = param.annotation.clone().unwrap_or(Annotation { ty: Type::Dyn, span: param.span });
                *expr = if keeps_types {
                    Expr::new(value.span, Form::Ann(value.clone(), written, None))
                } else {
                    value.clone()
                };
            }
        });
        body.form().clone()
    })
}

/// The form with one of its own annotations simpler, or left out.
fn with_simpler_types(form: &Form) -> Vec<Form> {
    let (mut written, mut forms) = (Vec::new(), Vec::new());
    form.for_each_annotation(|annotation| written.push(&annotation.ty));
    for (index, ty) in written.into_iter().enumerate() {
        forms.extend(without_annotation(form, index));
        for simpler in simpler_types(ty).into_iter().filter(|simpler| simpler.reach() == 0) {
            let (mut form, mut annotations) = (form.clone(), Vec::new());
            form.for_each_annotation_mut(|annotation| annotations.push(annotation));
            annotations[index].ty = simpler;
            forms.push(form);
        }
    }
    forms
}

fn simpler_types(ty: &Type) -> Vec<Type> {
    let parts = ty.parts();
    if parts.is_empty() {
        return Vec::new();
    }
    let mut simpler = [&[Type::Int, Type::Dyn], parts].concat();
    match ty {
        Type::Tuple(_) => simpler.extend(each_dropped(parts).map(Type::tuple)),
        Type::Fun(signature) => simpler
            .extend(each_dropped(signature.params()).map(|fewer| Type::function(fewer, signature.result().clone()))),
        _ => {}
    }
    for (index, part) in parts.iter().enumerate() {
        let replaced = |part| ty.with_parts([&parts[..index], &[part], &parts[index + 1..]].concat());
        let is_guarded = |part: &Type| !matches!((ty, part), (Type::Rec(_), Type::Bound(_) | Type::Rec(_)));
        simpler.extend(simpler_types(part).into_iter().filter(is_guarded).map(replaced));
    }
    simpler
}

/// Generated names such as `x17`, `X3` and `"l9"` become `x`, `X` and `"a"`, in the order that they appear.
fn tidied(text: &str) -> String {
    const FAMILIES: [(char, &str); 3] = [('x', "xyzuvw"), ('X', "XYZ"), ('l', "abcdefgh")];
    let mut seen: [IndexSet<&str>; 3] = Default::default();
    let is_boundary = |character: char| !character.is_ascii_alphanumeric();
    let pieces = text.split_inclusive(is_boundary).map(|piece| {
        let word = piece.trim_end_matches(is_boundary);
        let is_numbered = |stem| word.strip_prefix(stem).is_some_and(|number: &str| number.parse::<u32>().is_ok());
        let Some(family) = FAMILIES.iter().position(|(stem, _)| is_numbered(*stem)) else { return piece.to_owned() };
        let (index, (stem, letters)) = (seen[family].insert_full(word).0, FAMILIES[family]);
        let name = letters.get(index..=index).map_or_else(|| format!("{stem}{index}"), str::to_owned);
        name + &piece[word.len()..]
    });
    pieces.collect()
}
