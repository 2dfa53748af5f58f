//! A seeded mutator. Most of its changes keep the brackets balanced, so that mutants get past the reader.

use std::ops::Range;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const ODD: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "\\",
    "#",
    "#\\",
    "#|",
    "#;",
    "'",
    ":",
    ";",
    ",",
    ".",
    "\n",
    "\r",
    "\0",
    "λ",
    "→",
    "“",
    "\u{feff}",
    "\u{fffd}",
    "𝕏",
    "-1",
    "0",
    "9223372036854775807",
    "-9223372036854775808",
    "4294967296",
    "1e999",
    "null",
    "Dyn",
    "_",
    "else",
    "()",
    "(Rec X X)",
    ";; expect",
    ";; fuel:",
];

pub struct Mutator {
    dice: ChaCha8Rng,
    samples: Vec<String>,
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect(name))
}

/// Mutants of `samples`: as many as `FUZZ_ROUNDS` says, else `usual`.
pub fn mutants(samples: Vec<String>, usual: u64) -> impl Iterator<Item = String> {
    let mut mutator = Mutator { dice: ChaCha8Rng::seed_from_u64(setting("FUZZ_SEED").unwrap_or(0)), samples };
    (0..setting("FUZZ_ROUNDS").unwrap_or(usual)).map(move |_| mutator.mutant())
}

impl Mutator {
    fn mutant(&mut self) -> String {
        let mut text = self.sample();
        for _ in 0..self.dice.random_range(1..=3) {
            let target = self.piece(&text);
            let donor = if self.dice.random_bool(0.6) { text.clone() } else { self.sample() };
            match self.dice.random_range(0..12) {
                0 => text.replace_range(target, ""),
                1 => text.replace_range(target, ODD.choose(&mut self.dice).unwrap()),
                2 => text.insert_str(self.place(&text), ODD.choose(&mut self.dice).unwrap()),
                3 => text.insert_str(target.start, &format!("{} ", &donor[self.piece(&donor)])),
                _ => {
                    // A piece that starts like the one it replaces is likelier to make sense there.
                    let start =
                        |piece: &str| piece.chars().next().map(|first| (first.is_uppercase(), "([{\"".find(first)));
                    let mut pieces = std::iter::repeat_with(|| &donor[self.piece(&donor)]).take(8);
                    let alike = pieces.find(|piece| start(piece) == start(&text[target.clone()]));
                    text.replace_range(target, alike.unwrap_or("0"));
                }
            }
        }
        text
    }

    fn sample(&mut self) -> String {
        self.samples.choose(&mut self.dice).unwrap().clone()
    }

    fn place(&mut self, text: &str) -> usize {
        text.floor_char_boundary(self.dice.random_range(0..=text.len()))
    }

    /// The word, or the bracketed text, at a random place.
    fn piece(&mut self, text: &str) -> Range<usize> {
        let is_break = |character: char| character.is_ascii_whitespace() || "()[]{},".contains(character);
        let place = self.place(text);
        let start =
            place + text[place..].find(|character| !is_break(character) || "([{".contains(character)).unwrap_or(0);
        if !text[start..].starts_with(['(', '[', '{']) {
            let end = text[start..].find(is_break).map_or(text.len(), |length| start + length);
            return text[..start].rfind(is_break).map_or(0, |before| before + 1)..end;
        }
        let mut depth = 0;
        let length = text[start..].find(|character| {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            depth == 0
        });
        start..length.map_or(text.len(), |length| start + length + 1)
    }
}
