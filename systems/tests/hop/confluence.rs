//! The five rules of λN, written afresh with de Bruijn indices, and applied in any order.

use rand::prelude::*;

use crate::generator::{Generator, LABELS, for_all};
use crate::{ERR, cell, run};

#[derive(Clone, Debug, PartialEq)]
enum Term {
    At(usize, &'static str),
    Abs(Box<Term>),
    Bind(Box<Term>, &'static str, Box<Term>),
    Close(Box<Term>),
    Err,
}

use Term::*;

fn random(generator: &mut Generator, binders: usize, depth: u32) -> Term {
    let (label, choice) = (generator.pick(&LABELS), if depth == 0 { 0 } else { generator.rng.random_range(0..10) });
    let index = (binders > 0 && generator.rng.random_bool(0.97)).then(|| generator.rng.random_range(0..binders));
    let mut part = |binders| Box::new(random(generator, binders, depth - 1));
    match (choice, index) {
        (0, Some(index)) => At(index, label),
        (0, None) if depth == 0 => Err,
        (0..4, _) => Abs(part(binders + 1)),
        (4..8, _) => Bind(part(binders), label, part(binders)),
        _ => Close(Box::new(Bind(part(binders), label, part(binders)))),
    }
}

impl Term {
    /// `image` gets the number of binders crossed, and each variable's index and label.
    fn map(&self, crossed: usize, image: &dyn Fn(usize, usize, &'static str) -> Term) -> Term {
        match self {
            At(index, label) => image(crossed, *index, label),
            Abs(body) => Abs(body.map(crossed + 1, image).into()),
            Bind(target, label, value) => {
                Bind(target.map(crossed, image).into(), label, value.map(crossed, image).into())
            }
            Close(target) => Close(target.map(crossed, image).into()),
            Err => Err,
        }
    }

    fn contract(&self) -> Option<Term> {
        Some(match self {
            Abs(inner) | Bind(inner, ..) | Close(inner) if **inner == Err => Err,
            Bind(target, bound, value) if let Abs(body) = &**target => {
                let lifted =
                    |by| value.map(0, &|own, index, label| At(index + if index < own { 0 } else { by }, label));
                let bind = |own, index, label| {
                    if (index, label) == (own, *bound) { lifted(own + 1) } else { At(index, label) }
                };
                Abs(body.map(0, &bind).into())
            }
            Close(target) if let Abs(body) = &**target => body.map(0, &|own, index, label| {
                if index == own { Err } else { At(index - usize::from(index > own), label) }
            }),
            _ => return None,
        })
    }

    /// Everything that the term becomes in one step, leftmost and outermost first.
    fn reducts(&self) -> Vec<Term> {
        let mut all = Vec::from_iter(self.contract());
        match self {
            Abs(body) => all.extend(body.reducts().into_iter().map(|body| Abs(body.into()))),
            Close(target) => all.extend(target.reducts().into_iter().map(|target| Close(target.into()))),
            Bind(target, label, value) => {
                all.extend(target.reducts().into_iter().map(|target| Bind(target.into(), label, value.clone())));
                all.extend(value.reducts().into_iter().map(|value| Bind(target.clone(), label, value.into())));
            }
            At(..) | Err => {}
        }
        all
    }

    fn normalise(&self, mut choose: impl FnMut(usize) -> usize) -> Option<Term> {
        let mut term = self.clone();
        for _ in 0..100 {
            let mut reducts = term.reducts();
            match reducts.len() {
                0 => return Some(term),
                count @ ..100 => term = reducts.swap_remove(choose(count)),
                _ => break,
            }
        }
        None
    }

    fn text(&self, binders: usize) -> String {
        match self {
            At(index, label) => format!("(at x{} {label})", binders - 1 - index),
            Abs(body) => format!("(abs x{binders} {})", body.text(binders + 1)),
            Bind(target, label, value) => format!("(bind {} {label} {})", target.text(binders), value.text(binders)),
            Close(target) => format!("(close {})", target.text(binders)),
            Err => "err".into(),
        }
    }
}

#[test]
fn reduction_order_does_not_change_a_normal_form_and_the_machine_finds_its_head() {
    for_all(500, 30, |generator| {
        let term = random(generator, 0, 5);
        let text = term.text(0);
        let Some(normal) = term.normalise(|_| 0) else { return false };
        let others = [term.normalise(|count| count - 1), term.normalise(|count| generator.rng.random_range(0..count))];
        others.into_iter().flatten().for_each(|other| assert_eq!(other, normal, "{text}"));
        let expected = match &normal {
            Err => ERR,
            Abs(body) if **body == At(0, "true") => "#t",
            _ => "<function>",
        };
        assert_eq!(cell(&run("hop-untyped", &text)), expected, "{text}");
        // Soundness, and subject reduction: the normal form of a term that has a type has one too.
        if run("hop", &text).ty.is_some() {
            assert_eq!(cell(&run("hop", &normal.text(0))), expected, "{text}");
        }
        normal != Err && normal != term
    });
}
