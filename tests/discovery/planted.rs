//! The search has teeth.

use rayon::prelude::*;
use workbench_harness::generate::read;
use workbench_harness::search::trial::run;

use crate::bugs;

#[test]
fn every_planted_bug_is_found_and_shrunk() {
    let bugs = bugs::all();
    assert!(bugs.len() >= 12);
    bugs.par_iter().for_each(|bug| {
        let found = bug.hunt(1).tally.found.unwrap_or_else(|| panic!("not found: {}", bug.description));
        println!("{}, at {}:\n{}", bug.description, found.index, found.witness);
        let witness = read(&found.witness).unwrap();
        assert!(!run(&*bug.sound, &witness).agrees_with(&run(&*bug.buggy, &witness)), "{}", found.witness);
        assert!(found.size <= 30, "{}", found.witness);
    });
}
