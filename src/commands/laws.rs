//! `workbench laws`

use clap::builder::{PossibleValuesParser, TypedValueParser};
use workbench_harness::search::{self, Law, Laws, Plan, References, Tally, Whole};
use workbench_kernel::Registry;
use workbench_reports::search::{LawCell, LawRow, LawsTable};

use super::merge::{Search, programs, show};
use crate::error::Result;
use crate::progress::Progress;
use crate::selection::{Columns, Systems};

const EXAMPLES: &str = "\
Examples:
  workbench laws
  workbench laws --systems gradual,lazy-d --law dynamic-guarantee --count 20000";

/// The most programs for one cell, unless the user says otherwise.
const COUNT: u64 = 2_000;

/// Test the systems against the laws of gradual typing
///
/// Every system is tested unless `--systems` names some.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    systems: Systems,
    /// Only these laws, with commas between
    #[arg(long = "law", value_name = "LAWS", value_delimiter = ',', value_parser = law_parser())]
    laws: Vec<Law>,
    /// The most programs to try for each cell
    #[arg(long, value_name = "N", default_value_t = COUNT, value_parser = programs)]
    count: u64,
    #[command(flatten)]
    search: Search,
}

fn law_parser() -> impl TypedValueParser<Value = Law> {
    let named = |name: String| Law::ALL.into_iter().find(|law| law.name() == name).ok_or("there is no such law");
    PossibleValuesParser::new(Law::ALL.map(Law::name)).try_map(named)
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let plan = args.search.start(args.count)?;
    let systems = args.systems.columns_or(registry, registry.all().cloned().collect())?;
    let chosen: Vec<Law> = Law::ALL.into_iter().filter(|law| args.laws.is_empty() || args.laws.contains(law)).collect();
    show(&Whole::Laws(test(&chosen, &systems, registry, &plan)), args.search.format)
}

/// The result that `workbench laws` gives for these systems and this seed.
pub fn test_all(systems: &Columns, registry: &Registry, seed: u64) -> Laws {
    test(&Law::ALL, systems, registry, &Plan::new(seed, COUNT))
}

fn test(laws: &[Law], systems: &Columns, registry: &Registry, plan: &Plan) -> Laws {
    let [typed, untyped] = ["static", "dyn"].map(|name| registry.get(name).map(|system| &**system));
    let progress = Progress::new((laws.len() * systems.len()) as u64, "cells");
    search::laws(laws, systems, References { typed, untyped }, plan, &|| progress.advance())
}

/// What a reader is shown of the result.
pub fn plain(Laws { heading, laws, .. }: &Laws) -> LawsTable {
    let cell = |cell: &search::LawCell| {
        let Tally { tried, exercised, found, .. } = cell.tally.clone();
        match (cell.why.clone(), found) {
            (Some(why), _) => LawCell::DoesNotApply { why },
            (_, Some(it)) => {
                LawCell::Broken { tried, exercised, program: it.program, variant: it.variant, reason: it.reason }
            }
            _ => LawCell::Held { tried, exercised },
        }
    };
    let row = |law: &search::LawRow| LawRow {
        name: law.name.clone(),
        statement: law.statement.clone(),
        cells: law.results.values().map(cell).collect(),
    };
    LawsTable {
        systems: heading.systems.clone(),
        seed: heading.seed,
        count: heading.count,
        laws: laws.iter().map(row).collect(),
    }
}
