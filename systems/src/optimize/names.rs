//! While the passes run, every variable has a name of its own, so that none can capture another.

use rustc_hash::{FxHashMap, FxHashSet};
use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind};
use workbench_kernel::{Name, Scopes, descend};

/// Stands between a variable's written name and its number. No written name has it.
const SEPARATOR: char = ';';

fn written(name: &str) -> &str {
    name.split(SEPARATOR).next().unwrap_or(name)
}

/// A supply of unique names.
#[derive(Default)]
pub(super) struct Names {
    count: usize,
    written: FxHashSet<Name>,
}

impl Names {
    /// Numbers every variable of a closed program.
    pub fn make_unique(items: &mut [Item]) -> Self {
        let mut names = Self::default();
        let bind = |name: &mut Name| {
            let unique = names.fresh(name);
            (std::mem::replace(name, unique.clone()), unique)
        };
        let refer = |name: &mut Name, scopes: &Scopes<Name>| *name = scopes.get(name).unwrap_or(name).clone();
        Walk { scopes: Scopes::default(), bind, refer }.items(items);
        names
    }

    /// A new variable that would like to be written as `like` is.
    pub fn fresh(&mut self, like: &str) -> Name {
        self.count += 1;
        self.written.insert(written(like).into());
        format!("{}{SEPARATOR}{}", written(like), self.count).into()
    }

    /// Gives each variable its written name, unless another of that name would then hide it.
    pub fn restore(mut self, items: &mut [Item]) {
        let mut renamed = FxHashMap::<Name, Name>::default();
        let mut suffixes = FxHashMap::<Name, usize>::default();
        let refer = |name: &mut Name, scopes: &Scopes<Name>| {
            // A bare `else` at the head of a clause is no variable.
            let is_hidden = scopes.get(written(name)) != Some(name) || written(name) == "else";
            while is_hidden && !renamed.contains_key(name) {
                let suffix = suffixes.entry(written(name).into()).or_default();
                *suffix += 1;
                let candidate = Name::from(format!("{}_{suffix}", written(name)));
                if self.written.insert(candidate.clone()) {
                    renamed.insert(name.clone(), candidate);
                }
            }
        };
        let bind = |name: &mut Name| (written(name).into(), name.clone());
        Walk { scopes: Scopes::default(), bind, refer }.items(items);

        let restore = |name: &mut Name| *name = renamed.get(name).cloned().unwrap_or_else(|| written(name).into());
        let bind = |name: &mut Name| {
            restore(name);
            (name.clone(), name.clone())
        };
        Walk { scopes: Scopes::default(), bind, refer: |name: &mut Name, _: &Scopes<Name>| restore(name) }.items(items);
    }
}

/// Visits each variable where it is bound and where it is used, in the scopes of `hybrid`.
struct Walk<Bind, Refer> {
    scopes: Scopes<Name>,
    /// Gives the entry for `scopes`.
    bind: Bind,
    refer: Refer,
}

impl<Bind: FnMut(&mut Name) -> (Name, Name), Refer: FnMut(&mut Name, &Scopes<Name>)> Walk<Bind, Refer> {
    fn items(mut self, items: &mut [Item]) {
        for item in items {
            match item {
                Item::Define(binding) => self.group(LetKind::Parallel, std::slice::from_mut(binding)),
                Item::Functions(bindings) => self.group(LetKind::Recursive, bindings),
                _ => item.expressions_mut().for_each(|expr| self.expr(expr)),
            }
        }
    }

    fn enter(&mut self, name: &mut Name) {
        let (key, meaning) = (self.bind)(name);
        self.scopes.bind(key, meaning);
    }

    fn group(&mut self, kind: LetKind, bindings: &mut [Binding]) {
        if kind == LetKind::Recursive {
            bindings.iter_mut().for_each(|binding| self.enter(&mut binding.param.name));
        }
        for binding in &mut *bindings {
            self.expr(&mut binding.value);
            if kind == LetKind::Sequential {
                self.enter(&mut binding.param.name);
            }
        }
        if kind == LetKind::Parallel {
            bindings.iter_mut().for_each(|binding| self.enter(&mut binding.param.name));
        }
    }

    fn under<'n>(&mut self, names: impl IntoIterator<Item = &'n mut Name>, body: &mut Expr) {
        let depth = self.scopes.depth();
        names.into_iter().for_each(|name| self.enter(name));
        descend(|| self.form(body.form_mut()));
        self.scopes.leave(depth);
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.under([], expr);
    }

    fn form(&mut self, form: &mut Form) {
        match form {
            Form::Var(name) => (self.refer)(name, &self.scopes),
            Form::Lambda(lambda) => self.under(lambda.params.iter_mut().map(|param| &mut param.name), &mut lambda.body),
            Form::Fix(param, body) => self.under([&mut param.name], body),
            Form::Let(kind, bindings, body) => {
                self.group(*kind, bindings);
                self.expr(body);
            }
            Form::Ifz(test, zero, name, successor) => {
                [test, zero].into_iter().for_each(|part| self.expr(part));
                self.under([name], successor);
            }
            Form::Repeat(index, from, to, start, body) => {
                let Binding { param, value } = &mut **start;
                [from, to, value].into_iter().for_each(|part| self.expr(part));
                self.under([index, &mut param.name], body);
            }
            Form::Case(subject, arms, otherwise) => {
                [subject].into_iter().chain(otherwise).for_each(|part| self.expr(part));
                arms.iter_mut().for_each(|arm| self.under([&mut arm.name], &mut arm.body));
            }
            _ => form.for_each_child_mut(|child| self.expr(child)),
        }
    }
}
