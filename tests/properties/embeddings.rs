//! Each embedding against its source and its target.

use workbench_harness::generate::{Feature, Forms, read};
use workbench_harness::search::trial::{budget, check, run};
use workbench_kernel::Verdict::*;
use workbench_kernel::{Detail, Kind};

use crate::support::*;

const EMBEDDINGS: [(&str, &str); 5] = [
    ("uni-typed", "dyn"),
    ("dyn-as-typecase", "dyn"),
    ("dyn-as-classes", "dyn"),
    ("classified-as-exists", "classified"),
    ("lambda-as-mu", "lambda"),
];

#[test]
fn an_embedding_agrees_with_its_source() {
    for (name, source) in EMBEDDINGS {
        let (embedding, source) = (system(name), system(source));
        let forms = Forms::of(&[source]);
        assert_eq!(Forms::of(&[embedding]), forms, "{name}");
        let reached = for_all(name, &generator(forms.clone()), 200, |program| {
            same(&run(source, program), &run(embedding, program), behaviour)
        });
        reached.often(Accepted, 30);
        if forms.has(Feature::Lisp) {
            reached.often(Failed, 10);
        }
    }
}

/// The target knows nothing of the encoding. It shows values encoded, and a failed class check as `raised`.
#[test]
fn a_translation_reads_back_and_runs_the_same_under_its_target() {
    let mut detail = Detail::default();
    (detail.steps, detail.judgements, detail.stepper_fuel) = (0, 0, 0);
    for (name, _) in EMBEDDINGS {
        let embedding = system(name);
        let reached = for_all(name, &generator(Forms::of(&[embedding])), 40, |program| {
            let explanation = embedding.explain(program, "", budget(), detail);
            let mut listings = explanation.listings.iter();
            let listed = listings.find_map(|listing| Some((listing.title.strip_prefix("Translation into ")?, listing)));
            let Some((target, listing)) = listed else {
                return if explanation.outcome.verdict == Rejected { Ok(Rejected) } else { Err("no listing".into()) };
            };
            let translation = read(&listing.text).ok_or_else(|| format!("unreadable: {}", listing.text))?;
            if check(system(target), &translation).verdict != Accepted {
                return Err(format!("{target} refuses {}", listing.text));
            }
            same(&explanation.outcome, &run(system(target), &translation), |outcome| {
                let kind = outcome.kind.map(|kind| if kind == Kind::Class { Kind::Raised } else { kind });
                (outcome.verdict, kind, outcome.output.clone())
            })
        });
        reached.often(Accepted, 25);
    }
}
