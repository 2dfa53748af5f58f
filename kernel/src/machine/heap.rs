//! The heap, and Cheney's copying collector. Nothing in it recurses, and cycles are collected.

use std::sync::Arc;

use super::value::{Sort, Value};
use crate::Literal;

/// The least that is allocated between two collections, in bytes, unless the budget is small.
const NURSERY: usize = 1 << 20;
/// The head of the header of an object that has been copied; its bits are the new address.
const MOVED: u64 = u64::MAX;
/// What a string costs beside its text.
const STRING_OVERHEAD: usize = 48;

/// An object is a header, whose head is its length and whose bits depend on its sort, then its fields.
pub(super) struct Heap {
    cells: Vec<Value>,
    strings: Vec<Arc<str>>,
    string_bytes: usize,
    live_bytes: usize,
    due_at: usize,
    budget: usize,
}

impl Heap {
    /// An empty heap, whose live data may take `budget` bytes.
    pub fn new(budget: usize) -> Self {
        let due_at = (budget / 64).min(NURSERY);
        Self { cells: Vec::new(), strings: Vec::new(), string_bytes: 0, live_bytes: 0, due_at, budget }
    }

    pub fn allocate(&mut self, sort: Sort, info: u64, fields: impl ExactSizeIterator<Item = Value>) -> Value {
        let address = self.cells.len();
        self.cells.push(Value { head: fields.len() as u64, bits: info });
        self.cells.extend(fields);
        Value::new(sort, address as u64)
    }

    pub fn object(&mut self, sort: Sort, info: u64, fields: &[Value]) -> Value {
        self.allocate(sort, info, fields.iter().copied())
    }

    #[inline]
    pub fn info(&self, object: Value) -> u64 {
        self.cells[object.bits as usize].bits
    }

    pub fn set_info(&mut self, object: Value, info: u64) {
        self.cells[object.bits as usize].bits = info;
    }

    #[inline]
    pub fn length(&self, object: Value) -> usize {
        self.cells[object.bits as usize].head as usize
    }

    #[inline]
    pub fn field(&self, object: Value, index: usize) -> Value {
        self.cells[object.bits as usize + 1 + index]
    }

    #[inline]
    pub fn set_field(&mut self, object: Value, index: usize, value: Value) {
        self.cells[object.bits as usize + 1 + index] = value;
    }

    pub fn value_of(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Int(number) => Value::int(*number),
            Literal::Bool(truth) => Value::bool(*truth),
            Literal::Unit => Value::UNIT,
            Literal::Char(character) => Value::new(Sort::Char, u64::from(*character)),
            Literal::Float(number) => Value::float(*number),
            Literal::String(text) => {
                self.string_bytes += text.len() + STRING_OVERHEAD;
                self.strings.push(text.clone());
                Value::new(Sort::String, self.strings.len() as u64 - 1)
            }
        }
    }

    /// The constant that an untagged value is.
    pub fn literal_of(&self, value: Value) -> Option<Literal> {
        Some(match value.sort() {
            _ if value.tag() != 0 => return None,
            Sort::Int => Literal::Int(value.bits as i64),
            Sort::Bool => Literal::Bool(value.bits != 0),
            Sort::Unit => Literal::Unit,
            Sort::Char => Literal::Char(char::from_u32(value.bits as u32)?),
            Sort::Float => Literal::Float(f64::from_bits(value.bits)),
            Sort::String => Literal::String(self.strings[value.bits as usize].clone()),
            _ => return None,
        })
    }

    /// The bytes allocated, garbage included.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.string_bytes
    }

    /// The bytes that the last collection kept.
    pub fn live_bytes(&self) -> usize {
        self.live_bytes
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.bytes() >= self.due_at
    }

    /// Keeps what `roots` reach. The next collection is due after allocation in proportion to this
    /// one's work, but before the heap is far past its budget.
    pub fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Value>, overhead: usize) {
        let mut old = std::mem::replace(self, Self::new(self.budget));
        let nursery = self.due_at;
        self.cells.reserve(old.cells.len().min((old.live_bytes + 2 * nursery) / size_of::<Value>()));
        let mut moved_strings = vec![None; old.strings.len()];
        let mut root_bytes = 0;
        for root in roots {
            *root = self.evacuate(*root, &mut old, &mut moved_strings);
            root_bytes += size_of::<Value>();
        }
        let mut header = 0;
        while header < self.cells.len() {
            let next = header + 1 + self.cells[header].head as usize;
            for field in header + 1..next {
                self.cells[field] = self.evacuate(self.cells[field], &mut old, &mut moved_strings);
            }
            header = next;
        }
        self.live_bytes = self.bytes();
        self.due_at = self.live_bytes + (self.live_bytes + overhead + root_bytes).min(self.budget / 4).max(nursery);
    }

    fn evacuate(&mut self, value: Value, old: &mut Heap, moved_strings: &mut [Option<u64>]) -> Value {
        let address = value.bits as usize;
        let bits = match value.sort() {
            sort if sort < Sort::String => return value,
            Sort::String => *moved_strings[address]
                .get_or_insert_with(|| self.value_of(&Literal::String(old.strings[address].clone())).bits),
            _ if old.cells[address].head == MOVED => old.cells[address].bits,
            _ => {
                let moved = self.cells.len() as u64;
                self.cells.extend_from_slice(&old.cells[address..=address + old.length(value)]);
                old.cells[address] = Value { head: MOVED, bits: moved };
                moved
            }
        };
        Value { bits, ..value }
    }
}
