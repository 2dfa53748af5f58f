//! Mutants of real inputs, through every reader and every system. Nothing may panic, hang or get stuck.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` in the environment make a longer search.

mod mutate;

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use mutate::mutants;
use workbench::{Budget, Detail, Fault, Outcome, Program, Source, Verdict};
use workbench_harness::{Headers, Notation};
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::diff::Diff;
use workbench_reports::json;

/// The corpus's files with this ending, in a stable order.
fn corpus(ending: &str) -> Vec<String> {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")).unwrap();
    let files = folders.filter_map(|folder| fs::read_dir(folder.unwrap().path()).ok()).flatten();
    let mut paths: Vec<_> =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().unwrap() == ending).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn lines_where(samples: Vec<String>, keep: fn(&str) -> bool) -> Vec<String> {
    samples.iter().map(|text| text.lines().filter(|line| keep(line)).collect::<Vec<_>>().join("\n")).collect()
}

/// Tries each mutant, and asserts that at least a twentieth were read and as many refused.
fn survive(mutants: impl Iterator<Item = String>, mut is_read: impl FnMut(&str) -> bool) {
    let (mut read, mut tried) = (0, 0);
    for text in mutants {
        read +=
            usize::from(catch_unwind(AssertUnwindSafe(|| is_read(&text))).unwrap_or_else(|_| panic!("on:\n{text}")));
        tried += 1;
    }
    assert!(read.min(tried - read) * 20 >= tried, "{read} of {tried} were read");
}

/// If the text is a program, every system judges it soundly, and its machine and stepper agree.
fn judge(text: &str, parse: fn(&Source) -> Result<Program, Fault>) -> bool {
    let source = Source::new(text);
    let program = match parse(&source) {
        Ok(program) => program,
        Err(fault) => {
            let outcome = Outcome::of_fault(fault, &source);
            assert!(outcome.location.is_some(), "{outcome:?}");
            assert!(Diagnostic::of_outcome(&outcome, &source).render("file", &source).contains("file:"));
            return false;
        }
    };
    let (mut budget, mut detail) = (Budget::default().with_fuel(300), Detail::default());
    (budget.memory, detail.stepper_fuel, detail.steps, detail.judgements) = (1 << 20, 200, 2, 5);
    for system in workbench::registry().all() {
        let (name, explanation) = (&system.about().name, system.explain(&program, "3 4 5", budget, detail));
        let outcome = explanation.outcome;
        assert!(!matches!(outcome.verdict, Verdict::Stuck | Verdict::Error), "{name}: {outcome:?}");
        if let Some(trace) =
            explanation.trace.filter(|trace| ![trace.end.verdict, outcome.verdict].contains(&Verdict::Timeout))
        {
            assert!(
                trace.end.agrees_with(&outcome) && trace.end.blame == outcome.blame,
                "{name}: {outcome:?}, {:?}",
                trace.end
            );
        }
    }
    true
}

#[test]
fn s_expressions_and_every_checker() {
    survive(mutants(lines_where(corpus("wb"), |line| !line.starts_with(';')), 400), |text| judge(text, Program::parse));
}

#[test]
fn lambda_notation() {
    let samples = lines_where(corpus("gtlc"), |line| !line.starts_with([';', '#', '-', '/']));
    survive(mutants(samples, 200), |text| judge(text, Program::parse_lambda));
}

#[test]
fn headers() {
    survive(mutants(lines_where(corpus("wb"), |line| line.starts_with(";; ") && line.contains(": ")), 3000), |text| {
        let source = Source::new(text);
        let problems = Headers::read(&source, Notation::Sexp).problems;
        for problem in &problems {
            assert!(
                Diagnostic::warning(&problem.message, Some(problem.span)).render("file", &source).contains("file:")
            );
        }
        problems.is_empty()
    });
}

const CELLS: [&str; 2] = [
    r#""verdict": "accepted", "value": "(tuple 1 2)", "type": "Int", "output": "a\n", "notes": ["one", "two"], "checks": 0"#,
    r#""verdict": "failed", "kind": "cast", "message": "no", "blame": "1:2", "location": {"line": 1, "column": 2}, "steps": 7"#,
];

#[test]
fn results_files() {
    let [a, b] = CELLS;
    let rows = format!(
        r#"{{"name": "x/p", "results": {{"a": {{{a}}}, "b": {{{b}}}}}}}, {{"name": "q", "path": "q.wb", "results": {{"a": {{{b}}}, "b": {{{a}}}}}}}"#
    );
    let sample = format!(r#"{{"format": 1, "systems": ["a", "b"], "programs": [{rows}]}}"#);
    let original = json::read(&sample).unwrap();
    survive(mutants(vec![sample], 3000), |text| {
        let Ok(results) = json::read(text) else { return false };
        let mut written = Vec::new();
        json::write(&mut written, &results).unwrap();
        assert_eq!(json::read(str::from_utf8(&written).unwrap()).unwrap(), results);
        Diff::between(&original, &results).write(&mut Vec::new()).unwrap();
        true
    });
}

#[cfg(unix)]
#[test]
fn plugin_replies() {
    let folder = tempfile::tempdir().unwrap();
    let reply = folder.path().join("reply");
    let script = format!(
        r#"echo '{{"protocol": 1, "name": "mutant"}}'; while read -r request; do cat '{}'; done"#,
        reply.display()
    );
    let plugin = workbench_harness::plugin::start(&script, std::time::Duration::from_secs(120)).unwrap();
    let (source, mut id) = (Source::new("(succ #t)"), 0);
    let program = Program::parse(&source).unwrap();
    survive(mutants(CELLS.map(String::from).into(), 150), |text| {
        id += 1;
        fs::write(&reply, format!("{{\"id\": {id}, {}}}\n", text.replace('\n', " "))).unwrap();
        let outcome = plugin.run(&program, &mut workbench::World::new(Budget::default()));
        assert!(outcome.verdict != Verdict::Accepted || outcome.value.is_some());
        assert!(!Diagnostic::of_outcome(&outcome, &source).render("file", &source).is_empty());
        outcome.verdict != Verdict::Error
    });
}
