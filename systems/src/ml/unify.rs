//! Types with unification variables, generalised by levels (Rémy 1992).

use rustc_hash::FxHashMap;
use workbench_kernel::{Fault, Kind, Name, Span, Type, descend};

/// Polymorphism can make types doubly exponential, so the nodes made and the nodes visited are bounded:
/// by these, and this many more of each for every expression.
const MOST_NODES: usize = 1_000_000;
const MOST_WORK: usize = 50_000_000;
const FOR_EACH_EXPRESSION: usize = 8;
/// The level of a generalised variable, and of any type that has one in it.
const GENERIC: u32 = u32::MAX;

pub(super) type Id = usize;

/// A demand that a tuple of unknown width have a part of this index and type.
#[derive(Clone, Copy)]
struct Projection {
    index: u32,
    part: Id,
    span: Span,
}

#[derive(Clone)]
enum Node {
    Unknown(Vec<Projection>),
    SameAs(Id),
    /// The outermost constructor of this type, around these parts.
    Known(Type, Vec<Id>),
}

pub(super) enum Clash {
    /// These two, somewhere inside the types, have different constructors.
    Mismatch(Id, Id),
    /// A type would have to contain itself.
    Circular,
    NoPart(u32),
    /// An earlier projection of this index gives the first type, and was used at the second.
    PartMisused(u32, Id, Id),
    Other(Fault),
}

#[derive(Default)]
pub(super) struct Types {
    nodes: Vec<Node>,
    /// For each node, the deepest `let` that any variable in it belongs to; 0 if it has none.
    levels: Vec<u32>,
    /// For each node, the last occurs check that reached it.
    visits: Vec<usize>,
    work: usize,
    pub expressions: usize,
    /// How many `let`s deep the inference is.
    pub depth: u32,
}

impl Types {
    fn add(&mut self, node: Node, level: u32) -> Id {
        self.nodes.push(node);
        self.levels.push(level);
        self.visits.push(0);
        self.nodes.len() - 1
    }

    pub fn unknown(&mut self) -> Id {
        self.add(Node::Unknown(Vec::new()), self.depth + 1)
    }

    /// The outermost constructor of `like`, around `parts`.
    pub fn known(&mut self, like: Type, parts: Vec<Id>) -> Id {
        let level = parts.iter().map(|&part| self.levels[self.find(part)]).max().unwrap_or(0);
        self.add(Node::Known(like, parts), level)
    }

    pub fn import(&mut self, ty: &Type) -> Result<Id, Fault> {
        self.spend()?;
        let parts = descend(|| ty.parts().iter().map(|part| self.import(part)).collect::<Result<_, _>>())?;
        Ok(self.known(ty.clone(), parts))
    }

    fn find(&self, mut id: Id) -> Id {
        while let Node::SameAs(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    /// As `find`, shortening the path for next time.
    fn resolve(&mut self, mut id: Id) -> Id {
        let root = self.find(id);
        while let Node::SameAs(next) = &mut self.nodes[id] {
            id = std::mem::replace(next, root);
        }
        root
    }

    fn spend(&mut self) -> Result<(), Fault> {
        self.work += 1;
        let earned = FOR_EACH_EXPRESSION * self.expressions;
        if self.work > MOST_WORK + earned || self.nodes.len() > MOST_NODES + earned {
            return Err(Fault::timeout(Kind::Memory, "the types have grown too large to infer"));
        }
        Ok(())
    }

    fn parts(&self, id: Id) -> Vec<Id> {
        match &self.nodes[id] {
            Node::Known(_, parts) => parts.clone(),
            Node::Unknown(projections) => projections.iter().map(|projection| projection.part).collect(),
            Node::SameAs(other) => vec![*other],
        }
    }

    pub fn unify(&mut self, left: Id, right: Id) -> Result<(), Clash> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        self.spend().map_err(Clash::Other)?;
        descend(|| match (&self.nodes[left], &self.nodes[right]) {
            _ if left == right => Ok(()),
            (Node::Unknown(_), _) => self.solve(left, right),
            (_, Node::Unknown(_)) => self.solve(right, left),
            (Node::Known(one, _), Node::Known(other, _)) if one.same_constructor(other) => {
                self.parts(left)
                    .into_iter()
                    .zip(self.parts(right))
                    .try_for_each(|(left, right)| self.unify(left, right))?;
                // Shared parts are then compared only once.
                let (left, right) = (self.resolve(left), self.resolve(right));
                if left != right {
                    self.levels[right] = self.levels[right].min(self.levels[left]);
                    self.nodes[left] = Node::SameAs(right);
                }
                Ok(())
            }
            _ => Err(Clash::Mismatch(left, right)),
        })
    }

    fn solve(&mut self, unknown: Id, ty: Id) -> Result<(), Clash> {
        self.lower(ty, self.levels[unknown], Some((unknown, self.work)))?;
        let Node::Unknown(projections) = std::mem::replace(&mut self.nodes[unknown], Node::SameAs(ty)) else {
            return Ok(());
        };
        projections.into_iter().try_for_each(|Projection { index, part, span }| {
            self.project(ty, index, part, span).map_err(|clash| match clash {
                Clash::Mismatch(held, used) => Clash::PartMisused(index, held, used),
                other => other,
            })
        })
    }

    /// Lowers the variables of `id` to `level`. With `check`, it is also the occurs check of that variable.
    fn lower(&mut self, id: Id, level: u32, check: Option<(Id, usize)>) -> Result<(), Clash> {
        let id = self.resolve(id);
        match check {
            Some((unknown, _)) if unknown == id => return Err(Clash::Circular),
            Some((_, visit)) if self.levels[id] >= level && self.visits[id] != visit => self.visits[id] = visit,
            None if self.levels[id] > level => {}
            _ => return Ok(()),
        }
        self.spend().map_err(Clash::Other)?;
        self.levels[id] = self.levels[id].min(level);
        descend(|| self.parts(id).into_iter().try_for_each(|part| self.lower(part, level, check)))
    }

    /// Demands that `tuple` have a part `index` of type `part`: now, or once its width is known.
    pub fn project(&mut self, tuple: Id, index: u32, part: Id, span: Span) -> Result<(), Clash> {
        let tuple = self.resolve(tuple);
        let known = match &self.nodes[tuple] {
            Node::Known(Type::Tuple(_), parts) => Some(*parts.get(index as usize).ok_or(Clash::NoPart(index))?),
            Node::Unknown(projections) => {
                projections.iter().find(|earlier| earlier.index == index).map(|earlier| earlier.part)
            }
            _ => return Err(Clash::NoPart(index)),
        };
        if let Some(known) = known {
            return self.unify(known, part);
        }
        self.spend().map_err(Clash::Other)?;
        self.lower(part, self.levels[tuple], Some((tuple, self.work)))?;
        if let Node::Unknown(projections) = &mut self.nodes[tuple] {
            projections.push(Projection { index, part, span });
        }
        Ok(())
    }

    /// The value restriction: keeps the variables of `id` from being generalised at this depth.
    pub fn restrict(&mut self, id: Id) -> Result<(), Fault> {
        match self.lower(id, self.depth + 1, None) {
            Err(Clash::Other(fault)) => Err(fault),
            _ => Ok(()),
        }
    }

    /// Generalises the variables of `id` that belong to a `let` deeper than this.
    pub fn generalise(&mut self, id: Id) -> Result<(), Fault> {
        let id = self.resolve(id);
        if self.levels[id] <= self.depth + 1 || self.levels[id] == GENERIC {
            return Ok(());
        }
        self.spend()?;
        self.require_width(id)?;
        let parts = self.parts(id);
        descend(|| parts.iter().try_for_each(|&part| self.generalise(part)))?;
        self.levels[id] = match self.nodes[id] {
            Node::Unknown(_) => GENERIC,
            _ => parts.iter().map(|&part| self.levels[self.find(part)]).max().unwrap_or(0),
        };
        Ok(())
    }

    fn require_width(&self, id: Id) -> Result<(), Fault> {
        match &self.nodes[id] {
            Node::Unknown(projections) if let Some(first) = projections.first() => Err(Fault::rejected(
                first.span,
                "the width of this tuple is unknown at generalisation: annotate it (rule Proj)",
            )),
            _ => Ok(()),
        }
    }

    /// The end of the program is a generalisation too.
    pub fn require_every_width(&self) -> Result<(), Fault> {
        (0..self.nodes.len()).try_for_each(|id| self.require_width(id))
    }

    /// A copy of `id` with new variables for its generalised ones.
    pub fn instantiate(&mut self, id: Id, copies: &mut FxHashMap<Id, Id>) -> Result<Id, Fault> {
        let id = self.resolve(id);
        if self.levels[id] != GENERIC {
            return Ok(id);
        } else if let Some(&copy) = copies.get(&id) {
            return Ok(copy);
        }
        self.spend()?;
        let copy = match self.nodes[id].clone() {
            Node::Known(like, parts) => {
                let parts =
                    descend(|| parts.into_iter().map(|part| self.instantiate(part, copies)).collect::<Result<_, _>>())?;
                self.known(like, parts)
            }
            _ => self.unknown(),
        };
        copies.insert(id, copy);
        Ok(copy)
    }

    /// The types as far as they are known, with their variables named `a`, `b` and so on.
    pub fn export<const N: usize>(&self, ids: [Id; N]) -> [Type; N] {
        let (mut exported, mut variables) = (FxHashMap::default(), 0);
        ids.map(|id| self.export_part(id, &mut exported, &mut variables))
    }

    fn export_part(&self, id: Id, exported: &mut FxHashMap<Id, Type>, variables: &mut usize) -> Type {
        let id = self.find(id);
        if let Some(ty) = exported.get(&id) {
            return ty.clone();
        }
        let ty = match &self.nodes[id] {
            Node::Known(like, parts) => descend(|| {
                like.with_parts(parts.iter().map(|&part| self.export_part(part, exported, variables)).collect())
            }),
            _ => {
                let (round, letter) = (*variables / 26, char::from(b'a' + (*variables % 26) as u8));
                *variables += 1;
                Type::Var(Name::from(if round == 0 { letter.to_string() } else { format!("{letter}{round}") }))
            }
        };
        exported.entry(id).or_insert(ty).clone()
    }
}
