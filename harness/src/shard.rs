//! One part of a run that is split between machines.

use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use workbench_kernel::Name;

use crate::{Budgets, Entry};

/// Shard `index` of `count`, from 1. It takes programs `index`, `index + count`, and so on, also counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

/// The `shard` object of a results file: what it takes to put the parts together again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShardStamp {
    /// Which shard this is, from 1.
    pub index: usize,
    /// How many shards there are.
    pub count: usize,
    /// How many programs all the shards hold.
    pub total: usize,
    /// A hash of all the programs' names, texts and inputs, the systems and the budgets. The shards of one run share it.
    pub fingerprint: String,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("write I/N, with I from 1 to N, as in 2/4".into()),
        }
    }
}

impl Shard {
    /// This shard's share of all the programs.
    pub fn take(self, entries: Vec<Entry>) -> Vec<Entry> {
        entries.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }

    /// The stamp of this shard of a run over all of `entries`, each of which is read.
    pub fn stamp(self, entries: &mut [Entry], systems: &[Name], budgets: &Budgets) -> ShardStamp {
        let programs: Vec<_> = entries.par_iter_mut().map(Entry::digest).collect();
        let Budgets { usual, fuel } = budgets;
        let run = serde_json::json!([systems, fuel, usual.fuel, usual.memory, usual.output]);
        let hash = Sha256::new().chain_update(run.to_string()).chain_update(programs.concat()).finalize();
        let fingerprint = hash.iter().map(|byte| format!("{byte:02x}")).collect();
        ShardStamp { index: self.index, count: self.count, total: entries.len(), fingerprint }
    }
}
