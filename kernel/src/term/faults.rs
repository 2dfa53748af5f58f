//! The run-time checks and faults that the machine and the stepper word alike.

use std::fmt;

use super::{Check, Expected};
use crate::{Budget, Fault, Kind, Shape};

impl Check {
    /// The check that an elimination makes in a dynamically typed language.
    pub fn class(expected: Expected) -> Self {
        Self { expected, kind: Kind::Class, label: None }
    }

    /// Passes or fails a value of shape `found`.
    pub(crate) fn judge(&self, found: Option<Shape>) -> Result<(), Fault> {
        match (self.expected, found) {
            (Expected::Shape(shape), Some(found)) if shape == found => Ok(()),
            (Expected::Part(index), Some(Shape::Tuple(width))) if index < width => Ok(()),
            (expected, Some(found)) => {
                Err(Fault::failed(self.kind, format!("expected {expected}, found {found}"))
                    .blaming(self.label.as_deref()))
            }
            (expected, None) => Err(Fault::stuck(format!("expected {expected}, found a value of no class"))),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shape(shape) => write!(out, "class {shape}"),
            Self::Part(index) => write!(out, "a tuple with a part {index}"),
        }
    }
}

pub(crate) fn index_within(index: i64, length: usize) -> Result<usize, Fault> {
    let within = usize::try_from(index).ok().filter(|&index| index < length);
    within.ok_or_else(|| Fault::failed(Kind::Bounds, format!("index {index} is outside a vector of length {length}")))
}

/// Refuses a length that is negative, or too large to allocate within the budget.
pub(crate) fn vector_length(length: i64, budget: &Budget) -> Result<usize, Fault> {
    const ELEMENT_BYTES: usize = 16;
    match u32::try_from(length) {
        Ok(length) if length as usize <= budget.memory / ELEMENT_BYTES => Ok(length as usize),
        _ if length < 0 => Err(Fault::failed(Kind::Bounds, format!("a vector cannot have length {length}"))),
        _ => Err(budget.exceeded(Kind::Memory)),
    }
}

pub(crate) fn uninitialised(variable: &str) -> Fault {
    Fault::failed(Kind::Unbound, format!("`{variable}` is used before it is initialised"))
}

pub(crate) fn unbound_symbol(symbol: &str) -> Fault {
    Fault::failed(Kind::Unbound, format!("the symbol `{symbol}` has no binding here"))
}
