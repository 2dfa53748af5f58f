//! What an expression is sure to do before its first effect.
//!
//! An effect is output, input, a write, a call, or a failure of any kind but `class`. Two checks may
//! change places, since either fails with that kind.

use rustc_hash::FxHashSet;
use workbench_kernel::syntax::{Expr, Form, Item, LetKind};
use workbench_kernel::{Name, Primitive, Shape, descend};

use super::tails::lambda_of;

/// How many expressions one question may look at.
const SIGHT: usize = 256;

/// A check of a variable's class.
pub(super) type Check = (Name, Shape);

pub(super) struct Effects {
    /// The recursive variables whose use may fail, or may run a `fix` again.
    unsettled: FxHashSet<Name>,
}

impl Effects {
    pub fn of(items: &[Item]) -> Self {
        let mut unsettled = FxHashSet::default();
        let mut visit = |expr: &Expr| match expr.form() {
            Form::Fix(param, body) if !is_constant(body) => _ = unsettled.insert(param.name.clone()),
            Form::Let(LetKind::Recursive, group, _) if !group.iter().all(|binding| is_constant(&binding.value)) => {
                unsettled.extend(group.iter().map(|binding| binding.param.name.clone()));
            }
            _ => {}
        };
        items.iter().flat_map(Item::expressions).for_each(|expr| expr.walk(&mut visit));
        Self { unsettled }
    }

    /// Whether `expr` surely has no effect.
    pub fn is_quiet(&self, expr: &Expr) -> bool {
        Scan { effects: self, sight: SIGHT, checks: Vec::new() }.passes(expr)
    }

    /// The checks that `expr` makes on every path before any effect, unless another check fails.
    pub fn first_checks(&self, expr: &Expr) -> Vec<Check> {
        let mut scan = Scan { effects: self, sight: SIGHT, checks: Vec::new() };
        scan.passes(expr);
        scan.checks
    }
}

/// Whether `expr` is a value that is made without looking at any variable.
fn is_constant(expr: &Expr) -> bool {
    let value = if let Form::Tag(_, value) = expr.form() { value } else { expr };
    lambda_of(value).is_some() || matches!(value.form(), Form::Literal(_))
}

/// The primitives that tests are made of. None can fail.
fn is_total(primitive: Primitive) -> bool {
    use Primitive::*;
    matches!(primitive, IsZero | Less | AtMost | Equal | Greater | AtLeast | Not)
        || matches!(primitive, FlLess | FlAtMost | FlEqual | FlGreater | FlAtLeast | StringEqual | CharToInt)
}

struct Scan<'a> {
    effects: &'a Effects,
    sight: usize,
    checks: Vec<Check>,
}

impl Scan<'_> {
    /// Follows the evaluation of `expr`, and says whether it gets to the end with no effect.
    fn passes(&mut self, expr: &Expr) -> bool {
        let Some(sight) = self.sight.checked_sub(1) else { return false };
        self.sight = sight;
        descend(|| match expr.form() {
            _ if is_constant(expr) => true,
            Form::Var(name) => !self.effects.unsettled.contains(name),
            Form::Untag(class, value) => {
                let passes = self.passes(value);
                if passes && let Form::Var(name) = value.form() {
                    self.checks.push((name.clone(), *class));
                }
                passes
            }
            Form::Primitive(_) | Form::Tag(..) | Form::Tuple(_) | Form::Project(..) | Form::Begin(_) => {
                self.parts(expr)
            }
            Form::Let(LetKind::Parallel | LetKind::Sequential, ..) => self.parts(expr),
            Form::Apply(operator, _) => {
                self.parts(expr) && matches!(operator.form(), Form::Primitive(primitive) if is_total(*primitive))
            }
            Form::Store(..) => {
                self.parts(expr);
                false
            }
            Form::If(test, then, otherwise) => self.passes(test) && self.either(then, |scan| scan.passes(otherwise)),
            Form::Cond(clauses, otherwise) => self.clauses(clauses, otherwise),
            // Only the first part is sure to be reached: even `ifz` can overflow.
            Form::Ifz(first, ..) | Form::Switch(first, ..) | Form::Repeat(_, first, ..) => {
                self.stops_after(Some(first))
            }
            Form::And(tests) | Form::Or(tests) => self.stops_after(tests.first()),
            _ => false,
        })
    }

    fn parts(&mut self, expr: &Expr) -> bool {
        let mut passes = true;
        expr.form().for_each_child(|child| passes = passes && self.passes(child));
        passes
    }

    fn stops_after(&mut self, first: Option<&Expr>) -> bool {
        first.into_iter().for_each(|first| _ = self.passes(first));
        false
    }

    fn clauses(&mut self, clauses: &[(Expr, Expr)], otherwise: &Expr) -> bool {
        match clauses {
            [] => self.passes(otherwise),
            [(test, then), rest @ ..] => self.passes(test) && self.either(then, |scan| scan.clauses(rest, otherwise)),
        }
    }

    /// Keeps the checks that both branches make.
    fn either(&mut self, then: &Expr, otherwise: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.checks.len();
        let (then_passes, mut common) = (self.passes(then), self.checks.split_off(before));
        let (otherwise_passes, others) = (otherwise(self), self.checks.split_off(before));
        common.retain(|check| others.contains(check));
        self.checks.extend(common);
        then_passes && otherwise_passes
    }
}
