//! The ways of loosening a program's annotations.
//!
//! A *mask* has a `1` or a `0` for each type constructor written, other than `Dyn`, from the left: it is kept, or it
//! is lost to `Dyn`. A constructor is lost with the one around it.

use std::ops::Range;

use indexmap::IndexSet;
use workbench_kernel::syntax::Annotation;
use workbench_kernel::{Program, Type, descend};

use super::Plan;
use crate::generate::{Dice, precision};

/// The most type constructors in one program's annotations.
const MOST_CONSTRUCTORS: u64 = 20_000;

const KEPT: u8 = b'1';
pub(super) const LOST: u8 = b'0';

/// The loosenings of one program that a plan tries.
pub struct Loosenings<'a> {
    pub(super) program: &'a Program,
    pub(super) plan: Plan,
    pub(super) lattice: Lattice,
    pub(super) masks: Vec<Vec<u8>>,
}

impl<'a> Loosenings<'a> {
    /// All of them, or a sample of the plan's count. The error says which limit the program is past.
    pub fn of(program: &'a Program, plan: &Plan) -> Result<Self, String> {
        let annotations = precision::annotations(program);
        if annotations.iter().map(|annotation| u64::from(annotation.ty.size())).sum::<u64>() > MOST_CONSTRUCTORS {
            return Err(format!("written out, its annotations have more than {MOST_CONSTRUCTORS} type constructors"));
        }
        let lattice = Lattice::new(annotations);
        Ok(Self { program, plan: *plan, masks: lattice.masks(plan.count, plan.seed), lattice })
    }

    /// How many fall to this shard.
    pub fn own_count(&self) -> u64 {
        self.plan.share(self.masks.len() as u64).count() as u64
    }
}

pub(super) struct Lattice {
    /// Each annotation, with its part of a mask.
    pub sites: Vec<(Annotation, Range<usize>)>,
    /// For each constructor, the one directly around it.
    parents: Vec<Option<usize>>,
}

impl Lattice {
    fn new(annotations: Vec<Annotation>) -> Self {
        fn add(ty: &Type, parent: Option<usize>, parents: &mut Vec<Option<usize>>) {
            if *ty != Type::Dyn {
                let own = parents.len();
                parents.push(parent);
                ty.parts().iter().for_each(|part| descend(|| add(part, Some(own), parents)));
            }
        }
        let mut parents = Vec::new();
        let sites = annotations.into_iter().map(|annotation| {
            let start = parents.len();
            add(&annotation.ty, None, &mut parents);
            (annotation, start..parents.len())
        });
        Self { sites: sites.filter(|(_, range)| !range.is_empty()).collect(), parents }
    }

    /// How many masks there are, if the number fits.
    pub(crate) fn count(&self) -> Option<u64> {
        let (mut ways_inside, mut total) = (vec![1_u64; self.parents.len()], 1_u64);
        for (own, parent) in self.parents.iter().enumerate().rev() {
            let ways = ways_inside[own].checked_add(1)?;
            let outer = parent.map_or(&mut total, |parent| &mut ways_inside[parent]);
            *outer = outer.checked_mul(ways)?;
        }
        Some(total)
    }

    /// Every mask, or a sample of `most`. The program as written is first.
    fn masks(&self, most: u64, seed: u64) -> Vec<Vec<u8>> {
        let whole = vec![KEPT; self.parents.len()];
        if self.count().is_some_and(|count| count <= most) {
            return std::iter::successors(Some(whole), |mask| self.next(mask)).collect();
        }
        // Both ends, and each annotation lost alone, which shows what it does.
        let mut sample = IndexSet::from([whole.clone(), vec![LOST; whole.len()]]);
        for (_, range) in self.sites.iter().step_by((2 * self.sites.len()).div_ceil(most.max(1) as usize).max(1)) {
            let mut mask = whole.clone();
            mask[range.clone()].fill(LOST);
            sample.insert(mask);
        }
        for stream in 0..most.saturating_mul(20) {
            if sample.len() as u64 >= most {
                break;
            }
            sample.insert(self.random(&mut Dice::new(seed, stream)));
        }
        sample.into_iter().take(most as usize).collect()
    }

    /// Counts down: the last constructor kept is lost, and all that can be after it are kept.
    fn next(&self, mask: &[u8]) -> Option<Vec<u8>> {
        let (mut mask, last) = (mask.to_vec(), mask.iter().rposition(|&digit| digit == KEPT)?);
        mask[last] = LOST;
        for own in last + 1..mask.len() {
            mask[own] = self.parents[own].map_or(KEPT, |parent| mask[parent]);
        }
        Some(mask)
    }

    /// Every degree of precision is as likely as any other.
    fn random(&self, dice: &mut Dice) -> Vec<u8> {
        let (mut mask, mut children, mut open) =
            (vec![LOST; self.parents.len()], vec![Vec::new(); self.parents.len()], Vec::new());
        for (own, parent) in self.parents.iter().enumerate() {
            parent.map_or(&mut open, |parent| &mut children[parent]).push(own);
        }
        for _ in 0..dice.below(mask.len() + 1) {
            let kept = open.swap_remove(dice.below(open.len()));
            mask[kept] = KEPT;
            open.append(&mut children[kept]);
        }
        mask
    }

    /// The program that a mask stands for.
    pub(crate) fn apply(&self, program: &Program, mask: &[u8]) -> Option<Program> {
        fn masked(ty: &Type, digits: &mut std::slice::Iter<u8>) -> Type {
            let is_kept = *ty != Type::Dyn && digits.next() == Some(&KEPT);
            let rebuilt = ty.map_parts(|part| masked(part, digits));
            if is_kept { rebuilt } else { Type::Dyn }
        }
        precision::reannotated(program, |written| {
            let site = self.sites.binary_search_by_key(&written.span.start, |(site, _)| site.span.start);
            site.map_or(Type::Dyn, |site| masked(&written.ty, &mut mask[self.sites[site].1.clone()].iter()))
        })
    }
}
