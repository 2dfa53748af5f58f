//! The source of programs itself, and the printer.

use std::collections::BTreeSet;

use workbench_harness::generate::{Dialect, Enumeration, Feature, Forms, Generator, read, shrink, size};
use workbench_harness::search::trial::{check, run};
use workbench_kernel::Verdict::*;
use workbench_kernel::syntax::{Form, Item};
use workbench_kernel::{About, Literal, Outcome, Program, System, World};

use crate::support::*;

/// The tree, without its places.
fn shape(program: &Program) -> String {
    let text = format!("{:?}", program.items());
    text.split("Span {").map(|piece| piece.split_once('}').map_or(piece, |(_, rest)| rest)).collect()
}

#[test]
fn a_printed_program_reads_back_the_same() {
    for name in ["typecase", "fluid", "classified", "dyn", "hybrid", "lazy-d", "lambda"] {
        let reached =
            for_all(name, &generator(Forms::of(&[system(name)])), 100, |program| match read(&program.to_string()) {
                Some(again) if shape(&again) == shape(program) => Ok(Accepted),
                _ => Err(format!("it prints as {program}")),
            });
        reached.often(Accepted, 100);
    }
}

#[test]
fn a_typed_program_without_slips_passes_the_check() {
    for name in ["static", "typecase", "fluid", "classified", "hybrid", "lazy-d"] {
        let typed = generator(Forms::of(&[system(name)])).in_dialect(Dialect::Typed).with_slips(0);
        let reached = for_all(name, &typed, 150, |program| Ok(check(system(name), program).verdict));
        // `typecase` refuses a tag that mentions an opened type, which the generator does not foresee.
        reached.often(Accepted, if name == "typecase" { 98 } else { 100 });
    }
}

#[test]
fn every_form_of_a_system_is_generated() {
    let core = "lambda let let* letrec fix ann if cond and or ifz switch begin repeat tuple tuple-proj box unbox \
        box-set! vector vector-ref vector-set! vector-length error define print-int";
    for (name, words) in [
        ("gradual", core),
        ("typecase", "inject case fold unfold dynamic typecase Lambda inst pack open"),
        ("fluid", "define-symbol new gen put get"),
        ("classified", "classify ccase class class-case"),
        ("dyn", "cons car cdr nil? cons? ifnil cond-nil"),
        ("hybrid", "tag untag"),
        ("lazy-d", "Rec mbox munbox mbox-set! mvector mvector-ref mvector-set!"),
    ] {
        let generator = Generator::new(Forms::of(&[system(name)]), 1);
        let text: String = (0..600).map(|index| generator.program(index).source().text().to_owned()).collect();
        for word in words.split_whitespace() {
            assert!(text.contains(&format!("({word} ")), "no {word} for {name}");
        }
    }
}

#[test]
fn probing_finds_what_a_system_lacks() {
    let forms = |name| Forms::of(&[system(name)]);
    assert!(forms("lambda").has(Feature::Let) && !forms("lambda").has(Feature::Integers));
    assert!(forms("fluid").has(Feature::Fluid) && !forms("classified").has(Feature::Fluid));
    assert!(forms("gradual").converts_dyn() && !forms("typecase").converts_dyn());
    assert!(!Forms::of(&[system("fluid"), system("typecase")]).has(Feature::Symbols));
}

/// With a variable costing 1, there are 0, 1, 2, 4, 13 and 42 closed λ-terms of the sizes 1 to 6.
#[test]
fn enumeration_gives_each_closed_term_once_in_order_of_size() {
    let pure = Forms::of(&[system("lambda")]).without(&[Feature::TypedParameters, Feature::Ann, Feature::Let]);
    assert_eq!(Enumeration::new(&pure, 100).count(), 1 + 2 + 4 + 13 + 42);

    let all = Enumeration::new(&Forms::of(&[system("typecase")]), 5_000);
    let texts: Vec<String> = (0..).map_while(|index| all.program(index)).collect();
    assert_eq!(BTreeSet::from_iter(&texts).len() as u64, all.count());
    for (index, text) in texts.iter().enumerate() {
        assert_eq!(size(&read(text).unwrap()), all.size_covered_by(index as u64) + 1, "{text}");
    }
}

#[test]
fn shrinking_keeps_the_property_and_drops_the_rest() {
    let program = read("(define x1 3) (let ([x2 (lambda (x3) (+ x1 (succ x3)))]) (tuple (x2 1) (x2 #f)))").unwrap();
    let small = shrink(&program, |program| run(system("dyn"), program).verdict == Failed);
    assert_eq!(run(system("dyn"), &small).verdict, Failed);
    assert!(size(&small) <= 3, "{small}");
}

/// `gradual`, with no more than a small model of it has.
struct Model;

impl System for Model {
    fn about(&self) -> &About {
        system("gradual").about()
    }

    fn run(&self, program: &Program, world: &mut World) -> Outcome {
        let mut is_small = matches!(program.items(), [Item::Expr(_)]);
        program.walk(|expr| {
            expr.form().for_each_annotation(|written| is_small &= !written.ty.to_string().contains(['R', 'M', 'T']));
            is_small &= match expr.form() {
                Form::Lambda(lambda) => lambda.params.len() == 1 && lambda.result.is_none(),
                Form::Apply(_, operands) => operands.len() == 1,
                Form::Literal(literal) => matches!(literal, Literal::Int(_) | Literal::Bool(_)),
                form => matches!(form, Form::Var(_) | Form::If(..) | Form::Ann(_, _, None)),
            }
        });
        if is_small { system("gradual").run(program, world) } else { Outcome::new(Unsupported) }
    }
}

#[test]
fn a_small_model_is_given_only_its_own_forms() {
    let reached =
        for_all("model", &generator(Forms::of(&[&Model])), 300, |program| match run(&Model, program).verdict {
            Unsupported => Err("it is unsupported".into()),
            verdict => Ok(verdict),
        });
    reached.often(Accepted, 40).often(Rejected, 3).often(Failed, 5);
}
