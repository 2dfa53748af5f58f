//! Casts in a row: eager failure, and constant space.
//!
//! Merging casts into one coercion would check a tuple's parts in another order than the casts do,
//! and so could change the label blamed. Here a run keeps its own casts, in order, and drops only a
//! stretch that leads from a type back to itself and leaves every part's [`Course`] as it was.
//! Each part has one projection, injection and first failure, so the length of what is kept is
//! bounded by the types.

use rustc_hash::FxHashSet;
use workbench_kernel::cast::{Cast, Composition};
use workbench_kernel::descend;

use super::course::{Course, Timed};
use super::{BlameCalculus, Checking};

impl Composition for BlameCalculus {
    fn shorten(&self, casts: &mut Vec<Cast>) {
        let mut run: Vec<Timed> = casts.drain(..).enumerate().collect();
        // Under eager checking no value gets past the cast that first dooms the run.
        let mut fatal = None;
        while self.is_eager() && self.first_failure(&run, &mut FxHashSet::default()).is_some() {
            fatal = run.pop();
        }
        let mut end = 0;
        while end < run.len() {
            end += 1;
            let Some(start) = run[..end].iter().rposition(|(_, cast)| cast.from == run[end - 1].1.to) else { continue };
            let shorter = [&run[..start], &run[end..]].concat();
            if self.same_course(&run, &shorter, &mut FxHashSet::default()) {
                (run, end) = (shorter, start);
            }
        }
        casts.extend(run.into_iter().chain(fatal).map(|(_, cast)| cast));
    }

    fn is_eager(&self) -> bool {
        self.checking == Checking::Eager
    }

    fn doomed(&self, wrappers: &[Cast]) -> Option<Cast> {
        self.first_failure(&wrappers.iter().cloned().enumerate().collect::<Vec<_>>(), &mut FxHashSet::default())
    }
}

impl BlameCalculus {
    /// The failure in the run's coercion: a parameter's before a result's, and from the left.
    /// With recursive types a run comes round again, and `seen` ends the search there.
    fn first_failure(&self, run: &[Timed], seen: &mut FxHashSet<Vec<Timed>>) -> Option<Cast> {
        let course = Course::of(self, run);
        let mut parts = course.parts().into_iter();
        let inside =
            parts.find_map(|part| seen.insert(part.clone()).then(|| descend(|| self.first_failure(&part, seen)))?);
        inside.or(course.failure.map(|(_, cast)| cast))
    }

    /// Whether the two runs do the same to every value, and at the same moments, in any longer run.
    fn same_course(&self, left: &[Timed], right: &[Timed], assumed: &mut FxHashSet<[Vec<Timed>; 2]>) -> bool {
        if left == right || !assumed.insert([left.to_vec(), right.to_vec()]) {
            return true;
        }
        let (left, right) = (Course::of(self, left), Course::of(self, right));
        let (left_parts, right_parts) = (left.parts(), right.parts());
        let part = |parts: &'_ [Vec<Timed>], index: usize| parts.get(index).cloned().unwrap_or_default();
        (&left.projection, &left.injection, &left.failure) == (&right.projection, &right.injection, &right.failure)
            && left.refinements() == right.refinements()
            && (0..left_parts.len().max(right_parts.len())).all(|index| {
                descend(|| self.same_course(&part(&left_parts, index), &part(&right_parts, index), assumed))
            })
    }
}
