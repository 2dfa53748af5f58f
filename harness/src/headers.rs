//! The leading comments that describe a program: `title`, `source`, `fuel` and `expect`.

use workbench_kernel::text::{abridge, nearest};
use workbench_kernel::{Source, Span, Verdict};

use crate::expectation::first_word;
use crate::{Expectation, Notation, Wanted};

/// Only this many problems are kept for one file.
const MOST_PROBLEMS: usize = 20;

/// What a program's headers say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Headers {
    /// One line on what the program shows.
    pub title: Option<String>,
    /// The paper that it comes from.
    pub source: Option<String>,
    /// Its step budget.
    pub fuel: Option<u64>,
    /// What it should do.
    pub expectations: Vec<Expectation>,
    /// Comments that are meant as headers and cannot be read as such.
    pub problems: Vec<HeaderProblem>,
}

/// A malformed header.
#[derive(Clone, Debug, PartialEq)]
pub struct HeaderProblem {
    /// What is wrong.
    pub message: String,
    /// The header's text.
    pub span: Span,
}

enum Header<'a> {
    Title(&'a str),
    Source(&'a str),
    Fuel(u64),
    Expect(&'a str, Wanted),
}

impl Headers {
    /// Reads the headers of a text, whether or not the rest of it is a program.
    pub fn read(source: &Source, notation: Notation) -> Self {
        let (mut headers, mut offset, mut leading, mut open_blocks) = (Self::default(), 0, true, 0);
        for line in source.text().split_inclusive('\n') {
            let end = offset + line.trim_end().len();
            offset += line.len();
            let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').trim_end();
            if notation == Notation::Sexp && (open_blocks > 0 || line.starts_with("#|")) {
                open_blocks = (open_blocks + line.matches("#|").count()).saturating_sub(line.matches("|#").count());
            } else if let Some(comment) = comment(line, notation) {
                headers.add(comment, Span::new(end - comment.len(), end), leading);
            } else {
                leading &= line.is_empty();
            }
        }
        headers
    }

    fn add(&mut self, comment: &str, span: Span, leading: bool) {
        let Some(header) = header(comment) else { return };
        match header {
            Ok(Header::Expect(..) | Header::Fuel(_)) if !leading => {
                self.complain("this header has no effect here: move it above the program".into(), span);
            }
            _ if !leading => {}
            Ok(Header::Title(title)) => _ = self.title.get_or_insert_with(|| title.into()),
            Ok(Header::Source(source)) => _ = self.source.get_or_insert_with(|| source.into()),
            Ok(Header::Fuel(_)) if self.fuel.is_some() => self.complain("`fuel` is set twice".into(), span),
            Ok(Header::Fuel(fuel)) => self.fuel = Some(fuel),
            Ok(Header::Expect(names, wanted)) => {
                let systems = words(names).map(|name| name.to_lowercase().into()).collect();
                self.expectations.push(Expectation { systems, wanted, span });
            }
            Err(message) => self.complain(message, span),
        }
    }

    fn complain(&mut self, message: String, span: Span) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(HeaderProblem { message, span });
        }
    }
}

/// The text of a line that is all comment.
fn comment(line: &str, notation: Notation) -> Option<&str> {
    let markers: &[&str] = if notation == Notation::Sexp { &[";"] } else { &[";", "#", "//", "--"] };
    let marker = markers.iter().find(|marker| line.starts_with(**marker))?;
    Some(line.trim_start_matches(|c| marker.contains(c)).trim_start())
}

/// The header that a comment is, or is meant to be. Prose gives `None`.
fn header(comment: &str) -> Option<Result<Header<'_>, String>> {
    let Some((head, body)) = comment.split_once([':', '：']) else { return without_colon(comment).map(Err) };
    let ((written, names), body) = (first_word(head), body.trim());
    let misspelt = |right: &str| Some(Err(format!("`{written}` is not a header: did you mean `{right}`?")));
    let key = abridge(written, 16).to_lowercase();
    let is_slip_for = |right: &str| strsim::osa_distance(&key, right) == 1 && key.strip_suffix('s') != Some(right);
    match (key.as_str(), names) {
        ("title", "") => Some(Ok(Header::Title(body))),
        ("source", "") => Some(Ok(Header::Source(body))),
        ("fuel", "") => match steps(body) {
            Some(fuel) => Some(Ok(Header::Fuel(fuel))),
            None if reads_as_sentence(body) => None,
            None => Some(Err(format!("`fuel` takes a whole number of steps, not `{}`", abridge(body, 40)))),
        },
        ("expect", _) => expectation(written, names, body).or_else(|| without_colon(comment).map(Err)),
        _ if nearest(&key, ["expect"]).is_some() && is_list(names) && Wanted::parse(body).is_ok() => misspelt("expect"),
        (_, "") if is_slip_for("fuel") && steps(body).is_some() => misspelt("fuel"),
        (_, "") => ["title", "source"].into_iter().find(|right| is_slip_for(right)).and_then(misspelt),
        _ => None,
    }
}

/// `expect NAMES: BODY`, unless it is a sentence such as "Expect trouble: the cast is unsafe".
fn expectation<'a>(written: &str, names: &'a str, body: &str) -> Option<Result<Header<'a>, String>> {
    let wanted = Wanted::parse(body);
    if words(names).next().is_none() {
        let is_meant = words(body).any(is_verdict);
        return is_meant.then(|| Err("`expect` names no system: write `expect SYSTEM: VERDICT`".into()));
    }
    let starts_as_verdict = nearest(first_word(body).0, Verdict::ALL.iter().map(|verdict| verdict.name())).is_some();
    let is_meant = match is_list(names) {
        true => starts_as_verdict || !reads_as_sentence(body) || written != "Expect",
        false => wanted.is_ok(),
    };
    is_meant.then(|| wanted.map(|wanted| Header::Expect(names, wanted)))
}

/// The complaint about `expect SYSTEM accepted` or `fuel 100`.
fn without_colon(comment: &str) -> Option<String> {
    let (key, rest) = first_word(comment);
    if key.eq_ignore_ascii_case("fuel") {
        return steps(rest.trim_start_matches(['=', ' ']))
            .map(|fuel| format!("a colon is missing: write `fuel: {fuel}`"));
    }
    let verdict = words(rest).find(|word| key.eq_ignore_ascii_case("expect") && is_verdict(word))?;
    let (names, after) = rest.split_once(verdict)?;
    let is_meant = is_list(names.trim_end_matches([' ', '=', '-', '>', ';'])) && !reads_as_sentence(after);
    is_meant.then(|| "a colon is missing: write `expect SYSTEM: VERDICT`".into())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty())
}

fn is_verdict(word: &str) -> bool {
    Verdict::ALL.iter().any(|verdict| verdict.name().eq_ignore_ascii_case(word))
}

/// Single words between commas.
fn is_list(names: &str) -> bool {
    names.split(',').all(|name| !name.trim().contains(char::is_whitespace))
}

/// Whether a text starts with three plain words, as no header's value does.
fn reads_as_sentence(text: &str) -> bool {
    words(text).take(3).filter(|word| word.starts_with(char::is_alphabetic)).count() == 3
}

/// `1000000`, `1_000_000` or `1,000,000`.
fn steps(text: &str) -> Option<u64> {
    let in_thousands = text.split(',').skip(1).all(|group| group.len() == 3);
    text.replace(['_', ','], "").parse().ok().filter(|_| in_thousands)
}
