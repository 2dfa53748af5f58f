//! The tokens of λ notation, read one at a time.

use crate::syntax::token::{is_blank, misplaced, read_number};
use crate::text::abridge;
use crate::{Fault, Literal, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Literal(Literal),
    /// A keyword or a punctuation mark, in its first spelling.
    Mark(&'static str),
    End,
}

/// Each spelling, and the mark that it stands for. `->` comes before `-`, which starts it.
const MARKS: [(&str, &str); 16] = [
    ("λ", "λ"),
    ("𝜆", "λ"),
    ("\\", "λ"),
    ("->", "->"),
    ("→", "->"),
    ("?", "?"),
    ("★", "?"),
    ("⋆", "?"),
    ("(", "("),
    (")", ")"),
    (".", "."),
    (":", ":"),
    ("=", "="),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
];
const KEYWORDS: [&str; 5] = ["let", "in", "if", "then", "else"];
const COMMENTS: [&str; 4] = ["#", "//", "--", ";;"];

/// The first token of `text` at or after `from`.
pub(super) fn token_at(text: &str, from: usize) -> Result<(Token<'_>, Span), Fault> {
    let rest = after_blanks(&text[from..]);
    let span = |length: usize| Span::new(text.len() - rest.len(), text.len() - rest.len() + length);
    let Some(first) = rest.chars().next() else { return Ok((Token::End, span(0))) };
    if let Some((spelling, mark)) = MARKS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
        return Ok((Token::Mark(mark), span(spelling.len())));
    }
    if let Some(truth) = hash_boolean(rest) {
        return Ok((Token::Literal(Literal::Bool(truth)), span(2)));
    }
    if first.is_ascii_digit() {
        let span = span(numeral_length(rest));
        return Ok((Token::Literal(number(text, span)?), span));
    }
    if !(first.is_alphabetic() || first == '_') {
        return Err(Fault::error(stray(first)).at(span(first.len_utf8())));
    }
    let word = &rest[..word_length(rest)];
    let token = match word {
        "true" | "false" => Token::Literal(Literal::Bool(word == "true")),
        "fun" => Token::Mark("λ"),
        _ => KEYWORDS.iter().find(|keyword| **keyword == word).map_or(Token::Name(word), |word| Token::Mark(word)),
    };
    Ok((token, span(word.len())))
}

/// The number that is written at `span`.
pub(super) fn number(text: &str, span: Span) -> Result<Literal, Fault> {
    let word = &text[span.range()];
    let neither = || Err(format!("`{}` is not a number, and a name starts with a letter", abridge(word, 40)));
    read_number(word).unwrap_or_else(neither).map_err(|message| Fault::error(message).at(span))
}

/// The length of the numeral that starts `text`, with any letters that run on from it.
pub(super) fn numeral_length(text: &str) -> usize {
    let whole = word_length(text);
    match text[whole..].strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|first: char| first.is_ascii_digit()) => {
            whole + 1 + word_length(fraction)
        }
        _ => whole,
    }
}

fn word_length(text: &str) -> usize {
    let continues =
        |next: char| (next.is_alphanumeric() && !matches!(next, 'λ' | '𝜆')) || matches!(next, '_' | '\'' | '′' | '?');
    text.find(|next| !continues(next)).unwrap_or(text.len())
}

/// Papers write `#t` and `#f`. To skip one as a comment would silently drop an operand.
fn hash_boolean(text: &str) -> Option<bool> {
    let after_hash = text.strip_prefix('#')?;
    let word = &after_hash[..word_length(after_hash)];
    matches!(word, "t" | "f").then_some(word == "t")
}

fn after_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if !COMMENTS.iter().any(|opener| text.starts_with(opener)) || hash_boolean(text).is_some() {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

fn stray(character: char) -> String {
    match character {
        '[' | ']' | '{' | '}' => format!("{character} is not a bracket in λ notation: write ( )"),
        '"' | '“' | '”' => "λ notation has no strings: write the program as an s-expression".into(),
        ';' => "`;` is not part of λ notation: a comment starts with #, // or --".into(),
        _ => misplaced(character).unwrap_or_else(|| format!("`{character}` is not part of λ notation")),
    }
}
