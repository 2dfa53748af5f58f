//! Exit statuses, `run`, and the small commands.

use crate::support::{Folder, workbench};

#[test]
fn a_wrong_call_exits_with_2_and_says_why() {
    let folder = Folder::new().with("empty/README.md", "").with("two/a.wb", "1").with("two/b.wb", "2");
    let cases = [
        ("compare -e 1 --systems static,gradaul", "did you mean `gradual`?"),
        ("compare empty", "holds no programs"),
        ("compare missing.wb", "cannot open `missing.wb`"),
        ("compare - -", "only once"),
        ("compare", "PATH"),
        ("compare -e 1 --jobs 0", "--jobs"),
        ("compare -e 1 --memory lots", "512M"),
        ("compare -e 1 --shard 0/2", "from 1 to N"),
        ("run -e 1", "--system"),
        ("run -e 1 --system all", "one system"),
        ("run two --system dyn", "one program"),
        ("diff missing.json missing.json", "missing.json"),
    ];
    for (line, complaint) in cases {
        let ran = folder.run(line);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(complaint), "{line}: {ran:?}");
    }
}

#[test]
fn run_gives_the_value_a_line_of_its_own() {
    let ran = workbench(&["run", "-e", "(begin (print-int 4) -2)", "--system", "static"]);
    assert_eq!((ran.status, ran.out.as_str(), ran.err.as_str()), (0, "4\n-2\n", ""));
}

#[test]
fn only_run_has_no_fuel_limit() {
    let folder = Folder::new().with("a.wb", "(define (f [n : Int]) : Int (if (= n 0) 0 (f (- n 1)))) (f 1100000)");
    assert_eq!(folder.run("run a.wb --system static").out, "0\n");
    assert_eq!(folder.run("compare a.wb --system static --format json").column("static"), ["timeout"]);
}

#[test]
fn memory_and_output_have_flags() {
    let folder = Folder::new().with("a.wb", "(print-int 12345)").with("b.wb", "(vector 1000000 0)");
    let programs = folder.run("compare . --system static --format json --max-output 3 --memory 64K").programs();
    let kinds: Vec<_> = programs.iter().map(|program| &program["results"]["static"]["kind"]).collect();
    assert_eq!(kinds, ["output", "memory"]);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::new().with("endless.wb", "(define (f) (begin (print-int 1) (f))) (f)");
    for args in [&["run", "endless.wb", "--system", "dyn"][..], &["compare", "-e", "1"], &["completions", "bash"]] {
        let (_, closed) = std::io::pipe().unwrap();
        let done = folder.command(args).stdout(closed).output().unwrap();
        assert_eq!((done.status.code(), done.stderr), (Some(0), vec![]), "{args:?}");
    }
}

#[test]
fn systems_lists_the_registry() {
    let (listed, table) = (workbench(&["systems", "--format", "json"]).json(), workbench(&["systems"]).out);
    let registry = workbench::registry();
    assert_eq!(listed.as_array().unwrap().len(), registry.all().count());
    for (place, about) in registry.all().map(|system| system.about()).enumerate() {
        assert_eq!(
            (&listed[place]["name"], &listed[place]["default"]),
            (&about.name.as_str().into(), &(place < 8).into())
        );
        assert!(table.lines().any(|line| line.split(' ').next() == Some(&about.name)));
    }
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    assert!(workbench(&["--help"]).out.contains("workbench compare corpus"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(workbench(&["completions", shell]).out.contains("only-differences"), "{shell}");
    }
}
