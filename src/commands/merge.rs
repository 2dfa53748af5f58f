//! `workbench merge`. The searches write their results through [`show`] too, so a merge gives the same bytes.

use std::path::PathBuf;

use workbench_harness::Shard;
use workbench_harness::search::{Breakdown, Plan, Whole, merge};
use workbench_kernel::{Registry, Verdict};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::json;
use workbench_reports::table::{Table, reasons};

use super::{distinguish, generate, laws, migrate};
use crate::error::{Error, Result, status};
use crate::options::{Jobs, read_results};
use crate::output;

const EXAMPLES: &str = "\
Examples:
  workbench laws --shard 1/2 --format json > 1.json
  workbench laws --shard 2/2 --format json > 2.json
  workbench merge 1.json 2.json --format table";

/// Join the shards of a run into the result of the whole run
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The JSON of every shard of one `compare` or one search, in any order. One may be `-`, for standard input
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    /// For the shards of `migrate`: draw the table in this file too
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[value(alias = "text")]
    Table,
    Json,
}

// What every search takes.
#[derive(clap::Args)]
pub struct Search {
    /// The seed of the random choices. The same seed gives the same result
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Do only the Ith of N parts. `merge` joins the shards' JSON
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub format: Format,
    #[command(flatten)]
    jobs: Jobs,
}

impl Search {
    /// Starts the workers, and gives the plan for `count` programs.
    pub fn start(&self, count: u64) -> Result<Plan> {
        self.jobs.start()?;
        Ok(Plan { seed: self.seed, count, shard: self.shard })
    }
}

/// Reads a number of programs.
pub fn programs(text: &str) -> std::result::Result<u64, &'static str> {
    let count = text.replace('_', "").parse().ok().filter(|count| (1..=1_000_000_000).contains(count));
    count.ok_or("write a number of programs from 1 to 1000000000")
}

pub fn run(args: Args, _registry: &Registry) -> Result {
    let whole = merge(&read_results(&args.shards)?).map_err(Error::usage)?;
    match (&args.svg, &whole) {
        (Some(path), Whole::Migration(migration)) => migrate::draw(migration, path)?,
        (Some(_), _) => return Err(Error::usage("`--svg` draws only the shards of `migrate`")),
        (None, _) => {}
    }
    show(&whole, args.format)
}

/// Writes a result. The exit status is 1 if a system broke.
pub fn show(result: &Whole, format: Format) -> Result {
    let width = output::width();
    let text = |text: String| output::styled(|out| out.write_all(text.as_bytes()));
    match (result, format) {
        (Whole::Results(results), Format::Json) => output::plain(|out| json::write(out, results)),
        (Whole::Results(results), _) => {
            let details = if let [only] = &results.programs[..] { reasons(only, width) } else { String::new() };
            output::styled(|out| Table::of(results).write_terminal(out, width, &details))
        }
        (search, Format::Json) => output::plain(|out| {
            serde_json::to_writer_pretty(&mut *out, search)?;
            writeln!(out)
        }),
        (Whole::Distinction(distinction), _) => text(distinguish::text(distinction, width)),
        (Whole::Laws(found), _) => text(laws::plain(found).text(width)),
        (Whole::Migration(migration), _) => text(migrate::plain(migration).text(width)),
        (Whole::Generated(generated), _) => text(generate::text(generated, width)),
    }?;
    Ok(status(report_errors(result)))
}

/// Says on standard error where systems broke. True if none did.
pub fn report_errors(result: &Whole) -> bool {
    let breakdowns = result.breakdowns();
    for Breakdown { system, program, message, index, .. } in &breakdowns {
        let title = match index {
            Some(_) => format!("`{system}` gave `error`"),
            None => format!("`{system}` gave `error` on every probe, and was not searched"),
        };
        let diagnostic = Diagnostic::error(&title, None).noting_lines(&format!("first on {program}"));
        output::diagnose(&diagnostic.noting_lines(message).render_alone());
    }
    let errors: u64 = match result {
        Whole::Results(results) => {
            let cells = results.programs.iter().flat_map(|row| row.results.values());
            cells.filter(|cell| cell.verdict == Verdict::Error).count() as u64
        }
        Whole::Distinction(distinction) => distinction.tally.errors,
        Whole::Laws(found) => {
            found.laws.iter().flat_map(|law| law.results.values()).map(|cell| cell.tally.errors).sum()
        }
        Whole::Migration(migration) => {
            let cells = migration.degrees.iter().flat_map(|degree| degree.results.values());
            cells.filter_map(|cell| cell.verdicts.get(&Verdict::Error)).sum()
        }
        Whole::Generated(generated) => generated.errors,
    };
    if errors > 0 {
        let advice = if breakdowns.is_empty() { "; `--format json` has each message" } else { "" };
        output::warn(&format!("{errors} of the runs gave `error`, and tested nothing{advice}"));
    }
    errors == 0 && breakdowns.is_empty()
}
