//! Programs that tell two systems apart.

use workbench_harness::generate::read;
use workbench_harness::search::{Distinction, Finding, Narrowing, Plan, Tally, distinguish, trial};
use workbench_harness::{Headers, Notation};
use workbench_kernel::Verdict;

use crate::system;

const DISTINCT: &str = "static typecase quasi-static gradual dyn lazy-d lazy-ud eager-d eager-ud transient erasure";

fn search(names: [&str; 2], only: Narrowing, count: u64) -> Tally {
    distinguish([&*system(names[0]), &*system(names[1])], only, &Plan::new(1, count), &|| ()).tally
}

/// The witness, which must meet its own two expectations.
fn witness(names: [&str; 2], only: Narrowing, count: u64) -> Finding {
    let found = search(names, only, count).found.unwrap_or_else(|| panic!("nothing tells {names:?} apart"));
    let program = read(&found.witness).unwrap();
    let expectations = Headers::read(program.source(), Notation::Sexp).expectations;
    assert_eq!(expectations.len(), 2, "{}", found.witness);
    assert_ne!(expectations[0].wanted, expectations[1].wanted);
    for (name, expectation) in names.iter().zip(expectations) {
        assert!(expectation.wanted.is_met_by(&trial::run(&*system(name), &program)), "{}", found.witness);
    }
    found
}

#[test]
fn each_pair_is_separated_and_by_blame_only_where_nothing_else_differs() {
    let names: Vec<&str> = DISTINCT.split(' ').collect();
    for (index, &first) in names.iter().enumerate() {
        for &second in &names[index + 1..] {
            let is_d_and_ud = first.strip_suffix("-d").is_some_and(|stem| second == format!("{stem}-ud"));
            let found = witness([first, second], Narrowing::default(), 1_000);
            assert_eq!(found.fallback, is_d_and_ud, "{}", found.witness);
        }
    }
}

#[test]
fn nothing_tells_an_embedding_from_its_source() {
    for pair in [
        ["dyn", "uni-typed"],
        ["dyn", "dyn-as-typecase"],
        ["dyn", "dyn-as-classes"],
        ["classified", "classified-as-exists"],
        ["lambda", "lambda-as-mu"],
    ] {
        let tally = search(pair, Narrowing::default(), 120);
        assert!(tally.found.is_none() && tally.tried == 120 && tally.exercised > 40, "{pair:?}: {tally:?}");
    }
}

#[test]
fn smallest_is_said_only_of_what_enumeration_reached() {
    let found = witness(["static", "typecase"], Narrowing::default(), Distinction::COUNT);
    assert_eq!((found.size, found.smallest), (2, true), "{}", found.witness);
    let found = witness(["lazy-d", "eager-d"], Narrowing::default(), 1_000);
    assert!(!found.smallest && found.size > found.enumerated_size + 1);
}

#[test]
fn the_options_narrow_the_search() {
    let verdicts = |found: &Finding| [0, 1].map(|index| found.results[index].verdict);
    let both_check = Narrowing { both_check: true, ..Narrowing::default() };
    assert_eq!(verdicts(&witness(["gradual", "dyn"], both_check, 1_000)), [Verdict::Failed, Verdict::Accepted]);

    let annotated = Narrowing { annotated: true, ..Narrowing::default() };
    assert_eq!(verdicts(&witness(["static", "quasi-static"], annotated, 1_000))[0], Verdict::Rejected);
    assert!(search(["static", "gradual"], annotated, 200).found.is_none());

    let found = witness(["lazy-d", "lazy-ud"], Narrowing { blame: true, ..Narrowing::default() }, 1_000);
    assert_eq!((verdicts(&found), found.fallback), ([Verdict::Failed; 2], false));
}
