//! Each system's verdicts, in all and by folder.

use std::cmp::Reverse;

use workbench_kernel::Verdict;
use workbench_kernel::text::count;

use super::{Draft, verb};
use crate::cell::letter;
use crate::report::Specimen;
use crate::report::document::{Block, Prose, Table, prose};
use crate::report::figures::bars::{self, Chart, Panel, Series};
use crate::report::statistics::{folders, total, verdicts_seen};

/// Beyond this many, the smallest folders share a row.
const MOST_FOLDERS: usize = 40;

pub fn write(draft: &mut Draft) {
    let study = draft.study;
    let (all, verdicts) = (Vec::from_iter(&study.specimens), verdicts_seen(study));
    findings(draft, &all);
    let counts =
        |programs: &[&Specimen], system| Vec::from_iter(verdicts.iter().map(|&it| total(programs, system, it)));
    let series = verdicts.iter().map(|&it| Series { ink: it.name(), letter: letter(it), meaning: it.name() });
    let (series, headings) = (Vec::from_iter(series), || verdicts.iter().map(|verdict| verdict.name()));

    draft.section("totals", "Totals");
    let bars = draft.columns().map(|system| counts(&all, system)).collect();
    let panels = vec![Panel { heading: format!("Verdicts on {}", count(all.len(), "program")), bars }];
    let rows = study.names().into_iter().map(String::from).collect();
    let drawing = bars::draw(&[Chart { rows, series: &series, panels, width: 680 }]);
    draft.figure("totals", "Each system's verdicts on the whole corpus.", drawing);
    let mut table = Table::new(&["system"], headings());
    draft.columns().for_each(|system| table.push([draft.system(system)], counts(&all, system)));
    draft.add(Block::Table(table));
    draft.note(
        "Every cell counts once, under its own verdict. `accepted`: passed the static check and ran to a value. \
         `rejected`: refused by the static check. `failed`: a run-time check failed. `stuck`: no rule applied. \
         `timeout`: a budget ran out. `unsupported`: the system lacks a form that the program uses. `error`: the file \
         could not be read, or the system broke. The systems disagree on a program when two cells that are not \
         `unsupported` differ in verdict or, if accepted, in value or output.",
    );

    draft.heading("By folder");
    let groups = folder_rows(draft);
    let panel = |system| Panel {
        heading: study.name(system).into(),
        bars: groups.iter().map(|(_, programs)| counts(programs, system)).collect(),
    };
    let rows = groups.iter().map(|(folder, programs)| format!("{folder} ({})", programs.len())).collect();
    let width = (760 / study.systems.len() as i32).clamp(52, 680);
    let drawing = bars::draw(&[Chart { rows, series: &series, panels: draft.columns().map(panel).collect(), width }]);
    draft.figure("folders", "Each system's verdicts in each folder, as shares of the folder's programs.", drawing);
    let mut table = Table { folded: Some("The counts by folder"), ..Table::new(&["folder", "system"], headings()) };
    for (folder, programs) in &groups {
        draft.columns().for_each(|it| table.push([Prose::name(folder), draft.system(it)], counts(programs, it)));
    }
    draft.add(Block::Table(table));
}

fn folder_rows<'a>(draft: &Draft<'a>) -> Vec<(String, Vec<&'a Specimen>)> {
    let mut rows: Vec<_> =
        folders(draft.study).into_iter().map(|(name, programs)| (name.to_owned(), programs)).collect();
    if rows.len() > MOST_FOLDERS {
        rows.sort_by_key(|(_, programs)| Reverse(programs.len()));
        let rest = rows.split_off(MOST_FOLDERS - 1);
        rows.sort_by(|a, b| a.0.cmp(&b.0));
        rows.push((format!("{} other folders", rest.len()), rest.into_iter().flat_map(|row| row.1).collect()));
    }
    rows
}

fn findings(draft: &mut Draft, all: &[&Specimen]) {
    let of_all = format!(" of the {}", count(all.len(), "program"));
    if draft.columns().len() > 1 {
        let differences = all.iter().filter(|program| program.row.has_disagreement()).count();
        let has_two_results = |program: &&&Specimen| {
            let mut accepted = program.row.results.values().filter(|cell| cell.verdict == Verdict::Accepted);
            accepted.next().is_some_and(|first| accepted.any(|cell| !cell.agrees_with(first)))
        };
        let results = match all.iter().filter(has_two_results).count() {
            0 => prose![" No two systems accept a program with different results."],
            some => prose![" On ", some, " of them, two systems both accept, with different values or output."],
        };
        draft.findings.push(prose!["The systems disagree on ", differences, of_all.clone(), ".", results]);
    }
    let (systems, most) = draft.leaders(|system| total(all, system, Verdict::Accepted));
    draft.findings.push(match (most, draft.columns().len()) {
        (0, _) => prose!["No system accepts any program."],
        (_, 1) => prose![draft.system(0), " accepts ", most, of_all, "."],
        _ => prose![
            draft.systems(&systems),
            verb(systems.len(), " accepts", " accept"),
            " the most: ",
            most,
            of_all,
            "."
        ],
    });
    for (verdict, opening) in [
        (Verdict::Stuck, "Runs get stuck, which a sound system rules out, under "),
        (Verdict::Error, "A file cannot be read, or the system breaks, under "),
    ] {
        let counts =
            draft.columns().map(|system| (system, total(all, system, verdict))).filter(|(_, total)| *total > 0);
        let cases: Vec<_> =
            counts.map(|(it, total)| prose![draft.system(it), " (", count(total, "program"), ")"]).collect();
        if !cases.is_empty() {
            draft.findings.push(prose![opening, Prose::list(cases), "."]);
        }
    }
}
