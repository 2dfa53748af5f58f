//! Derivations, listings and traces.

use workbench_kernel::{Derivation, Verdict};

use crate::{explain, run};

fn steps(text: &str) -> Vec<String> {
    let trace = explain("hop-untyped", text).trace.unwrap();
    trace.steps.iter().map(|step| format!("{}: {}[{}]{}", step.rule, step.before, step.redex, step.after)).collect()
}

#[test]
fn a_trace_names_the_papers_rules() {
    assert_eq!(
        steps("(close (bind (abs x (succ (at x n))) n 1))"),
        ["lambda-bind: [(λx. (succ x_n))(n=1)]!", "lambda-close: [(λx. (succ 1))!]", "δ: [(succ 1)]"]
    );
    assert_eq!(
        steps("(abs y (close (bind (close (abs x (at x n))) m 1)))"),
        [
            "lambda-close: (λy. [(λx. x_n)!](m=1)!)",
            "err-bind: (λy. [err(m=1)]!)",
            "err-close: (λy. [err!])",
            "lambda-err: [(λy. err)]",
        ]
    );
    assert_eq!(
        steps("(tuple (succ 1) (1 2))"),
        ["δ: (tuple [(succ 1)] (1 2))", "misuse: (tuple 2 [1(ι=2)]!)", "err-close: (tuple 2 [err!])"]
    );
}

#[test]
fn a_long_trace_is_cut_in_the_middle() {
    let text = "(repeat (i 0 8) (sum 0) (+ sum i))";
    let explanation = explain("hop", text);
    let trace = explanation.trace.unwrap();
    let numbers: Vec<u64> = trace.steps.iter().map(|step| step.number).collect();
    assert_eq!(numbers, Vec::from_iter((1..=20).chain(trace.total - 19..=trace.total)));
    assert_eq!((trace.end.value.unwrap(), explanation.outcome), ("28".into(), run("hop", text)));
}

#[test]
fn the_listings_give_the_translation_and_each_definitions_type() {
    let listings = explain("hop", "(define r (record [a 1])) (field r a)").listings;
    assert_eq!(listings[0].text, "let r = (λs. s(a=1)!) in\n(r (λx. x_a))");
    assert_eq!(listings[1].text, "r : (({a: Int} -> a) -> a)\nthe program : Int");
}

#[test]
fn a_rejection_shows_the_way_to_the_clash() {
    let explanation = explain("hop", "(define one 1) ((lambda (x) (succ x)) \"s\")");
    assert_eq!((explanation.outcome.verdict, explanation.trace), (Verdict::Rejected, None));
    let [definition, application] = &explanation.derivations[..] else { panic!("one derivation for each item") };
    assert_eq!((definition.judgement.as_str(), definition.holds), ("one : Int", true));
    let failed = |it: &&Derivation| !it.holds;
    let way = std::iter::successors(Some(application).filter(failed), |it| it.premises.iter().find(failed));
    assert_eq!(way.last().unwrap().judgement, "String ≤ Int");
}
