//! `workbench report`

use std::path::PathBuf;
use std::sync::Arc;

use clap::CommandFactory;
use clap::parser::ValueSource;
use workbench_harness::search::Whole;
use workbench_harness::{Budgets, Loaded, map_programs};
use workbench_kernel::text::count;
use workbench_kernel::{Explanation, Registry, Row, System, Verdict};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::escape::terminal;
use workbench_reports::report::{Method, Specimen, Study, publish};

use super::explain::explanation;
use super::merge::report_errors;
use crate::cli::Cli;
use crate::error::{Error, Result, status};
use crate::options::{Inputs, Jobs, Limits};
use crate::output;
use crate::progress::Progress;
use crate::selection::{Columns, Systems, find};

const EXAMPLES: &str = "\
Examples:
  workbench report corpus --out out
  workbench report corpus/blame --systems lazy-d,lazy-ud,transient --baseline erasure --out out";

/// The options that change no result, and so are no part of the method.
const INCIDENTAL: [&str; 3] = ["out", "jobs", "no_explanations"];

/// Standard error quotes no more programs than this.
const MOST_QUOTED: usize = 20;

/// The seed that `workbench laws` starts from.
const LAWS_SEED: u64 = 1;

/// Write a research report: HTML, Markdown, LaTeX, JSON, CSV and figures
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The folder for the report's files. Other files in it are left alone
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    systems: Systems,
    /// The system that says which programs work and which go wrong. It need not be a column
    #[arg(long, value_name = "NAME", default_value = "dyn")]
    baseline: String,
    /// Test the systems against the laws of gradual typing too, and include that table
    #[arg(long)]
    laws: bool,
    /// Leave derivations and steps out of the HTML, which is then smaller and quicker to make
    #[arg(long)]
    no_explanations: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    jobs: Jobs,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    args.jobs.start()?;
    if args.out.exists() && !args.out.is_dir() {
        return Err(Error::usage(format!("`--out` needs a folder, and `{}` is a file", args.out.display())));
    }
    let (entries, budgets) = (args.inputs.entries()?, args.limits.budgets());
    let systems = args.systems.columns(registry)?;
    let known: Columns = registry.all().chain(&systems).cloned().collect();
    let baseline = find(&known, &args.baseline).map_err(|error| Error::usage(format!("`--baseline`: {error}")))?;

    let progress = Progress::new(entries.len() as u64, "programs");
    let (specimens, (troubles, warnings)): (Vec<_>, (Vec<_>, Vec<_>)) = map_programs(&entries, |loaded| {
        let row = loaded.row(&systems, &budgets);
        let trouble = trouble(loaded, &row);
        let explained = if args.no_explanations { &[] } else { &systems[..] };
        let specimen = specimen(loaded, row, explained, baseline.as_ref(), &budgets);
        progress.advance();
        (specimen, (trouble, loaded.warning()))
    })
    .into_iter()
    .unzip();
    drop(progress);

    warnings.iter().flatten().take(MOST_QUOTED).for_each(|warning| output::warn(warning));
    let tested = args.laws.then(|| super::laws::test_all(&systems, registry, LAWS_SEED));
    let laws = tested.as_ref().map(super::laws::plain);
    let method = Method {
        version: concat!("workbench ", env!("CARGO_PKG_VERSION")).into(),
        command: command_line(),
        budget: budgets.usual.with_fuel(budgets.fuel.unwrap_or(budgets.usual.fuel)),
        overrides_headers: budgets.fuel.is_some(),
    };
    let columns = systems.iter().map(|system| system.about().clone()).collect();
    let study = Study { systems: columns, baseline: baseline.about().clone(), specimens, laws, method };
    let files = study.files().map_err(|error| Error::failed(format!("cannot make the report: {error}")))?;
    publish(&args.out, &files).map_err(Error::failed)?;

    let troubles: Vec<_> = troubles.into_iter().flatten().collect();
    troubles.iter().take(MOST_QUOTED).for_each(|trouble| output::diagnose(trouble));
    if troubles.len() > MOST_QUOTED {
        let others = count(troubles.len() - MOST_QUOTED, "more program");
        output::warn(&format!("there is an `error` for {others}; the report has each message"));
    }
    let laws_ran = tested.is_none_or(|tested| report_errors(&Whole::Laws(tested)));
    let page = args.out.join("index.html").display().to_string();
    let (programs, systems) = (count(entries.len(), "program"), count(systems.len(), "system"));
    output::plain(|out| writeln!(out, "Wrote the report of {programs} under {systems}: open {}", terminal(&page)))?;
    Ok(status(troubles.is_empty() && laws_ran))
}

/// The cells come from the run itself. Explanations are made apart, on a small allowance.
fn specimen(
    loaded: &Loaded,
    row: Row,
    explained: &[Arc<dyn System>],
    baseline: &dyn System,
    budgets: &Budgets,
) -> Specimen {
    let (detail, budget) = Specimen::allowance(budgets.of(loaded));
    let explanations = explained.iter().zip(row.results.values()).map(|(system, cell)| match cell.verdict {
        Verdict::Unsupported | Verdict::Error => Explanation::new(cell.clone()),
        _ => explanation(loaded, system.as_ref(), budget, detail),
    });
    let explanations: Vec<_> = explanations.collect();
    let baseline = row.results.get(&baseline.about().name).cloned().unwrap_or_else(|| loaded.run(baseline, budgets));
    Specimen::new(row, baseline, &loaded.source, loaded.program.as_ref().ok(), &loaded.input, &explanations)
}

/// The diagnostic for a row's first `error`.
fn trouble(loaded: &Loaded, row: &Row) -> Option<String> {
    let (system, cell) = row.results.iter().find(|(_, cell)| cell.verdict == Verdict::Error)?;
    let mut diagnostic = Diagnostic::of_outcome(cell, &loaded.source);
    if loaded.program.is_ok() {
        diagnostic = diagnostic.noting(&format!("under `{system}`"));
    }
    Some(diagnostic.render(loaded.label(), &loaded.source))
}

/// The call, with its options in one order and spelling, whichever way they were typed.
fn command_line() -> String {
    let (cli, mut words) = (Cli::command(), vec!["workbench report".to_owned()]);
    let matches = cli.clone().get_matches();
    let Some((command, given)) = cli.find_subcommand("report").zip(matches.subcommand_matches("report")) else {
        return words.concat();
    };
    for option in command.get_arguments() {
        let id = option.get_id().as_str();
        if INCIDENTAL.contains(&id) || given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let mut values: Vec<_> = given.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy()).collect();
        if option.get_value_delimiter().is_some() {
            values = vec![values.join(",").into()];
        }
        for value in values {
            words.extend(option.get_long().map(|long| format!("--{long}")));
            words.extend(option.get_action().takes_values().then(|| quoted(&value)));
        }
    }
    words.join(" ")
}

/// One word for a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "-_./,".contains(it));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
