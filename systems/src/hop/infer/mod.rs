//! Inference with recursively constrained types. `rules` gathers the constraints, `graph` closes them,
//! and `scheme` and `minimise` simplify them. Here they are put together, and definitions are generalised.

mod graph;
mod minimise;
mod rules;
mod scheme;
mod show;
mod types;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use workbench_kernel::text::abridge;
use workbench_kernel::{Budget, Fault, Kind, Notebook, descend, limits};

use super::cause::{Cause, Wording};
use super::term::{Group, Label, Names, Node, Term, Var, position};
use graph::Graph;
use minimise::Places;
use scheme::Scheme;
use types::{Head, Id, Meter, Refusal};

/// About what a type or a constraint takes, to turn the memory budget into work.
const BYTES_PER_WORK: usize = 48;
const LISTING: &str = "Simplified types and constraints";

struct Inference<'a> {
    /// The constraints of the innermost definition. Each has its own, and leaves only a scheme.
    graph: Graph<'a>,
    schemes: FxHashMap<Var, Scheme>,
    places: Places,
    /// How many definitions are being inferred, one inside another.
    nesting: usize,
    names: &'a Names,
    notebook: &'a mut Notebook,
}

/// The program's simplified type.
pub fn program(term: &Term, wording: Wording, budget: Budget, notebook: &mut Notebook) -> Result<String, Fault> {
    let attempt = |places, notebook: &mut Notebook| {
        let meter = Meter::new(budget.memory / BYTES_PER_WORK);
        let (graph, schemes) = (Graph::new(&meter), FxHashMap::default());
        Inference { graph, schemes, places, nesting: 0, names: wording.names, notebook }.program(term)
    };
    let reject = |refusal| rejection(refusal, wording);
    attempt(Places::Merged, notebook).map_err(|refusal| match reject(refusal) {
        // Simplification merges like types from different places, so the message comes from a run that does not.
        Some(fault) => attempt(Places::Kept, &mut Notebook::default()).err().and_then(reject).unwrap_or(fault),
        None => Fault::timeout(Kind::Memory, format!("inference {}", budget.exceeded(Kind::Memory))),
    })
}

fn rejection(refusal: Refusal, wording: Wording) -> Option<Fault> {
    let origin = |top: &Head| wording.describe(top.cause.as_deref().unwrap_or(&Cause::Written(top.span)));
    let (span, message) = match refusal {
        Refusal::TooLarge => return None,
        Refusal::Trivial(top) => {
            let (span, why) = origin(&top);
            (span, format!("{why}, so the program's type is trivial"))
        }
        Refusal::Clash { found, wanted } => {
            let needs = format!("{} needs {}", wording.place(wanted.span), wanted.class()?);
            match found.class() {
                Some(class) => {
                    (wanted.span, format!("{needs}, and may get {class} from {}", wording.place(found.span)))
                }
                None => {
                    let (span, why) = origin(&found);
                    (span, format!("{why}, and {needs}, not err"))
                }
            }
        }
    };
    Some(Fault::rejected(span, message))
}

impl Inference<'_> {
    fn program(&mut self, term: &Term) -> Result<String, Refusal> {
        let ty = self.block(term)?;
        self.graph.close()?;
        let shown = self.simplify(ty).map(|scheme| scheme.show(self.names, limits::PRINTED_BYTES));
        if let Ok(shown) = &shown {
            self.notebook.add_line(LISTING, || format!("the program : {}", abridge(shown, 4_000)));
        }
        match self.graph.trivial(ty) {
            None => shown,
            Some(top) => {
                self.notebook.condition(false, || format!("{} is not trivial", self.graph.show(ty, self.names)));
                Err(Refusal::Trivial(top))
            }
        }
    }

    fn simplify(&mut self, ty: Id) -> Result<Scheme, Refusal> {
        Scheme::of(&mut self.graph, ty)?.minimise(self.places, self.graph.meter)
    }

    /// The type of a term, after the definitions that it starts with.
    fn block(&mut self, mut term: &Term) -> Result<Id, Refusal> {
        loop {
            term = match term.node() {
                Node::Let(var, value, body) => self.define("let", &[&(*var, value.clone())]).map(|()| body)?,
                Node::Letrec(group, body) => {
                    knots(group).iter().try_for_each(|knot| self.define("letrec", knot)).map(|()| body)?
                }
                _ => return self.term(term),
            }
        }
    }

    /// Infers definitions that may use each other, and generalises them.
    fn define(&mut self, rule: &str, knot: &[&(Var, Term)]) -> Result<(), Refusal> {
        let own = Graph::new(self.graph.meter);
        let outer = Box::new(std::mem::replace(&mut self.graph, own));
        self.notebook.begin();
        self.nesting += 1;
        let schemes = self.generalise(knot);
        self.nesting -= 1;
        self.graph = *outer;
        let names = self.names;
        let line = |index: usize, limit| match &schemes {
            Ok(schemes) => format!("{} : {}", names.of_var(knot[index].0), schemes[index].show(names, limit)),
            Err(_) => names.of_var(knot[index].0),
        };
        self.notebook.conclude(Some(rule), schemes.is_ok(), || {
            (0..knot.len().min(8)).map(|index| line(index, show::BRIEF_BYTES)).collect::<Vec<_>>().join("; ")
        });
        if self.nesting == 0 && schemes.is_ok() {
            (0..knot.len()).for_each(|index| self.notebook.add_line(LISTING, || line(index, 4_000)));
        }
        let schemes = schemes?;
        // What the definitions need of the parameters around them holds even if they are never used.
        if !schemes[0].basis.is_empty() {
            schemes[0].instantiate(&mut self.graph)?;
        }
        self.schemes.extend(knot.iter().map(|(var, _)| *var).zip(schemes));
        Ok(())
    }

    fn generalise(&mut self, knot: &[&(Var, Term)]) -> Result<Vec<Scheme>, Refusal> {
        let types: Vec<Id> = knot.iter().map(|(_, value)| self.term(value)).collect::<Result<_, _>>()?;
        for ((var, _), &ty) in knot.iter().zip(&types) {
            if let Some(uses) = self.graph.basis.remove(var) {
                self.relate(ty, uses[&Label::IOTA])?;
            }
        }
        types.into_iter().map(|ty| self.simplify(ty)).collect()
    }
}

/// The group's strongly connected components, each after those that it uses, so that one function
/// of a run can use another at two types.
fn knots(group: &Group) -> Vec<Vec<&(Var, Term)>> {
    if let [only] = &group[..] {
        return vec![vec![only]];
    }
    let mut uses = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = group.iter().map(|_| uses.add_node(())).collect();
    for ((_, value), &user) in group.iter().zip(&nodes) {
        visit_uses(value, group, &mut |used| {
            uses.add_edge(user, nodes[used], ());
        });
    }
    let mut knots = petgraph::algo::kosaraju_scc(&uses);
    knots.iter_mut().for_each(|knot| knot.sort_unstable());
    knots.iter().map(|knot| knot.iter().map(|node| &group[node.index()]).collect()).collect()
}

fn visit_uses(term: &Term, group: &Group, found: &mut impl FnMut(usize)) {
    match term.node() {
        Node::Var(var) => position(group, *var).into_iter().for_each(found),
        node if term.reaches(group[group.len() - 1].0) => {
            descend(|| node.for_each_part(|part| visit_uses(part, group, found)));
        }
        _ => {}
    }
}
