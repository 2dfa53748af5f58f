//! Results files: their form, their stability, shards and `diff`.

use std::sync::Arc;

use serde_json::json;
use workbench::{About, Outcome, Program, System, Verdict, World};
use workbench_harness::{Budgets, discover, map_programs};

use crate::support::Folder;

fn numbers() -> Folder {
    let program = |n: usize| if n % 7 == 3 { format!("({n}") } else { format!("(if (< {n} 20) {n} (ann #t Dyn))") };
    (0..40).fold(Folder::new(), |folder, n| folder.with(&format!("c/{}/{n}.wb", n % 3), program(n)))
}

#[test]
fn a_result_has_only_the_fields_that_apply() {
    let folder = Folder::new().with("corpus/papers/succ-true.wb", "((lambda (x) (succ x)) #t)");
    let mut results = folder.run("compare corpus --systems gradual --format json").json();
    let cell = results["programs"][0]["results"]["gradual"].as_object_mut().unwrap();
    assert!(["message", "steps", "checks"].iter().all(|field| cell.remove(*field).is_some()));
    let cell = json!({"verdict": "failed", "kind": "cast", "type": "Int", "blame": "1:20", "location": {"line": 1, "column": 20}});
    let program =
        json!({"name": "papers/succ-true", "path": "corpus/papers/succ-true.wb", "results": {"gradual": cell}});
    assert_eq!(results, json!({"format": 1, "systems": ["gradual"], "programs": [program]}));
}

#[test]
fn the_bytes_are_the_same_for_any_number_of_jobs() {
    let folder = numbers();
    for format in ["table", "json", "csv", "markdown", "latex"] {
        let ran = |jobs: u8| folder.run(&format!("compare c --format {format} --jobs {jobs}"));
        assert_eq!(ran(1), ran(5), "{format}");
    }
}

#[test]
fn shards_take_every_nth_program() {
    let folder = numbers();
    let all = folder.run("compare c --format json").programs();
    let shard = |flags: &str| folder.run(&format!("compare c --format json --shard {flags}"));
    let second = shard("2/3");
    assert_eq!(second.programs(), all.into_iter().skip(1).step_by(3).collect::<Vec<_>>());
    let fingerprint = |flags| shard(flags).json()["shard"]["fingerprint"].clone();
    assert_eq!(second.json()["shard"], json!({"index": 2, "count": 3, "total": 40, "fingerprint": fingerprint("1/3")}));
    assert_ne!(fingerprint("1/3"), fingerprint("1/3 --fuel 9"));
    assert_ne!(fingerprint("1/3"), fingerprint("1/3 --system dyn"));
    assert!(shard("50/50").programs().is_empty());
}

#[test]
fn diff_lists_what_changed() {
    let results = |folder: &Folder| folder.run("compare . --systems static,dyn --format json").out;
    let before = Folder::new().with("same.wb", "1").with("value.wb", "2").with("verdict.wb", "3").with("gone.wb", "4");
    let after = Folder::new()
        .with("same.wb", "(- 2 1)")
        .with("value.wb", "5")
        .with("verdict.wb", "(ann 3 Bool)")
        .with("new.wb", "6");
    let folder =
        Folder::new().with("old.json", format!("\u{feff}{}", results(&before))).with("new.json", results(&after));
    let changed = folder.run("diff old.json new.json");
    let lines = [
        "value under static: accepted 2 → accepted 5",
        "value under dyn: accepted 2 → accepted 5",
        "verdict under static: accepted 3 → rejected",
        "removed program gone",
        "added program new",
        "3 of 6 cells changed; programs and systems added or removed: 2.",
    ];
    assert_eq!((changed.status, changed.out.lines().collect::<Vec<_>>()), (1, lines.into()));
    let unchanged = folder.feed("diff old.json -", &results(&before));
    assert_eq!((unchanged.status, unchanged.out.as_str()), (0, "0 of 8 cells changed.\n"));
    for (text, complaint) in [("[", "not a results file"), ("{\"format\": 2}", "in format 2")] {
        let refused = folder.feed("diff old.json -", text);
        assert!(refused.status == 2 && refused.err.contains(complaint), "{refused:?}");
    }
}

struct Brittle(About);

impl System for Brittle {
    fn about(&self) -> &About {
        &self.0
    }

    fn run(&self, program: &Program, _: &mut World) -> Outcome {
        assert!(program.source().text() != "2", "two is too many");
        Outcome::accepted("fine")
    }
}

#[test]
fn a_panic_spoils_only_its_own_cell() {
    let systems = [Arc::new(Brittle(About::new("brittle", "", ""))), workbench::registry().get("dyn").unwrap().clone()];
    let entries = discover(&[], &["1", "2", "3"].map(String::from), None).unwrap().entries;
    let rows = map_programs(&entries, |loaded| loaded.row(&systems, &Budgets::default()));
    let errors = rows.iter().flat_map(|row| row.results.values()).map(|cell| cell.verdict == Verdict::Error);
    assert_eq!(errors.collect::<Vec<_>>(), [false, false, true, false, false, false]);
    assert_eq!(rows[1].results["brittle"].message.as_deref(), Some("the system panicked: two is too many"));
}

#[test]
fn a_panic_prints_nothing() {
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let done = again.args(["--exact", "results::a_panic_spoils_only_its_own_cell", "--nocapture"]).output().unwrap();
    assert!(String::from_utf8_lossy(&done.stdout).contains("1 passed"));
    assert_eq!(String::from_utf8_lossy(&done.stderr), "");
}

#[test]
fn shards_of_different_texts_or_inputs_do_not_merge() {
    for (file, text) in [("c/a.wb", "2"), ("c/b.wb", "3"), ("c/b.in", "4")] {
        let folder = Folder::new().with("c/a.wb", "1").with("c/b.wb", "(read-int)").with("c/b.in", "1");
        let first = folder.run("compare c --format json --shard 1/2").out;
        let folder = folder.with("1.json", first).with(file, text);
        let merged = folder.feed("merge 1.json -", &folder.run("compare c --format json --shard 2/2").out);
        assert!(merged.status == 2 && merged.err.contains("different runs"), "{merged:?}");
    }
}

#[test]
fn a_shard_of_standard_input_merges_from_standard_input_into_the_same_table() {
    let folder = Folder::new();
    let shard = folder.feed("compare - --format json --shard 1/1", "(succ #t)").out;
    assert_eq!(folder.feed("merge - --format table", &shard), folder.feed("compare -", "(succ #t)"));
    assert!(folder.run("merge - -").err.contains("only once"));
}

#[test]
fn lambda_notation_and_empty_files_get_a_warning() {
    let folder = Folder::new().with("id.wb", "; identity\n(λx. x) 1").with("empty.wb", "").with("ok.wb", "(λ (x) 1.5)");
    for command in ["compare", "test", "run -s dyn", "explain -s dyn", "migrate", "optimize", "report -o out"] {
        assert!(folder.run(&format!("{command} id.wb")).err.contains("`--notation lambda`"), "{command}");
        assert!(folder.run(&format!("{command} empty.wb")).err.contains("holds no program"), "{command}");
    }
    assert!(!folder.run("compare ok.wb").err.contains("warning"));
    assert!(!folder.run("compare id.wb --notation lambda").err.contains("warning"));
}
