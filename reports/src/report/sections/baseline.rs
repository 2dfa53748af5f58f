//! Errors caught, working programs refused, and checks performed.

use std::collections::BTreeMap;

use workbench_kernel::text::count;

use super::{Draft, verb};
use crate::cell::verdict_with_kind;
use crate::escape::fit;
use crate::report::Specimen;
use crate::report::document::{Block, Prose, Table, prose};
use crate::report::figures::bars::{self, Chart, Panel, Series};
use crate::report::statistics::baseline::{Record, goes_wrong, works};

const WRONG: [Series; 5] = [
    Series { ink: "rejected", letter: 'E', meaning: "caught early" },
    Series { ink: "failed", letter: 'L', meaning: "caught late" },
    Series { ink: "accepted", letter: 'P', meaning: "let pass" },
    Series { ink: "stuck", letter: 'S', meaning: "stuck" },
    Series { ink: "unsupported", letter: 'N', meaning: "no answer" },
];
const WORKING: [Series; 6] = [
    Series { ink: "rejected", letter: 'R', meaning: "refused" },
    Series { ink: "failed", letter: 'F', meaning: "failed" },
    Series { ink: "accepted", letter: 'A', meaning: "same result" },
    Series { ink: "timeout", letter: 'O', meaning: "other result" },
    Series { ink: "stuck", letter: 'S', meaning: "stuck" },
    Series { ink: "unsupported", letter: 'N', meaning: "no answer" },
];

fn of_wrong(Record { wrong, .. }: &Record) -> Vec<usize> {
    vec![wrong.rejected, wrong.failed, wrong.accepted, wrong.stuck, wrong.unanswered]
}

fn of_working(Record { working, other_result, .. }: &Record) -> Vec<usize> {
    let same_result = working.accepted - other_result;
    vec![working.rejected, working.failed, same_result, *other_result, working.stuck, working.unanswered]
}

pub fn write(draft: &mut Draft) {
    let study = draft.study;
    let records: Vec<_> = draft.columns().map(|system| Record::of(study, system)).collect();
    let (name, baseline) = (fit(&study.baseline.name, 32), || Prose::name(&study.baseline.name));
    let those = |test: fn(&Specimen) -> bool| Vec::from_iter(study.specimens.iter().filter(|program| test(program)));
    let (wrong, working, neither) = (those(goes_wrong), those(works), those(|it| !goes_wrong(it) && !works(it)));
    findings(draft, &records, wrong.len(), working.len());

    draft.section("baseline", "Errors caught");
    draft.paragraph(prose![
        "The baseline is ",
        baseline(),
        ". Programs that go wrong under it: ",
        breakdown(&wrong),
        ". Programs that work: ",
        working.len(),
        ". Programs that do neither, and are left out of the next two tables: ",
        breakdown(&neither),
        "."
    ]);
    let chart = |series, heading, counts: fn(&Record) -> Vec<usize>| Chart {
        rows: study.names().into_iter().map(String::from).collect(),
        series,
        panels: vec![Panel { heading, bars: records.iter().map(counts).collect() }],
        width: 680,
    };
    let charts = [
        chart(&WRONG[..], format!("Programs that go wrong under {name} ({})", wrong.len()), of_wrong),
        chart(&WORKING[..], format!("Programs that work under {name} ({})", working.len()), of_working),
    ];
    draft.figure("baseline", "What each system makes of faulty programs, and of working ones.", bars::draw(&charts));
    for Chart { series, panels, .. } in &charts {
        draft.heading(&panels[0].heading);
        let mut table = Table::new(&["system"], series.iter().map(|series| series.meaning));
        draft.columns().for_each(|system| table.push([draft.system(system)], &panels[0].bars[system]));
        draft.add(Block::Table(table));
    }
    draft.note(
        "A program goes wrong if the baseline's verdict is `failed` or `stuck`, and works if it is `accepted`. Caught \
         early and refused mean `rejected`; caught late means `failed`; let pass means `accepted`. Only the verdict \
         is compared: a system may reject a faulty program for another reason, such as a missing annotation. No \
         answer means `unsupported`, `timeout` or `error`.",
    );
    checks(draft, &records, &name);
}

/// `3, of which 2 failed (class) and 1 stuck`
fn breakdown(programs: &[&Specimen]) -> Prose {
    let mut counts = BTreeMap::<_, usize>::new();
    programs.iter().for_each(|program| *counts.entry(verdict_with_kind(&program.baseline)).or_default() += 1);
    let parts = Prose::list(counts.into_iter().map(|(verdict, number)| prose![number, " ", Prose::code(&verdict)]));
    if programs.is_empty() { "none".into() } else { prose![programs.len(), ", of which ", parts] }
}

fn checks(draft: &mut Draft, records: &[Record], baseline: &str) {
    draft.heading("Run-time checks performed");
    let theirs = format!("{baseline}'s checks on those");
    let mut table =
        Table::new(&["system"], ["runs", "checks in all", "programs both accept", "checks on those", &theirs]);
    for (system, Record { all_runs, both_accept: (own, baseline), .. }) in records.iter().enumerate() {
        let numbers = [all_runs.runs as u128, all_runs.checks, own.runs as u128, own.checks, baseline.checks];
        table.push([draft.system(system)], numbers);
    }
    draft.add(Block::Table(table));
    draft.note(
        "A check is one test of a type, class or shape. A run is a cell that reports its checks, so `rejected`, \
         `unsupported` and `error` cells are none, and a `timeout` counts up to where its budget ended. Systems run \
         different programs, so compare the last two columns, which are taken over the same ones.",
    );
}

fn findings(draft: &mut Draft, records: &[Record], wrong: usize, working: usize) {
    let baseline = || Prose::name(&draft.study.baseline.name);
    let most = |measure: fn(&Record) -> usize, [one, many, none]: [&'static str; 3]| {
        let (systems, most) = draft.leaders(|system| measure(&records[system]));
        let is_a_contest = systems.len() < records.len();
        match most {
            0 => prose![" No system ", none, "."],
            _ => prose![
                " ",
                draft.systems(&systems),
                " ",
                verb(systems.len(), one, many),
                " ",
                most,
                if is_a_contest { " of them, more than any other system." } else { " of them." }
            ],
        }
    };
    let mut findings = Vec::new();
    if wrong > 0 {
        let early = most(|it| it.wrong.rejected, ["rejects", "each reject", "rejects any of them"]);
        let passed = most(|it| it.wrong.accepted, ["lets pass", "each let pass", "lets any of them pass"]);
        let go = verb(wrong, " goes", " go");
        findings.push(prose!["Under ", baseline(), ", ", count(wrong, "program"), go, " wrong.", early, passed]);
    }
    if working > 0 {
        let refused = most(|it| it.working.rejected, ["refuses", "each refuse", "refuses any of them"]);
        let work = verb(working, " works", " work");
        findings.push(prose!["Under ", baseline(), ", ", count(working, "program"), work, ".", refused]);
    }
    draft.findings.extend(findings);
}
