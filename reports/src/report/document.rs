//! A report before it has a format. Its text is unescaped: the templates escape it.

use serde::Serialize;

use super::figures::Drawing;
use crate::escape::fit;

/// No name is shown at greater length.
const NAME_COLUMNS: usize = 100;

/// A run of text.
#[derive(Clone, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Span {
    Text {
        text: String,
    },
    /// A name or a command, in a typewriter face.
    Code {
        text: String,
    },
    /// A program's name, which the HTML links to one of its cells.
    Program {
        text: String,
        name: String,
        system: String,
    },
}

/// A sentence or a table cell.
#[derive(Clone, Default, Serialize)]
pub struct Prose(pub Vec<Span>);

/// Joins text, numbers and other [`Prose`].
macro_rules! prose {
    ($($part:expr),* $(,)?) => {
        Prose([$(Prose::from($part).0),*].concat())
    };
}
pub(super) use prose;

impl From<String> for Prose {
    fn from(text: String) -> Self {
        Self(vec![Span::Text { text }])
    }
}

impl From<&str> for Prose {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<usize> for Prose {
    fn from(number: usize) -> Self {
        number.to_string().into()
    }
}

impl Prose {
    /// Text in a typewriter face.
    pub fn code(text: &str) -> Self {
        Self(vec![Span::Code { text: text.into() }])
    }

    /// The name of a system or a folder.
    pub fn name(name: &str) -> Self {
        Self::code(&fit(name, NAME_COLUMNS))
    }

    /// The name of a program, linked to its cell under `system`.
    pub fn program(name: &str, system: &str) -> Self {
        Self(vec![Span::Program { text: fit(name, NAME_COLUMNS), name: name.into(), system: system.into() }])
    }

    /// `a`, `a and b`, or `a, b and c`.
    pub fn list(items: impl IntoIterator<Item = Prose>) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        match items.pop() {
            Some(last) if !items.is_empty() => prose![Self::joined(items, ", "), " and ", last],
            last => last.unwrap_or_default(),
        }
    }

    /// The items, with `separator` between them.
    pub fn joined(items: impl IntoIterator<Item = Prose>, separator: &str) -> Self {
        Self(Vec::from_iter(items.into_iter().map(|item| item.0)).join(&Span::Text { text: separator.into() }))
    }
}

/// A part of a section.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Block {
    Heading {
        text: String,
    },
    Paragraph {
        text: Prose,
    },
    /// How something is counted, in smaller type.
    Note {
        text: Prose,
    },
    List {
        items: Vec<Prose>,
    },
    /// One of the document's figures, by its name.
    Figure {
        name: &'static str,
    },
    Table(Table),
    /// Programs, each under a heading and a list.
    Examples {
        examples: Vec<Example>,
    },
    /// Programs against systems, which each format sets in its own way.
    Matrix,
}

/// Rows under headings.
#[derive(Serialize)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Prose>>,
    /// For a table that only restates a figure: the words that unfold it. Print leaves it out.
    pub folded: Option<&'static str>,
}

/// A table's column.
#[derive(Serialize)]
pub struct Column {
    pub heading: String,
    pub is_numeric: bool,
}

impl Table {
    /// An empty table: some columns of words, then some of numbers.
    pub fn new<'a>(words: &[&str], numbers: impl IntoIterator<Item = &'a str>) -> Self {
        let column = |heading: &str, is_numeric| Column { heading: heading.into(), is_numeric };
        let words = words.iter().map(|heading| column(heading, false));
        let columns = words.chain(numbers.into_iter().map(|heading| column(heading, true))).collect();
        Self { columns, rows: Vec::new(), folded: None }
    }

    /// Adds a row.
    pub fn push<N: ToString>(&mut self, words: impl IntoIterator<Item = Prose>, numbers: impl IntoIterator<Item = N>) {
        self.rows.push(words.into_iter().chain(numbers.into_iter().map(|number| number.to_string().into())).collect());
    }
}

/// A program that stands for a group, or that breaks a law.
#[derive(Serialize)]
pub struct Example {
    pub heading: Prose,
    pub verdicts: Vec<Verdicts>,
    pub lines: Vec<String>,
    pub remark: Option<String>,
}

/// The systems that give one verdict.
#[derive(Serialize)]
pub struct Verdicts {
    pub verdict: &'static str,
    pub systems: String,
}

/// A titled part of the report.
#[derive(Serialize)]
pub struct Section {
    pub id: &'static str,
    pub title: String,
    pub blocks: Vec<Block>,
}

/// A drawing, which is also a file of its own.
#[derive(Serialize)]
pub struct Figure {
    /// The file's name, without `.svg`.
    pub name: &'static str,
    pub caption: String,
    pub drawing: Drawing,
}

/// The whole report.
#[derive(Serialize)]
pub struct Document {
    pub title: String,
    pub sections: Vec<Section>,
    pub figures: Vec<Figure>,
}
