//! Text to s-expressions. It uses no recursion, so any nesting is safe to refuse.

use std::ops::Range;

use super::token::{is_blank, misplaced, read_character, read_escape, read_number};
use crate::text::abridge;
use crate::{Fault, Literal, Source, Span, limits};

pub(super) struct Sexp<'a> {
    pub span: Span,
    pub datum: Datum<'a>,
}

pub(super) enum Datum<'a> {
    Word(&'a str),
    Literal(Literal),
    /// Its elements, as a range of the [`Forest`]'s nodes.
    List(Range<usize>),
    /// `'E`, with `E` as the one element.
    Quoted(Range<usize>),
}

/// All the s-expressions of a text.
pub(super) struct Forest<'a> {
    pub nodes: Vec<Sexp<'a>>,
    pub roots: Vec<Sexp<'a>>,
}

/// Something begun at `at` that waits for more text.
struct Opening {
    at: usize,
    wants: Wants,
}

enum Wants {
    /// A closing bracket. The list's elements so far start at this index of `roots`.
    Bracket(char, usize),
    /// An expression to quote.
    Quoted,
    /// An expression to ignore.
    Commented,
}

struct Reader<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    open: Vec<Opening>,
    forest: Forest<'a>,
}

pub(super) fn read(source: &Source) -> Result<Forest<'_>, Fault> {
    let text = source.text();
    if text.len() > limits::FILE_BYTES {
        return Err(Fault::error(format!("the program is larger than {} MiB", limits::FILE_BYTES >> 20)));
    }
    let forest = Forest { nodes: Vec::with_capacity((text.len() / 3).min(4096)), roots: Vec::with_capacity(32) };
    let mut reader = Reader { source, text, at: 0, open: Vec::with_capacity(16), forest };
    while let Some(next) = reader.rest().chars().next() {
        reader.token(next)?;
    }
    match reader.open.last() {
        Some(opening) => Err(reader.unfinished(opening)),
        None => Ok(reader.forest),
    }
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn token(&mut self, next: char) -> Result<(), Fault> {
        let (start, rest) = (self.at, self.rest());
        match next {
            '(' => self.begin(Wants::Bracket(')', self.forest.roots.len()), 1)?,
            '[' => self.begin(Wants::Bracket(']', self.forest.roots.len()), 1)?,
            '{' => self.begin(Wants::Bracket('}', self.forest.roots.len()), 1)?,
            ')' | ']' | '}' => self.close(next)?,
            '\'' => self.begin(Wants::Quoted, 1)?,
            ';' => self.at += rest.find('\n').unwrap_or(rest.len()),
            '#' if rest.starts_with("#;") => self.begin(Wants::Commented, 2)?,
            '#' if rest.starts_with("#|") => self.block_comment()?,
            _ if is_blank(next) => self.at += next.len_utf8(),
            _ => {
                let datum = if next == '"' { self.string()? } else { self.word()? };
                self.finish(Sexp { span: Span::new(start, self.at), datum });
            }
        }
        Ok(())
    }

    fn begin(&mut self, wants: Wants, length: usize) -> Result<(), Fault> {
        if self.open.len() >= limits::NESTING {
            return Err(self.error(self.at, format!("nesting is deeper than the limit of {}", limits::NESTING)));
        }
        self.open.push(Opening { at: self.at, wants });
        self.at += length;
        Ok(())
    }

    fn close(&mut self, bracket: char) -> Result<(), Fault> {
        match self.open.pop() {
            Some(Opening { at, wants: Wants::Bracket(wanted, first) }) if wanted == bracket => {
                self.at += 1;
                let start = self.forest.nodes.len();
                self.forest.nodes.extend(self.forest.roots.drain(first..));
                self.finish(Sexp { span: Span::new(at, self.at), datum: Datum::List(start..self.forest.nodes.len()) });
                Ok(())
            }
            Some(Opening { at, wants: Wants::Bracket(wanted, _) }) => {
                let (opener, place) = (&self.text[at..=at], self.source.locate(Span::new(at, at)));
                Err(self
                    .error(self.at, format!("`{bracket}` cannot close the `{opener}` at {place}: write `{wanted}`")))
            }
            Some(opening) => Err(self.unfinished(&opening)),
            None => Err(self.error(self.at, format!("this `{bracket}` closes nothing"))),
        }
    }

    /// Hands a complete s-expression to whatever waits for one.
    fn finish(&mut self, mut sexp: Sexp<'a>) {
        while let Some(Opening { at, wants }) = self.open.pop_if(|open| !matches!(open.wants, Wants::Bracket(..))) {
            if matches!(wants, Wants::Commented) {
                return;
            }
            let (span, index) = (Span::new(at, self.at), self.forest.nodes.len());
            self.forest.nodes.push(sexp);
            sexp = Sexp { span, datum: Datum::Quoted(index..index + 1) };
        }
        self.forest.roots.push(sexp);
    }

    fn block_comment(&mut self) -> Result<(), Fault> {
        let mut depth = 0;
        let mut at = self.at;
        loop {
            match self.text.as_bytes().get(at..at + 2) {
                Some(b"#|") => (depth, at) = (depth + 1, at + 2),
                Some(b"|#") => (depth, at) = (depth - 1, at + 2),
                Some(_) => at += 1,
                None => return Err(self.error(self.at, "this `#|` comment is never closed by `|#`")),
            }
            if depth == 0 {
                self.at = at;
                return Ok(());
            }
        }
    }

    fn string(&mut self) -> Result<Datum<'a>, Fault> {
        let start = self.at;
        let mut text = String::new();
        self.at += 1;
        while let Some(character) = self.rest().chars().next() {
            let at = self.at;
            self.at += character.len_utf8();
            match character {
                '"' => return Ok(Datum::Literal(Literal::String(text.into()))),
                '\\' => {
                    let unknown = || self.error(at, r#"unknown escape: a string may have \n \t \r \" \\ and \uXXXX"#);
                    let (escaped, length) = read_escape(self.rest()).ok_or_else(unknown)?;
                    text.push(escaped);
                    self.at += length;
                }
                char::REPLACEMENT_CHARACTER => self.refuse_misplaced(at, character)?,
                _ => text.push(character),
            }
        }
        let hint = if text.contains(['“', '”']) { ": a curly quote does not end it, so write \"" } else { "" };
        Err(self.error(start, format!("this string is never closed{hint}")))
    }

    fn word(&mut self) -> Result<Datum<'a>, Fault> {
        let (start, rest) = (self.at, self.rest());
        // The first character after `#\` stands for itself, even if it is a bracket.
        let literal = rest.strip_prefix("#\\").and_then(|after| after.chars().next());
        if literal == Some(char::REPLACEMENT_CHARACTER) {
            self.refuse_misplaced(start + 2, char::REPLACEMENT_CHARACTER)?;
        }
        self.at += literal.map_or(0, |character| 2 + character.len_utf8());
        for character in self.rest().chars() {
            if matches!(character, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ';') || is_blank(character) {
                break;
            }
            self.refuse_misplaced(self.at, character)?;
            self.at += character.len_utf8();
        }
        let word = &self.text[start..self.at];
        let error = |message: String| Fault::error(message).at(Span::new(start, self.at));
        Ok(Datum::Literal(match (word, read_number(word)) {
            (_, Some(number)) => number.map_err(error)?,
            _ if !word.starts_with('#') => return Ok(Datum::Word(word)),
            ("#t" | "#T" | "#true", _) => Literal::Bool(true),
            ("#f" | "#F" | "#false", _) => Literal::Bool(false),
            _ => match word.strip_prefix("#\\").and_then(read_character) {
                Some(character) => Literal::Char(character),
                None => {
                    return Err(error(format!("`{}` is not a boolean, a character or a number", abridge(word, 40))));
                }
            },
        }))
    }

    fn refuse_misplaced(&self, at: usize, character: char) -> Result<(), Fault> {
        misplaced(character).map_or(Ok(()), |message| Err(self.error(at, message)))
    }

    fn unfinished(&self, opening: &Opening) -> Fault {
        let message = match opening.wants {
            Wants::Bracket(..) => format!("this `{}` is never closed", &self.text[opening.at..=opening.at]),
            Wants::Quoted => "this quote has no expression after it".into(),
            Wants::Commented => "this `#;` has no expression after it to ignore".into(),
        };
        self.error(opening.at, message)
    }

    /// An error at the character that starts at `at`.
    fn error(&self, at: usize, message: impl Into<String>) -> Fault {
        Fault::error(message).at(Span::new(at, self.text.ceil_char_boundary(at + 1)))
    }
}
