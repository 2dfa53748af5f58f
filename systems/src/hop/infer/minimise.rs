//! Merging the states of a scheme that nothing can tell apart, as in a finite automaton.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use workbench_kernel::Span;

use super::scheme::{Scheme, State};
use super::types::{Head, Id, Meter, Refusal, Shape};

/// Whether states that differ only in their places in the source stay apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Places {
    Merged,
    /// The schemes are larger, and a message names the right place.
    Kept,
}

impl Scheme {
    pub fn minimise(self, places: Places, meter: &Meter) -> Result<Scheme, Refusal> {
        let classes = self.classes(places, meter)?;
        // Numbered in the order of their first states, so that the type stays state 0.
        let mut order: IndexSet<Id, FxBuildHasher> = IndexSet::default();
        let renumbered: Vec<Id> = classes.iter().map(|&class| order.insert_full(class).0).collect();
        let mut states = Vec::new();
        for (id, state) in self.states.iter().enumerate() {
            if renumbered[id] == states.len() {
                let mut state = self.renamed(state, &renumbered);
                state.flows.iter_mut().for_each(|other| *other = renumbered[*other]);
                state.flows.sort_unstable();
                state.flows.dedup();
                states.push(state);
            }
        }
        let basis = self.basis.iter().map(|&(var, label, input)| (var, label, renumbered[input])).collect();
        Ok(Scheme { states, basis })
    }

    /// A number for each state, equal for those with the same flows and with bounds whose parts are equal too.
    fn classes(&self, places: Places, meter: &Meter) -> Result<Vec<Id>, Refusal> {
        let (finite, recursive) = self.parts_first();
        let mut classes = vec![Id::MAX; self.states.len()];
        let mut known: IndexSet<(Id, State), FxBuildHasher> = IndexSet::default();
        let signature = |id: Id, classes: &[Id]| {
            let mut state = self.renamed(&self.states[id], classes);
            meter.spend(1 + state.flows.len() + state.bounds.iter().map(|bound| bound.parts.len()).sum::<usize>())?;
            if places == Places::Merged {
                state.asks = None;
                state.bounds.iter_mut().for_each(|bound| (bound.span, bound.cause) = (Span::default(), None));
            }
            Ok((classes[id], state))
        };
        for id in finite {
            classes[id] = known.insert_full(signature(id, &classes)?).0;
        }
        // The others start as one class, which is split until it is stable.
        let (first, mut count) = (known.len(), 0);
        loop {
            known.clear();
            let split = recursive.iter().map(|&id| Ok(first + known.insert_full(signature(id, &classes)?).0));
            let split: Vec<Id> = split.collect::<Result<_, Refusal>>()?;
            recursive.iter().zip(split).for_each(|(&id, class)| classes[id] = class);
            if std::mem::replace(&mut count, known.len()) == known.len() {
                return Ok(classes);
            }
        }
    }

    /// The states that lead to no cycle, each after its parts; and the others.
    fn parts_first(&self) -> (Vec<Id>, Vec<Id>) {
        let (mut users, mut waiting) = (vec![Vec::new(); self.states.len()], vec![0; self.states.len()]);
        for (id, state) in self.states.iter().enumerate() {
            for &part in state.bounds.iter().flat_map(|bound| &bound.parts) {
                users[part].push(id);
                waiting[id] += 1;
            }
        }
        let mut finite: Vec<Id> = (0..self.states.len()).filter(|&id| waiting[id] == 0).collect();
        let mut next = 0;
        while let Some(&done) = finite.get(next) {
            next += 1;
            for &user in &users[done] {
                waiting[user] -= 1;
                finite.extend((waiting[user] == 0).then_some(user));
            }
        }
        (finite, (0..self.states.len()).filter(|&id| waiting[id] > 0).collect())
    }

    /// The state with its parts renamed. A closed arrow stops listing the names that are like all the others.
    fn renamed(&self, state: &State, names: &[Id]) -> State {
        let rename = |bound: &Head| match bound.shape {
            Shape::Arrow(_) if self.states[bound.rest()].flows.is_empty() => {
                let rest = names[bound.rest()];
                let fields = bound.fields().map(|(label, part)| (label, names[part]));
                Head::arrow(bound.span, fields.filter(|&(_, part)| part != rest), rest, names[bound.result()])
            }
            _ => Head { parts: bound.parts.iter().map(|&part| names[part]).collect(), ..bound.clone() },
        };
        State { bounds: state.bounds.iter().map(rename).collect(), flows: state.flows.clone(), ..*state }
    }
}
