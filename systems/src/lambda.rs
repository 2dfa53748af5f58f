//! `lambda`: the untyped λ-calculus, by weak head reduction (Harper 2011, ch. 19).

use indexmap::IndexMap;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind};
use workbench_kernel::term::Strategy;
use workbench_kernel::text::count;
use workbench_kernel::{
    About, Calculus, Dynamics, Elaborated, Fault, Name, Notebook, Program, RuleNames, Scopes, descend,
};

use crate::untyped::{self, Eliminations};

/// Variables, functions of one parameter and application, with `let` and `define` as sugar.
pub struct Lambda(About);

/// The `lambda` column.
pub fn system() -> Lambda {
    Lambda(about("lambda", "the untyped λ-calculus, by name", "Harper 2011, ch. 19"))
}

/// What a system says of itself if it reads the programs that `lambda` reads.
pub(crate) fn about(name: &str, summary: &str, source: &str) -> About {
    About::new(name, summary, source)
        .with_core("variables, functions of one parameter, calls and let")
        .ignoring_annotations()
}

impl Calculus for Lambda {
    fn description(&self) -> &About {
        &self.0
    }

    /// Every value is a function, so nothing needs a check.
    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        Ok(Elaborated { term: untyped::elaborate(&pure(program)?, Eliminations::Trusted, notebook)?, ty: None })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics { strategy: Strategy::ByName, rule_names: RuleNames(&[("β", "19.2b")]), ..Dynamics::default() }
    }
}

/// The program, if it is in the λ-calculus, with each run of functions as plain definitions.
pub fn pure(program: &Program) -> Result<Program, Fault> {
    let mut first_fault = None;
    program.walk(|expr| first_fault = first_fault.take().or_else(|| outside_the_calculus(expr)));
    first_fault.map_or(Ok(()), Err)?;
    let mut items = Vec::new();
    for item in program.items() {
        match item {
            Item::Functions(run) => items.extend(in_order_of_use(run)?.into_iter().cloned().map(Item::Define)),
            _ => items.push(item.clone()),
        }
    }
    Ok(Program::new(program.source().clone(), items))
}

fn outside_the_calculus(expr: &Expr) -> Option<Fault> {
    let what = match expr.form() {
        Form::Var(_) | Form::Ann(..) | Form::Let(LetKind::Parallel | LetKind::Sequential, ..) => return None,
        Form::Lambda(lambda) if lambda.params.len() == 1 => return None,
        Form::Apply(_, operands) if operands.len() == 1 => return None,
        Form::Lambda(lambda) => format!("function of {}", count(lambda.params.len(), "parameter")),
        Form::Apply(_, operands) => format!("application to {}", count(operands.len(), "operand")),
        Form::Literal(_) | Form::Primitive(_) => format!("constant `{}`", expr.brief(&[])),
        other => format!("`{}` form", other.keyword()),
    };
    Some(Fault::unsupported(expr.span, format!("the λ-calculus has no {what}")))
}

/// The functions of a run, each after those that it uses. There is no such order if one is recursive.
fn in_order_of_use(run: &[Binding]) -> Result<Vec<&Binding>, Fault> {
    let mut waiting: IndexMap<&Name, (&Binding, bool)> =
        run.iter().map(|binding| (&binding.param.name, (binding, false))).collect();
    let mut ordered = Vec::new();
    run.iter().try_for_each(|binding| place(&binding.param.name, &mut waiting, &mut ordered))?;
    Ok(ordered)
}

/// `waiting` holds the functions not yet placed, and whether each is being placed now.
fn place<'a>(
    name: &Name,
    waiting: &mut IndexMap<&'a Name, (&'a Binding, bool)>,
    ordered: &mut Vec<&'a Binding>,
) -> Result<(), Fault> {
    let Some((binding, is_being_placed)) = waiting.get_mut(name) else { return Ok(()) };
    let binding = *binding;
    if std::mem::replace(is_being_placed, true) {
        let message = format!("the λ-calculus has no recursive `define`: write `{name}` with a fixed point combinator");
        return Err(Fault::unsupported(binding.param.span, message));
    }
    let mut used = Vec::new();
    free_variables(&binding.value, &mut Scopes::default(), &mut used);
    used.into_iter().try_for_each(|used| descend(|| place(used, waiting, ordered)))?;
    waiting.swap_remove(name);
    ordered.push(binding);
    Ok(())
}

fn free_variables<'a>(expr: &'a Expr, bound: &mut Scopes<()>, free: &mut Vec<&'a Name>) {
    let depth = bound.depth();
    descend(|| match expr.form() {
        Form::Var(name) if bound.get(name).is_none() => free.push(name),
        Form::Lambda(lambda) => {
            lambda.params.iter().for_each(|param| bound.bind(param.name.clone(), ()));
            free_variables(&lambda.body, bound, free);
        }
        Form::Let(kind, bindings, body) => {
            for group in kind.groups(bindings) {
                group.iter().for_each(|binding| free_variables(&binding.value, bound, free));
                group.iter().for_each(|binding| bound.bind(binding.param.name.clone(), ()));
            }
            free_variables(body, bound, free);
        }
        other => other.for_each_child(|child| free_variables(child, bound, free)),
    });
    bound.leave(depth);
}
