//! Casts on values, by the plans in the cast table.

use super::cast_table::{CastId, ChainId, Plan};
use super::value::{Sort, Value};
use super::{Machine, stuck};
use crate::cast::{Blame, failure, projection};
use crate::{Fault, Shape, descend};

impl Machine<'_, '_> {
    /// A cast out of `Dyn` counts as a check.
    pub(super) fn cast(&mut self, value: Value, id: CastId) -> Result<Value, Fault> {
        let (plan, bare) = (self.casts.plan(id, value.tag()), value.with_tag(0));
        self.checks += u64::from(value.tag() != 0 && !matches!(plan, Plan::Tag(_)));
        match plan {
            Plan::Keep => Ok(bare),
            Plan::Tag(tag) => Ok(bare.with_tag(tag)),
            Plan::Fail(cast) => Err(failure(self.casts.rules, self.casts.cast(cast))),
            Plan::Via(first, second) => descend(|| {
                self.pay_for_casts(1)?;
                let middle = self.cast(bare, first)?;
                self.cast(middle, second)
            }),
            Plan::Wrap(cast, chain) if self.shape(bare) == Shape::of(&self.casts.cast(cast).from) => {
                self.wrap(bare, cast, chain)
            }
            Plan::Parts(cast) if bare.is(Sort::Tuple) => descend(|| self.cast_parts(bare, cast)),
            Plan::Refine(cast) if matches!(bare.sort(), Sort::MonotonicBox | Sort::MonotonicVector) => {
                descend(|| self.refine(bare, cast)).map(|()| bare)
            }
            _ => Err(self.misfit(value, id)),
        }
    }

    fn misfit(&self, value: Value, id: CastId) -> Fault {
        stuck(&format!("a value of type {}", self.casts.cast(id).from.brief()), value)
    }

    /// One cast can copy a tuple that sharing has made huge, and nothing is collected meanwhile.
    pub(super) fn pay_for_casts(&mut self, units: usize) -> Result<(), Fault> {
        let effort = std::mem::take(&mut self.casts.effort);
        self.exert(units + effort)?;
        self.require((self.heap.bytes() - self.heap.live_bytes()).saturating_sub(self.budget.memory / 2 + (1 << 20)))
    }

    pub(super) fn cast_by_chain(&mut self, value: Value, chain: ChainId) -> Result<Value, Fault> {
        let casts = self.casts.chain(chain);
        self.pay_for_casts(casts.len())?;
        casts.iter().try_fold(value, |value, &cast| self.cast(value, cast))
    }

    fn cast_parts(&mut self, tuple: Value, cast: CastId) -> Result<Value, Fault> {
        let casts = self.casts.parts(cast);
        if casts.len() != self.heap.length(tuple) {
            return Err(self.misfit(tuple, cast));
        }
        self.pay_for_casts(casts.len())?;
        let result = self.heap.allocate(Sort::Tuple, 0, std::iter::repeat_n(Value::EMPTY, casts.len()));
        for (index, &cast) in casts.iter().enumerate() {
            let part = self.cast(self.heap.field(tuple, index), cast)?;
            self.heap.set_field(result, index, part);
        }
        Ok(result)
    }

    /// Where casts compose, a value has one proxy at most, with all its wrappers in a chain.
    fn wrap(&mut self, value: Value, cast: CastId, mut chain: ChainId) -> Result<Value, Fault> {
        let earlier = (value.is(Sort::Proxy) && self.casts.composes()).then(|| self.heap.info(value) as ChainId);
        if let Some(doomed) = self.casts.doomed(earlier, cast) {
            return Err(failure(self.casts.rules, self.casts.cast(doomed)));
        }
        let mut inner = value;
        if let Some(earlier) = earlier {
            (chain, inner) = (self.casts.join(earlier, chain), self.heap.field(value, 0));
        }
        self.pay_for_casts(1)?;
        Ok(if self.casts.chain(chain).is_empty() {
            inner
        } else {
            self.heap.object(Sort::Proxy, chain.into(), &[inner])
        })
    }

    pub(super) fn project_tagged(&mut self, tuple: Value, index: u32, blame: &Blame) -> Result<Value, Fault> {
        if tuple.tag() == 0 {
            return Err(stuck("a value in Dyn", tuple));
        }
        self.checks += 1;
        let cast = projection(self.casts.ty(tuple.tag()), index, blame)?;
        let (part, cast) = (self.project(tuple.with_tag(0), index)?, self.casts.cast_id(&cast));
        self.cast(part, cast)
    }
}
