//! Derivations and steps.

use workbench_kernel::{Derivation, Step};

use crate::explain;

fn steps(system: &str, text: &str) -> Vec<String> {
    let line = |step: Step| format!("{}: {}«{}»{}", step.rule, step.before, step.redex, step.after);
    explain(system, text).trace.unwrap().steps.into_iter().map(line).collect()
}

fn outline(derivation: &Derivation) -> String {
    let premises: Vec<String> = derivation.premises.iter().map(outline).collect();
    let name = derivation.rule.as_ref().unwrap_or(&derivation.judgement);
    format!(
        "({}{name}{})",
        if derivation.holds { "" } else { "✗ " },
        premises.iter().map(|premise| format!(" {premise}")).collect::<String>()
    )
}

/// Siek and Taha 2006, §5.3.
#[test]
fn the_first_trace_of_the_paper() {
    assert_eq!(
        steps("gradual", "((lambda (x) (succ x)) #t)"),
        ["EAPP: «((lambda ([x : Dyn]) (succ ⟨Int⟩x)) ⟨Dyn⟩#t)»", "ECSTE: (succ «⟨Int⟩⟨Dyn⟩#t»)",]
    );
}

#[test]
fn the_second_trace_of_the_paper() {
    let inner = "(lambda ([x : Int]) (succ x))";
    let wrapper = format!("(lambda ([z : Dyn]) ⟨Int⟩({inner} ⟨Int⟩z))");
    assert_eq!(
        steps("gradual", &format!("((lambda ([f : (Dyn -> Int)]) (f 1)) {inner})")),
        [
            format!("ECSTF: ((lambda ([f : (Dyn -> Int)]) (f ⟨Dyn⟩1)) «⟨(Dyn -> Int)⟩{inner}»)"),
            format!("EAPP: «((lambda ([f : (Dyn -> Int)]) (f ⟨Dyn⟩1)) {wrapper})»"),
            format!("EAPP: «({wrapper} ⟨Dyn⟩1)»"),
            format!("ECSTG: ⟨Int⟩({inner} «⟨Int⟩⟨Dyn⟩1»)"),
            format!("EAPP: ⟨Int⟩«({inner} 1)»"),
            "EDELTA: ⟨Int⟩«(succ 1)»".into(),
            "ECSTG: «⟨Int⟩2»".into(),
        ]
    );
}

#[test]
fn a_rejection_ends_at_the_premise_that_failed() {
    let derivations = explain("gradual", "((lambda ([x : Int]) x) #t)").derivations;
    assert_eq!(outline(&derivations[0]), "(✗ GAPP2/CAPP2 (GLAM (GVAR)) (GCONST) (✗ Bool ~ Int))");
}

#[test]
fn a_failed_premise_survives_the_cut_of_a_deep_derivation() {
    let mut derivation = &explain("static", &format!("{}#t{}", "(succ ".repeat(500), ")".repeat(500))).derivations[0];
    let mut depth = 0;
    while let Some(failed) = derivation.premises.iter().find(|premise| !premise.holds) {
        (derivation, depth) = (failed, depth + 1);
    }
    assert_eq!((derivation.judgement.as_str(), depth), ("Bool = Int", 100));
}

#[test]
fn steps_show_the_store_and_the_fluid_bindings() {
    let trace = explain("fluid", "(define-symbol a Int) (put a 17 (box-set! (box 0) (get a)))").trace.unwrap();
    let get = trace.steps.iter().find(|step| step.rule == "34.2a").unwrap();
    assert_eq!((&get.store[..], &get.fluids[..]), (&["ℓ0 ↦ 0".to_owned()][..], &["a#1 ↦ 17".to_owned()][..]));
}

#[test]
fn a_long_trace_is_cut_in_the_middle() {
    let trace = explain("static", "(repeat (i 0 100) (a 0) (succ a))").trace.unwrap();
    let numbers: Vec<u64> = trace.steps.iter().map(|step| step.number).collect();
    assert_eq!(numbers, (1..=20).chain(182..=201).collect::<Vec<_>>());
}

#[test]
fn plausibility_rewriting_is_listed() {
    let listing = |system| explain(system, "(succ #t)").listings.remove(0).text;
    assert_eq!(listing("quasi-static"), "1:7  ⟨Dyn ↓ Int⟩⟨Bool ↑ Dyn⟩e ⇝ wrong, since Bool ⊓ Int does not exist");
    assert_eq!(
        listing("quasi-static-declarative"),
        "1:2  ⟨Dyn ↓ (Bool -> Dyn)⟩⟨(Int -> Int) ↑ Dyn⟩e ⇝ ⟨(Dyn -> Int) ↑ (Bool -> Dyn)⟩⟨(Int -> Int) ↓ (Dyn -> Int)⟩e"
    );
}
