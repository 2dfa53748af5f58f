//! What a user is told of a plugin's errors and answers.

use serde_json::Value;

use crate::support::Mock;

const CRASH: &str = r"printf 'Traceback\n  boom\033[2J\n' >&2; exit 1";
const SEARCHES: [&str; 4] = [
    "distinguish dyn mock --count 200",
    "laws -s mock --law never-stuck --count 200",
    "migrate typed.wb -s mock",
    "generate -s mock --count 30 --out programs",
];

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn mock(body: &str) -> Mock {
    let mock = Mock::answering(body);
    mock.write("typed.wb", ";; expect mock: accepted\n(succ (ann 1 Int))");
    mock
}

fn first_error(json: &Value) -> &Value {
    json.get("first_error").unwrap_or_else(|| &json["laws"][0]["results"]["mock"]["first_error"])
}

#[test]
fn a_search_keeps_its_first_error_however_it_is_split() {
    let mock = mock(
        r#"case $request in *'(lambda'*|*succ*) reply '"verdict": "error", "message": "boom"';;
        *) reply '"verdict": "timeout"';; esac"#,
    );
    for search in SEARCHES {
        let whole = mock.run(&words(&format!("{search} --format json")));
        assert!(whole.status == 1 && whole.stderr.contains("boom"), "{search}: {}", whole.stderr);
        let json: Value = serde_json::from_str(&whole.stdout).unwrap();
        assert!(first_error(&json)["message"] == "boom" && first_error(&json)["index"].is_u64(), "{json}");
        for shard in 1..=2 {
            let part = mock.run(&words(&format!("{search} --format json --shard {shard}/2")));
            mock.write(&format!("{shard}.json"), &part.stdout);
        }
        let merged = mock.merge(&["2.json", "1.json"]);
        assert_eq!((merged.status, merged.stdout, merged.stderr), (1, whole.stdout, whole.stderr));
    }
}

#[test]
fn a_system_that_breaks_on_every_probe_is_not_searched() {
    for command in ["laws -s mock", "distinguish dyn mock", "report typed.wb -s mock --laws --out out"] {
        let mock = mock(&format!("printf x >> asked; {CRASH}"));
        let ran = mock.run(&words(command));
        assert!(ran.status == 1 && ran.stderr.contains("every probe") && ran.stderr.contains("boom"), "{}", ran.stderr);
        assert!(mock.read("asked").len() < 100, "{command}");
    }
}

#[test]
fn a_traceback_keeps_its_lines_and_no_other_controls() {
    for command in ["compare typed.wb -s mock", "run typed.wb", "test typed.wb", "report typed.wb -s mock --out out"] {
        let ran = mock(CRASH).run(&words(command));
        let said = ran.stdout + &ran.stderr;
        assert!(said.contains("Traceback\n") && said.contains(r"boom\u{1b}[2J") && !said.contains(r"\n"), "{said}");
    }
}

#[test]
fn run_escapes_a_plugins_value() {
    let ran = mock(r#"reply '"verdict": "accepted", "value": "a\u001b[2J\nb"'"#).run(&["run", "typed.wb"]);
    assert_eq!(ran.stdout, "a\\u{1b}[2J\\nb\n");
}

#[test]
fn laws_tells_unsupported_annotations_from_ignored_ones() {
    for (body, why) in [("accept", "it ignores"), (r#"reply '"verdict": "unsupported"'"#, "it does not support")] {
        let said = mock(body).run(&words("laws -s mock --law same-value")).stdout;
        assert!(said.contains(&format!("{why} annotations")), "{said}");
    }
}
