//! `workbench distinguish`

use workbench_harness::search::{Distinction, Narrowing, Whole, distinguish};
use workbench_kernel::Registry;
use workbench_reports::escape::terminal_lines;
use workbench_reports::search::paragraph;

use super::merge::{Search, programs, show};
use crate::error::Result;
use crate::progress::Progress;
use crate::selection::{Plugins, find};

const EXAMPLES: &str = "\
Examples:
  workbench distinguish gradual quasi-static --annotated
  workbench distinguish lazy-d lazy-ud --blame > blame.wb
  workbench distinguish dyn uni-typed --count 10000 --format json";

/// Find a small program on which two systems disagree
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A system, or a plugin by its name
    #[arg(value_name = "A")]
    first: String,
    /// The system to tell it from
    #[arg(value_name = "B")]
    second: String,
    /// Only programs that pass both static checks
    #[arg(long)]
    both_check: bool,
    /// Only fully annotated programs, in which Dyn is neither written nor implied
    #[arg(long, alias = "fully-annotated")]
    annotated: bool,
    /// Only programs on which both fail, and blame different casts
    #[arg(long)]
    blame: bool,
    /// The most programs to try
    #[arg(long, value_name = "N", default_value_t = Distinction::COUNT, value_parser = programs)]
    count: u64,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    plugins: Plugins,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let (plan, known) = (args.search.start(args.count)?, args.plugins.known(registry)?);
    let (first, second) = (find(&known, &args.first)?, find(&known, &args.second)?);
    let only = Narrowing { both_check: args.both_check, annotated: args.annotated, blame: args.blame };
    let progress = Progress::new(plan.own_count(), "programs");
    let distinction = distinguish([&*first, &*second], only, &plan, &|| progress.advance());
    drop(progress);
    show(&Whole::Distinction(distinction), args.search.format)
}

/// The witness, with all else in comments after it, so that the whole is a corpus file.
pub fn text(Distinction { heading, tally, .. }: &Distinction, width: usize) -> String {
    let extent =
        format!("{} programs tried, {} of them exercised, with seed {}.", tally.tried, tally.exercised, heading.seed);
    let Some(found) = &tally.found else {
        let result = if tally.tried == 0 && tally.first_error.is_some() {
            "No search was made for a difference"
        } else {
            "No difference found"
        };
        return paragraph(&format!("{result} between {}: {extent}", heading.systems.join(" and ")), "", width);
    };
    let size = match found.smallest {
        true => format!(
            "Its size, {}, is the smallest: every smaller program of the enumerated forms was tried.",
            found.size
        ),
        false => format!("It was shrunk to size {}; there may be a smaller one.", found.size),
    };
    let fallback = found.fallback.then(|| "No difference was found in verdict, value or output.".to_owned());
    let remarks = [Some(format!("Here {}.", found.reason)), fallback, Some(size), Some(extent)];
    let remarks: String = remarks.iter().flatten().map(|remark| paragraph(remark, "; ", width)).collect();
    format!("{}\n{remarks}", terminal_lines(&found.witness))
}
