//! What one run may spend.

use crate::{Fault, Kind};

/// The budgets of one cell. Running out of any gives the verdict `timeout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Steps: calls, turns of a loop, and bulk work in proportion.
    pub fuel: u64,
    /// Bytes of live data and stack.
    pub memory: usize,
    /// Bytes printed.
    pub output: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { fuel: 1_000_000, memory: 256 << 20, output: 1 << 20 }
    }
}

impl Budget {
    /// The same budget with this much fuel.
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { fuel, ..self }
    }

    /// The fault of running out of the budget of this kind.
    pub fn exceeded(&self, kind: Kind) -> Fault {
        let message = match kind {
            Kind::Memory => format!("needs more than {} of memory", bytes(self.memory)),
            Kind::Output => format!("prints more than {}", bytes(self.output)),
            _ => format!("no result after {} steps", self.fuel),
        };
        Fault::timeout(kind, message)
    }
}

fn bytes(amount: usize) -> String {
    match amount {
        _ if amount > 0 && amount.is_multiple_of(1 << 20) => format!("{} MiB", amount >> 20),
        _ => crate::text::count(amount, "byte"),
    }
}
