//! Joins the shards of a run into the result that the whole run would have given.

use std::collections::HashSet;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use workbench_kernel::{Name, Results, System};

use super::{Breakdown, Distinction, Generated, LawCell, Laws, Migration, Plan, Tally};
use crate::{Budgets, ShardStamp};

/// What every search's JSON starts with.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Heading {
    /// The version of the JSON format.
    pub format: u32,
    /// The command.
    pub search: String,
    /// The systems.
    pub systems: Vec<Name>,
    /// The seed of the random choices.
    pub seed: u64,
    /// The most programs to try.
    pub count: u64,
    /// Which part of the search this is, if it is not the whole.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<ShardStamp>,
}

impl Heading {
    /// `job` is whatever else the shards of one search must share.
    pub(super) fn new(
        search: &str,
        systems: &[&dyn System],
        plan: &Plan,
        job: impl std::fmt::Debug,
        budgets: &Budgets,
    ) -> Self {
        let systems: Vec<Name> = systems.iter().map(|system| system.about().name.clone()).collect();
        let shard = plan.stamp((search, &systems, job), budgets);
        Self { format: Results::FORMAT, search: search.into(), systems, seed: plan.seed, count: plan.count, shard }
    }
}

/// The result of a run or a search.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Whole {
    /// Of `compare`.
    Results(Results),
    /// Of `distinguish`.
    Distinction(Distinction),
    /// Of `laws`.
    Laws(Laws),
    /// Of `migrate`.
    Migration(Migration),
    /// Of `generate`.
    Generated(Generated),
}

impl Whole {
    /// The first errors that a search has kept, at most one for each system.
    pub fn breakdowns(&self) -> Vec<&Breakdown> {
        let kept = match self {
            Self::Results(_) => Vec::new(),
            Self::Distinction(distinction) => vec![&distinction.tally.first_error],
            Self::Laws(found) => {
                found.laws.iter().flat_map(|law| law.results.values()).map(|cell| &cell.tally.first_error).collect()
            }
            Self::Migration(migration) => vec![&migration.first_error],
            Self::Generated(generated) => vec![&generated.first_error],
        };
        let mut seen = HashSet::new();
        kept.into_iter().flatten().filter(|breakdown| seen.insert(&breakdown.system)).collect()
    }
}

/// What every shard has, whichever command wrote it.
#[derive(Deserialize)]
struct Cover {
    format: u32,
    search: Option<String>,
    systems: Vec<Name>,
    shard: Option<ShardStamp>,
}

/// A file's name, and the JSON in it.
type File = (String, String);

/// Joins all the shards of one run, given in any order. The error says which is missing or does not belong.
pub fn merge(files: &[File]) -> Result<Whole, String> {
    let (search, total, shards) = in_order(files)?;
    Ok(match search.as_deref() {
        None => Whole::Results(interleaved(&shards, total)?),
        Some("distinguish") => {
            let (mut whole, others) = read_all::<Distinction>(&shards)?;
            whole.tally = Tally::join(others.into_iter().map(|other| other.tally).chain([whole.tally]));
            whole.heading.shard = None;
            Whole::Distinction(whole)
        }
        Some("laws") => {
            let (mut whole, others) = read_all::<Laws>(&shards)?;
            for (index, row) in whole.laws.iter_mut().enumerate() {
                for (system, cell) in &mut row.results {
                    let cells = others.iter().map(|other| other.laws.get(index)?.results.get(system));
                    let cells = cells.chain([Some(&*cell)]).map(|cell| Some(cell?.tally.clone()));
                    let tallies: Vec<Tally> =
                        cells.collect::<Option<_>>().ok_or("a shard lacks a cell of the table")?;
                    *cell = LawCell::new(cell.why.take(), Tally::join(tallies));
                }
            }
            whole.heading.shard = None;
            Whole::Laws(whole)
        }
        Some("migrate") => {
            let (mut whole, others) = read_all::<Migration>(&shards)?;
            whole.heading.shard = None;
            Whole::Migration(whole.join(others))
        }
        Some("generate") => {
            let (mut whole, others) = read_all::<Generated>(&shards)?;
            whole.heading.shard = None;
            Whole::Generated(others.into_iter().fold(whole, Generated::plus))
        }
        Some(other) => return Err(format!("`{}` is from a search that is not known here, `{other}`", shards[0].0)),
    })
}

fn read<T: DeserializeOwned>((name, json): &File) -> Result<T, String> {
    serde_json::from_str(json).map_err(|error| format!("`{name}` is not the JSON of a shard: {error}"))
}

/// The first shard, and the others.
fn read_all<T: DeserializeOwned>(shards: &[&File]) -> Result<(T, Vec<T>), String> {
    Ok((read(shards[0])?, shards[1..].iter().map(|file| read(file)).collect::<Result<_, _>>()?))
}

/// Checks that the files are exactly the shards of one run. Gives its search, its total and the files in order.
fn in_order(files: &[File]) -> Result<(Option<String>, usize, Vec<&File>), String> {
    let mut shards = Vec::new();
    for file in files {
        let (Cover { format, search, systems, shard }, name) = (read(file)?, &file.0);
        if format != Results::FORMAT {
            return Err(format!("`{name}` has format {format}, and this version reads format {}", Results::FORMAT));
        }
        let stamp = shard.filter(|stamp| (1..=stamp.count).contains(&stamp.index));
        let stamp = stamp.ok_or_else(|| format!("`{name}` is not a shard: it was not written with `--shard`"))?;
        shards.push((stamp, (search, systems), file));
    }
    shards.sort_by_key(|(stamp, ..)| stamp.index);
    let (first, run, (first_name, _)) = shards.first().ok_or("there are no shards")?;
    for (place, (stamp, own_run, (name, _))) in shards.iter().enumerate().skip(1) {
        let (previous, _, (previous_name, _)) = &shards[place - 1];
        if stamp.count != first.count {
            return Err(format!(
                "`{first_name}` is one of {} shards, and `{name}` is one of {}",
                first.count, stamp.count
            ));
        } else if (own_run, stamp.total, &stamp.fingerprint) != (run, first.total, &first.fingerprint) {
            return Err(format!(
                "`{first_name}` and `{name}` are from different runs: their commands, programs, systems or options differ"
            ));
        } else if stamp.index == previous.index {
            return Err(format!("`{previous_name}` and `{name}` are both shard {}/{}", stamp.index, stamp.count));
        }
    }
    let is_missing = |index: &usize| shards.binary_search_by_key(index, |(stamp, ..)| stamp.index).is_err();
    let missing: Vec<String> =
        (1..=first.count).filter(is_missing).take(8).map(|index| format!("{index}/{}", first.count)).collect();
    match first.count - shards.len() {
        0 => Ok((run.0.clone(), first.total, shards.iter().map(|(_, _, file)| *file).collect())),
        1 => Err(format!("shard {} is missing", missing[0])),
        many => Err(format!("{many} shards are missing: {}{}", missing.join(", "), if many > 8 { ", …" } else { "" })),
    }
}

/// The shards of `compare` take the programs in turn.
fn interleaved(shards: &[&File], total: usize) -> Result<Results, String> {
    let (mut whole, mut rows) = (None, Vec::new());
    for (place, file) in shards.iter().enumerate() {
        let mut shard: Results = read(file)?;
        let (found, due) = (shard.programs.len(), total.saturating_sub(place).div_ceil(shards.len()));
        if found != due {
            return Err(format!("`{}` should hold {due} of the {total} programs, and holds {found}", file.0));
        }
        rows.push(std::mem::take(&mut shard.programs).into_iter());
        whole = Some(shard);
    }
    let programs = (0..total).filter_map(|index| rows[index % shards.len()].next()).collect();
    Ok(Results { programs, ..whole.ok_or("there are no shards")? })
}
