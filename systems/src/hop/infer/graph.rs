//! A set of subtyping constraints, kept closed under transitivity and the rules for arrows and tuples.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use workbench_kernel::Span;

use super::types::{Head, Id, Meter, Refusal, Shape};
use crate::hop::cause::Cause;
use crate::hop::term::{Label, Var};

/// `⊤` as an upper bound, where it needs no cause.
pub const TOP: Id = 0;

pub enum Vertex {
    Variable(Variable),
    Head(Rc<Head>),
}

#[derive(Default)]
pub struct Variable {
    /// Every head below it, however many variables lie between.
    pub lower: Vec<Id>,
    /// The heads and variables directly above it.
    pub upper: Vec<Id>,
    /// If it is the type of an `x_l`: the name, and where it is looked up.
    pub asks: Option<(Label, Span)>,
    /// A bit for each sort without parts that is among the lower bounds. One of each is enough.
    plain_sorts: u8,
}

/// A family has a variable for every name. Each is made when it is first needed, in all the families
/// that are linked; the family's own variable stands for those not made yet.
#[derive(Default)]
struct Family {
    members: BTreeMap<Label, Id>,
    /// The families and `⊤`s directly below it, and the families directly above it.
    below: Vec<Id>,
    above: Vec<Id>,
}

pub struct Graph<'m> {
    pub vertices: Vec<Vertex>,
    /// The basis: the type that the constraints assume for each free `x_l`.
    pub basis: BTreeMap<Var, BTreeMap<Label, Id>>,
    pub meter: &'m Meter,
    families: FxHashMap<Id, Family>,
    unsolved: VecDeque<(Id, Id)>,
    solved: FxHashSet<(Id, Id)>,
}

impl<'m> Graph<'m> {
    pub fn new(meter: &'m Meter) -> Self {
        let (vertices, basis, families, unsolved, solved) = Default::default();
        let mut graph = Self { vertices, basis, meter, families, unsolved, solved };
        graph.add(Head::new(Span::default(), Shape::Top, Vec::new()));
        graph
    }

    pub fn add(&mut self, head: Head) -> Id {
        self.vertices.push(Vertex::Head(Rc::new(head)));
        self.vertices.len() - 1
    }

    pub fn variable(&mut self, asks: Option<(Label, Span)>) -> Id {
        self.vertices.push(Vertex::Variable(Variable { asks, ..Variable::default() }));
        self.vertices.len() - 1
    }

    pub fn head(&self, id: Id) -> Option<&Rc<Head>> {
        if let Vertex::Head(head) = &self.vertices[id] { Some(head) } else { None }
    }

    /// The basis's type for `x_l`, which is looked up at `asked`, if that is known.
    pub fn assume(&mut self, var: Var, label: Label, asked: Option<Span>) -> Id {
        if let Some(&known) = self.basis.get(&var).and_then(|labels| labels.get(&label)) {
            return known;
        }
        let new = self.variable(asked.map(|span| (label, span)));
        self.basis.entry(var).or_default().insert(label, new);
        new
    }

    /// Adds `lower ≤ upper`, for [`close`](Self::close) to follow up.
    pub fn require(&mut self, lower: Id, upper: Id) {
        self.unsolved.push_back((lower, upper));
    }

    /// Adds `lower ≤ upper` for every name that two arrows do not list.
    pub fn link(&mut self, lower: Id, upper: Id) {
        if self.head(upper).is_none() && lower != upper {
            self.families.entry(upper).or_default().below.push(lower);
            if self.head(lower).is_none() {
                self.families.entry(lower).or_default().above.push(upper);
            }
            self.require(lower, upper);
        }
    }

    /// Adds all that follows from the constraints.
    pub fn close(&mut self) -> Result<(), Refusal> {
        while let Some((lower, upper)) = self.unsolved.pop_front() {
            self.meter.spend(1)?;
            let is_plain = self.head(lower).is_some_and(|head| head.parts.is_empty());
            if upper == TOP || lower == upper || !(is_plain || self.solved.insert((lower, upper))) {
                continue;
            }
            match (self.head(lower).cloned(), self.head(upper).cloned()) {
                (Some(found), Some(wanted)) => self.compare(lower, found, wanted)?,
                (Some(found), None) => self.bound_below(upper, lower, &found)?,
                (None, _) => {
                    let Vertex::Variable(variable) = &mut self.vertices[lower] else { continue };
                    variable.upper.push(upper);
                    self.meter.spend(variable.lower.len())?;
                    self.unsolved.extend(variable.lower.iter().map(|&below| (below, upper)));
                }
            }
        }
        Ok(())
    }

    fn bound_below(&mut self, id: Id, mut lower: Id, head: &Head) -> Result<(), Refusal> {
        if let Vertex::Variable(Variable { asks: Some((label, asked)), .. }) = self.vertices[id]
            && head.shape == Shape::Top
            && head.cause.is_none()
        {
            lower = self.add(Head::err(asked, Cause::Missing { label, asked, closed: head.span }));
        }
        let Vertex::Variable(variable) = &mut self.vertices[id] else { return Ok(()) };
        let bit = if head.parts.is_empty() { 1 << head.sort().0 } else { 0 };
        if variable.plain_sorts & bit == 0 {
            variable.plain_sorts |= bit;
            variable.lower.push(lower);
            self.meter.spend(variable.upper.len())?;
            self.unsolved.extend(variable.upper.iter().map(|&above| (lower, above)));
        }
        Ok(())
    }

    /// The subtyping rules, on `found ≤ wanted`. `lower` is where `found` is.
    fn compare(&mut self, lower: Id, found: Rc<Head>, wanted: Rc<Head>) -> Result<(), Refusal> {
        match (&found.shape, &wanted.shape) {
            (Shape::Base(one), Shape::Base(other)) if one == other => {}
            // top-arrow: ⊤ ≤ P → ⊤
            (Shape::Top, Shape::Arrow(_)) => self.require(lower, wanted.result()),
            // arrow: the parameter types name by name, the other way round
            (Shape::Arrow(_), Shape::Arrow(_)) => {
                let mut labels: BTreeSet<Label> = self.labels(&found).collect();
                if found.rest() != TOP {
                    labels.extend(self.labels(&wanted));
                }
                self.meter.spend(labels.len())?;
                for label in labels {
                    let (supplied, needed) = (self.field(&wanted, label)?, self.field(&found, label)?);
                    self.require(supplied, needed);
                }
                self.link(wanted.rest(), found.rest());
                self.require(found.result(), wanted.result());
            }
            (Shape::Tuple(width), &Shape::Part(index)) if (index as usize) < *width => {
                self.require(found.parts[index as usize], wanted.parts[0]);
            }
            _ => return Err(Refusal::Clash { found, wanted }),
        }
        Ok(())
    }

    /// The names for which an arrow has a type of their own.
    pub fn labels<'a>(&'a self, arrow: &'a Head) -> impl Iterator<Item = Label> + 'a {
        let members = self.families.get(&arrow.rest()).into_iter().flat_map(|family| family.members.keys());
        arrow.labels().iter().chain(members).copied()
    }

    /// Name extraction: `P(l)`.
    pub fn field(&mut self, arrow: &Head, label: Label) -> Result<Id, Refusal> {
        if let Ok(position) = arrow.labels().binary_search(&label) {
            return Ok(arrow.parts[position]);
        }
        let mut grown = Vec::new();
        let field = self.member(arrow.rest(), label, &mut grown);
        while let Some((family, member)) = grown.pop() {
            let Family { below, above, .. } = &self.families[&family];
            let (below, above) = (below.clone(), above.clone());
            self.meter.spend(1 + below.len() + above.len())?;
            for other in below {
                let lower = self.member(other, label, &mut grown);
                self.require(lower, member);
            }
            for other in above {
                self.member(other, label, &mut grown);
            }
        }
        Ok(field)
    }

    /// The type that `rest` gives to a name. A family that gains a member is added to `grown`.
    fn member(&mut self, rest: Id, label: Label, grown: &mut Vec<(Id, Id)>) -> Id {
        if self.head(rest).is_some() {
            return rest;
        }
        let next = self.vertices.len();
        let member = *self.families.entry(rest).or_default().members.entry(label).or_insert(next);
        if member == next {
            grown.push((rest, self.variable(None)));
        }
        member
    }

    /// The `⊤` that makes a type trivial: one below the type itself, an arrow's result or a tuple's part.
    pub fn trivial(&self, ty: Id) -> Option<Rc<Head>> {
        let (mut waiting, mut seen) = (VecDeque::from([ty]), FxHashSet::default());
        while let Some(id) = waiting.pop_front() {
            let next = match &self.vertices[id] {
                Vertex::Variable(variable) => &variable.lower[..],
                Vertex::Head(head) if head.shape == Shape::Top => return Some(head.clone()),
                Vertex::Head(head) => &head.parts[head.parameters()..],
            };
            waiting.extend(next.iter().filter(|&&id| seen.insert(id)));
        }
        None
    }
}
