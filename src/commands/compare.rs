//! `workbench compare`

use workbench_harness::{Shard, map_programs};
use workbench_kernel::{Name, Registry, Verdict};
use workbench_reports::{cell, escape, json};

use crate::error::{Result, status};
use crate::options::{Inputs, Jobs, Limits};
use crate::output;
use crate::progress::Progress;
use crate::selection::Systems;

/// Show the table of programs against systems
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    systems: Systems,
    /// How to write the table
    #[arg(long, default_value = "table", value_parser = ["table", "json"])]
    format: String,
    /// Run only every Nth program, from the Ith. `merge` joins the shards' JSON
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    jobs: Jobs,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    args.jobs.start()?;
    let (mut entries, systems, budgets) =
        (args.inputs.entries()?, args.systems.columns(registry)?, args.limits.budgets());
    let names: Vec<Name> = systems.iter().map(|system| system.about().name.clone()).collect();
    let stamp = args.shard.map(|shard| serde_json::json!(shard.stamp(&entries, &names, &budgets)));
    if let Some(shard) = args.shard {
        entries = shard.take(entries);
    }
    let progress = Progress::new(entries.len() as u64, "programs");
    let rows = map_programs(&entries, |loaded| {
        let row = loaded.row(&systems, &budgets);
        progress.advance();
        row
    });
    drop(progress);
    if args.format == "json" {
        output::plain(|out| json::write_rows(out, &names, stamp.as_ref(), rows.iter().map(json::row)))?;
    } else {
        output::styled(|out| {
            rows.iter().try_for_each(|row| {
                let cells: Vec<_> = row.results.values().map(|outcome| cell::short_text(outcome, 20)).collect();
                writeln!(out, "{}", escape::fit(&format!("{}  {}", row.name, cells.join("  ")), output::width()))
            })
        })?;
    }
    Ok(status(rows.iter().flat_map(|row| row.results.values()).all(|cell| cell.verdict != Verdict::Error)))
}
