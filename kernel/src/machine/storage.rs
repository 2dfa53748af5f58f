//! Boxes and vectors: plain, behind proxies, and monotonic.

use super::cast_table::{CastId, ChainId};
use super::value::{Sort, TypeId, Value};
use super::{Machine, stuck};
use crate::Fault;
use crate::cast::{Blame, Cast, failure};
use crate::syntax::Store;
use crate::term::{index_within, vector_length};

/// In the header of monotonic storage, above the type held: its values are being cast now.
const SETTLING: u64 = 1 << 32;

fn sort_of(store: Store) -> Sort {
    match store {
        Store::Box => Sort::Box,
        Store::Vector => Sort::Vector,
        Store::MonotonicBox => Sort::MonotonicBox,
        Store::MonotonicVector => Sort::MonotonicVector,
    }
}

impl Machine<'_, '_> {
    pub(super) fn allocate(&mut self, store: Store, held: TypeId, operands: &[Value]) -> Result<Value, Fault> {
        let length = match *operands {
            [length, _] => vector_length(length.as_int().ok_or_else(|| stuck("an integer", length))?, &self.budget)?,
            _ => 1,
        };
        self.exert(length)?;
        Ok(self.heap.allocate(sort_of(store), held.into(), std::iter::repeat_n(operands[operands.len() - 1], length)))
    }

    /// The storage behind any proxies, and their casts from the outside in.
    fn behind_proxies(&mut self, sort: Sort, mut storage: Value) -> Result<(Value, Vec<CastId>), Fault> {
        let mut wrappers = Vec::new();
        while storage.is(Sort::Proxy) {
            wrappers.extend(self.casts.chain(self.heap.info(storage) as ChainId).iter().rev());
            storage = self.heap.field(storage, 0);
        }
        if !storage.is(sort) {
            return Err(stuck(Value::new(sort, 0).describe(), storage));
        }
        self.pay_for_casts(wrappers.len()).map(|()| (storage, wrappers))
    }

    fn position(&self, storage: Value, index: Value) -> Result<usize, Fault> {
        index_within(index.as_int().ok_or_else(|| stuck("an integer", index))?, self.heap.length(storage))
    }

    pub(super) fn length(&mut self, store: Store, vector: Value) -> Result<Value, Fault> {
        let (vector, _) = self.behind_proxies(sort_of(store), vector)?;
        Ok(Value::int(self.heap.length(vector) as i64))
    }

    pub(super) fn read(&mut self, sort: Sort, storage: Value, index: Value) -> Result<Value, Fault> {
        let (storage, wrappers) = self.behind_proxies(sort, storage)?;
        let value = self.heap.field(storage, self.position(storage, index)?);
        wrappers.into_iter().try_rfold(value, |value, wrapper| {
            let reading = self.casts.parts(wrapper)[1];
            self.cast(value, reading)
        })
    }

    pub(super) fn write(&mut self, sort: Sort, storage: Value, index: Value, value: Value) -> Result<(), Fault> {
        let (storage, wrappers) = self.behind_proxies(sort, storage)?;
        let value = wrappers.into_iter().try_fold(value, |value, wrapper| {
            let writing = self.casts.parts(wrapper)[0];
            self.cast(value, writing)
        })?;
        self.heap.set_field(storage, self.position(storage, index)?, value);
        Ok(())
    }

    /// Reads or writes, casting between the static type `content` and the type that the storage holds.
    pub(super) fn access_monotonic(
        &mut self,
        store: Store,
        content: TypeId,
        operands: &[Value],
    ) -> Result<Value, Fault> {
        let (storage, _) = self.behind_proxies(sort_of(store), operands[0])?;
        let index = if store.is_vector() { self.position(storage, operands[1])? } else { 0 };
        let (held, blame) = (self.heap.info(storage) as TypeId, Blame::at(self.code.spans[self.pc - 1]));
        let Some(&written) = operands.get(1 + usize::from(store.is_vector())) else {
            return self.convert(self.heap.field(storage, index), held, content, &blame);
        };
        self.heap.set_info(storage, u64::from(held) | SETTLING);
        let written = self.convert(written, content, held, &blame)?;
        self.heap.set_field(storage, index, written);
        self.settle(storage, held, &blame).map(|()| Value::UNIT)
    }

    fn convert(&mut self, value: Value, from: TypeId, to: TypeId, blame: &Blame) -> Result<Value, Fault> {
        if from == to {
            return Ok(value);
        }
        let cast = Cast { from: self.casts.ty(from).clone(), to: self.casts.ty(to).clone(), blame: blame.clone() };
        let cast = self.casts.cast_id(&cast);
        self.cast(value, cast)
    }

    /// Makes the storage at least as precise as the target of the cast.
    pub(super) fn refine(&mut self, storage: Value, cast: CastId) -> Result<(), Fault> {
        let (rules, cast, info) = (self.casts.rules, self.casts.cast(cast).clone(), self.heap.info(storage));
        let held = self.casts.ty(info as TypeId);
        let refined = rules.refine(held, &cast.to.parts()[0]);
        let refined =
            refined.ok_or_else(|| failure(rules, &cast.between(&cast.to.with_parts(vec![held.clone()]), &cast.to)))?;
        self.pay_for_casts(refined.size() as usize)?;
        let refined = self.casts.type_id(&refined.within_limit()?);
        self.heap.set_info(storage, u64::from(refined) | SETTLING);
        // On a cycle in the heap, the settling that is under way will catch up.
        if info & SETTLING == 0 { self.settle(storage, info as TypeId, &cast.blame) } else { Ok(()) }
    }

    /// Casts the values from `held` until they have the type that the storage now holds.
    fn settle(&mut self, storage: Value, mut held: TypeId, blame: &Blame) -> Result<(), Fault> {
        while held != self.heap.info(storage) as TypeId {
            let target = self.heap.info(storage) as TypeId;
            self.pay_for_casts(self.heap.length(storage))?;
            for index in 0..self.heap.length(storage) {
                let value = self.convert(self.heap.field(storage, index), held, target, blame)?;
                self.heap.set_field(storage, index, value);
            }
            held = target;
        }
        self.heap.set_info(storage, held.into());
        Ok(())
    }
}
