//! Cutting, counting and suggesting, for messages.

use std::fmt::{self, Display, Write};

/// Shows `what`, cut with `…` after `limit` bytes. What is cut off is never computed.
pub fn abridge(what: impl Display, limit: usize) -> String {
    struct Bounded(String, usize);

    impl Write for Bounded {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let room = self.1 - self.0.len();
            self.0.push_str(&piece[..piece.floor_char_boundary(room)]);
            if piece.len() > room { Err(fmt::Error) } else { Ok(()) }
        }
    }

    let mut out = Bounded(String::new(), limit);
    if write!(out, "{what}").is_err() {
        out.0.push('…');
    }
    out.0
}

/// `1 operand`, `2 operands`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = abridge(word, 64).to_lowercase();
    let tolerance = (word.chars().count() / 3).max(1);
    let distance = |name: &str| strsim::osa_distance(&word, &abridge(name, 64).to_lowercase());
    let (distance, name) = candidates.into_iter().map(|name| (distance(name), name)).min()?;
    (distance <= tolerance).then_some(name)
}
