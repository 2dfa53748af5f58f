//! `workbench run`

use std::io::{self, IsTerminal, Write};

use workbench_harness::guard_outcome;
use workbench_kernel::{Budget, Outcome, Registry, Verdict, World};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::escape::{terminal, terminal_lines};

use crate::error::{Result, status};
use crate::options::{Inputs, Limits};
use crate::output;
use crate::selection::Systems;

const EXAMPLES: &str = "\
Examples:
  workbench run -e '((lambda (x) (succ x)) 1)' --system gradual
  echo 20 | workbench run -e '(+ 1 (read-int))' --system static";

/// Run one program under one system, with live input and output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    systems: Systems,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let (entry, system) = (args.inputs.one()?, args.systems.one(registry)?);
    let loaded = entry.load_without_input();
    loaded.warning().inspect(|warning| output::warn(warning));
    let mut unlimited = Budget::default().with_fuel(u64::MAX);
    unlimited.output = usize::MAX;
    let budget = args.limits.budgets_over(unlimited).of(&loaded);

    let mut screen = Screen::new();
    let mut outcome = match &loaded.program {
        Ok(program) => guard_outcome(|| {
            system.run(program, &mut World::new(budget).with_input(io::stdin().lock()).with_live_output(&mut screen))
        }),
        Err(unreadable) => Outcome::clone(unreadable),
    };
    if registry.get(&system.about().name).is_none() {
        // A plugin's value is any text at all.
        outcome.value = outcome.value.map(|value| terminal(&value).into_owned());
    }
    screen.finish(&outcome)?;
    if outcome.verdict != Verdict::Accepted {
        output::diagnose(&Diagnostic::of_outcome(&outcome, &loaded.source).render(loaded.label(), &loaded.source));
    }
    Ok(status(outcome.verdict == Verdict::Accepted))
}

/// The program's standard output. A terminal gets each piece at once, with its controls spelt out; a pipe gets the
/// very bytes, a line at a time.
struct Screen {
    out: io::Stdout,
    is_terminal: bool,
    is_mid_line: bool,
    failure: Option<io::Error>,
}

impl Screen {
    fn new() -> Self {
        let is_terminal = io::stdout().is_terminal();
        Self { out: io::stdout(), is_terminal, is_mid_line: false, failure: None }
    }

    fn show(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&last| last != b'\n');
        if !self.is_terminal {
            return self.out.write_all(bytes);
        }
        self.out.write_all(terminal_lines(&String::from_utf8_lossy(bytes)).as_bytes())?;
        self.out.flush()
    }

    /// Writes the output that a system kept instead of printing, and then the value on a line of its own.
    fn finish(mut self, outcome: &Outcome) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.show(outcome.output.as_bytes())?;
        if self.is_mid_line && (outcome.value.is_some() || self.is_terminal) {
            self.show(b"\n")?;
        }
        if let Some(value) = &outcome.value {
            self.show(format!("{value}\n").as_bytes())?;
        }
        self.out.flush()
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.show(bytes).map(|()| bytes.len()).map_err(|error| self.failure.insert(error).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
