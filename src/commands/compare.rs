//! `workbench compare`

use std::sync::OnceLock;

use workbench_harness::{Budgets, Entry, Loaded, Shard, map_programs};
use workbench_kernel::text::count;
use workbench_kernel::{Name, Registry, Row, Verdict};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::table::{Line, Table, reasons};
use workbench_reports::{csv, json};

use crate::error::{Result, status};
use crate::options::{Inputs, Jobs, Limits};
use crate::output;
use crate::progress::Progress;
use crate::selection::{Columns, Systems};

const EXAMPLES: &str = "\
Examples:
  workbench compare corpus
  workbench compare corpus/siek-taha --systems static,gradual,dyn --only-differences
  workbench compare -e '((lambda (x) (succ x)) #t)' --systems all
  workbench compare corpus --format json > results.json";

/// Show the table of programs against systems
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    systems: Systems,
    /// How to write the table
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Keep only the programs on which two systems that support them disagree
    #[arg(long)]
    only_differences: bool,
    /// Run only every Nth program, from the Ith. `merge` joins the shards' JSON
    #[arg(long, value_name = "I/N", conflicts_with = "only_differences")]
    shard: Option<Shard>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    jobs: Jobs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    args.jobs.start()?;
    let (mut entries, budgets) = (args.inputs.entries()?, args.limits.budgets());
    let systems = args.systems.columns(registry)?;
    let names: Vec<Name> = systems.iter().map(|system| system.about().name.clone()).collect();
    let stamp = args.shard.map(|shard| serde_json::json!(shard.stamp(&mut entries, &names, &budgets)));
    if let Some(shard) = args.shard {
        entries = shard.take(entries);
    }
    let programs = entries.len();
    let mut run = Run { entries, systems, budgets, only_differences: args.only_differences, troubles: Vec::new() };
    match args.format {
        Format::Json => {
            let rows = run.rows(json::row);
            output::plain(|out| json::write_rows(out, &names, stamp.as_ref(), rows))?;
        }
        Format::Csv => {
            let rows = run.rows(csv::row);
            output::plain(|out| csv::write_rows(out, rows))?;
        }
        Format::Markdown => {
            let table = Table::new(names, run.rows(Line::of), programs);
            output::plain(|out| table.write_markdown(out))?;
        }
        Format::Latex => {
            let table = Table::new(names, run.rows(Line::of), programs);
            output::plain(|out| table.write_latex(out))?;
        }
        Format::Table => {
            let (width, details) = (output::width(), OnceLock::new());
            let lines = run.rows(|row| {
                if programs == 1 {
                    details.get_or_init(|| reasons(row, width));
                }
                Line::of(row)
            });
            let (table, details) = (Table::new(names, lines, programs), details.into_inner().unwrap_or_default());
            output::styled(|out| table.write_terminal(out, width, &details))?;
        }
    }
    Ok(status(run.report_troubles()))
}

struct Run {
    entries: Vec<Entry>,
    systems: Columns,
    budgets: Budgets,
    only_differences: bool,
    troubles: Vec<Trouble>,
}

/// A rendered diagnostic, and what it is about.
enum Trouble {
    Hint(String),
    Header(String),
    File(String),
    System(Name, String),
}

impl Run {
    /// Runs every program. Each row is encoded on its worker, and only the encoding is kept.
    fn rows<T: Send>(&mut self, encode: impl Fn(&Row) -> T + Sync) -> Vec<T> {
        let progress = Progress::new(self.entries.len() as u64, "programs");
        let done = map_programs(&self.entries, |loaded| {
            let row = loaded.row(&self.systems, &self.budgets);
            progress.advance();
            ((!self.only_differences || row.has_disagreement()).then(|| encode(&row)), troubles(loaded, &row))
        });
        let kept = done.into_iter().filter_map(|(encoded, troubles)| {
            self.troubles.extend(troubles);
            encoded
        });
        kept.collect()
    }

    /// Quotes every fault in a file, and each system's first breakdown. True if no cell is `error`.
    fn report_troubles(&self) -> bool {
        let mut breakdowns = std::collections::BTreeMap::<&Name, usize>::new();
        for trouble in &self.troubles {
            match trouble {
                Trouble::Hint(text) => output::warn(text),
                Trouble::Header(text) | Trouble::File(text) => output::diagnose(text),
                Trouble::System(name, text) => {
                    if *breakdowns.entry(name).and_modify(|more| *more += 1).or_default() == 0 {
                        output::diagnose(text);
                    }
                }
            }
        }
        for (name, more) in breakdowns.into_iter().filter(|&(_, more)| more > 0) {
            output::warn(&format!(
                "`{name}` broke on {}; `--format json` has each message",
                count(more, "more program")
            ));
        }
        self.troubles.iter().all(|trouble| matches!(trouble, Trouble::Hint(_) | Trouble::Header(_)))
    }
}

fn troubles(loaded: &Loaded, row: &Row) -> Vec<Trouble> {
    let render = |diagnostic: Diagnostic| diagnostic.render(loaded.label(), &loaded.source);
    let warnings =
        loaded.headers.problems.iter().map(|problem| Diagnostic::warning(&problem.message, Some(problem.span)));
    let mut troubles: Vec<_> = warnings.map(render).map(Trouble::Header).collect();
    troubles.extend(loaded.warning().map(Trouble::Hint));
    match &loaded.program {
        Err(unreadable) => troubles.push(Trouble::File(render(Diagnostic::of_outcome(unreadable, &loaded.source)))),
        Ok(_) => {
            for (system, cell) in row.results.iter().filter(|(_, cell)| cell.verdict == Verdict::Error) {
                let diagnostic = Diagnostic::of_outcome(cell, &loaded.source).noting(&format!("under `{system}`"));
                troubles.push(Trouble::System(system.clone(), render(diagnostic)));
            }
        }
    }
    troubles
}
