//! Each way for a plugin to go wrong costs one cell, or is a wrong call.

use serde_json::Value;

use crate::support::Mock;

/// Only the tests of hangs wait this long. It leaves a busy machine time for the honest answers.
const SHORT_TIMEOUT: [&str; 2] = ["--plugin-timeout", "3"];

/// The message of the cell for which the plugin runs `misdeed`. The cells on either side must be answered.
fn message_after(misdeed: &str, options: &[&str]) -> String {
    let mock = Mock::answering(&format!("case $request in *BAD*) {misdeed};; *) accept;; esac"));
    only_error(&mock.cells(&["1", "BAD", "3"], options), 1)
}

fn only_error(cells: &[Value], place: usize) -> String {
    for (index, cell) in cells.iter().enumerate() {
        assert_eq!(cell["verdict"], if index == place { "error" } else { "accepted" }, "{cells:?}");
    }
    cells[place]["message"].as_str().unwrap().into()
}

#[track_caller]
fn assert_says(message: &str, wanted: &str) {
    assert!(message.contains(wanted), "`{wanted}` is not in: {message}");
}

#[test]
fn a_crash_is_reported_with_its_status_and_last_words() {
    let message = message_after("echo 'out of cheese' >&2; exit 3", &[]);
    assert_eq!(message, "the plugin ended without a reply (exit status: 3)\nits standard error ends:\nout of cheese");
    assert_says(&message_after("kill -s KILL $$", &[]), "SIGKILL");
}

#[test]
fn a_crash_is_seen_though_a_child_holds_the_output_open() {
    assert_says(&message_after("sleep 600 & exit 3", &[]), "exit status: 3");
}

#[test]
fn closing_the_output_is_seen() {
    assert_says(&message_after("exec >&-; sleep 600", &[]), "closed its output");
}

#[test]
fn a_hang_ends_at_the_timeout() {
    let message = message_after("echo thinking >&2; printf '{\"id\":'; sleep 600", &SHORT_TIMEOUT);
    assert_says(&message, "no reply within 3s");
    assert_says(&message, "thinking");
}

#[test]
fn endless_blank_lines_are_a_hang() {
    assert_says(&message_after("while :; do echo; sleep 0.01; done", &SHORT_TIMEOUT), "no reply within 3s");
}

#[test]
fn a_plugin_that_never_reads_cannot_block_the_request() {
    let larger_than_a_pipe = format!("\"{}\"", "x".repeat(200_000));
    let cells = Mock::new("hello; sleep 600").cells(&[&larger_than_a_pipe], &SHORT_TIMEOUT);
    assert_says(&only_error(&cells, 0), "no reply within 3s");
}

#[test]
fn junk_is_quoted() {
    assert_says(&message_after("echo 'debug: here'", &[]), "is not a JSON object on one line: debug: here");
    assert_says(&message_after("echo '[1, \"accepted\"]'", &[]), "is not a JSON object");
    assert_says(&message_after(r"printf '\377\n'", &[]), "is not UTF-8");
}

#[test]
fn floods_are_cut_short() {
    assert_says(&message_after("yes", &[]), "is not a JSON object on one line: y");
    assert_says(&message_after("cat /dev/zero", &[]), "longer than 32 MiB");
}

#[test]
fn standard_error_is_drained_and_only_its_end_kept() {
    let flood = "yes noise | head -n 100000 >&2";
    assert_eq!(Mock::answering(&format!("{flood}; accept")).cells(&["1"], &[])[0]["value"], "ok");
    let message = message_after(&format!("{flood}; echo 'the end' >&2; exit 1"), &[]);
    assert!(message.len() < 2200 && message.contains('…') && message.ends_with("noise\nthe end"), "{message}");
}

#[test]
fn the_id_must_be_the_requests() {
    assert_says(&message_after("id=1; accept", &[]), "has the wrong `id`");
    assert_says(&message_after("id=null; accept", &[]), "has no `id`");
}

#[test]
fn a_reply_is_validated() {
    for (fields, complaint) in [
        (r#""value": "1""#, "has no `verdict`"),
        (r#""verdict": "fine""#, "the verdict `fine`, which is not one of accepted, rejected"),
        (r#""verdict": "accepted""#, "has no `value`"),
        (r#""verdict": "accepted", "value": 1"#, "has 1 for `value`, which must be a string"),
        (r#""verdict": "failed", "kind": "oops""#, "the kind `oops`"),
        (r#""verdict": "failed", "kind": "fuel""#, "does not go with the verdict `failed`"),
        (r#""verdict": "timeout", "kind": "cast""#, "does not go with the verdict `timeout`"),
        (r#""verdict": "rejected", "location": "1:2""#, "for `location`"),
        (r#""verdict": "rejected", "steps": -1"#, "for `steps`"),
    ] {
        assert_says(&message_after(&format!("reply '{fields}'"), &[]), complaint);
    }
}

#[test]
fn dying_or_chattering_between_requests_costs_the_next_cell() {
    for (misdeed, complaint) in [("exit 0", "ended without a reply"), ("accept", "has the wrong `id`")] {
        let mock = Mock::answering(&format!("accept; case $request in *BAD*) {misdeed};; esac"));
        assert_says(&only_error(&mock.cells(&["BAD", "2", "3"], &[]), 1), complaint);
    }
}

#[test]
fn a_failed_restart_costs_one_cell() {
    for (misdeed, complaint) in [
        ("echo 'no licence' >&2; exit 1", "no licence"),
        (r#"echo '{"protocol": 1, "name": "other"}'"#, "changed its name to `other`"),
    ] {
        let mock = Mock::new(&format!(
            "printf x >> starts; case $(cat starts) in x) hello; exit;; xx) {misdeed};; *) hello;; esac; serve accept"
        ));
        let message = only_error(&mock.cells(&["1", "2", "3"], &[])[1..], 0);
        assert_says(&message, "on a restart");
        assert_says(&message, complaint);
    }
}

fn wrong_call(script: &str, options: &[&str]) -> String {
    let ran = Mock::new(script).run(&[&["compare", "-e", "1"], options].concat());
    assert_eq!((ran.status, ran.stdout.as_str()), (2, ""), "{}", ran.stderr);
    ran.stderr
}

#[test]
fn a_plugin_that_cannot_start_is_a_wrong_call() {
    assert_says(&wrong_call("./missing", &[]), "./missing");
    assert_says(&wrong_call("sleep 600", &["--plugin-timeout", "0.1"]), "no first line within 100ms");
    for (line, complaint) in [
        ("Welcome!", "first line is not a JSON object"),
        (r#"{"name": "mine"}"#, "has no `protocol`"),
        (r#"{"protocol": 2, "name": "mine"}"#, "asks for protocol 2"),
        (r#"{"protocol": 1}"#, "has no `name`"),
        (r#"{"protocol": 1, "name": "mine", "extensions": ["objects"]}"#, "the extension `objects`"),
    ] {
        assert_says(&wrong_call(&format!("echo '{line}'"), &[]), complaint);
    }
}

#[test]
fn a_name_that_is_taken_or_cannot_be_spelt_is_a_wrong_call() {
    for (name, complaint) in
        [("gradual", "taken"), ("Lazy-D", "taken"), ("all", "every system"), ("", "1 to 100"), ("a,b", "comma")]
    {
        assert_says(&wrong_call(&format!(r#"echo '{{"protocol": 1, "name": "{name}"}}'"#), &[]), complaint);
    }
    assert_says(&wrong_call("hello", &["--plugin", "sh mock.sh"]), "`mock`: the name is taken");
}
