//! The paper's theorems, and the agreement of the machine with the stepper.

use workbench_kernel::{Budget, Outcome, Verdict};

use crate::generator::{LABELS, for_all};
use crate::{ERR, cell, explain, parse, run_within, system};

fn run(name: &str, text: &str) -> Outcome {
    run_within(name, text, Budget::default().with_fuel(2_000))
}

/// Whether `hop` accepts the program. If it does, the program must not yield `err`.
fn is_typed_and_safe(text: &str) -> bool {
    let typed = run("hop", text);
    if typed.ty.is_none() {
        assert_eq!(typed.verdict, Verdict::Rejected, "{text}");
        return false;
    }
    let untyped = cell(&run("hop-untyped", text));
    assert_ne!(untyped, ERR, "{text}");
    assert_eq!(cell(&typed), untyped, "{text}");
    true
}

#[test]
fn what_hop_accepts_never_yields_err() {
    for_all(1_500, 15, |generator| is_typed_and_safe(&generator.program()));
    for_all(1_000, 30, |generator| is_typed_and_safe(&generator.pipeline()));
}

/// A definition's simplified scheme says all that its constraints did, and no more.
#[test]
fn a_definition_is_as_good_as_its_text() {
    for_all(600, 20, |generator| {
        let (value, context) = (generator.term(3), generator.under(&["hole"; 3], |it| it.observed(2)));
        // Quotes and escapes would make a name mean something else once it is moved.
        if context.contains('\'')
            || [&value, &context].iter().any(|it| it.contains("escape"))
            || !context.contains("hole")
        {
            return false;
        }
        let [defined, inlined] = [format!("(define hole {value}) {context}"), context.replace("hole", &value)];
        let verdicts = [&defined, &inlined].map(|text| system("hop").check(&parse(text)).verdict);
        assert_eq!(verdicts[0], verdicts[1], "{defined}");
        true
    });
    for_all(500, 10, |generator| {
        let (value, context) = (generator.stage(3), generator.under(&["f"], |it| it.pipeline()));
        // An `f` of the context's own would shadow the definition.
        if context.contains("[f") || context.contains("(f)") || !context.contains("(f ") {
            return false;
        }
        let inlined = context.replace("(f ", &format!("({value} "));
        let texts = [context, inlined].map(|body| format!("(define f {value}) {body}"));
        let verdicts = texts.each_ref().map(|text| system("hop").check(&parse(text)).verdict);
        assert_eq!(verdicts[0], verdicts[1], "{}", texts[0]);
        true
    });
}

#[test]
fn the_ordinary_calculus_agrees_with_lambda_and_always_has_a_type() {
    for_all(300, 75, |generator| {
        let text = generator.ordinary(6);
        assert_eq!(system("hop").check(&parse(&text)).verdict, Verdict::Accepted, "{text}");
        // Fuel is counted differently, so whichever finishes gives the other ample room.
        let ample = Budget::default().with_fuel(200_000);
        let (by_name, by_need) = (run("lambda", &text), run("hop-untyped", &text));
        match (by_name.verdict, by_need.verdict) {
            (Verdict::Timeout, Verdict::Accepted) => assert!(run_within("lambda", &text, ample).agrees_with(&by_need)),
            _ => assert_eq!(cell(&by_name), cell(&by_need), "{text}"),
        }
        by_name.verdict == Verdict::Accepted
    });
}

/// `<function>` hides a lot, so the numeral that a term computes is compared as well.
#[test]
fn the_ordinary_calculus_computes_what_it_does_by_value() {
    for_all(300, 10, |generator| {
        let text = format!("(({} (lambda (n) (succ n))) 0)", generator.ordinary(5));
        let by_value = run("dyn", &text);
        let is_number = by_value.value.as_ref().is_some_and(|value| value.parse::<i64>().is_ok());
        assert!(!is_number || run("hop-untyped", &text).agrees_with(&by_value), "{text}");
        is_number
    });
}

#[test]
fn bindings_of_different_names_commute() {
    for_all(400, 15, |generator| {
        let (body, first, second) = (generator.under(&["x"], |it| it.term(2)), generator.term(1), generator.term(1));
        let target = generator.pick(&["(abs x BODY)", "(lambda-named (p q) (tuple p q))", "(variant q)"]);
        let (target, [one, other, _]) = (target.replace("BODY", &body), LABELS);
        let observer = generator.pick(&["HOLE", "(close HOLE)", "(close (bind HOLE true 7))", "(HOLE 8)"]);
        let texts = [
            format!("(bind (bind {target} {one} {first}) {other} {second})"),
            format!("(bind (bind {target} {other} {second}) {one} {first})"),
        ];
        let texts = texts.map(|text| observer.replace("HOLE", &text));
        let [left, right] = texts.each_ref().map(|text| [cell(&run("hop-untyped", text)), cell(&run("hop", text))]);
        assert_eq!(left, right, "{}", texts[0]);
        left[0] != ERR && left[0] != "<function>"
    });
}

#[test]
fn the_machine_agrees_with_the_stepper() {
    for_all(300, 70, |generator| {
        let text = generator.program();
        let explanation = explain("hop-untyped", &text);
        let (machine, stepper) = (explanation.outcome, explanation.trace.unwrap().end);
        if stepper.verdict == Verdict::Timeout {
            return false;
        }
        assert_eq!((cell(&machine), machine.message), (cell(&stepper), stepper.message), "{text}");
        true
    });
}
