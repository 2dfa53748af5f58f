//! What people read: the table in each format, and diagnostics.

use insta::assert_snapshot;

use crate::support::{Folder, finish, workbench};

fn sample() -> Folder {
    Folder::new()
        .with("c/sum.wb", "(+ 1 2)")
        .with("c/casts/succ-true.wb", ";; title: λx. succ x, naïvely\n((lambda (x) (succ x)) #t)")
        .with("c/casts/a-name-too-long-for-its-column.wb", "(if #t 1 #f)")
        .with("c/data/pair.wb", "(tuple 1 \"a long string\")")
        .with("c/data/prints.wb", "(begin (print-int 7) 1)")
        .with("c/data/lisp.wb", "(car (cons 5 nil))")
        .with("c/data/spin.wb", ";; fuel: 50\n(define (f [n : Int]) : Int (f n))\n(f 0)")
}

#[test]
fn the_table_has_values_folders_totals_and_a_legend() {
    assert_snapshot!(sample().run("compare c").out);
}

#[test]
fn one_program_gets_each_systems_reason() {
    let program = "((lambda ([x : Int]) x) (ann #t Dyn))";
    assert_snapshot!(workbench(&["compare", "-e", program, "--systems", "static,gradual,dyn"]).out);
}

#[test]
fn markdown_and_latex() {
    let folder = sample();
    assert_snapshot!("markdown", folder.run("compare c --systems static,dyn --format markdown").out);
    assert_snapshot!("latex", folder.run("compare c --systems static,dyn --format latex").out);
}

#[test]
fn every_system_fits_any_width_in_bands() {
    let folder = sample();
    for width in [40, 80, 100, 200] {
        let table = finish(folder.command(&["compare", "c", "--systems", "all"]).env("COLUMNS", width.to_string()), "");
        assert!(table.out.lines().all(|line| line.chars().count() <= width), "{}", table.out);
        let headings = table.out.lines().filter(|line| line.starts_with("totals"));
        assert_eq!(
            headings.map(|line| line.split_whitespace().count() - 1).sum::<usize>(),
            workbench::registry().all().count()
        );
    }
}

#[test]
fn colour_only_repeats_the_words() {
    let folder = sample();
    let forced = || {
        let mut command = folder.command(&["compare", "c"]);
        command.env("CLICOLOR_FORCE", "1");
        command
    };
    let (plain, coloured) = (folder.run("compare c").out, finish(&mut forced(), "").out);
    assert_ne!(coloured, plain);
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), plain);
    assert_eq!(finish(forced().env("NO_COLOR", "1"), "").out, plain);
}

#[test]
fn only_differences_ignores_unsupported_cells() {
    let ran = sample().run("compare c --only-differences --format json");
    assert_eq!(ran.names(), ["casts/a-name-too-long-for-its-column", "casts/succ-true"]);
}

#[test]
fn users_text_stays_text() {
    let title = ";; title: =SUM(A1) <b>|*x* \\input{y} 50% 中\u{fffd}\u{1b}[31m\n-5";
    let folder = Folder::new().with("@a_b.wb", title);
    let shown = |format: &str| folder.run(&format!("compare . --system static --format {format}")).out;
    let has = |format: &str, text: &str| assert!(shown(format).contains(text), "{}", shown(format));
    has("csv", "\n'@a_b,static,accepted,,-5,Int,");
    has("csv", ",'=SUM(A1) <b>");
    has("markdown", r"=SUM(A1) &lt;b&gt;\|\*x\* \\input{y} 50% 中");
    has("latex", r"\textbar{}{*}x{*} \textbackslash{}input\{y\} 50\% \unicodechar{4E2D}{中}{?}");
    assert!(["table", "csv", "markdown", "latex", "json"].iter().all(|format| !shown(format).contains('\u{1b}')));
}

#[test]
fn a_fault_in_a_file_is_quoted_and_spoils_only_its_row() {
    let folder = Folder::new().with("a.wb", "1\n(+ 1\n   (succ 2)").with("b.wb", "(+ 1 “2”)").with("c.wb", "7");
    let ran = folder.run("compare a.wb b.wb c.wb --format json");
    assert_eq!((ran.status, ran.column("dyn")), (1, vec!["error".into(), "error".into(), "7".into()]));
    assert_snapshot!(ran.err);
}

#[test]
fn run_quotes_the_failed_cast() {
    let ran = workbench(&["run", "-e", "(succ (ann (ann #t Dyn) Int \"down\"))", "--system", "gradual"]);
    assert_eq!((ran.status, ran.out.as_str()), (1, ""));
    assert_snapshot!(ran.err);
}

#[test]
fn a_long_line_is_quoted_in_part_with_its_true_column() {
    let ran = Folder::new().with("a.wb", format!("{}){}", " ".repeat(50_000), " 1".repeat(50_000))).run("compare a.wb");
    assert!(ran.err.len() < 500 && ran.err.contains("a.wb:1:50001"), "{}", ran.err);
}
