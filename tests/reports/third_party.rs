//! Systems that give an outcome and nothing else, as a plugin does, under names that are hard to print.

use workbench_kernel::{About, Budget, Explanation, Outcome, Results, Row, Source, Verdict};
use workbench_reports::explain::Explained;
use workbench_reports::report::{Method, Specimen, Study};
use workbench_reports::search::{LawCell, LawRow, LawsTable};

const MARKUP: &str = "</script><b>\\def|`x`[y](z)\u{1b}\u{ffff}";

#[test]
fn an_outcome_alone_is_explained() {
    let (about, source) = (About::new("mine", "", ""), Source::new("1"));
    let accounts = vec![(&about, Explanation::new(Outcome::accepted("1")))];
    let mut text = Vec::new();
    let explained = Explained { name: "one", path: None, title: None, source: &source, accounts };
    explained.write_text(&mut anstream::StripStream::new(&mut text), 80).unwrap();
    let ending = "The system gives its result alone, with no derivation or steps.\n\nResult: accepted\n  value    1\n";
    assert!(String::from_utf8(text).unwrap().ends_with(ending));
}

fn laws() -> LawsTable {
    let broken =
        LawCell::Broken { tried: 3, exercised: 2, program: "(1 2)".into(), variant: None, reason: MARKUP.into() };
    let cells = vec![LawCell::Held { tried: 9, exercised: 7 }, broken];
    let laws = vec![LawRow { name: "safety".into(), statement: MARKUP.into(), cells }];
    LawsTable { systems: vec![MARKUP.into(), "=cmd".into()], seed: 1, count: 9, laws }
}

#[test]
fn their_text_stays_text_and_their_faults_are_findings() {
    let systems = vec![About::new(MARKUP, MARKUP, MARKUP), About::new("=cmd", "", "")];
    let cells = [Outcome::accepted(MARKUP), Outcome::new(Verdict::Stuck)];
    let results = systems.iter().map(|about| about.name.clone()).zip(cells.clone()).collect();
    let row = Row { name: format!("{MARKUP}/{MARKUP}"), path: None, title: Some(MARKUP.into()), results };
    let specimens = vec![Specimen::new(row, cells[0].clone(), &Source::new("1"), None, "", &[])];
    let method =
        Method { version: "1".into(), command: MARKUP.into(), budget: Budget::default(), overrides_headers: false };
    let files = Study { baseline: systems[0].clone(), systems, specimens, laws: Some(laws()), method }.files().unwrap();

    for file in files {
        let (name, text) = (file.name, String::from_utf8(file.content).unwrap());
        assert!(!text.contains('\u{1b}'), "{name}");
        match name.rsplit('.').next().unwrap() {
            "html" => assert!(text.matches("</script>").count() == 2 && !text.contains("<b>")),
            "svg" => {
                assert!(!text.contains("<b>") && !text.contains('\u{ffff}') && text.contains("&lt;b&gt;"), "{name}")
            }
            "tex" => assert!(!text.contains(r"\def|") && text.contains(r"\textbackslash{}def")),
            "csv" => assert!(text.contains(",'=cmd,stuck")),
            "json" => assert_eq!(serde_json::from_str::<Results>(&text).unwrap().systems[0], MARKUP),
            _ => {
                assert!(!text.contains("<b>") && !text.contains("[y](z)") && !text.contains("def|"));
                assert!(text.contains("which a sound system rules out, under <code>=cmd</code> (1 program)."));
                assert!(text.contains("| held (7) |\n| <code>=cmd</code> | BROKEN |"));
                assert!(text.contains("### `safety` is broken by <code>=cmd</code>\n\n    (1 2)\n"));
            }
        }
    }
}
