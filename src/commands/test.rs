//! `workbench test`

use std::collections::HashMap;

use workbench_harness::{Budgets, Expectation, Loaded, Wanted, map_programs};
use workbench_kernel::text::{abridge, count};
use workbench_kernel::{Name, Outcome, Registry, Verdict};
use workbench_reports::diagnostic::Diagnostic;

use crate::error::{Result, status};
use crate::options::{Inputs, Jobs, Limits};
use crate::output;
use crate::progress::Progress;
use crate::selection::{Columns, Plugins, find};

const EXAMPLES: &str = "\
Headers are a program's leading comments:
  ;; expect static, typecase: rejected
  ;; expect gradual: failed cast blame \"up\"
  ;; expect dyn: accepted (tuple 1 #t)

Example:
  workbench test corpus";

/// A value in a finding is cut after this many bytes.
const VALUE_BYTES: usize = 400;

/// Check programs against their `expect` headers
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    plugins: Plugins,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    jobs: Jobs,
}

/// How one program fared. An expectation is one system in one header.
#[derive(Default)]
struct Tested {
    met: usize,
    unmet: usize,
    not_loaded: usize,
    malformed: usize,
    expects_nothing: bool,
    findings: String,
    warning: Option<String>,
    /// The diagnostic, if the file cannot be read and no header expects that.
    unreadable: Option<String>,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    args.jobs.start()?;
    let (entries, known, budgets) = (args.inputs.entries()?, args.plugins.known(registry)?, args.limits.budgets());
    let progress = Progress::new(entries.len() as u64, "programs");
    let tested = map_programs(&entries, |loaded| {
        let tested = test(loaded, &known, &budgets);
        progress.advance();
        tested
    });
    drop(progress);

    tested.iter().filter_map(|tested| tested.warning.as_deref()).for_each(output::warn);
    tested.iter().filter_map(|tested| tested.unreadable.as_deref()).for_each(output::diagnose);
    let total = |part: fn(&Tested) -> usize| tested.iter().map(part).sum::<usize>();
    let faults = [
        (total(|tested| tested.unmet), "expectation", "not met"),
        (total(|tested| tested.not_loaded), "expectation", "for a system that is not loaded"),
        (total(|tested| tested.malformed), "header", "malformed"),
        (total(|tested| tested.unreadable.is_some().into()), "file", "unreadable"),
    ];
    let silent = (total(|tested| tested.expects_nothing.into()), "file", "with no expectation");
    output::styled(|out| {
        tested.iter().try_for_each(|tested| out.write_all(tested.findings.as_bytes()))?;
        write!(out, "{}: {} met", count(tested.len(), "program"), count(total(|tested| tested.met), "expectation"))?;
        for (number, noun, state) in faults.into_iter().chain([silent]).filter(|&(number, ..)| number > 0) {
            write!(out, ", {} {state}", count(number, noun))?;
        }
        writeln!(out, ".")
    })?;
    Ok(status(faults.iter().all(|&(number, ..)| number == 0)))
}

fn test(loaded: &Loaded, known: &Columns, budgets: &Budgets) -> Tested {
    let (expectations, problems) = (&loaded.headers.expectations, &loaded.headers.problems);
    let render = |diagnostic: Diagnostic| diagnostic.render(loaded.label(), &loaded.source);
    let mut tested = Tested {
        malformed: problems.len(),
        warning: loaded.warning(),
        expects_nothing: expectations.is_empty() && problems.is_empty(),
        findings: problems
            .iter()
            .map(|problem| render(Diagnostic::error(&problem.message, Some(problem.span))))
            .collect(),
        ..Tested::default()
    };
    if let Err(unreadable) = &loaded.program
        && !expectations.iter().any(|expectation| expectation.wanted.verdict == Verdict::Error)
    {
        return Tested { unreadable: Some(render(Diagnostic::of_outcome(unreadable, &loaded.source))), ..tested };
    }
    let mut cells = HashMap::new();
    for expectation in expectations {
        for name in &expectation.systems {
            let cell =
                cells.entry(name).or_insert_with(|| find(known, name).map(|system| loaded.run(&*system, budgets)));
            match cell {
                Ok(outcome) if expectation.wanted.is_met_by(outcome) => tested.met += 1,
                Ok(outcome) => {
                    tested.unmet += 1;
                    tested.findings += &render(unmet(name, expectation, outcome));
                }
                Err(unknown) => {
                    tested.not_loaded += 1;
                    tested.findings += &render(Diagnostic::error(&unknown.to_string(), Some(expectation.span)));
                }
            }
        }
    }
    tested
}

fn unmet(system: &Name, expectation: &Expectation, outcome: &Outcome) -> Diagnostic {
    let (wanted, got) = (abridge(&expectation.wanted, VALUE_BYTES), abridge(Wanted::of(outcome), VALUE_BYTES));
    let finding = Diagnostic::error(&format!("`{system}` gave `{got}`, not `{wanted}`"), Some(expectation.span));
    match (&outcome.message, outcome.location) {
        (Some(message), Some(place)) => finding.noting_lines(&format!("{place}: {message}")),
        (Some(message), None) => finding.noting_lines(message),
        (None, _) => finding,
    }
}
