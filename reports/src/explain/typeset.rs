//! Program text in LaTeX, on top of the common escaping.

use crate::escape::latex;

/// A line may break after so many characters without a space.
const LONGEST_WORD: usize = 24;

/// The signs in judgements and steps that the common escaping lacks, as mathematics. They need `amssymb`.
fn sign(character: char) -> Option<String> {
    Some(match character {
        '⋯' => r"\cdots".into(),
        '⇝' => r"\rightsquigarrow".into(),
        '□' => r"\square".into(),
        '₀'..='₉' => format!("{{}}_{}", u32::from(character) - u32::from('₀')),
        _ => return None,
    })
}

/// Any text, which can break across lines however long its words are.
pub fn breakable(text: &str) -> String {
    let mut set = String::with_capacity(text.len());
    let (mut start, mut word) = (0, 0);
    for (at, character) in text.char_indices() {
        word = if character == ' ' { 0 } else { word + 1 };
        if word > LONGEST_WORD || (word > LONGEST_WORD / 3 && text[..at].ends_with('/')) {
            set += &format!(r"{}{{\penalty500}}", latex(&text[start..at]));
            (start, word) = (at, 1);
        }
        if let Some(sign) = sign(character) {
            set += &format!(r"{}\ensuremath{{{sign}}}", latex(&text[start..at]));
            start = at + character.len_utf8();
        }
    }
    set + &latex(&text[start..])
}

/// A line of a listing, with its indentation.
pub fn indented(line: &str) -> String {
    const DEEPEST: usize = 60;
    let text = line.trim_start_matches(' ');
    format!(r"\strut{}{}", r"\ ".repeat(DEEPEST.min(line.len() - text.len())), breakable(text))
}
