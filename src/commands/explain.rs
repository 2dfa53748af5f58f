//! `workbench explain`

use workbench_harness::{Loaded, guard};
use workbench_kernel::{Budget, Detail, Explanation, Outcome, Registry, System, Verdict};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::explain::Explained;

use crate::error::{Result, status};
use crate::options::{Inputs, Limits};
use crate::output;
use crate::selection::Systems;

const EXAMPLES: &str = "\
Examples:
  workbench explain -e '((lambda (x) (succ x)) #t)' --system gradual
  workbench explain -e '(if #t 1 #f)' --system gradual,quasi-static,dyn
  workbench explain -e '(unbox (box 1))' --system static --format latex > box.tex";

/// Show a program's derivation, elaborated term and steps
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    systems: Systems,
    /// How to write the explanation
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The most steps to show, or `all`. A longer trace is cut in the middle
    #[arg(long, value_name = "N", default_value_t = Detail::default().steps, value_parser = most)]
    steps: usize,
    /// The most judgements to show in the derivation, or `all`. A failed premise is always shown
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = most)]
    judgements: usize,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "tex")]
    Latex,
    Json,
}

fn most(text: &str) -> std::result::Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().map_err(|_| "write a whole number, or `all`") }
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let (loaded, systems) = (args.inputs.one()?.load(), args.systems.columns_or(registry, Vec::new())?);
    loaded.warning().inspect(|warning| output::warn(warning));
    let budget = args.limits.budgets().of(&loaded);
    let mut detail = Detail::default();
    (detail.steps, detail.judgements) = (args.steps, args.judgements);
    // The stepper goes on for at least as many steps as were asked for by number.
    if args.steps < usize::MAX {
        detail.stepper_fuel = detail.stepper_fuel.max(args.steps as u64);
    }

    let accounts = systems.iter().map(|system| (system.about(), explanation(&loaded, system.as_ref(), budget, detail)));
    let explained = Explained {
        name: &loaded.name,
        path: loaded.path.as_deref(),
        title: loaded.headers.title.as_deref(),
        source: &loaded.source,
        accounts: accounts.collect(),
    };
    match (args.format, &loaded.program) {
        (Format::Json, _) => output::plain(|out| explained.write_json(out))?,
        (_, Err(_)) => {}
        (Format::Text, _) => output::styled(|out| explained.write_text(out, output::width()))?,
        (Format::Latex, _) => output::plain(|out| explained.write_latex(out))?,
    }
    if let Err(unreadable) = &loaded.program {
        output::diagnose(&Diagnostic::of_outcome(unreadable, &loaded.source).render(loaded.label(), &loaded.source));
    }
    Ok(status(explained.accounts.iter().all(|(_, explanation)| explanation.outcome.verdict != Verdict::Error)))
}

/// What a system shows of a program. An unreadable file or a panic gives the verdict `error`.
pub(super) fn explanation(loaded: &Loaded, system: &dyn System, budget: Budget, detail: Detail) -> Explanation {
    match &loaded.program {
        Ok(program) => guard(|| system.explain(program, &loaded.input, budget, detail))
            .unwrap_or_else(|panic| Explanation::new(Outcome::error(panic))),
        Err(unreadable) => Explanation::new(Outcome::clone(unreadable)),
    }
}
