//! Keeps users' text as text in each output format.

mod latex;

use std::borrow::Cow;

pub(crate) use latex::{LATEX_PREAMBLE, LATEX_UNICODE, latex};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Controls, and the characters that reorder or break the text around them.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn spell_out(text: &str, unwanted: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&unwanted) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if unwanted(character) { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown.into()
}

/// One line that cannot steer a terminal: a control character is spelt out, as `\n` or `\u{1b}`.
pub fn terminal(text: &str) -> Cow<'_, str> {
    spell_out(text, is_unprintable)
}

/// Like [`terminal`], but line breaks and tabs stay.
pub fn terminal_lines(text: &str) -> Cow<'_, str> {
    spell_out(text, |character| is_unprintable(character) && !matches!(character, '\n' | '\t'))
}

/// One safe line of at most `columns` terminal columns, ending in `…` if it was cut.
pub(crate) fn fit(text: &str, columns: usize) -> String {
    // Characters of no width could otherwise make a short line of any length.
    let start = &text[..text.floor_char_boundary(columns.saturating_mul(8))];
    let line = terminal(start);
    if start.len() == text.len() && line.width() <= columns {
        return line.into_owned();
    }
    let mut used = 1;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= columns
    };
    line.chars().take_while(fits).chain(['…']).collect()
}

/// Text for a Markdown paragraph or table cell, with no markup, HTML, mathematics or link.
pub(crate) fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let line = terminal(text);
    for (at, character) in line.char_indices() {
        let starts_link = line[at..].starts_with("://") || (character == '.' && line[..at].ends_with("www"));
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            _ if starts_link || "\\`*_[]|~$#@".contains(character) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A CSV field that no spreadsheet takes for a formula: such a field gains a leading `'`. A negative number stays.
/// Quoting is left to the CSV writer.
pub(crate) fn spreadsheet(text: &str) -> Cow<'_, str> {
    let is_number = text.ends_with(|last: char| last.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_number;
    let shown = terminal_lines(text);
    if is_formula || text.starts_with(['\t', '\n']) { format!("'{shown}").into() } else { shown }
}
