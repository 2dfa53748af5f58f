//! How far each pair of systems agrees.

use std::cmp::Reverse;

use workbench_kernel::text::count;

use super::Draft;
use crate::report::document::{Block, Prose, Table, prose};
use crate::report::figures::heat_map;
use crate::report::statistics::Agreement;

/// A finding names no more pairs than this.
const MOST_NAMED: usize = 3;

type Pair = (usize, usize, Agreement);

pub fn write(draft: &mut Draft) {
    let agreements = Agreement::of_all(draft.study);
    let pairs = draft.columns().flat_map(|a| draft.columns().skip(a + 1).map(move |b| (a, b)));
    let pairs: Vec<Pair> = pairs.map(|(a, b)| (a, b, agreements[a][b])).collect();
    findings(draft, &pairs);

    draft.section("agreement", "Agreement");
    let caption = "For each pair of systems, the share on which they agree of the programs that both support.";
    draft.figure("agreement", caption, heat_map::draw(&draft.study.names(), &agreements));
    let mut table = Table::new(&["system", "system"], ["both support", "they agree on"]);
    pairs.iter().for_each(|&(a, b, it)| table.push([draft.system(a), draft.system(b)], [it.shared, it.agreed]));
    draft.add(Block::Table(Table { folded: Some("The counts for each pair"), ..table }));
    draft.note(
        "Two cells agree when their verdicts do and, if accepted, their values and output. A program that is \
         `unsupported` or `error` under either system is left out of that pair. A `timeout` counts, and agrees only \
         with another `timeout`. Percentages are rounded down, so 100% means every program.",
    );
}

fn findings(draft: &mut Draft, pairs: &[Pair]) {
    let mut pairs: Vec<_> = pairs.iter().filter(|pair| pair.2.shared > 0).collect();
    pairs.sort_by_key(|pair| Reverse(pair.2.shared));
    let share = |a: &Pair, b: &Pair| (a.2.agreed * b.2.shared).cmp(&(b.2.agreed * a.2.shared));
    let (Some(most), Some(least)) = (pairs.iter().max_by(|a, b| share(a, b)), pairs.iter().min_by(|a, b| share(a, b)))
    else {
        return;
    };
    let like = |model: &Pair| {
        let tied: Vec<_> = pairs.iter().filter(|pair| share(pair, model).is_eq()).collect();
        let named = tied.iter().take(MOST_NAMED).map(|&&&(a, b, Agreement { agreed, shared })| {
            prose![draft.system(a), " with ", draft.system(b), " (", agreed, " of ", shared, ")"]
        });
        let others = (tied.len() > MOST_NAMED).then(|| count(tied.len() - MOST_NAMED, "other pair").into());
        Prose::list(named.chain(others))
    };
    let finding = match share(most, least).is_eq() {
        true => prose!["On the programs that both support, agreement is as follows: ", like(most), "."],
        false => prose![
            "On the programs that both support, agreement is highest for ",
            like(most),
            ". It is lowest for ",
            like(least),
            "."
        ],
    };
    draft.findings.push(finding);
}
