//! A plugin that keeps to the protocol is a system like any other.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Mock, REFERENCE, Ran, request};

const RECORD: &str = r#"printf '%s\n' "$request" > request"#;

fn cell(fields: &str) -> Value {
    Mock::answering(&format!("reply '{fields}'")).cells(&["1"], &[]).remove(0)
}

fn recorded(mock: &Mock) -> Value {
    serde_json::from_str(&mock.read("request")).unwrap()
}

#[test]
fn the_references_exchange_is_a_real_one() {
    let blocks = REFERENCE.split("```json\n").skip(1).map(|block| block.split_once("```").unwrap().0);
    let [greeting, asked, answer] = blocks.collect::<Vec<_>>().try_into().unwrap();
    assert_eq!(request("(succ #t)"), serde_json::from_str::<Value>(asked).unwrap());
    let mock = Mock::new(&format!("echo '{greeting}'; read -r request; echo '{answer}'"));
    let ran = mock.run(&["run", "-e", "(succ #t)"]);
    assert!(ran.status == 1 && ran.stderr.contains("#t is not a number") && ran.stderr.contains("1:7"));
}

#[test]
fn every_field_of_a_result_reaches_the_table() {
    let result = json!({"verdict": "failed", "kind": "cast", "type": "Int", "output": "λ\n", "message": "no",
        "blame": "up", "location": {"line": 1, "column": 1}, "notes": ["a"], "steps": 7, "checks": 2});
    assert_eq!(cell(result.to_string().trim_start_matches('{').trim_end_matches('}')), result);
}

#[test]
fn unknown_null_and_idle_fields_are_dropped() {
    let fields = r#""verdict": "rejected", "value": "1", "kind": "cast", "blame": "up", "type": null, "mine": [{}]"#;
    assert_eq!(cell(fields), json!({"verdict": "rejected"}));
}

#[test]
fn a_location_outside_the_program_does_no_harm() {
    for place in [0, 4_000_000_000_u32] {
        let fields = format!(r#""verdict": "rejected", "location": {{"line": {place}, "column": {place}}}"#);
        let ran = Mock::answering(&format!("reply '{fields}'")).run(&["run", "-e", "1"]);
        assert!(ran.status == 1 && ran.stderr.contains("rejected"), "{}", ran.stderr);
    }
}

#[test]
fn lines_may_end_with_crlf_or_be_blank() {
    let mock = Mock::new(
        r#"answer() { printf '\r\n{"id": %s, "verdict": "accepted", "value": "1"}\r\n' $id; }
        printf '{"protocol": 1, "name": "mock"}\r\n'; serve answer"#,
    );
    assert!(mock.cells(&["1", "2"], &[]).iter().all(|cell| cell["value"] == "1"));
}

#[test]
fn output_is_held_to_its_budget() {
    let mock = Mock::answering(r#"reply '"verdict": "accepted", "value": "1", "output": "abcdef"'"#);
    let cell = &mock.cells(&["1"], &["--max-output", "4"])[0];
    assert_eq!([&cell["verdict"], &cell["kind"], &cell["output"]], ["timeout", "output", "abcd"]);
}

#[test]
fn a_corpus_gives_the_input_and_the_fuel() {
    let mock = Mock::answering(&format!("{RECORD}; accept"));
    mock.write("000.in", "1 2\n");
    mock.cells(&[";; fuel: 9\n(read-int)"], &[]);
    assert_eq!((&recorded(&mock)["input"], &recorded(&mock)["fuel"]), (&json!("1 2\n"), &json!(9)));
}

#[test]
fn run_sends_standard_input_and_prints_the_output() {
    let mock = Mock::answering(&format!(r#"{RECORD}; reply '"verdict": "accepted", "value": "1", "output": "hi"'"#));
    let mut workbench = mock.command(&["run", "-e", "(read-int)"]).stdin(Stdio::piped()).spawn().unwrap();
    workbench.stdin.take().unwrap().write_all(b"20\n").unwrap();
    let ran = Ran::from(workbench.wait_with_output().unwrap());
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "hi\n1\n"));
    assert_eq!((&recorded(&mock)["input"], &recorded(&mock)["fuel"]), (&json!("20\n"), &json!((1_u64 << 53) - 1)));
}

#[test]
fn run_does_not_wait_for_input_that_the_program_does_not_read() {
    let mock = Mock::answering(&format!("{RECORD}; accept"));
    let (input, _never_closed) = std::io::pipe().unwrap();
    assert_eq!(Ran::from(mock.command(&["run", "-e", "1"]).stdin(input).output().unwrap()).stdout, "ok\n");
    assert_eq!(recorded(&mock)["input"], "");
}

#[test]
fn systems_lists_what_the_first_line_says() {
    let about = r#""name": "mine", "summary": "a", "source": "b", "extensions": ["λN"], "ignores_annotations": true"#;
    let ran = Mock::new(&format!(r#"echo '{{"protocol": 1, {about}}}'"#)).run(&["systems", "--format", "json"]);
    let listed: Vec<Value> = serde_json::from_str(&ran.stdout).unwrap();
    let wanted: Value =
        serde_json::from_str(&format!(r#"{{{about}, "core": "core forms", "default": true}}"#)).unwrap();
    assert_eq!(listed.last(), Some(&wanted));
}

#[test]
fn a_folder_states_expectations_for_a_plugin() {
    let mock = Mock::answering("accept");
    mock.write("met.wb", ";; expect mock: accepted ok\n1");
    assert_eq!(mock.run(&["test", "."]).stdout, "1 program: 1 expectation met.\n");
    mock.write("unmet.wb", ";; expect mock: rejected\n1");
    let ran = mock.run(&["test", "."]);
    assert!(ran.status == 1 && ran.stdout.contains("`mock` gave `accepted ok`, not `rejected`"), "{}", ran.stdout);
}

#[test]
fn a_header_cannot_start_a_plugin() {
    let mock = Mock::answering("accept");
    mock.write("a.wb", ";; plugin: echo yes > started\n;; expect mock: accepted\n1");
    assert!(mock.run(&["test", "."]).stdout.contains("1 expectation met"));
    assert_eq!(mock.read("started"), "");
}

#[test]
fn the_searches_take_a_plugin() {
    let mock = Mock::answering(r#"reply '"verdict": "stuck"'"#);
    let witness = mock.run(&["distinguish", "gradual", "mock", "--count", "20"]).stdout;
    assert!(witness.contains(";; expect mock: stuck"), "{witness}");
    let laws = mock.run(&["laws", "--systems", "mock", "--count", "20"]).stdout;
    assert!(laws.contains("it passes the check, and is stuck"), "{laws}");
}
