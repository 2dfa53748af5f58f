//! The laws of gradual typing, if they were tested.

use indexmap::IndexMap;
use workbench_kernel::text::{abridge, count};

use super::Draft;
use crate::explain::outline::head;
use crate::report::document::{Block, Example, Prose, Table, prose};
use crate::search::{LawCell, LawRow, LawsTable};

const MOST_LINES: usize = 24;
const REASON_BYTES: usize = 600;

pub fn write(draft: &mut Draft, LawsTable { systems, seed, count: most, laws }: &LawsTable) {
    let is_broken = |law: &&LawRow| law.cells.iter().any(|cell| matches!(cell, LawCell::Broken { .. }));
    let broken: Vec<_> = laws.iter().filter(is_broken).map(|law| Prose::name(&law.name)).collect();
    let verdict = match broken.len() {
        0 => prose!["no counter-example was found to any."],
        some => prose!["some system breaks ", some, ": ", Prose::list(broken), "."],
    };
    draft.findings.push(prose!["Of the ", count(laws.len(), "law"), " tested, ", verdict]);

    draft.section("laws", "Laws");
    let items = laws.iter().map(|law| prose![Prose::name(&law.name), ": ", law.statement.as_str()]).collect();
    draft.add(Block::List { items });
    let headings: Vec<_> = ["system"].into_iter().chain(laws.iter().map(|law| law.name.as_str())).collect();
    let mut table = Table::new(&headings, []);
    for (column, system) in systems.iter().enumerate() {
        let marks = laws.iter().map(|law| mark(&law.cells[column]));
        table.rows.push([Prose::name(system)].into_iter().chain(marks).collect());
    }
    draft.add(Block::Table(table));
    let method = format!(
        "The laws are tested on generated programs, not on the corpus: up to {most} a cell, from seed {seed}. A law that \
         held was tested, not proved, on as many programs as stand in brackets. Untested means that no program put it \
         to the test, and a dash that the system lacks what it speaks of."
    );
    draft.add(Block::Note { text: method.into() });

    let examples: Vec<_> = laws.iter().flat_map(|law| counter_examples(law, systems)).collect();
    if !examples.is_empty() {
        draft.add(Block::Examples { examples });
    }
}

fn mark(cell: &LawCell) -> Prose {
    match cell {
        LawCell::Held { exercised: 0, .. } => "untested".into(),
        LawCell::Held { exercised, .. } => format!("held ({exercised})").into(),
        LawCell::Broken { .. } => "BROKEN".into(),
        LawCell::DoesNotApply { .. } => "–".into(),
    }
}

/// Systems that break the law in the same way share an example.
fn counter_examples(law: &LawRow, systems: &[workbench_kernel::Name]) -> Vec<Example> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (cell, system) in law.cells.iter().zip(systems) {
        if let LawCell::Broken { program, variant, reason, .. } = cell {
            groups.entry((program, variant, reason)).or_default().push(Prose::name(system));
        }
    }
    let examples = groups.into_iter().map(|((program, variant, reason), systems)| {
        let variant = variant.iter().map(|variant| format!("\n;; compared with\n{variant}"));
        let (mut lines, rest) = head(&[program.clone()].into_iter().chain(variant).collect::<String>(), MOST_LINES);
        lines.extend(rest);
        let heading = prose![Prose::name(&law.name), " is broken by ", Prose::list(systems)];
        Example {
            heading,
            lines,
            remark: Some(abridge(format_args!("Here {reason}."), REASON_BYTES)),
            verdicts: Vec::new(),
        }
    });
    examples.collect()
}
