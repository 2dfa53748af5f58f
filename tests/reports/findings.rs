//! The report's numbers, on a corpus small enough to work out from the rules.

use std::fs;
use std::sync::LazyLock;

use crate::support::Folder;

/// Each program, with its verdicts under static, gradual, quasi-static and dyn.
const PROGRAMS: [(&str, &str); 10] = [
    ("a/typed", "(+ 1 2)"),                                     // A A A A
    ("a/shortest", ";; A comment does not make it longer.\n7"), // A A A A
    ("a/untyped", "((lambda (x) x) 1)"),                        // R A A A
    ("a/branches", "(if #t 1 #f)"),                             // R R A A
    ("a/hidden", "((lambda ([x : Int]) x) (ann #t Dyn))"),      // R F F A
    ("b/early", "(succ #t)"),                                   // R R R F
    ("b/late", "((lambda (x) (succ x)) #t)"),                   // R F F F
    ("b/lisp", "nil"),                                          // U U U A
    ("b/loop", "(define (f [x : Int]) : Int (f x)) (f 1)"),     // T T T T
    ("b/unreadable", "("),                                      // E E E E
];

fn report(options: &str) -> String {
    let folder = PROGRAMS.iter().fold(Folder::new(), |folder, (name, text)| folder.with(&format!("c/{name}.wb"), text));
    let ran = folder.run(&format!("report c --out out --fuel 100 {options}"));
    assert!(ran.status == 1 && ran.err.contains("c/b/unreadable.wb"), "{ran:?}");
    fs::read_to_string(folder.path("out/report.md")).unwrap().replace('`', "")
}

static REPORT: LazyLock<String> = LazyLock::new(|| report("--systems static,gradual,quasi-static,dyn"));

/// The rows of the first table after `text`.
fn table<'a>(report: &'a str, text: &str) -> Vec<&'a str> {
    let lines = report.split_once(text).unwrap().1.lines().skip_while(|line| !line.starts_with('|'));
    lines.take_while(|line| line.starts_with('|')).skip(2).map(|line| line.trim_matches(['|', ' '])).collect()
}

#[test]
fn totals_count_every_cell() {
    let totals = ["static | 2 | 5 | 0 | 1 | 1 | 1", "gradual | 3 | 2 | 2 | 1 | 1 | 1"];
    assert_eq!(table(&REPORT, "## Totals")[..2], totals);
    assert_eq!(table(&REPORT, "### By folder")[7], "b | dyn | 1 | 0 | 2 | 1 | 0 | 1");
}

#[test]
fn agreement_counts_timeouts_but_not_unsupported_or_error() {
    let pairs = [
        "static | gradual | 8 | 5",
        "static | quasi-static | 8 | 4",
        "static | dyn | 8 | 3",
        "gradual | quasi-static | 8 | 7",
        "gradual | dyn | 8 | 5",
        "quasi-static | dyn | 8 | 6",
    ];
    assert_eq!(table(&REPORT, "## Agreement"), pairs);
}

#[test]
fn inclusion_has_only_direct_steps_and_prefers_a_witness_that_is_judged() {
    let steps = [
        "1 | dyn | quasi-static | a/hidden | failed",
        "2 | quasi-static | gradual | a/branches | rejected",
        "3 | gradual | static | a/untyped | rejected",
    ];
    assert_eq!(table(&REPORT, "### On the whole corpus"), steps);
    assert!(REPORT.contains("on the 7 programs that every system decides"));
}

#[test]
fn a_pattern_shows_its_shortest_program() {
    assert!(REPORT.contains("### 2 programs, such as a/shortest\n\n    7\n"), "{}", *REPORT);
}

#[test]
fn errors_caught_and_programs_refused() {
    let wrong = ["static | 2 | 0 | 0 | 0 | 0", "gradual | 1 | 1 | 0 | 0 | 0"];
    let working = ["static | 3 | 0 | 2 | 0 | 0 | 1", "gradual | 1 | 1 | 3 | 0 | 0 | 1"];
    for report in [&*REPORT, &report("--systems static,gradual")] {
        assert_eq!(table(report, "### Programs that go wrong under dyn (2)")[..2], wrong);
        assert_eq!(table(report, "### Programs that work under dyn (6)")[..2], working);
    }
    // Under gradual, only a/hidden and b/late cast out of Dyn. Of the programs that both accept, dyn checks the two
    // operands of a/typed and the operator of a/untyped.
    assert_eq!(table(&REPORT, "### Run-time checks")[1], "gradual | 6 | 2 | 3 | 0 | 3");
}

#[test]
fn another_baseline() {
    let report = report("--systems dyn --baseline gradual");
    assert_eq!(table(&report, "### Programs that go wrong under gradual (2)"), ["dyn | 0 | 1 | 1 | 0 | 0"]);
    assert!(report.contains("gradual (the baseline)"));
}

#[test]
fn the_findings() {
    let findings = REPORT.lines().skip(4).take_while(|line| !line.is_empty());
    insta::assert_snapshot!(findings.collect::<Vec<_>>().join("\n"));
}
