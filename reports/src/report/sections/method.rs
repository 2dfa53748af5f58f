//! What someone needs to repeat the study.

use workbench_kernel::text::{abridge, count};

use super::Draft;
use crate::report::Method;
use crate::report::document::{Block, Prose, Table, prose};

const PROSE_BYTES: usize = 400;

pub fn write(draft: &mut Draft) {
    let study = draft.study;
    let Method { version, command, budget, overrides_headers } = &study.method;
    let headers = if *overrides_headers { "" } else { " (unless a program's header gives its own fuel)" };
    let budgets = format!(
        "Each cell's budget: {}{headers}, {} of memory and {} of output.",
        count(budget.fuel as usize, "step"),
        count(budget.memory, "byte"),
        count(budget.output, "byte"),
    );
    let items = vec![
        prose!["Version: ", version.as_str(), "."],
        prose!["Command: ", Prose::code(command), "."],
        budgets.into(),
        prose![
            format!("Corpus: {}. The SHA-256 of names, texts and inputs is ", count(study.specimens.len(), "program")),
            Prose::code(&study.corpus_hash()),
            "."
        ],
    ];
    draft.section("method", "Method");
    draft.add(Block::List { items });

    let mut table = Table::new(&["system", "discipline", "source"], []);
    let is_extra = !study.systems.contains(&study.baseline);
    for about in study.systems.iter().chain(is_extra.then_some(&study.baseline)) {
        let role = if *about == study.baseline { " (the baseline)" } else { "" };
        let [summary, source] = [&about.summary, &about.source].map(|text| abridge(text, PROSE_BYTES).into());
        table.rows.push(vec![prose![Prose::name(&about.name), role], summary, source]);
    }
    draft.add(Block::Table(table));
}
