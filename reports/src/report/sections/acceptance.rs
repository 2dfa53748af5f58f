//! Which systems accept a superset of which.

use indexmap::IndexSet;
use workbench_kernel::text::count;

use super::{Draft, verb};
use crate::report::Specimen;
use crate::report::document::{Block, Column, Prose, Table, prose};
use crate::report::figures::hasse;
use crate::report::statistics::is_decided;
use crate::report::statistics::order::Order;

pub fn write(draft: &mut Draft) {
    let all = Vec::from_iter(&draft.study.specimens);
    let is_common = |program: &&Specimen| draft.columns().all(|system| is_decided(program.verdict(system)));
    let common: Vec<_> = all.iter().copied().filter(is_common).collect();

    draft.section("acceptance", "Inclusion");
    draft.paragraph(
        "Systems in one box accept exactly the same programs. A line leads down from a box to one that accepts \
         strictly fewer, all of them accepted above. Its number is that of a witness: a program accepted above and \
         not below. This holds on this corpus, and is no theorem.",
    );
    draft.heading("On the whole corpus");
    diagram(draft, "acceptance", &all, &format!("the whole corpus of {}", count(all.len(), "program")));
    draft.note(
        "Only the verdict `accepted` counts as accepting, so `unsupported`, `timeout` and `error` count as not \
         accepting. A witness is the shortest program that the lower systems reject, fail or get stuck on; if there is \
         none, it is the shortest that they do not accept.",
    );

    let (heading, shown) = ("On the programs that every system decides", draft.sections.len() - 1);
    let (blocks, findings) = (draft.sections[shown].blocks.len(), draft.findings.len());
    draft.heading(heading);
    diagram(
        draft,
        "acceptance-common",
        &common,
        &format!("the {} that every system decides", count(common.len(), "program")),
    );
    draft.note(
        "A program that is `unsupported`, `timeout` or `error` under any system is left out here, so that each step \
         is a difference of discipline, and none a difference of language or budget.",
    );
    // The second diagram may say nothing new. Its file is still written, lest an older one stay in the folder.
    if common.is_empty() || common.len() == all.len() {
        draft.sections[shown].blocks.truncate(blocks);
        draft.findings.truncate(findings);
    }
}

fn diagram(draft: &mut Draft, name: &'static str, programs: &[&Specimen], scope: &str) {
    let order = Order::of(programs, draft.columns().len());
    finding(draft, &order, scope);
    draft.figure(
        name,
        format!("Inclusion of accepted programs, on {scope}."),
        hasse::draw(&draft.study.names(), &order),
    );
    if order.covers.is_empty() {
        return draft.paragraph("No system accepts a strict superset of what another does.");
    }
    let mut table = Table::new(&["above", "below", "witness", "its verdict below"], []);
    table.columns.insert(0, Column { heading: "line".into(), is_numeric: true });
    for (cover, number) in order.covers.iter().zip(1_usize..) {
        let (upper, lower) = (&order.classes[cover.upper].systems, &order.classes[cover.lower].systems);
        let verdicts: IndexSet<_> = lower.iter().map(|&system| cover.witness.verdict(system).name()).collect();
        let witness = Prose::program(&cover.witness.row.name, draft.study.name(lower[0]));
        let verdicts = Prose::joined(verdicts.into_iter().map(Prose::from), " or ");
        table.rows.push(vec![number.into(), draft.systems(upper), draft.systems(lower), witness, verdicts]);
    }
    draft.add(Block::Table(table));
}

fn finding(draft: &mut Draft, order: &Order, scope: &str) {
    let claim = match &order.maximal()[..] {
        _ if draft.columns().len() == 1 => return,
        [_] if order.classes.len() == 1 => prose!["every system accepts the same programs."],
        [top] => {
            let accepts = verb(top.systems.len(), " accepts", " accept");
            prose![draft.systems(&top.systems), accepts, " every program that any system does."]
        }
        _ => prose!["no one system accepts every program that the others do."],
    };
    draft.findings.push(prose!["On ", scope, ", ", claim]);
}
