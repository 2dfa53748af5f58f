//! Type safety, and how the systems relate.

use workbench_harness::generate::{Feature, Forms, precision};
use workbench_harness::search::trial::run;
use workbench_kernel::Verdict::*;
use workbench_kernel::check::Disciplined;
use workbench_kernel::term::{Node, Op};
use workbench_kernel::{Calculus, Notebook};
use workbench_systems::gradual::{Gradual, SiekTaha};

use crate::support::*;

#[test]
fn no_system_is_ever_stuck_or_broken_or_given_a_form_that_it_lacks() {
    for system in systems() {
        let forms = Forms::of(&[system]);
        let reached =
            for_all(&system.about().name, &generator(forms.clone()), 150, |program| match run(system, program) {
                outcome if matches!(outcome.verdict, Stuck | Error | Unsupported) => Err(format!("{outcome:?}")),
                outcome => Ok(outcome.verdict),
            });
        reached.often(Accepted, 25);
        if !system.about().ignores_annotations {
            reached.often(Rejected, 3);
        }
        if forms.converts_dyn() && forms.has(Feature::Boxes) {
            reached.often(Failed, 3);
        }
    }
}

/// Siek and Taha 2006, Theorem 1 and Lemma 5.
#[test]
fn without_dyn_gradual_equals_static_and_inserts_no_cast() {
    let (simple, gradual) = (system("static"), system("gradual"));
    let calculus = Disciplined { about: gradual.about().clone(), discipline: Gradual(SiekTaha) };
    let reached = for_all("gradual", &generator(Forms::of(&[simple, gradual]).without_dyn()), 800, |program| {
        if !precision::is_fully_annotated(program) {
            return Ok(Unsupported);
        }
        let mut casts = 0;
        if let Ok(elaborated) = calculus.elaborate(program, &mut Notebook::default()) {
            elaborated.term.walk(&mut |term| casts += usize::from(matches!(term.node(), Node::Op(Op::Cast(_), _))));
        }
        if casts > 0 {
            return Err(format!("{casts} casts"));
        }
        same(&run(simple, program), &run(gradual, program), |outcome| {
            (behaviour_and_blame(outcome), outcome.ty.clone())
        })
    });
    reached.often(Accepted, 45).often(Rejected, 15).often(Failed, 1);
}

#[test]
fn what_a_stricter_system_runs_to_a_value_erasure_runs_to_the_same_value() {
    let erasure = system("erasure");
    for name in ["static", "gradual", "transient"].into_iter().chain(BLAME_CALCULI) {
        let stricter = system(name);
        let reached =
            for_all(name, &generator(Forms::of(&[stricter, erasure])), 200, |program| match run(stricter, program) {
                outcome if outcome.verdict == Accepted => same(&outcome, &run(erasure, program), behaviour),
                outcome => Ok(outcome.verdict),
            });
        reached.often(Accepted, 5);
    }
}
