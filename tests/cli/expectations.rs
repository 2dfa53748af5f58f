//! Headers, and `workbench test`.

use insta::assert_snapshot;

use crate::support::{CORPUS, Folder, Ran, workbench};

fn test(header: &str, program: &str) -> Ran {
    Folder::new().with("a.wb", format!("{header}\n{program}")).run("test a.wb")
}

#[test]
fn the_corpus_meets_its_expectations() {
    let ran = workbench(&["test", CORPUS]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{}", ran.out);
}

#[test]
fn seven_programs_tell_five_disciplines_apart() {
    let cases = [
        ("((lambda ([x : Int]) (succ x)) #t)", "rejected rejected rejected rejected failed"),
        ("((lambda (x) (succ x)) #t)", "rejected rejected failed failed failed"),
        ("((lambda ([f : (Dyn -> Int)]) (f 1)) (lambda ([x : Int]) (succ x)))", "rejected rejected 2 2 2"),
        ("((lambda ([f : (Int -> Int)]) 0) (lambda ([x : Bool]) 1))", "rejected rejected 0 rejected 0"),
        ("(if #t 1 #f)", "rejected rejected 1 rejected 1"),
        ("(unbox (ann (box 1) Dyn))", "rejected rejected failed failed 1"),
        ("((lambda ([x : Int]) x) (ann #t Dyn))", "rejected rejected failed failed #t"),
    ];
    for (program, row) in cases {
        let ran = workbench(&["compare", "-e", program, "--format", "json"]);
        let cells = ["static", "typecase", "quasi-static", "gradual", "dyn"].map(|system| ran.column(system).concat());
        assert_eq!((ran.status, cells.join(" ")), (0, row.into()), "{program}");
    }
}

#[test]
fn each_part_of_an_expectation_is_checked() {
    let (cast, spin) = ("(ann (ann #t Dyn) Int \"down\")", "(define (f) (f)) (f)");
    let cases = [
        ("(tuple 1 \"a  b\")", "accepted (tuple  1\t\"a  b\")", "accepted (tuple 1 \"a b\")"),
        (cast, "failed", "rejected"),
        (cast, "failed cast", "failed bounds"),
        (cast, "failed blame \"down\"", "failed blame \"up\""),
        (cast, "failed cast blame \"down\"", "failed class blame \"down\""),
        (spin, "timeout fuel", "timeout memory"),
        ("(", "error", "rejected"),
    ];
    for (program, right, wrong) in cases {
        let status = |wanted| test(&format!(";; fuel: 100\n;; expect gradual: {wanted}"), program).status;
        assert_eq!((status(right), status(wrong)), (0, 1), "{right}");
    }
}

#[test]
fn headers_may_differ_in_case_and_spacing() {
    for header in [
        ";EXPECT Gradual,DYN:Accepted 1",
        "\n  ;;;\texpect\u{a0}gradual , dyn :  accepted\u{a0}1 ",
        "#| a\nb |#\n; Expect erasure dyn: accepted",
    ] {
        assert_eq!(test(header, "1").out, "1 program: 2 expectations met.\n", "{header}");
    }
}

#[test]
fn a_malformed_header_is_named() {
    let cases = [
        (";; expcet gradual: accepted", "did you mean `expect`?"),
        (";; expected gradual: accepted 1", "did you mean `expect`?"),
        (";; expect gradaul: accepted", "did you mean `gradual`?"),
        (";; expect my-plugin: accepted", "there is no system `my-plugin`"),
        (";; expect gradual: acepted", "did you mean `accepted`?"),
        (";; expect gradual: works", "`works` is not a verdict"),
        (";; expect gradual: gives the value one", "`gives` is not a verdict"),
        (";; expect gradual:", "the verdict is missing"),
        (";; expect gradual: failed fuel", "`fuel` is not a kind"),
        (";; expect gradual: rejected 1", "`1` cannot follow `rejected`"),
        (";; expect gradual: failed blame “up”", "curly quotes"),
        (";; expect gradual accepted 1", "a colon is missing"),
        (";; expect: accepted", "names no system"),
        (";; fuel: lots", "whole number"),
        (";; fuel 100", "a colon is missing"),
        (";; titel: One", "did you mean `title`?"),
        ("0\n;; expect gradual: accepted", "move it above the program"),
    ];
    for (header, complaint) in cases {
        let ran = test(header, "1");
        assert!(ran.status == 1 && ran.out.contains(complaint), "{header}: {ran:?}");
    }
}

#[test]
fn compare_warns_of_a_malformed_header_and_goes_on() {
    let ran = Folder::new().with("a.wb", ";; fuel: lots\n1").run("compare a.wb --format json");
    assert!(ran.status == 0 && ran.column("dyn") == ["1"] && ran.err.starts_with("warning: `fuel`"), "{ran:?}");
}

#[test]
fn prose_is_not_a_header() {
    let prose = ";; Expect trouble: the cast is unsafe.
        ;; expect the second call to be rejected by most systems
        ;; We expect gradual: it is the point.
        ;; Except here: nothing fails.
        ;; Fuel: this needs very little of it.
        ;; Sources: two papers
        ;; Note: rejected";
    assert_eq!(test(prose, "1").out, "1 program: 0 expectations met, 1 file with no expectation.\n");
}

#[test]
fn an_unmet_expectation_quotes_its_header() {
    let ran = test(";; expect dyn, gradual: accepted 1\n;; expect erasure: accepted 2", "(if #t 1 #f)");
    assert_eq!(ran.status, 1);
    assert_snapshot!(ran.out);
}

#[test]
fn the_fuel_flag_beats_the_header() {
    let folder = Folder::new().with("a.wb", ";; fuel: 5\n(define (f n) (if (= n 0) 0 (f (- n 1)))) (f 100)");
    assert_eq!(folder.run("compare a.wb --format json").column("dyn"), ["timeout"]);
    assert_eq!(folder.run("compare a.wb --format json --fuel 1000").column("dyn"), ["0"]);
    assert_eq!(folder.run("run a.wb --system dyn").status, 1);
    assert_eq!(folder.run("run a.wb --system dyn --fuel 1000").out, "0\n");
}
