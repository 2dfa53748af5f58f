//! S-expressions ready to print: on one line, or indented to a width.

use std::fmt::{self, Display};

use pretty::{Arena, DocAllocator, DocBuilder};

use crate::deep::{Deep, descend};

const WIDTH: usize = 88;
/// Deeper lists stay on one line, since indenting them all would take quadratic space.
const DEEPEST_INDENTED: usize = 32;

#[derive(Clone)]
pub(crate) enum Layout {
    Word(String),
    List(Deep<List>),
    /// Text set directly before something, as a cast is before its subject.
    Prefixed(String, Deep<Layout>),
}

#[derive(Clone)]
pub(crate) struct List {
    brackets: (&'static str, &'static str),
    /// How many items stay on the first line when the list is broken.
    heading: usize,
    items: Vec<Layout>,
}

impl Layout {
    pub fn word(word: impl Display) -> Self {
        Self::Word(word.to_string())
    }

    /// `( ... )`, with `heading` items on its first line.
    pub fn round(heading: usize, items: impl IntoIterator<Item = Layout>) -> Self {
        Self::List(Deep::new(List { brackets: ("(", ")"), heading, items: items.into_iter().collect() }))
    }

    /// `[ ... ]`, with `heading` items on its first line.
    pub fn square(heading: usize, items: impl IntoIterator<Item = Layout>) -> Self {
        Self::List(Deep::new(List { brackets: ("[", "]"), heading, items: items.into_iter().collect() }))
    }

    /// `(keyword heading ... body ...)`
    pub fn form(keyword: &str, heading: Vec<Layout>, body: impl IntoIterator<Item = Layout>) -> Self {
        Self::round(1 + heading.len(), [Self::word(keyword)].into_iter().chain(heading).chain(body))
    }

    pub fn prefixed(prefix: String, subject: Layout) -> Self {
        Self::Prefixed(prefix, Deep::new(subject))
    }

    /// The text, broken into lines and indented.
    pub fn indented(&self) -> String {
        let arena = Arena::new();
        self.document(&arena, 0).pretty(WIDTH).to_string()
    }

    fn document<'a>(&'a self, arena: &'a Arena<'a>, depth: usize) -> DocBuilder<'a, Arena<'a>> {
        match self {
            Self::List(list) if depth < DEEPEST_INDENTED => {
                let mut items = arena.nil();
                for (index, item) in list.items.iter().enumerate() {
                    let gap = match index {
                        0 => arena.nil(),
                        _ if index < list.heading => arena.space(),
                        _ => arena.line(),
                    };
                    items = items.append(gap).append(item.document(arena, depth + 1));
                }
                let starts_with_word = matches!(list.items.first(), Some(Self::Word(_)));
                let items = if starts_with_word { items.nest(2) } else { items.align() };
                items.enclose(list.brackets.0, list.brackets.1).group()
            }
            Self::Prefixed(prefix, subject) if depth < DEEPEST_INDENTED => {
                arena.text(prefix.as_str()).append(subject.document(arena, depth + 1))
            }
            _ => arena.text(self.to_string()),
        }
    }
}

impl Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend(|| match self {
            Self::Word(word) => out.write_str(word),
            Self::Prefixed(prefix, subject) => write!(out, "{prefix}{}", **subject),
            Self::List(list) => {
                out.write_str(list.brackets.0)?;
                for (index, item) in list.items.iter().enumerate() {
                    write!(out, "{}{item}", if index == 0 { "" } else { " " })?;
                }
                out.write_str(list.brackets.1)
            }
        })
    }
}
