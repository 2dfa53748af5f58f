//! The two commands, as a user calls them.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn workbench(args: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_workbench"));
    let output = command.args(args).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json_of(args: &[&str]) -> Value {
    let (status, out, errors) = workbench(&[args, &["--format", "json"]].concat());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn optimize_prints_a_program_that_hybrid_runs() {
    for (input, value) in [
        (&["corpus/harper-dynamic/addition.wb"][..], "7\n"),
        (&["corpus/lambda/z-combinator.gtlc"], "120\n"),
        (&["-e", "\"two\\nlines\""], "\"two\\nlines\"\n"),
    ] {
        let (status, program, _) = workbench(&[&["optimize"], input].concat());
        assert_eq!((status, workbench(&["run", "--system", "hybrid", "-e", &program]).1.as_str()), (0, value));
    }
}

#[test]
fn optimize_reports_the_checks_before_and_after() {
    // Each of four rounds checks y, p and p's result; then y once more, and the two calls.
    let addition = "corpus/harper-dynamic/addition.wb";
    assert!(workbench(&["optimize", addition]).1.contains(";; checks run            15         1\n"));
    let report = json_of(&["optimize", addition]);
    assert_eq!([&report["before"]["checks_run"], &report["after"]["checks_run"]], [15, 1]);
    assert_eq!([&report["system"], &report["after"]["result"]["value"]], ["dyn", "7"]);
    assert!(report["rewrites"].as_array().unwrap().contains(&json!({"rule": "hoist-check", "uses": 1})));
}

#[test]
fn a_refusal_has_a_place_and_prints_no_answer() {
    for (args, status, reason) in [
        (&["optimize", "-e", "(succ y)"][..], 1, "the variable `y` is not bound"),
        (&["optimize", "--system", "hybrid", "-e", "(succ #t)"], 1, "expression:1:7"),
        (&["optimize", "corpus/harper-dynamic/append-destructors.wb"], 1, "cannot tell them apart"),
        (&["equiv", "x", "(f 1)"], 1, "B:1:4"),
        (&["equiv", "λx.", "x"], 1, "A:1:3"),
        (&["equiv", "missing.gtlc", "x"], 2, "cannot open `missing.gtlc`"),
    ] {
        let (found, out, errors) = workbench(args);
        assert!(found == status && out.is_empty() && errors.contains(reason), "{args:?}: {found} {errors}");
    }
}

#[test]
fn equiv_gives_each_answer_with_status_0() {
    let omega = "(λx. x x) (λx. x x)";
    for (args, text) in [
        (&["((lambda (x) x) y)", "y"][..], "equivalent, by 1 β step\n\n    ((lambda (x) x) y)\n→β  y\n"),
        (&["f y", "(\\x. f x) y"], "equivalent, by 1 β step\n\n    f y\n←β  (λx. f x) y\n"),
        (&["--notation", "lambda", "f x", "x"], "different: their normal forms are distinct\n\nA ≡ f x\nB ≡ x\n"),
        (&[omega, "x"], "unknown: no answer within 10000 β steps and 200000 nodes\n"),
        (&["corpus/lambda/predecessor.gtlc", "corpus/lambda/two.gtlc"], "equivalent, by "),
        (&["corpus/lambda/two.gtlc", "(lambda (b) (lambda (s) (s (s b))))"], "equivalent, by "),
    ] {
        let (status, out, errors) = workbench(&[&["equiv"], args].concat());
        assert!(status == 0 && out.starts_with(text), "{args:?}: {out}{errors}");
    }
}

#[test]
fn equiv_writes_json() {
    let proof = json!([{"direction": "reduce", "term": "y"}]);
    let wanted = json!({"format": 1, "answer": "equivalent", "left": "(λx. x) y", "right": "y", "proof": proof});
    assert_eq!(json_of(&["equiv", "(λx. x) y", "y"]), wanted);
    assert_eq!(json_of(&["equiv", "x", "y"])["normal_forms"], json!(["x", "y"]));
    assert_eq!(json_of(&["equiv", "(λx. x) y", "y", "--steps", "0"])["answer"], "unknown");
}
