//! The matrix as the HTML's script reads it. `templates/data.js` has the types.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::json;
use workbench_kernel::text::abridge;
use workbench_kernel::{Outcome, Verdict};

use super::{Specimen, Study};
use crate::cell::{letter, text_with_kind};
use crate::escape::terminal;

const CELL_BYTES: usize = 40;
/// So much of a program's title, and of its code, can be searched.
const SEARCHED_BYTES: usize = 300;

#[derive(Serialize)]
struct Program<'a> {
    name: &'a str,
    label: String,
    path: Option<&'a str>,
    folder: String,
    title: Option<String>,
    code: String,
    /// For each system, a place in the `looks`.
    cells: Vec<usize>,
    /// For each system, the first system that agrees with it.
    answers: Vec<usize>,
    dossier: &'a str,
}

/// JSON that is safe inside a `script` element.
pub fn data(study: &Study) -> String {
    let mut looks = IndexSet::new();
    let programs: Vec<_> = study.specimens.iter().map(|specimen| program(specimen, &mut looks)).collect();
    let systems = study.systems.iter().map(|about| json!({"name": about.name, "summary": about.summary}));
    let looks =
        looks.iter().map(|(verdict, text)| json!({"verdict": verdict, "letter": letter(*verdict), "text": text}));
    let data = json!({"systems": Vec::from_iter(systems), "looks": Vec::from_iter(looks), "programs": programs});
    data.to_string().replace('<', r"\u003c")
}

fn program<'a>(specimen: &'a Specimen, looks: &mut IndexSet<(Verdict, String)>) -> Program<'a> {
    let (row, searched) = (&specimen.row, |text: &str| terminal(&abridge(text, SEARCHED_BYTES)).into_owned());
    let look = |cell: &Outcome| (cell.verdict, terminal(&text_with_kind(cell, CELL_BYTES)).into_owned());
    let first_to_agree = |cell| row.results.values().take_while(|other| !other.agrees_with(cell)).count();
    Program {
        name: &row.name,
        label: terminal(&row.name).into(),
        path: row.path.as_deref(),
        folder: terminal(specimen.folder()).into(),
        title: row.title.as_deref().map(searched),
        code: searched(&Vec::from_iter(specimen.code.split_whitespace()).join(" ")),
        cells: row.results.values().map(|cell| looks.insert_full(look(cell)).0).collect(),
        answers: row.results.values().map(first_to_agree).collect(),
        dossier: &specimen.dossier,
    }
}
