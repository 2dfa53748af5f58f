//! `workbench optimize`

use std::io::{self, Write};

use serde_json::json;
use workbench_harness::{Loaded, guard};
use workbench_kernel::text::abridge;
use workbench_kernel::{Fault, Outcome, Registry, Verdict};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::escape::terminal;
use workbench_systems::optimize::{Dialect, Optimized, Written, optimize};
use workbench_systems::{dynamic, hybrid};

use crate::error::{Result, status};
use crate::options::{Inputs, Limits};
use crate::output;

const EXAMPLES: &str = "\
The result is a whole `hybrid` program. Both programs are run once, to count their checks.

Examples:
  workbench optimize corpus/harper-dynamic/addition.wb
  workbench optimize -e '(define (twice n) (+ n n)) (twice 21)' | workbench run - --system hybrid";

/// Rewrite a dyn or hybrid program as a hybrid one with fewer tags and checks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Whose meaning the program has [default: hybrid if it has tags, sums, or types that hybrid accepts; else dyn]
    #[arg(short, long, value_enum)]
    system: Option<SystemName>,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SystemName {
    Dyn,
    Hybrid,
}

/// How `optimize` and `equiv` write their answers.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

/// The result, with a run of each program.
struct Report {
    dialect: Dialect,
    optimized: Optimized,
    runs: [Outcome; 2],
}

pub fn run(args: Args, _registry: &Registry) -> Result {
    let loaded = args.inputs.one()?.load();
    loaded.warning().inspect(|warning| output::warn(warning));
    match report(&loaded, &args) {
        Ok(report) => output::plain(|out| match args.format {
            Format::Text => report.write_text(out),
            Format::Json => writeln!(out, "{:#}", report.json()),
        })?,
        Err(refusal) => return refuse(&refusal, &loaded),
    }
    Ok(status(true))
}

/// Says why there is no answer for a program.
pub(super) fn refuse(why: &Outcome, loaded: &Loaded) -> Result {
    output::diagnose(&Diagnostic::of_outcome(why, &loaded.source).render(loaded.label(), &loaded.source));
    Ok(status(false))
}

fn report(loaded: &Loaded, args: &Args) -> std::result::Result<Report, Box<Outcome>> {
    let program = loaded.program.as_ref().map_err(Clone::clone)?;
    let dialect = match args.system {
        Some(SystemName::Dyn) => Dialect::Dyn,
        Some(SystemName::Hybrid) => Dialect::Hybrid,
        None => Dialect::of(program),
    };
    let optimized = guard(|| optimize(program, dialect)).unwrap_or_else(|panic| Err(Fault::error(panic)));
    let optimized = optimized.map_err(|fault| Outcome::of_fault(fault, &loaded.source))?;
    let budgets = args.limits.budgets();
    let before = match dialect {
        Dialect::Dyn => loaded.run(&dynamic::system(), &budgets),
        Dialect::Hybrid => loaded.run(&hybrid::system(), &budgets),
    };
    let after = Loaded { program: Ok(optimized.program.clone()), ..loaded.clone() }.run(&hybrid::system(), &budgets);
    Ok(Report { dialect, optimized, runs: [before, after] })
}

impl Report {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let Optimized { program, rewrites, before, after, .. } = &self.optimized;
        let [run_before, run_after] = self.runs.each_ref().map(|run| run.checks.unwrap_or(0));
        writeln!(out, ";; Optimized from {} to hybrid.\n;;", self.dialect.name())?;
        writeln!(out, ";; {:14} {:>9} {:>9}", "", "before", "after")?;
        writeln!(out, ";; {:14} {:>9} {:>9}", "tags written", before.tags, after.tags)?;
        writeln!(out, ";; {:14} {:>9} {:>9}", "checks written", before.checks, after.checks)?;
        writeln!(out, ";; {:14} {run_before:>9} {run_after:>9}\n;;", "checks run")?;
        match self.runs.each_ref().map(ending) {
            [before, after] if before == after => writeln!(out, ";; Both runs: {before}")?,
            [before, after] => writeln!(out, ";; The run before: {before}\n;; The run after: {after}")?,
        }
        writeln!(out, ";;\n;; {}", if rewrites.is_empty() { "No rewrite applies." } else { "Rewrites used:" })?;
        for (rule, uses) in rewrites {
            writeln!(out, ";; {uses:>5}  {:19}  {}", rule.name(), rule.summary())?;
        }
        write!(out, "\n{program}")
    }

    fn json(&self) -> serde_json::Value {
        let Optimized { program, rewrites, before, after, .. } = &self.optimized;
        let side = |written: &Written, run: &Outcome| json!({"tags": written.tags, "checks": written.checks, "checks_run": run.checks, "result": run});
        let rewrites = rewrites.iter().map(|(rule, uses)| json!({"rule": rule.name(), "uses": uses}));
        json!({
            "format": 1,
            "system": self.dialect.name(),
            "program": program.source().text(),
            "rewrites": rewrites.collect::<Vec<_>>(),
            "before": side(before, &self.runs[0]),
            "after": side(after, &self.runs[1]),
        })
    }
}

/// How a run ended, on one line.
fn ending(run: &Outcome) -> String {
    match (&run.value, run.kind) {
        (Some(value), _) => format!("{} {}", run.verdict, terminal(&abridge(value, 60))),
        (_, Some(kind)) if run.verdict == Verdict::Timeout => format!("timeout ({kind}), so only part was counted"),
        (_, Some(kind)) => format!("{} ({kind})", run.verdict),
        _ => run.verdict.to_string(),
    }
}
