//! `workbench generate`

use std::path::PathBuf;

use workbench_harness::generate::Generator;
use workbench_harness::search::{Generated, Recipe, Whole, generate};
use workbench_kernel::Registry;
use workbench_kernel::text::count;
use workbench_reports::search::paragraph;

use super::merge::{Search, programs, show};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::selection::Systems;

const EXAMPLES: &str = "\
Examples:
  workbench generate --count 1000 --seed 7 --out generated
  workbench generate --count 100 --systems typecase --size 400 --slips 0 --out dynamic";

/// Write a corpus of programs, in the forms that the systems all support
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder for the programs, which are named sSEED-NUMBER.wb
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How many programs to write
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = programs)]
    count: u64,
    /// About how many characters a program has
    #[arg(long, value_name = "CHARACTERS", default_value_t = 140, value_parser = clap::value_parser!(u16).range(1..=20_000))]
    size: u16,
    /// The share of programs that may have expressions of the wrong type
    #[arg(long, value_name = "PERCENT", default_value_t = Generator::SLIPS as u8)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=100))]
    slips: u8,
    /// Start with every small program, size by size, for as many sizes as fit
    #[arg(long)]
    enumerate: bool,
    #[command(flatten)]
    systems: Systems,
    #[command(flatten)]
    search: Search,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let (plan, systems) = (args.search.start(args.count)?, args.systems.columns(registry)?);
    let recipe = Recipe { size: args.size.into(), slips: args.slips.into(), enumerate: args.enumerate };
    let progress = Progress::new(plan.own_count(), "programs");
    let generated = generate(&args.out, &systems, recipe, &plan, &|| progress.advance()).map_err(Error::failed)?;
    drop(progress);
    show(&Whole::Generated(generated), args.search.format)
}

/// How many were written, and how many pass each check.
pub fn text(generated: &Generated, width: usize) -> String {
    let checked: Vec<String> = generated.checked.iter().map(|(system, passed)| format!("{system} {passed}")).collect();
    let (written, seed) = (count(generated.tried as usize, "program"), generated.heading.seed);
    let text = format!(
        "Wrote {written} with seed {seed}. {} passed a static check: {}.",
        generated.exercised,
        checked.join(", ")
    );
    paragraph(&text, "", width)
}
