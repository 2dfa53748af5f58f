//! The course of a value through a run of casts, worked out from the types alone.
//!
//! It is the run's coercion in normal form (Herman, Tomb and Flanagan 2007): a projection at most,
//! casts under one constructor, and then an injection or a failure. Unlike a coercion, each piece
//! remembers which cast of the run made it, since that decides which of two failures comes first.

use workbench_kernel::Type;
use workbench_kernel::cast::{Action, Cast, CastRules};

use super::BlameCalculus;

/// A cast, and the position in the run of the cast that gave rise to it.
pub(super) type Timed = (usize, Cast);

#[derive(Default)]
pub(super) struct Course {
    /// The cast that first takes the value out of `Dyn`, if it starts there.
    pub projection: Option<Timed>,
    /// The casts that act on the value's parts.
    pub middle: Vec<Timed>,
    /// The cast that leaves the value in `Dyn`, from its tag.
    pub injection: Option<Timed>,
    /// The cast that no value gets past.
    pub failure: Option<Timed>,
}

impl Course {
    pub fn of(rules: &BlameCalculus, run: &[Timed]) -> Self {
        let mut course = Self::default();
        for (time, cast) in run {
            let target = cast.to.unrolled();
            match (&cast.from, &course.injection) {
                _ if course.failure.is_some() => break,
                (Type::Dyn, _) if target == Type::Dyn => {}
                (Type::Dyn, None) => course.projection = Some((*time, cast.between(&Type::Dyn, &target))),
                (Type::Dyn, Some((_, injection))) => {
                    course.follow(rules, *time, cast.between(&injection.from, &target))
                }
                (source, _) => course.follow(rules, *time, cast.between(&source.unrolled(), &target)),
            }
        }
        course
    }

    /// Applies the calculus's own rule to a value whose type is the source of `cast`.
    fn follow(&mut self, rules: &BlameCalculus, time: usize, cast: Cast) {
        self.injection = None;
        match rules.rule(&cast.from, &cast.to).1 {
            Action::Keep => {}
            Action::Tag => self.injection = Some((time, cast)),
            Action::Fail => self.failure = Some((time, cast)),
            Action::Via(ground) => {
                self.follow(rules, time, cast.between(&cast.from, &ground));
                self.follow(rules, time, cast.between(&ground, &cast.to));
            }
            _ => self.middle.push((time, cast)),
        }
    }

    /// The run of casts that each part of the value goes through, in the order of [`Cast::parts`].
    /// What flows into a function or a reference meets the wrappers from the outside in.
    pub fn parts(&self) -> Vec<Vec<Timed>> {
        let mut runs: Vec<Vec<Timed>> = Vec::new();
        for (time, cast) in &self.middle {
            let parts = cast.parts().unwrap_or_default();
            runs.resize(parts.len(), Vec::new());
            runs.iter_mut().zip(parts).for_each(|(run, part)| run.push((*time, part)));
        }
        if let Some((_, Cast { to: Type::Fun(_) | Type::Ref(_) | Type::Vect(_), .. })) = self.middle.first() {
            runs.iter_mut().rev().skip(1).for_each(|inward| inward.reverse());
        }
        runs
    }

    /// The casts that can change monotonic storage: the first to each type.
    pub fn refinements(&self) -> Vec<(usize, &Type)> {
        let mut first = indexmap::IndexMap::new();
        for (time, cast) in self.middle.iter().filter(|(_, cast)| matches!(cast.to, Type::MRef(_) | Type::MVect(_))) {
            first.entry(&cast.to).or_insert(*time);
        }
        first.into_iter().map(|(ty, time)| (time, ty)).collect()
    }
}
