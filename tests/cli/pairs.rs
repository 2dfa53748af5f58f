//! The corpus tells each pair of today's designs apart.

use std::path::Path;

use workbench::{Outcome, Verdict};
use workbench_harness::{Budgets, discover, map_programs};

#[test]
fn each_pair_has_a_program_that_both_support_and_judge_differently() {
    let names = ["gradual", "lazy-d", "lazy-ud", "eager-d", "eager-ud", "transient", "erasure", "ml"];
    let registry = workbench::registry();
    let systems = names.map(|name| registry.get(name).unwrap().clone());
    let corpus = discover(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/blame")], &[], None).unwrap();
    let rows = map_programs(&corpus.entries, |loaded| loaded.row(&systems, &Budgets::default()));
    let differ = |left: &Outcome, right: &Outcome| {
        ![left.verdict, right.verdict].contains(&Verdict::Unsupported)
            && (!left.agrees_with(right) || left.blame != right.blame)
    };
    for (index, left) in names.iter().enumerate() {
        for right in &names[..index] {
            assert!(rows.iter().any(|row| differ(&row.results[*left], &row.results[*right])), "{left} and {right}");
        }
    }
}
