//! Types, casts and chains of casts by number, with the system's rulings on them remembered.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::value::TypeId;
use crate::Type;
use crate::cast::{Action, Cast, CastRules};

pub(super) type CastId = u32;
pub(super) type ChainId = u32;

/// What an entry takes, in bytes, near enough for the memory budget.
const ENTRY_BYTES: usize = 128;

/// What a cast does to a value with a given tag. Its casts are from the value's own type.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    Keep,
    Tag(TypeId),
    Via(CastId, CastId),
    Wrap(CastId, ChainId),
    Parts(CastId),
    Refine(CastId),
    Fail(CastId),
    /// The value does not have the cast's source type.
    Stuck,
}

pub(super) struct CastTable<'a> {
    pub rules: &'a dyn CastRules,
    /// Type `n` is at `n - 1`.
    types: IndexSet<Type, FxBuildHasher>,
    casts: IndexSet<Cast, FxBuildHasher>,
    /// Casts in the order in which they apply.
    chains: IndexSet<Rc<[CastId]>, FxBuildHasher>,
    plans: FxHashMap<(CastId, TypeId), Plan>,
    parts: FxHashMap<CastId, Rc<[CastId]>>,
    singletons: FxHashMap<CastId, ChainId>,
    joined: FxHashMap<(ChainId, ChainId), ChainId>,
    doomed: FxHashMap<(Option<ChainId>, CastId), Option<CastId>>,
    /// The size of the types and chains that the rules were asked about since it was last taken.
    pub effort: usize,
    chained: usize,
}

impl<'a> CastTable<'a> {
    pub fn new(rules: &'a dyn CastRules) -> Self {
        let (types, casts, chains, plans, parts, singletons, joined, doomed) = Default::default();
        Self { rules, types, casts, chains, plans, parts, singletons, joined, doomed, effort: 0, chained: 0 }
    }

    pub fn bytes(&self) -> usize {
        let entries = self.types.len() + self.casts.len() + self.plans.len() + self.joined.len() + self.doomed.len();
        entries * ENTRY_BYTES + self.chained * size_of::<CastId>()
    }

    pub fn composes(&self) -> bool {
        self.rules.composition().is_some()
    }

    pub fn type_id(&mut self, ty: &Type) -> TypeId {
        self.types.insert_full(ty.clone()).0 as TypeId + 1
    }

    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id as usize - 1]
    }

    pub fn cast_id(&mut self, cast: &Cast) -> CastId {
        self.casts.insert_full(cast.clone()).0 as CastId
    }

    pub fn cast(&self, id: CastId) -> &Cast {
        &self.casts[id as usize]
    }

    pub fn chain(&self, id: ChainId) -> Rc<[CastId]> {
        self.chains[id as usize].clone()
    }

    fn chain_id(&mut self, casts: Rc<[CastId]>) -> ChainId {
        let length = casts.len();
        let (index, is_new) = self.chains.insert_full(casts);
        self.chained += if is_new { length } else { 0 };
        index as ChainId
    }

    pub fn singleton(&mut self, cast: CastId) -> ChainId {
        if let Some(&chain) = self.singletons.get(&cast) {
            return chain;
        }
        let chain = self.chain_id([cast].into());
        *self.singletons.entry(cast).or_insert(chain)
    }

    /// The tag that the cast does no more than put on, or take off.
    pub fn plain_tag(&mut self, id: CastId) -> Option<TypeId> {
        let Cast { from, to, .. } = self.cast(id);
        let (from, to) = (from.unrolled(), to.unrolled());
        let (tagged, expected) = if from == Type::Dyn { (&to, Action::Keep) } else { (&from, Action::Tag) };
        (*tagged != Type::Dyn && self.action(tagged, &to) == expected).then(|| self.type_id(tagged))
    }

    /// A wrapper between equal types could do nothing, so the machine makes none.
    fn action(&self, source: &Type, target: &Type) -> Action {
        match self.rules.rule(source, target).1 {
            Action::Wrap | Action::Parts | Action::Refine if source == target => Action::Keep,
            action => action,
        }
    }

    pub fn plan(&mut self, id: CastId, tag: TypeId) -> Plan {
        if let Some(&plan) = self.plans.get(&(id, tag)) {
            return plan;
        }
        let plan = self.make_plan(id, tag);
        *self.plans.entry((id, tag)).or_insert(plan)
    }

    fn make_plan(&mut self, id: CastId, tag: TypeId) -> Plan {
        let written = self.cast(id);
        let source = match (&written.from, tag) {
            (Type::Dyn, 1..) => self.ty(tag).clone(),
            (Type::Dyn, _) | (_, 1..) => return Plan::Stuck,
            (source, 0) => source.unrolled(),
        };
        let cast = written.between(&source, &written.to.unrolled());
        self.effort += cast.from.size().min(cast.to.size()) as usize;
        match self.action(&cast.from, &cast.to) {
            Action::Keep => Plan::Keep,
            Action::Tag => Plan::Tag(self.type_id(&cast.from)),
            Action::Fail => Plan::Fail(self.cast_id(&cast)),
            Action::Via(middle) => Plan::Via(
                self.cast_id(&cast.between(&cast.from, &middle)),
                self.cast_id(&cast.between(&middle, &cast.to)),
            ),
            _ if !cast.from.same_constructor(&cast.to) || cast.from.parts().is_empty() => Plan::Stuck,
            Action::Parts => Plan::Parts(self.cast_id(&cast)),
            Action::Refine => Plan::Refine(self.cast_id(&cast)),
            Action::Wrap => {
                let id = self.cast_id(&cast);
                Plan::Wrap(id, self.singleton(id))
            }
        }
    }

    /// The [`Cast::parts`] of a cast that a plan has named.
    pub fn parts(&mut self, id: CastId) -> Rc<[CastId]> {
        if let Some(parts) = self.parts.get(&id) {
            return parts.clone();
        }
        let parts = self.cast(id).parts().unwrap_or_default().iter().map(|part| self.cast_id(part)).collect();
        self.parts.entry(id).or_insert(parts).clone()
    }

    fn spelt_out(&mut self, ids: impl Iterator<Item = CastId>) -> Vec<Cast> {
        let casts: Vec<Cast> = ids.map(|id| self.cast(id).clone()).collect();
        self.effort += casts.len() * casts.iter().map(|cast| cast.to.size() as usize).sum::<usize>();
        casts
    }

    /// One chain that does what `first` and then `second` do, as short as the rules can make it.
    pub fn join(&mut self, first: ChainId, second: ChainId) -> ChainId {
        if let Some(&joined) = self.joined.get(&(first, second)) {
            return joined;
        }
        let mut casts = self.spelt_out(self.chain(first).iter().chain(&*self.chain(second)).copied());
        if let Some(composition) = self.rules.composition() {
            composition.shorten(&mut casts);
        }
        let ids = casts.iter().map(|cast| self.cast_id(cast)).collect();
        let joined = self.chain_id(ids);
        *self.joined.entry((first, second)).or_insert(joined)
    }

    /// Under eager rules, the failure that is certain once `wrapper` is put around those in `inner`.
    pub fn doomed(&mut self, inner: Option<ChainId>, wrapper: CastId) -> Option<CastId> {
        let composition = self.rules.composition().filter(|composition| composition.is_eager())?;
        if let Some(&doomed) = self.doomed.get(&(inner, wrapper)) {
            return doomed;
        }
        let earlier = inner.map(|inner| self.chain(inner)).unwrap_or_default();
        let casts = self.spelt_out(earlier.iter().copied().chain([wrapper]));
        let doomed = composition.doomed(&casts).map(|cast| self.cast_id(&cast));
        *self.doomed.entry((inner, wrapper)).or_insert(doomed)
    }
}
