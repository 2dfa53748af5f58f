//! `explain`, in its three formats.

use crate::support::{Folder, Ran, finish, workbench};

const SUCC_TRUE: &str = "((lambda (x) (succ x)) #t)";
const COUNTDOWN: &str = "(define (down [n : Int]) : Int (if (= n 0) 0 (down (- n 1)))) (down 20)";

fn explain(program: &str, options: &str) -> Ran {
    workbench(&[&["explain", "-e", program], &options.split(' ').collect::<Vec<_>>()[..]].concat())
}

fn lines_with<'a>(ran: &'a Ran, text: &str) -> Vec<&'a str> {
    ran.out.lines().filter(|line| line.contains(text)).map(str::trim).collect()
}

#[test]
fn siek_and_tahas_two_traces() {
    insta::assert_snapshot!("failing_cast", explain(SUCC_TRUE, "--system gradual").out);
    let higher_order = "((lambda ([f : (Dyn -> Int)]) (f 1)) (lambda ([x : Int]) (succ x)))";
    insta::assert_snapshot!("higher_order_cast", explain(higher_order, "--system gradual").out);
}

#[test]
fn a_rejection_shows_the_premise_that_failed() {
    let ran = explain("((lambda ([x : Int]) (succ x)) #t)", "--system gradual");
    assert_eq!(ran.status, 0);
    assert_eq!(lines_with(&ran, "this premise fails"), ["└─ ✗ Bool ~ Int   ← this premise fails"]);
    assert!(!ran.out.contains("Steps") && ran.out.contains("Result: rejected"), "{}", ran.out);
}

#[test]
fn systems_come_in_the_order_named_and_a_translation_before_its_derivation() {
    let ran = explain("1", "--system uni-typed,static --system dyn");
    let names: Vec<_> = lines_with(&ran, "━━").iter().map(|line| line.split(' ').nth(1).unwrap()).collect();
    assert_eq!(names, ["uni-typed", "static", "dyn"]);
    assert!(ran.out.find("Translation into static").unwrap() < ran.out.find("Derivation").unwrap());
}

#[test]
fn a_long_trace_is_cut_in_the_middle() {
    let steps = |options| {
        let trace = explain(COUNTDOWN, options).json()["explanations"][0]["trace"].clone();
        let numbers = trace["steps"].as_array().unwrap().iter().map(|step| step["number"].as_u64().unwrap());
        (numbers.collect::<Vec<_>>(), trace["total"].as_u64().unwrap())
    };
    let (all, total) = steps("--system static --format json --steps all");
    assert_eq!(all, Vec::from_iter(1..=total));
    assert_eq!(steps("--system static --format json --steps 4").0, [1, 2, total - 1, total]);
    for (option, left_out) in [("4", total - 4), ("0", total)] {
        let ran = explain(COUNTDOWN, &format!("--system static --steps {option}"));
        assert_eq!(lines_with(&ran, &format!("⋮  {left_out} steps left out")).len(), 1, "{}", ran.out);
    }
}

#[test]
fn state_shows_where_it_changes_or_is_used() {
    let store = explain("(let ([b (box 1)]) (begin (+ 1 2) (box-set! b 2) (+ 3 4) (unbox b)))", "--system static");
    let [one, two] = ["with store: ℓ0 ↦ 1", "with store: ℓ0 ↦ 2"];
    assert_eq!(lines_with(&store, "with store"), [one, one, two, two]);
    let fluids = explain("(define-symbol a Int) (succ (put a 1 (get a)))", "--system fluid");
    assert_eq!(lines_with(&fluids, "with fluid"), ["with fluid bindings: a#1 ↦ 1", "with fluid bindings: none"]);
}

#[test]
fn it_says_when_the_stepper_stops_before_the_machine() {
    let ran = explain(&COUNTDOWN.replace("20", "30000"), "--system static --steps 0");
    assert!(ran.out.contains("The stepper's own budget ended after"), "{}", ran.out);
    assert!(ran.out.contains("Result: accepted\n  value    0"), "{}", ran.out);
}

#[test]
fn deep_and_wide_derivations_are_split_into_named_subtrees() {
    let deep = format!("{}0{}", "(succ ".repeat(60), ")".repeat(60));
    let text = explain(&deep, "--system static --steps 0");
    assert!(text.out.contains("D1, below") && text.out.contains("D1 is"));
    assert!(text.out.lines().filter(|line| line.contains("⊢")).all(|line| line.chars().count() <= 100));

    for (program, rules) in [(deep, 121), (format!("(tuple {})", "1 ".repeat(50)), 51)] {
        let latex = explain(&program, "--system static --format latex").out;
        assert_eq!(latex.matches(r"\infer{").count(), rules, "no judgement is lost or repeated");
        assert!(latex.contains(r"\hypo{\mathcal{D}_{1}") && latex.contains(r"\begin{derivation}{$\mathcal{D}_{1} ="));
    }
}

#[test]
fn every_system_explains_the_cell_that_compare_gives() {
    let table = workbench(&["compare", "-e", SUCC_TRUE, "--systems", "all", "--format", "json"]).programs();
    let explained = explain(SUCC_TRUE, "--system all --format json").json();
    let explanations = explained["explanations"].as_array().unwrap();
    assert_eq!(explanations.len(), table[0]["results"].as_object().unwrap().len());
    for explanation in explanations {
        assert_eq!(explanation["outcome"], table[0]["results"][explanation["system"].as_str().unwrap()]);
    }
}

#[test]
fn users_text_steers_neither_the_terminal_nor_tex() {
    let folder = Folder::new().with("a.wb", "; \u{1b}[2J \\input{x}\n(error \"\u{1b}[2J \\\\input{x}\" Int)");
    let coloured = finish(folder.command(&["explain", "a.wb", "--system", "static"]).env("CLICOLOR_FORCE", "1"), "");
    assert!(coloured.out.contains('\u{1b}') && !coloured.out.contains("\u{1b}[2J"), "{coloured:?}");
    let latex = folder.run("explain a.wb --system static --format latex").out;
    assert!(latex.contains(r"input\{x\}") && !latex.contains(r"\input"));
}

#[test]
fn wrong_calls_and_unreadable_programs() {
    assert_eq!(workbench(&["explain", "-e", "1"]).status, 2);
    assert_eq!(explain("1", "--system static --steps many").status, 2);
    let ran = explain("(succ", "--system static");
    assert_eq!((ran.status, ran.out.as_str()), (1, ""));
    assert!(ran.err.contains("expression:1:1"), "{}", ran.err);
}
