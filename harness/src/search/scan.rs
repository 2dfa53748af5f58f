//! Asks one question of one program after another, until the answer is no.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use workbench_kernel::Program;

use super::Breakdown;
use super::finding::{Answer, Finding, Question};
use crate::generate::{Enumeration, Forms, Generator, read};
use crate::{Budgets, Shard, ShardStamp};

/// Programs go to threads and to shards in blocks of this many.
const BLOCK: u64 = 64;

/// Called from any thread, each time that one more piece of work is done.
pub type Progress<'a> = &'a (dyn Fn() + Sync);

/// Which programs a search tries.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The seed of the random programs.
    pub seed: u64,
    /// The most programs to try, in all the shards together.
    pub count: u64,
    /// The part of them to try here.
    pub shard: Option<Shard>,
}

impl Plan {
    /// A search that is not split.
    pub fn new(seed: u64, count: u64) -> Self {
        Self { seed, count, shard: None }
    }

    /// This shard's stamp. Shards belong together if their plans and their `job`s are the same.
    pub(super) fn stamp(&self, job: impl std::fmt::Debug, budgets: &Budgets) -> Option<ShardStamp> {
        let described = format!("{} {} {} {job:?}", env!("CARGO_PKG_VERSION"), self.seed, self.count);
        Some(ShardStamp { total: self.count as usize, ..self.shard?.stamp(&mut [], &[described.into()], budgets) })
    }

    /// About how many programs fall to this shard.
    pub fn own_count(&self) -> u64 {
        self.share(self.count).size_hint().0 as u64
    }

    /// This shard's share of the numbers below `total`.
    pub(super) fn share(&self, total: u64) -> impl Iterator<Item = u64> + use<> {
        let (index, count) = self.stamp((), &Budgets::default()).map_or((1, 1), |stamp| (stamp.index, stamp.count));
        (index as u64 - 1..total).step_by(count)
    }
}

/// Every small program, then random ones.
pub(super) struct Programs {
    pub small: Enumeration,
    pub random: Generator,
}

impl Programs {
    /// Most small programs are ill typed, so they get a quarter of the plan at most.
    pub fn new(forms: &Forms, plan: &Plan, adjust: impl FnOnce(Generator) -> Generator) -> Self {
        Self {
            small: Enumeration::new(forms, plan.count / 4),
            random: adjust(Generator::new(forms.clone(), plan.seed)),
        }
    }

    fn get(&self, index: u64) -> Program {
        match self.small.program(index) {
            Some(text) => read(&text).expect("the enumeration writes programs"),
            None => self.random.program(index - self.small.count()),
        }
    }
}

/// How far a search went, and what it found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// How many programs were tried. A search stops at its first finding.
    pub tried: u64,
    /// How many of them put the question to the test.
    pub exercised: u64,
    /// On how many a system itself broke.
    pub errors: u64,
    /// The first of those, or the probe that stopped the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_error: Option<Breakdown>,
    /// The first program for which the answer is no.
    #[serde(flatten)]
    pub found: Option<Finding>,
    /// In a shard: its blocks, so that a merge can leave out those after another shard's finding.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    blocks: Vec<Block>,
}

/// The first program's number, and how many were tried, were exercised, and broke a system.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Block(u64, u32, u32, u32);

impl Tally {
    /// Of a search that never began, because a system broke on every probe.
    pub(super) fn stopped_by(breakdown: Breakdown) -> Self {
        Self { first_error: Some(breakdown), ..Self::default() }
    }

    fn of(blocks: Vec<Block>, found: Option<Finding>, first_error: Option<Breakdown>) -> Self {
        let sum = |part: fn(&Block) -> u32| blocks.iter().map(|block| u64::from(part(block))).sum();
        Self {
            tried: sum(|block| block.1),
            exercised: sum(|block| block.2),
            errors: sum(|block| block.3),
            first_error,
            found,
            blocks,
        }
    }

    /// The whole search's tally, from those of all its shards.
    pub(super) fn join(shards: impl IntoIterator<Item = Tally>) -> Self {
        let (blocks, found, errors): (Vec<_>, Vec<_>, Vec<_>) =
            shards.into_iter().map(|shard| (shard.blocks, shard.found, shard.first_error)).collect();
        let found = found.into_iter().flatten().min_by_key(|found| (found.fallback, found.index));
        let last = found.as_ref().filter(|found| !found.fallback).map_or(u64::MAX, |found| found.index);
        let first_error = Breakdown::first(errors).filter(|error| error.index <= Some(last));
        let mut whole =
            Self::of(blocks.into_iter().flatten().filter(|block| block.0 <= last).collect(), found, first_error);
        if let Some(found) = &mut whole.found {
            found.smallest = whole.errors == 0 && found.size <= found.enumerated_size.saturating_add(1);
        }
        Self { blocks: Vec::new(), ..whole }
    }
}

/// Tries the plan's programs in order. `title` heads the witness.
pub(super) fn scan(plan: &Plan, programs: &Programs, title: &str, question: Question, progress: Progress) -> Tally {
    let try_block = |number: &u64| {
        let (mut block, mut first, mut error) = (Block(number * BLOCK, 0, 0, 0), None, None);
        for index in block.0..plan.count.min(block.0.saturating_add(BLOCK)) {
            block.1 += 1;
            progress();
            match question(&programs.get(index)) {
                Answer::Idle => {}
                Answer::Error(breakdown) => {
                    block.3 += 1;
                    error.get_or_insert(breakdown.at(index));
                }
                Answer::Held => block.2 += 1,
                Answer::Broken(evidence) => {
                    block.2 += 1;
                    first = first.into_iter().chain([(evidence.is_fallback, index, evidence)]).min_by_key(rank);
                    if matches!(first, Some((false, ..))) {
                        break;
                    }
                }
            }
        }
        (block, first, error)
    };
    let (mut numbers, mut blocks, mut first) = (plan.share(plan.count.div_ceil(BLOCK)), Vec::new(), None);
    let mut first_error = None;
    // The waves grow, so that an early finding wastes little and a long search keeps every thread busy.
    'waves: for per_thread in [1, 2, 4, 8].into_iter().chain(std::iter::repeat(16)) {
        let wave: Vec<u64> = numbers.by_ref().take(per_thread * rayon::current_num_threads()).collect();
        if wave.is_empty() {
            break;
        }
        for (block, found, error) in wave.par_iter().map(try_block).collect::<Vec<_>>() {
            blocks.push(block);
            first_error = first_error.or(error);
            first = first.into_iter().chain(found).min_by_key(rank);
            if matches!(first, Some((false, ..))) {
                break 'waves;
            }
        }
    }
    let found = first.map(|(_, index, evidence)| {
        Finding::new(index, programs.small.size_covered_by(index), (programs.get(index), evidence), title, question)
    });
    let tally = Tally::of(blocks, found, first_error);
    if plan.shard.is_some() { tally } else { Tally::join([tally]) }
}

fn rank<T>((is_fallback, index, _): &(bool, u64, T)) -> (bool, u64) {
    (*is_fallback, *index)
}
