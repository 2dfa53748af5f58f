//! Running a program, and reducing its result as far as printing needs.

use std::fmt::Write;

use workbench_kernel::text::abridge;
use workbench_kernel::{Budget, World, limits};

use super::heap::{Cell, EMPTY, Heap, Ref};
use super::{Control, Halt, Machine, Pending};
use crate::hop::cause::Failure;
use crate::hop::term::{Label, Names, Node, Term};
use crate::hop::translate::Build;

pub const FUNCTION: &str = "<function>";

/// The printed value, and the steps taken to reach it.
pub fn run(program: &Term, names: &mut Names, world: &mut World) -> (Result<String, Failure>, u64) {
    let booleans = [false, true].map(|truth| Build(program.span()).boolean(truth, names));
    let fuel = world.budget().fuel;
    let (heap, stack, unprinted) = (Heap::new(), Vec::new(), Vec::new());
    let mut machine = Machine { world, heap, stack, unprinted, booleans: &booleans, fuel, work: 0, room: 0 };
    let result = machine.delay(program, EMPTY);
    (machine.print(result), fuel - machine.fuel)
}

impl Machine<'_, '_, '_> {
    fn print(&mut self, result: Ref) -> Result<String, Failure> {
        // Looking under abstractions has fuel of its own, so that an endless one costs no other part its
        // value. It is finite even where the run's is not.
        let mut spare_fuel = if self.fuel == u64::MAX { Budget::default().fuel } else { self.fuel };
        let mut text = String::new();
        self.unprinted.push(Some(result));
        while let Some(next) = self.unprinted.pop().filter(|_| text.len() <= limits::PRINTED_BYTES) {
            let Some(part) = next else {
                text.push(')');
                continue;
            };
            text += if text.is_empty() { "" } else { " " };
            let value = self.evaluate(Control::Force(part)).map_err(|halt| match halt {
                Halt::Failure(failure) => failure,
                Halt::Free(..) => unreachable!("no variable is free outside the result's abstractions"),
            })?;
            match &self.heap[value] {
                Cell::Constant(literal) => write!(text, "{literal}").expect("a string takes any text"),
                Cell::Tuple(parts) => {
                    text += "(tuple";
                    self.unprinted.push(None);
                    self.unprinted.extend(parts.iter().rev().copied().map(Some));
                }
                _ => {
                    let (fuel, work) = (std::mem::replace(&mut self.fuel, spare_fuel), std::mem::take(&mut self.work));
                    let word = self.look_under(value);
                    (spare_fuel, self.fuel, self.work) = (self.fuel, fuel, work);
                    self.abandon();
                    text += word?;
                }
            }
        }
        Ok(abridge(text, limits::PRINTED_BYTES))
    }

    /// Reduces an abstraction under its λs as far as its head: far enough to see `err`, `#t` or `#f`.
    fn look_under(&mut self, mut value: Ref) -> Result<&'static str, Failure> {
        let mut is_outermost = true;
        while let Cell::Closure { abs, env, bound } = self.heap[value] {
            let (body, env) = self.open(abs, env, bound, None);
            value = match self.evaluate(Control::Evaluate(body, env)) {
                Ok(inner) if self.step().is_ok() => inner,
                // lambda-err
                Err(Halt::Failure(err @ Failure::Err(_))) => return Err(err),
                Err(Halt::Free(var, label @ (Label::TRUE | Label::FALSE)))
                    if is_outermost
                        && matches!(abs.node(), Node::Abs(own, _) if *own == var)
                        && self.stack.iter().all(|pending| matches!(pending, Pending::Update(_))) =>
                {
                    return Ok(if label == Label::TRUE { "#t" } else { "#f" });
                }
                _ => break,
            };
            is_outermost = false;
        }
        Ok(FUNCTION)
    }

    /// Gives up the present evaluation. The thunks that it had entered can be forced again.
    fn abandon(&mut self) {
        for pending in self.stack.drain(..) {
            if let Pending::Update(thunk) = pending
                && let Cell::Thunk { entered, .. } = &mut self.heap[thunk]
            {
                *entered = false;
            }
        }
    }
}
