//! What `report` writes, and what it leaves alone.

use std::collections::BTreeMap;
use std::fs;

use crate::support::Folder;

fn corpus() -> Folder {
    Folder::new()
        .with("c/one.wb", ";; title: λ\n((lambda (x) (succ x)) #t)")
        .with("c/sub/two.wb", "(+ 1 (read-int))")
        .with("c/sub/two.in", "2")
}

fn contents(folder: &Folder, name: &str) -> BTreeMap<String, String> {
    let files = fs::read_dir(folder.path(name)).unwrap().map(Result::unwrap);
    files.map(|it| (it.file_name().into_string().unwrap(), fs::read_to_string(it.path()).unwrap_or_default())).collect()
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let folder = corpus();
    assert_eq!(folder.run("report c --systems all --fuel 500 --out first --jobs 1").status, 0);
    assert_eq!(folder.run("report --fuel=500 -j4 --out=deep/second --system all c").status, 0);
    let files = contents(&folder, "first");
    assert!(files == contents(&folder, "deep/second"));
    let figures = ["acceptance-common", "acceptance", "agreement", "baseline", "folders"].map(|it| format!("{it}.svg"));
    let others =
        ["index.html", "report.md", "report.tex", "results.csv", "results.json", "totals.svg"].map(String::from);
    assert_eq!(Vec::from_iter(files.keys().cloned()), [&figures[..], &others].concat());
    for format in ["json", "csv"] {
        let table = folder.run(&format!("compare c --systems all --fuel 500 --format {format}"));
        assert_eq!(files[&format!("results.{format}")], table.out);
    }
    assert!(files["report.md"].contains("`workbench report c --systems all --fuel 500`"));
}

#[test]
fn the_hash_follows_names_texts_and_inputs() {
    let hash = |folder: Folder| {
        folder.run("report c --systems dyn --out out");
        contents(&folder, "out")["report.md"].lines().find(|line| line.contains("SHA-256")).unwrap().to_owned()
    };
    let renamed = corpus();
    fs::rename(renamed.path("c/one.wb"), renamed.path("c/once.wb")).unwrap();
    let usual = hash(corpus());
    assert_eq!(hash(corpus().with("c/notes.txt", "no program")), usual);
    for changed in [renamed, corpus().with("c/one.wb", "1"), corpus().with("c/sub/two.in", "3")] {
        assert_ne!(hash(changed), usual);
    }
}

#[test]
fn other_files_are_left_alone() {
    let folder = corpus().with("out/mine.svg", "mine").with("out/report.md", "old");
    #[cfg(unix)]
    std::os::unix::fs::symlink("mine.svg", folder.path("out/totals.svg")).unwrap();
    assert_eq!(folder.run("report c --out out").status, 0);
    let files = contents(&folder, "out");
    assert_eq!((files.len(), files["mine.svg"].as_str()), (12, "mine"));
    assert!(files["report.md"].starts_with("# 2 programs under 8 systems"));
}

#[test]
fn a_report_that_cannot_be_whole_changes_nothing() {
    let folder = corpus().with("out/index.html", "old").with("out/results.csv/mine", "mine");
    let before = contents(&folder, "out");
    let ran = folder.run("report c --out out");
    assert!(ran.status == 1 && ran.err.contains("results.csv`: it is a folder"), "{ran:?}");
    assert_eq!(contents(&folder, "out"), before);
}

#[test]
fn a_wrong_call_makes_no_folder() {
    let folder = corpus();
    for line in ["report missing --out out", "report c --baseline dny --out out", "report c --out c/one.wb", "report c"]
    {
        assert_eq!(folder.run(line).status, 2, "{line}");
    }
    assert!(!folder.path("out").exists());
}
