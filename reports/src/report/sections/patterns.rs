//! Programs grouped by their verdicts.

use workbench_kernel::Verdict;
use workbench_kernel::text::count;

use super::{Draft, verb};
use crate::escape::fit;
use crate::explain::outline::head;
use crate::report::document::{Block, Example, Prose, Verdicts, prose};
use crate::report::statistics::{Pattern, patterns};

const MOST_LINES: usize = 12;

pub fn write(draft: &mut Draft) {
    let patterns = patterns(draft.study);
    let (programs, largest) = (draft.study.specimens.len(), patterns.first().map_or(0, |pattern| pattern.programs));
    draft.findings.push(prose![
        format!("The {} {} into ", count(programs, "program"), verb(programs, "falls", "fall")),
        format!(
            "{} of verdicts. The largest group has {}.",
            count(patterns.len(), "pattern"),
            count(largest, "program")
        ),
    ]);
    draft.section("patterns", "Patterns");
    draft.note(
        "Programs are in one group when each system gives them the same verdict, whatever the values. `unsupported`, \
         `timeout` and `error` are verdicts like the others. The largest groups come first, each with its shortest \
         program: the one of fewest characters, without comments and white space.",
    );
    let examples = patterns.iter().map(|pattern| example(draft, pattern)).collect();
    draft.add(Block::Examples { examples });
}

fn example(draft: &Draft, pattern: &Pattern) -> Example {
    let verdicts = Verdict::ALL.iter().filter_map(|&verdict| {
        let systems = draft.columns().filter(|&system| pattern.verdicts[system] == verdict);
        let systems: Vec<_> = systems.map(|system| fit(draft.study.name(system), 40)).collect();
        let group = Verdicts { verdict: verdict.name(), systems: systems.join(", ") };
        (!systems.is_empty()).then_some(group)
    });
    let shortest = Prose::program(&pattern.shortest.row.name, draft.study.name(0));
    let (mut lines, rest) = head(&pattern.shortest.code, MOST_LINES);
    lines.extend(rest.map(|_| "…".into()));
    let heading = prose![count(pattern.programs, "program"), verb(pattern.programs, ": ", ", such as "), shortest];
    Example { heading, verdicts: verdicts.collect(), lines, remark: None }
}
