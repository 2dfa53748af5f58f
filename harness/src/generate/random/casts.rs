//! Chains of labelled casts.

use workbench_kernel::Type;

use super::{Dialect, Feature, Writer};

impl Writer<'_> {
    /// `(ann subject ty "label")`, with a label of its own.
    pub(super) fn ann(&mut self, subject: &str, ty: &Type) -> String {
        match self.has(Feature::Labels) {
            true => format!("(ann {subject} {ty} \"{}\")", self.fresh("l")),
            false => format!("(ann {subject} {ty})"),
        }
    }

    /// An expression that goes through less precise types and comes back.
    pub(super) fn detour(&mut self, ty: &Type, size: usize) -> Option<String> {
        if self.dialect == Dialect::Bare {
            return None;
        }
        let (subject, turns) = (self.expr(ty, size - 1), if self.casts_freely() { 1 + self.dice.below(2) } else { 0 });
        let subject = self.wander(subject, ty, turns);
        Some(if turns > 0 && self.dice.chance(30) { subject } else { self.ann(&subject, ty) })
    }

    /// A slip that no static check can see: a value of another type, cast to `ty`.
    pub(super) fn disguised(&mut self, ty: &Type, size: usize) -> String {
        let actual = self.mistaken(ty);
        let subject = self.exact(&actual, size.saturating_sub(2));
        self.cross(&subject, &actual, ty)
    }

    /// Casts between any two types, by way of one that is consistent with both.
    fn cross(&mut self, subject: &str, from: &Type, to: &Type) -> String {
        let between = self.loosened(&self.common(from, to), 20);
        let subject = self.ann(subject, &between);
        self.ann(&subject, to)
    }

    /// Casts to one loosening of `ty` after another. A thunk between two casts puts the inner one in tail position.
    fn wander(&mut self, mut subject: String, ty: &Type, turns: usize) -> String {
        for _ in 0..turns {
            let chance = self.dice.pick(&[0, 15, 30, 50]);
            let next = self.loosened(ty, chance);
            if self.dialect == Dialect::Casts && self.has(Feature::Arities) && self.dice.chance(25) {
                subject = format!("((lambda () {subject}))");
            }
            subject = self.ann(&subject, &next);
        }
        subject
    }

    /// Casts that end at `ty`, where they began. With slips, they pass through types that the value does not have.
    fn round_trip(&mut self, subject: &str, ty: &Type, stages: usize) -> String {
        let (mut subject, mut claimed) = (subject.to_owned(), ty.clone());
        for _ in 0..stages {
            if self.slip_rate > 0 && self.dice.chance(35) {
                let next = if claimed == *ty || self.dice.chance(40) { self.mistaken(&claimed) } else { ty.clone() };
                (subject, claimed) = (self.cross(&subject, &claimed, &next), next);
            }
            let turns = 1 + self.dice.below(2);
            subject = self.wander(subject, &claimed, turns);
        }
        if claimed == *ty { self.ann(&subject, ty) } else { self.cross(&subject, &claimed, ty) }
    }

    /// One value, cast back and forth: in a row, in a loop, or around a recursive call. Then it is used.
    pub(super) fn cast_program(&mut self, size: usize) -> String {
        let (mut ty, stages) = (self.some_type(1 + (size / 8).min(2)), 1 + size / 6);
        if self.has(Feature::Tuples) && self.dice.chance(self.tuple_rate) {
            ty = Type::tuple([self.base_type(), self.base_type()]);
        }
        let is_disguised = self.slip_rate > 0 && self.dice.chance(25);
        let value = if is_disguised { self.disguised(&ty, size / 4) } else { self.value(&ty, size / 4) };
        self.let_in(&value, &ty, |this, original| {
            let looped = match this.dice.below(4) {
                0 if this.has(Feature::Repeat) => {
                    Some(this.repeat_from(&ty, original, |this, carried| this.round_trip(carried, &ty, stages)))
                }
                1 => this.countdown(&ty, original, |this, call| this.round_trip(call, &ty, stages)),
                _ => None,
            };
            let cast = looped.unwrap_or_else(|| this.round_trip(original, &ty, stages));
            if !this.has(Feature::Tuples) || this.dice.chance(50) {
                return this.take_apart(cast, &ty, 95, size / 6).0;
            }
            this.let_in(&cast, &ty, |this, cast| {
                let uses = [cast, cast, original].map(|name| this.take_apart(name.into(), &ty, 95, size / 6).0);
                format!("(tuple {})", uses.join(" "))
            })
        })
    }
}
