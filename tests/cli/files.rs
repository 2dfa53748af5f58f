//! Files and folders as people save them.

use std::fs;

use crate::support::Folder;

#[test]
fn encodings_and_line_endings_change_nothing() {
    let clean = ";; title: Café\n;; expect dyn: accepted (tuple 3 \"é\")\n(tuple (+ 1 2) ; sum\n  \"é\")\n";
    let marked = format!("\u{feff}{clean}");
    let utf_16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let folder = Folder::new()
        .with("clean.wb", clean)
        .with("marked.wb", &marked)
        .with("little.wb", utf_16(&marked, u16::to_le_bytes))
        .with("big.wb", utf_16(&marked, u16::to_be_bytes))
        .with("unmarked.wb", utf_16(clean, u16::to_le_bytes))
        .with("crlf.wb", clean.replace('\n', "\r\n"))
        .with("cr.wb", clean.replace('\n', "\r"))
        .with("tabs.WB", clean.replace(' ', "\t").trim_end())
        .with("no break 程序.Grift", clean.replace(' ', "\u{a0}"))
        .with("legacy.wb", [b";; caf\xe9\n", clean.as_bytes()].concat());
    assert_eq!(folder.run("test .").out, "10 programs: 10 expectations met.\n");
    assert!(folder.run("compare . --format json").programs().iter().all(|program| program["title"] == "Café"));
}

#[test]
fn a_code_page_is_not_guessed_outside_comments() {
    let ran = Folder::new().with("a.wb", b"\"caf\xe9\"").run("compare a.wb --format json");
    assert!(ran.status == 1 && ran.column("dyn") == ["error"] && ran.err.contains("UTF-8"), "{ran:?}");
}

#[test]
fn a_file_over_the_limit_is_refused() {
    let folder = Folder::new().with("small.wb", "1");
    fs::File::create(folder.path("large.wb")).unwrap().set_len((16 << 20) + 1).unwrap();
    let ran = folder.run("compare . --format json");
    assert!(ran.status == 1 && ran.column("dyn") == ["error", "1"] && ran.err.contains("16 MiB"), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn clutter_in_a_folder_is_passed_over() {
    let mut folder = Folder::new().with("c/b/a.wb", "1").with("c/folder.wb/z.wb", "2").with("outside/x.wb", "3");
    for clutter in ["README.md", ".hidden.wb", ".git/x.wb", "a.wb~", "#a.wb#", "a.wb.bak", "__MACOSX/a.wb"] {
        folder = folder.with(&format!("c/{clutter}"), "(");
    }
    let links = [
        ("gone.wb", "nowhere"),
        (".#a.wb", "lock"),
        ("self", "self"),
        ("b/here", "."),
        ("up", ".."),
        ("linked", "../outside"),
    ];
    for (link, target) in links {
        std::os::unix::fs::symlink(target, folder.path("c").join(link)).unwrap();
    }
    std::os::unix::fs::symlink(".", folder.path("outside/loop")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(folder.path("c/pipe.wb")).status().unwrap().success());
    let ran = folder.run("compare c --format json");
    assert_eq!(ran.names(), ["b/a", "folder.wb/z", "linked/x"]);
    assert!(ran.status == 0 && ran.err.lines().count() == 2, "{ran:?}");
    assert!(ran.err.contains("gone.wb") && ran.err.contains("pipe.wb"), "{ran:?}");
}

#[test]
fn names_are_unique() {
    let folder = Folder::new().with("a/x.wb", "1").with("a/y.wb", "2").with("a/y.grift", "3").with("b/x.wb", "4");
    let ran = folder.feed("compare a b a/y.wb - -e 6 -e 7 --format json", "5");
    assert_eq!(ran.names(), ["a/x", "y.grift", "y.wb", "b/x", "stdin", "expression", "expression-2"]);
    assert_eq!(ran.column("dyn"), ["1", "3", "2", "4", "5", "6", "7"]);
}

#[test]
fn input_comes_from_the_file_beside_the_program() {
    let folder = Folder::new()
        .with("a.wb", "(+ (read-int) (read-int))")
        .with("a.in", "\u{feff}20\r\n22\r\n")
        .with("b.wb", "(read-int)")
        .with("c.wb", "1")
        .with("c.in", b"\xff");
    assert_eq!(folder.run("compare . --format json").column("static"), ["42", "failed", "1"]);
    assert_eq!(folder.feed("run a.wb --system static", "1 2").out, "3\n");
}

#[test]
fn init_writes_the_corpus_and_overwrites_nothing() {
    let folder = Folder::new();
    assert_eq!(folder.run("init new/c").status, 0);
    let listed = |path: &str| {
        crate::support::finish(
            &mut folder.command(&["compare", path, "--fuel", "1", "--system", "static", "--format", "json"]),
            "",
        )
    };
    let written = listed("new/c");
    assert_eq!(written.names(), listed(crate::support::CORPUS).names());
    let edited = folder.path(written.programs()[0]["path"].as_str().unwrap());
    fs::write(&edited, "mine").unwrap();
    assert!(folder.run("init new/c").out.starts_with("Wrote 0 files"));
    assert_eq!(fs::read_to_string(edited).unwrap(), "mine");
}
