//! The blame theorem.

use workbench_harness::generate::{Dialect, Forms};
use workbench_harness::search::trial::run;
use workbench_harness::search::{Subtyping, safe_labels};
use workbench_kernel::Verdict::*;
use workbench_kernel::{Program, System};

use crate::support::*;

fn blames_a_safe_cast(system: &dyn System, program: &Program, subtyping: Subtyping) -> bool {
    run(system, program).blame.is_some_and(|blamed| safe_labels(program, subtyping).contains(&blamed.as_str()))
}

#[test]
fn a_cast_from_a_subtype_is_never_blamed() {
    for name in BLAME_CALCULI {
        let subtyping = if name.ends_with("-ud") { Subtyping::ThroughGround } else { Subtyping::DynIsTop };
        let chains = generator(Forms::of(&[system(name)])).in_dialect(Dialect::Casts).with_slips(100);
        let reached = for_all(name, &chains, 250, |program| match () {
            () if blames_a_safe_cast(system(name), program, subtyping) => Err("a safe cast is blamed".into()),
            () if safe_labels(program, subtyping).is_empty() => Ok(Unsupported),
            () => Ok(run(system(name), program).verdict),
        });
        reached.often(Failed, 15);
    }
}

#[test]
fn ud_does_blame_casts_that_are_safe_under_d() {
    for name in ["lazy-ud", "eager-ud"] {
        let chains = generator(Forms::of(&[system(name)])).in_dialect(Dialect::Casts).with_slips(100);
        assert!((0..2_000).any(|index| blames_a_safe_cast(system(name), &chains.program(index), Subtyping::DynIsTop)));
    }
}
