//! What a system does with the programs that go wrong under the baseline, and with those that work.

use workbench_kernel::Verdict;

use crate::report::{Specimen, Study};

/// Whether the baseline starts to run the program, and then fails or gets stuck.
pub fn goes_wrong(program: &Specimen) -> bool {
    matches!(program.baseline.verdict, Verdict::Failed | Verdict::Stuck)
}

/// Whether the baseline runs the program to a value.
pub fn works(program: &Specimen) -> bool {
    program.baseline.verdict == Verdict::Accepted
}

/// One system's verdicts on a group of programs.
#[derive(Default)]
pub struct Tally {
    pub rejected: usize,
    pub failed: usize,
    pub accepted: usize,
    pub stuck: usize,
    /// `unsupported`, `timeout` and `error`.
    pub unanswered: usize,
}

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        *match verdict {
            Verdict::Rejected => &mut self.rejected,
            Verdict::Failed => &mut self.failed,
            Verdict::Accepted => &mut self.accepted,
            Verdict::Stuck => &mut self.stuck,
            _ => &mut self.unanswered,
        } += 1;
    }
}

/// The run-time checks of some runs.
#[derive(Default)]
pub struct Checks {
    pub runs: usize,
    pub checks: u128,
}

impl Checks {
    fn add(&mut self, checks: u64) {
        self.runs += 1;
        self.checks += u128::from(checks);
    }
}

/// One system against the baseline.
#[derive(Default)]
pub struct Record {
    pub wrong: Tally,
    pub working: Tally,
    /// The working programs that it accepts with another value or output.
    pub other_result: usize,
    /// Every run for which it counts its checks.
    pub all_runs: Checks,
    /// Its runs of the programs that both accept, where both count their checks; and the baseline's runs of those.
    pub both_accept: (Checks, Checks),
}

impl Record {
    /// The record of a system.
    pub fn of(study: &Study, system: usize) -> Self {
        let mut record = Self::default();
        for program in &study.specimens {
            let cell = program.cell(system);
            if goes_wrong(program) {
                record.wrong.add(cell.verdict);
            } else if works(program) {
                record.working.add(cell.verdict);
            }
            cell.checks.into_iter().for_each(|checks| record.all_runs.add(checks));
            if works(program) && cell.verdict == Verdict::Accepted {
                record.other_result += usize::from(!cell.agrees_with(&program.baseline));
                if let Some((own, baseline)) = cell.checks.zip(program.baseline.checks) {
                    record.both_accept.0.add(own);
                    record.both_accept.1.add(baseline);
                }
            }
        }
        record
    }
}
