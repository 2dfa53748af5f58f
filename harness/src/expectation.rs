//! What an `expect` header asks of a cell.

use std::fmt;

use workbench_kernel::text::{abridge, nearest};
use workbench_kernel::{Kind, Name, Outcome, Span, Verdict};

/// One `expect` header.
#[derive(Clone, Debug, PartialEq)]
pub struct Expectation {
    /// The systems that it names, in lower case.
    pub systems: Vec<Name>,
    /// What each of them should give.
    pub wanted: Wanted,
    /// The header's text.
    pub span: Span,
}

/// A verdict, and whatever else the header pins down.
#[derive(Clone, Debug, PartialEq)]
pub struct Wanted {
    /// The verdict.
    pub verdict: Verdict,
    /// For `accepted`: the value, as it prints.
    pub value: Option<String>,
    /// For `failed` and `timeout`: which check or budget.
    pub kind: Option<Kind>,
    /// For `failed`: the label, or `line:column`, that is blamed.
    pub blame: Option<String>,
}

const BUDGETS: [Kind; 3] = [Kind::Fuel, Kind::Memory, Kind::Output];

impl Wanted {
    /// Reads `accepted [VALUE]`, `failed [KIND] [blame "LABEL"]`, `timeout [KIND]`, or another verdict alone.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let (word, mut rest) = first_word(text);
        let verdict = choose(word, "verdict", Verdict::ALL.iter().map(|&verdict| (verdict.name(), verdict)))?;
        let mut wanted = Self { verdict, value: None, kind: None, blame: None };
        let names_blame = |text| first_word(text).0.eq_ignore_ascii_case("blame");
        if verdict == Verdict::Accepted && !rest.is_empty() {
            wanted.value = Some(std::mem::take(&mut rest).into());
        }
        if matches!(verdict, Verdict::Failed | Verdict::Timeout) && !rest.is_empty() && !names_blame(rest) {
            let kinds = Kind::ALL.iter().filter(|kind| BUDGETS.contains(kind) == (verdict == Verdict::Timeout));
            let (word, after) = first_word(rest);
            (wanted.kind, rest) = (Some(choose(word, "kind", kinds.map(|&kind| (kind.name(), kind)))?), after);
        }
        if verdict == Verdict::Failed && names_blame(rest) {
            wanted.blame = Some(label(first_word(std::mem::take(&mut rest)).1)?);
        }
        match rest {
            "" => Ok(wanted),
            _ => Err(format!("`{}` cannot follow `{wanted}`", abridge(rest, 40))),
        }
    }

    /// Whether the cell is as wanted.
    pub fn is_met_by(&self, outcome: &Outcome) -> bool {
        self.verdict == outcome.verdict
            && (self.kind.is_none() || self.kind == outcome.kind)
            && (self.blame.is_none() || self.blame == outcome.blame)
            && self.value.as_deref().is_none_or(|wanted| {
                outcome.value.as_deref().is_some_and(|value| value == wanted || value == single_spaced(wanted))
            })
    }

    /// The fullest expectation that the cell meets.
    pub fn of(outcome: &Outcome) -> Self {
        let Outcome { verdict, value, kind, blame, .. } = outcome;
        Self { verdict: *verdict, value: value.clone(), kind: *kind, blame: blame.clone() }
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.verdict)?;
        self.value.iter().try_for_each(|value| write!(out, " {value}"))?;
        self.kind.iter().try_for_each(|kind| write!(out, " {kind}"))?;
        self.blame.iter().try_for_each(|label| write!(out, " blame {label:?}"))
    }
}

/// The first word and the rest, both trimmed.
pub(crate) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn choose<T>(word: &str, noun: &str, choices: impl Iterator<Item = (&'static str, T)> + Clone) -> Result<T, String> {
    if let Some((_, choice)) = choices.clone().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
        return Ok(choice);
    }
    let names: Vec<_> = choices.map(|(name, _)| name).collect();
    Err(match nearest(word, names.iter().copied()) {
        _ if word.is_empty() => format!("the {noun} is missing: write one of {}", names.join(", ")),
        Some(name) => format!("`{word}` is not a {noun}: did you mean `{name}`?"),
        None => format!("`{}` is not a {noun}: write one of {}", abridge(word, 40), names.join(", ")),
    })
}

fn label(text: &str) -> Result<String, String> {
    if text.starts_with(['“', '”', '„', '‘', '’']) {
        Err("the label is in curly quotes: write straight ones, as in `blame \"up\"`".into())
    } else if text.is_empty() || text.starts_with('"') {
        serde_json::from_str(text).map_err(|_| "`blame` takes one label in quotes, as in `blame \"up\"`".into())
    } else {
        Ok(text.into())
    }
}

/// A written value with one space for each run of blanks outside its strings.
fn single_spaced(value: &str) -> String {
    let (mut spaced, mut quoted, mut escaped) = (String::new(), false, false);
    for character in value.chars() {
        if quoted || !character.is_whitespace() {
            spaced.push(character);
        } else if !spaced.ends_with(' ') {
            spaced.push(' ');
        }
        quoted ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
    }
    spaced
}
