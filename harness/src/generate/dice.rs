//! Random choices that are the same on every platform.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// One stream of choices. Only 32-bit numbers are drawn, so the width of `usize` does not matter.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A number from 0 up to, not including, `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound.max(1) as u32) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `options`, which must not be empty.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// One of `options`, if there is one. The later ones are likelier.
    pub fn pick_recent<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len()).max(self.below(options.len()))).cloned()
    }

    /// One of `options`, in proportion to its weight. Some weight must be positive.
    pub fn weighted<T: Copy>(&mut self, options: impl Iterator<Item = (usize, T)> + Clone) -> T {
        let mut left = self.below(options.clone().map(|(weight, _)| weight).sum());
        for (weight, option) in options {
            match left.checked_sub(weight) {
                Some(rest) => left = rest,
                None => return option,
            }
        }
        unreachable!("some weight is positive")
    }
}
