//! The commands, as a user runs them.

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Loosening the annotation gives `(Ref Dyn)` and `Dyn`. Under `gradual` one is rejected and the other fails.
const BOXED: &str = "(let ([b : (Ref Int) (box 1)]) ((lambda ([x : Int]) x) (unbox b)))";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("boxed.wb", BOXED);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_workbench"));
        command.args(line.split(' ')).current_dir(self.0.path()).env("COLUMNS", "100").output().unwrap()
    }

    fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --format json"))).unwrap()
    }

    fn refusal(&self, line: &str) -> String {
        let output = self.run(line);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}");
        String::from_utf8(output.stderr).unwrap()
    }
}

#[test]
fn merged_shards_are_the_unsharded_bytes_for_any_number_of_jobs() {
    let folder = Folder::new();
    for command in [
        "generate --count 20 --out programs",
        "compare programs --systems gradual,dyn",
        "distinguish gradual lazy-d --count 2000",
        "distinguish eager-d eager-ud --count 400",
        "distinguish static fluid --count 100",
        "laws --systems gradual,dyn --law static-guarantee,never-stuck --count 200",
        "migrate boxed.wb --count 4",
    ] {
        for shard in 1..=3 {
            folder.write(
                &format!("{shard}.json"),
                &folder.text(&format!("{command} --format json --shard {shard}/3 -j 1")),
            );
        }
        let whole = folder.text(&format!("{command} --format json -j 3"));
        assert_eq!(folder.text("merge 3.json 1.json 2.json"), whole, "{command}");
    }
}

#[test]
fn merge_refuses_what_is_not_the_shards_of_one_run() {
    let folder = Folder::new();
    for (name, options) in [("1", " --shard 1/2"), ("2", " --shard 2/2"), ("third", " --shard 2/3"), ("whole", "")] {
        folder.write(name, &folder.text(&format!("migrate boxed.wb --format json{options}")));
    }
    folder.write("reseeded", &folder.text("migrate boxed.wb --format json --shard 2/2 --seed 2"));
    folder.write("cut", &folder.read("2")[..200]);
    for (files, complaint) in [
        ("1", "shard 2/2 is missing"),
        ("1 1 2", "are both shard 1/2"),
        ("1 third", "`third` is one of 3"),
        ("1 reseeded", "from different runs"),
        ("1 whole", "`whole` is not a shard"),
        ("1 cut", "`cut` is not the JSON of a shard"),
        ("1 absent", "cannot read `absent`"),
    ] {
        let said = folder.refusal(&format!("merge {files}"));
        assert!(said.contains(complaint), "{said}");
    }
}

#[test]
fn what_distinguish_prints_is_a_corpus_file_that_passes() {
    let folder = Folder::new();
    let printed = folder.text("distinguish lazy-d lazy-ud --blame");
    folder.write("witness.wb", &printed);
    folder.text("test witness.wb");
    assert!(printed.starts_with(folder.json("distinguish lazy-d lazy-ud --blame")["witness"].as_str().unwrap()));
    assert!(folder.refusal("distinguish gradul dyn").contains("did you mean `gradual`"));
}

#[test]
fn generate_writes_the_same_programs_of_about_the_size_asked_for() {
    let folder = Folder::new();
    let told = folder.json("generate --count 40 --seed 7 --systems static --slips 0 --out a");
    folder.text("generate --count 20 --seed 7 --systems static --slips 0 --out b --jobs 1");
    assert!(told["tried"] == 40 && told["exercised"].as_u64().unwrap() > 25, "{told}");
    assert_eq!(folder.read("a/s7-000019.wb"), folder.read("b/s7-000019.wb"));
    let total: usize = (0..40).map(|index| folder.read(&format!("a/s7-{index:06}.wb")).len()).sum();
    assert!((130..=150).contains(&(total / 40)), "{total}");
}

#[test]
fn migrate_tries_every_loosening_and_names_the_annotation_that_matters() {
    let folder = Folder::new();
    let told = folder.json("migrate boxed.wb --systems gradual,lazy-d");
    assert_eq!((&told["possible"], &told["tried"]), (&json!(6), &json!(6)));
    let verdicts = |system: &str| -> Vec<Value> {
        told["degrees"].as_array().unwrap().iter().map(|degree| degree["results"][system]["verdicts"].clone()).collect()
    };
    let expected =
        json!([{"accepted": 1}, {"accepted": 1, "rejected": 1}, {"rejected": 1, "failed": 1}, {"failed": 1}]);
    assert_eq!(json!(verdicts("gradual")), expected);
    assert_eq!(json!(verdicts("lazy-d")), json!([{"accepted": 1}, {"accepted": 2}, {"accepted": 2}, {"accepted": 1}]));
    assert_eq!(told["annotations"][0]["effects"]["gradual"]["change"], json!(["1", "failed"]));
    assert!(told["annotations"][1]["effects"]["gradual"]["change"].is_null());
    assert!(folder.text("migrate boxed.wb").contains("1:12 (Ref Int): 1 → failed under quasi-static, gradual"));
}

#[test]
fn migrate_samples_a_large_lattice_and_keeps_users_text_as_text() {
    let folder = Folder::new();
    let many = "(ann 1 Int) ".repeat(70);
    folder.write("many.wb", &format!("{many}(ann (unbox (ann (box \"<b>&\") (Ref String))) String)"));
    let told = folder.text("migrate many.wb --systems gradual --count 160 --svg picture.svg");
    assert!(told.contains("160 of more than 10^19"), "{told}");
    let picture = folder.read("picture.svg");
    assert!(picture.starts_with("<svg ") && picture.contains("&lt;b&gt;&amp;") && !picture.contains("<b>"));
}

#[test]
fn migrate_tries_fewer_loosenings_of_a_long_program() {
    let folder = Folder::new();
    for (bytes, count) in [(100, 1_000), (100_000, 20), (1_000_000, 8)] {
        folder.write("long.wb", &format!("(ann 1 Int){}", " ".repeat(bytes - 11)));
        assert_eq!(folder.json("migrate long.wb -s dyn")["count"], count);
    }
    assert_eq!(folder.json("migrate long.wb -s dyn --count 50")["count"], 50);
}

#[test]
fn a_witness_survives_a_new_header_unless_blame_is_the_difference() {
    let folder = Folder::new();
    for pair in ["lazy-d erasure", "lazy-d eager-d", "static lazy-d"] {
        folder.write("witness.wb", &format!(";; source: a search\n{}", folder.text(&format!("distinguish {pair}"))));
        folder.text("test witness.wb");
    }
}

#[test]
fn laws_fits_a_narrow_terminal() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_workbench"));
    let output = command.args(["laws", "-s", "dyn", "--count", "8"]).env("COLUMNS", "40").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("blame-\n") && text.lines().all(|line| line.chars().count() <= 40), "{text}");
}
