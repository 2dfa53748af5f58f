//! Constants of the base types, and how they are written.

use std::fmt::{self, Write};
use std::sync::Arc;

use crate::Type;

/// A constant of a base type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Literal {
    /// `42`
    Int(i64),
    /// `#t`
    Bool(bool),
    /// `()`
    Unit,
    /// `"s"`
    String(Arc<str>),
    /// `#\a`
    Char(char),
    /// `1.5`
    Float(f64),
}

/// The characters that are written by name. The first name of each is the one printed.
pub(crate) const CHARACTER_NAMES: [(&str, char); 11] = [
    ("nul", '\0'),
    ("null", '\0'),
    ("space", ' '),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("backspace", '\u{8}'),
    ("vtab", '\u{b}'),
    ("page", '\u{c}'),
    ("rubout", '\u{7f}'),
];

impl Literal {
    /// The constant's type.
    pub fn ty(&self) -> Type {
        match self {
            Self::Int(_) => Type::Int,
            Self::Bool(_) => Type::Bool,
            Self::Unit => Type::Unit,
            Self::String(_) => Type::String,
            Self::Char(_) => Type::Char,
            Self::Float(_) => Type::Float,
        }
    }
}

/// Whether a character would not survive being printed and read back.
fn needs_escape(character: char) -> bool {
    character.is_control() || character == char::REPLACEMENT_CHARACTER
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(number) => write!(out, "{number}"),
            Self::Bool(truth) => out.write_str(if truth { "#t" } else { "#f" }),
            Self::Unit => out.write_str("()"),
            Self::String(ref text) => write_string(text, out),
            Self::Char(character) => match CHARACTER_NAMES.iter().find(|named| named.1 == character) {
                Some((name, _)) => write!(out, "#\\{name}"),
                None if needs_escape(character) || character.is_whitespace() => {
                    write!(out, "#\\u{:04x}", character as u32)
                }
                None => write!(out, "#\\{character}"),
            },
            Self::Float(number) if number.is_nan() => out.write_str("+nan.0"),
            Self::Float(f64::INFINITY) => out.write_str("+inf.0"),
            Self::Float(f64::NEG_INFINITY) => out.write_str("-inf.0"),
            Self::Float(number) => write!(out, "{number:?}"),
        }
    }
}

fn write_string(text: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(out, "\\{character}")?,
            '\n' => out.write_str("\\n")?,
            '\t' => out.write_str("\\t")?,
            '\r' => out.write_str("\\r")?,
            _ if needs_escape(character) => write!(out, "\\u{:04x}", character as u32)?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char('"')
}
