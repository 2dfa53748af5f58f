//! `optimize` changes no verdict, kind of failure, value or output, and adds no check to a run.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rayon::prelude::*;
use workbench_harness::discover;
use workbench_harness::generate::{Forms, Generator, read, shrink};
use workbench_kernel::syntax::Form;
use workbench_kernel::{Budget, Outcome, Program, System, Verdict, World};
use workbench_systems::optimize::{Dialect, optimize};
use workbench_systems::{dynamic, hybrid};

use crate::{loops, setting, sexp};

pub fn run(program: &Program, dialect: Dialect, fuel: u64) -> Outcome {
    let world = &mut World::new(Budget::default().with_fuel(fuel)).with_input(&b"3 4 5 6"[..]);
    if dialect == Dialect::Dyn { dynamic::system().run(program, world) } else { hybrid::system().run(program, world) }
}

/// The verdict that the program keeps (`unsupported` if it is refused), or what has changed.
pub fn judge(program: &Program, dialect: Dialect) -> Result<Verdict, String> {
    let before = run(program, dialect, 500);
    let optimized = match optimize(program, dialect) {
        Ok(optimized) => optimized.program,
        Err(fault) if fault.verdict() == before.verdict => return Ok(before.verdict),
        Err(fault) if fault.message().contains("cannot tell them apart") => return Ok(Verdict::Unsupported),
        Err(fault) => return Err(fault.to_string()),
    };
    // A wrapper costs a step for each call through it, so only a run that was cut short may differ.
    let after = run(&optimized, Dialect::Hybrid, 1100);
    let behaviour = |run: &Outcome| (run.verdict, run.kind, run.value.clone(), run.output.clone());
    // `dyn` does not count the test in `ifnil`, which `hybrid` must make by a check.
    let mut has_ifnil = false;
    program.walk(|expr| has_ifnil |= matches!(expr.form(), Form::IfNil(..)));
    let is_kept = match before.verdict {
        Verdict::Timeout => after.output.starts_with(&before.output) || before.output.starts_with(&after.output),
        Verdict::Accepted if after.checks > before.checks && !has_ifnil => false,
        _ => behaviour(&before) == behaviour(&after),
    };
    if is_kept { Ok(before.verdict) } else { Err(format!("{optimized}\n{before:?}\n{after:?}")) }
}

/// Judges each program, and asserts the least shares, in percent, that are accepted and that fail.
fn hold(dialect: Dialect, cases: u64, shares: [u64; 2], program: impl Fn(u64) -> Option<Program> + Sync) {
    let cases = cases * setting("PROPERTY_SCALE");
    let verdict = |case| {
        let program = program(case)?;
        Some(judge(&program, dialect).unwrap_or_else(|_| {
            let small = shrink(&program, |program| judge(program, dialect).is_err());
            panic!("case {case}:\n{small}\n{}", judge(&small, dialect).unwrap_err())
        }))
    };
    let mut counts = BTreeMap::<Verdict, u64>::new();
    for verdict in (0..cases).into_par_iter().filter_map(verdict).collect::<Vec<_>>() {
        *counts.entry(verdict).or_default() += 1;
    }
    println!("{dialect:?}: {counts:?}");
    for (verdict, share) in [Verdict::Accepted, Verdict::Failed].into_iter().zip(shares) {
        assert!(100 * counts.get(&verdict).unwrap_or(&0) >= share * cases, "too few are {verdict}: {counts:?}");
    }
}

fn generator(system: &dyn System) -> Generator {
    Generator::new(Forms::of(&[system]), setting("PROPERTY_SEED"))
}

/// The same text with only three variables, two of them named as the forms that `optimize` writes.
fn with_shadowing(program: &Program) -> Option<Program> {
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(|last: char| !last.is_alphanumeric());
        match word.strip_prefix('x').and_then(|number| number.parse::<usize>().ok()) {
            Some(number) => ["x", "tag", "untag"][number % 3].to_owned() + &piece[word.len()..],
            None => piece.to_owned(),
        }
    };
    read(&program.source().text().split_inclusive(|next: char| !next.is_alphanumeric()).map(rename).collect::<String>())
}

#[test]
fn on_generated_dyn_programs() {
    let generator = generator(&dynamic::system());
    hold(Dialect::Dyn, 100, [40, 3], |case| Some(generator.program(case)));
    hold(Dialect::Dyn, 50, [25, 3], |case| with_shadowing(&generator.program(case)));
}

#[test]
fn on_generated_hybrid_programs() {
    let generator = generator(&hybrid::system());
    hold(Dialect::Hybrid, 200, [30, 0], |case| Some(generator.program(case)));
}

#[test]
fn on_recursive_programs() {
    hold(Dialect::Dyn, 80, [20, 10], |case| Some(sexp(&loops::program(case))));
}

#[test]
fn on_its_own_results() {
    let optimized = |case| Some(optimize(&sexp(&loops::program(case)), Dialect::Dyn).ok()?.program);
    hold(Dialect::Hybrid, 20, [15, 10], optimized);
}

#[test]
fn on_the_corpus() {
    let corpus = discover(&[PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("corpus")], &[], None).unwrap();
    corpus.entries.par_iter().for_each(|entry| {
        let program = entry.load().program.unwrap();
        judge(&program, Dialect::of(&program)).unwrap_or_else(|change| panic!("{}: {change}", entry.name));
    });
}
