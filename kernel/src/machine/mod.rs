//! The machine: registers on its own stack, proper tail calls, a copying collector, and budgets.
//!
//! It checks the sort of every value that it eliminates, so an unsound system gives `stuck`.
//! `execute` says what each instruction does; `sprint` runs the common cases of the common ones.

mod calls;
mod cast_table;
mod casts;
mod code;
mod compile;
mod execute;
mod heap;
mod inspect;
mod operations;
mod patterns;
mod sprint;
mod storage;
mod value;
mod views;

use rustc_hash::FxHashMap;

use crate::term::Term;
use crate::{Budget, Datum, Dynamics, Fault, Kind, World};
use cast_table::CastTable;
use code::Code;
use heap::Heap;
use value::Value;

/// What a run cost.
#[derive(Default)]
pub(crate) struct Cost {
    pub steps: u64,
    pub checks: u64,
}

/// Where a call returns to; or, for two special values of `pc`, what waits for its result.
#[derive(Clone, Copy)]
struct Frame {
    pc: u32,
    base_or_id: u32,
}

impl Frame {
    /// The frame holds a chain of casts.
    const CASTS: u32 = u32::MAX;
    /// The frame holds the operation of a check.
    const CHECK: u32 = u32::MAX - 1;
}

struct Machine<'a, 'w> {
    code: &'a Code<'a>,
    casts: CastTable<'a>,
    world: &'a mut World<'w>,
    budget: Budget,
    heap: Heap,
    /// The registers of every call in progress. The running call's start at `base`, with its closure.
    stack: Vec<Value>,
    frames: Vec<Frame>,
    /// The constants, and the variables that are bound at most once.
    globals: Vec<Value>,
    /// The fluid bindings in force, by symbol: Harper's shallow binding.
    fluids: FxHashMap<u64, Value>,
    views: Vec<views::View>,
    pc: usize,
    base: usize,
    fuel: u64,
    /// Work that has not yet added up to a step.
    effort: usize,
    checks: u64,
    /// How many symbols and abstract types have been made.
    fresh: u64,
}

/// Runs `term`, and gives `read` its value while the heap is still there.
pub(crate) fn run<T>(
    term: &Term,
    dynamics: Dynamics,
    world: &mut World,
    read: impl FnOnce(Result<Datum, Fault>) -> T,
) -> (T, Cost) {
    let budget = world.budget();
    let mut casts = CastTable::new(dynamics.casts);
    let code = match compile::compile(term, dynamics, &mut casts, &budget) {
        Ok(code) => code,
        Err(fault) => return (read(Err(fault)), Cost::default()),
    };
    let mut heap = Heap::new(budget.memory);
    let globals =
        code.globals.iter().map(|constant| constant.as_ref().map_or(Value::EMPTY, |literal| heap.value_of(literal)));
    let mut machine = Machine {
        code: &code,
        casts,
        world,
        budget,
        globals: globals.collect(),
        heap,
        stack: Vec::new(),
        frames: Vec::new(),
        fluids: FxHashMap::default(),
        views: vec![views::View::default(); code.sites.len() + 1],
        pc: 0,
        base: 0,
        fuel: budget.fuel,
        effort: 0,
        checks: 0,
        fresh: 0,
    };
    let end = machine.finish();
    let cost = Cost { steps: budget.fuel - machine.fuel, checks: machine.checks };
    (read(end.map(|value| machine.datum(value))), cost)
}

impl Machine<'_, '_> {
    fn finish(&mut self) -> Result<Value, Fault> {
        let code = self.code;
        self.enter(Code::MAIN)?;
        loop {
            self.sprint();
            let at = self.pc;
            self.pc += 1;
            let place = |fault: Fault| fault.at(code.spans[at]);
            // The result is in no root, so nothing may be collected once it is there.
            if let Some(result) = self.execute(code.instructions[at]).map_err(place)? {
                return Ok(result);
            }
            self.tidy().map_err(place)?;
        }
    }

    fn burn(&mut self, steps: u64) -> Result<(), Fault> {
        let enough = self.fuel >= steps;
        self.fuel = self.fuel.saturating_sub(steps);
        if enough { Ok(()) } else { Err(self.budget.exceeded(Kind::Fuel)) }
    }

    /// Charges for work whose size the code does not bound, such as filling a vector.
    fn exert(&mut self, units: usize) -> Result<(), Fault> {
        self.effort += units;
        let steps = self.effort / code::UNITS_PER_STEP;
        self.effort %= code::UNITS_PER_STEP;
        self.burn(steps as u64)
    }

    /// The bytes in use outside the heap.
    fn overhead(&self) -> usize {
        size_of_val(&self.stack[..]) + size_of_val(&self.frames[..]) + self.casts.bytes()
    }

    /// Collects garbage when it is due. Between instructions every live value is in a root.
    fn tidy(&mut self) -> Result<(), Fault> {
        if self.heap.is_due() {
            let top = self.base + self.code.function_at(self.pc).registers as usize;
            // What returned calls left above the top would dangle after the collection.
            self.stack.iter_mut().skip(top).for_each(|stale| *stale = Value::EMPTY);
            let (overhead, roots) = (self.overhead(), self.stack.iter_mut().take(top));
            self.heap.collect(roots.chain(&mut self.globals).chain(self.fluids.values_mut()), overhead);
        }
        self.require(0)
    }

    /// Refuses to go on if `more` bytes, beside what is known to be live, would pass the budget.
    fn require(&self, more: usize) -> Result<(), Fault> {
        if self.heap.live_bytes() + self.overhead() + more > self.budget.memory {
            return Err(self.budget.exceeded(Kind::Memory));
        }
        Ok(())
    }
}

fn stuck(wanted: &str, found: Value) -> Fault {
    Fault::stuck(format!("no rule applies: expected {wanted}, found {}", found.describe()))
}
