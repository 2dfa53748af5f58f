//! Type schemes: constraints cut down to what a term's users can observe.
//!
//! Each state of a scheme is a place where the term gives values, and has only lower bounds, or takes
//! them, and has only upper bounds. It has one bound of each sort at most. All that is left of the
//! variables is which inputs flow to which outputs.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use workbench_kernel::Span;

use super::graph::{Graph, TOP, Vertex};
use super::types::{Head, Id, Refusal, Shape};
use crate::hop::term::{Label, Var};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub is_output: bool,
    /// In the order of their sorts.
    pub bounds: Vec<Head>,
    /// The outputs above an input, or the inputs below an output.
    pub flows: Vec<Id>,
    pub asks: Option<(Label, Span)>,
}

/// A type and its basis, with every variable quantified. The type is state 0.
pub struct Scheme {
    pub states: Vec<State>,
    pub basis: Vec<(Var, Label, Id)>,
}

/// The subset construction: a state is the union, or the intersection, of some of the graph's types.
struct Subsets<'g, 'm> {
    graph: &'g mut Graph<'m>,
    /// For each state: whether it is an output, and those types.
    found: IndexSet<(bool, Vec<Id>), FxBuildHasher>,
}

impl Scheme {
    /// The scheme of `ty` under the graph's constraints and basis.
    pub fn of(graph: &mut Graph, ty: Id) -> Result<Self, Refusal> {
        loop {
            graph.close()?;
            let size = graph.vertices.len();
            let scheme = Subsets { graph, found: IndexSet::default() }.scheme(ty)?;
            // Combining arrows may give a family a new member, which the earlier states then lack.
            if graph.vertices.len() == size {
                return Ok(scheme);
            }
        }
    }

    /// Adds a fresh copy to the graph, and gives its type.
    pub fn instantiate(&self, graph: &mut Graph) -> Result<Id, Refusal> {
        let first = graph.vertices.len();
        for state in &self.states {
            graph.variable(state.asks);
        }
        let mut is_family = vec![false; self.states.len()];
        for (id, state) in self.states.iter().enumerate() {
            graph.meter.spend(1 + state.flows.len())?;
            for bound in &state.bounds {
                graph.meter.spend(1 + bound.parts.len())?;
                let mut copy = Head { parts: bound.parts.iter().map(|part| first + part).collect(), ..bound.clone() };
                if let Shape::Arrow(labels) = &bound.shape {
                    let rest = &self.states[bound.rest()];
                    is_family[bound.rest()] = !rest.flows.is_empty();
                    // With no flows it is not a family that arrows share, so each gets its own.
                    copy.parts[labels.len()] = match rest.bounds.first() {
                        _ if !rest.flows.is_empty() => copy.rest(),
                        Some(top) => graph.add(top.clone()),
                        None if rest.is_output => graph.variable(None),
                        None => TOP,
                    };
                }
                let copy = graph.add(copy);
                if state.is_output { graph.require(copy, first + id) } else { graph.require(first + id, copy) }
            }
        }
        for (id, state) in self.states.iter().enumerate() {
            let relate = if is_family[id] { Graph::link } else { Graph::require };
            if !state.is_output {
                state.flows.iter().for_each(|output| relate(graph, first + id, first + output));
            } else if let (true, Some(top)) = (is_family[id], state.bounds.first()) {
                let top = graph.add(top.clone());
                graph.link(top, first + id);
            }
        }
        for &(var, label, input) in &self.basis {
            let assumed = graph.assume(var, label, None);
            graph.require(assumed, first + input);
        }
        graph.close().map(|()| first)
    }
}

impl Subsets<'_, '_> {
    fn scheme(mut self, ty: Id) -> Result<Scheme, Refusal> {
        self.state(true, vec![ty]);
        let assumed =
            self.graph.basis.iter().flat_map(|(&var, labels)| labels.iter().map(move |(&l, &id)| (var, l, id)));
        let assumed: Vec<(Var, Label, Id)> = assumed.collect();
        let basis = assumed.into_iter().map(|(var, label, id)| (var, label, self.state(false, vec![id]))).collect();

        let (mut states, mut inputs) = (Vec::new(), Vec::new());
        let mut outputs: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        while let Some((is_output, types)) = self.found.get_index(states.len()).cloned() {
            let (state, variables) = self.gather(is_output, &types)?;
            if is_output {
                variables.into_iter().for_each(|variable| outputs.entry(variable).or_default().push(states.len()));
            } else {
                inputs.push((states.len(), variables));
            }
            states.push(state);
        }
        for (input, variables) in inputs {
            let mut above: Vec<Id> = Vec::new();
            for found in variables.iter().filter_map(|variable| outputs.get(variable)) {
                self.graph.meter.spend(found.len())?;
                above.extend(found);
            }
            above.sort_unstable();
            above.dedup();
            above.retain(|&output| !share_a_base(&states[input], &states[output]));
            above.iter().for_each(|&output| states[output].flows.push(input));
            states[input].flows = above;
        }
        Ok(Scheme { states, basis })
    }

    fn state(&mut self, is_output: bool, mut types: Vec<Id>) -> Id {
        types.retain(|&ty| ty != TOP);
        types.sort_unstable();
        types.dedup();
        self.found.insert_full((is_output, types)).0
    }

    /// The state for `types`, without its flows; and the variables that it stands for.
    fn gather(&mut self, is_output: bool, types: &[Id]) -> Result<(State, Vec<Id>), Refusal> {
        let mut reached: IndexSet<Id, FxBuildHasher> = types.iter().copied().collect();
        let mut sorts: BTreeMap<(u8, usize), Vec<Rc<Head>>> = BTreeMap::new();
        let (mut variables, mut asks, mut next) = (Vec::new(), None, 0);
        self.graph.meter.spend(4)?;
        while let Some(&id) = reached.get_index(next) {
            next += 1;
            match &self.graph.vertices[id] {
                Vertex::Head(head) => sorts.entry(head.sort()).or_default().push(head.clone()),
                Vertex::Variable(variable) => {
                    let bounds = if is_output { &variable.lower } else { &variable.upper };
                    self.graph.meter.spend(1 + bounds.len())?;
                    reached.extend(bounds);
                    variables.push(id);
                    asks = asks.or(variable.asks.filter(|_| !is_output));
                }
            }
        }
        let bounds = sorts.values().map(|heads| self.combine(is_output, heads)).collect::<Result<_, _>>()?;
        Ok((State { is_output, bounds, flows: Vec::new(), asks }, variables))
    }

    /// One bound that says the same as several of a sort: `(P → T) ∪ (Q → U)` is `P ∩ Q → T ∪ U`, and dually.
    fn combine(&mut self, is_output: bool, heads: &[Rc<Head>]) -> Result<Head, Refusal> {
        let first = &heads[0];
        self.graph.meter.spend(heads.iter().map(|head| head.parts.len()).sum())?;
        let each = |part: &dyn Fn(&Head) -> Id| heads.iter().map(|head| part(head)).collect();
        let Shape::Arrow(_) = first.shape else {
            let parts = (0..first.parts.len()).map(|index| self.state(is_output, each(&|head| head.parts[index])));
            return Ok(Head { parts: parts.collect(), ..Head::clone(first) });
        };
        let labels: BTreeSet<Label> = heads.iter().flat_map(|head| self.graph.labels(head)).collect();
        self.graph.meter.spend(labels.len() * heads.len())?;
        let mut fields = Vec::new();
        for label in labels {
            let types = heads.iter().map(|head| self.graph.field(head, label)).collect::<Result<_, _>>()?;
            fields.push((label, self.state(!is_output, types)));
        }
        let (rest, result) = (self.state(!is_output, each(&Head::rest)), self.state(is_output, each(&Head::result)));
        Ok(Head::arrow(first.span, fields, rest, result))
    }
}

/// `input ≤ Int ≤ output` already says that the one flows to the other.
fn share_a_base(input: &State, output: &State) -> bool {
    let mut bases = input.bounds.iter().take_while(|bound| matches!(bound.shape, Shape::Base(_)));
    bases.any(|base| output.bounds.binary_search_by_key(&base.sort(), Head::sort).is_ok())
}
