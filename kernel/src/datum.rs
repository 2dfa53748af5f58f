//! A result as it prints, opened one layer at a time, so that a huge value costs only what is shown.

use std::fmt::{self, Formatter};

use crate::text::abridge;
use crate::{Literal, Name, limits};

/// A value that has not been looked into yet.
pub struct Datum<'a>(Box<dyn FnOnce() -> Layer<'a> + 'a>);

/// The outermost layer of a value.
#[non_exhaustive]
pub enum Layer<'a> {
    /// A constant.
    Literal(Literal),
    /// Something that prints as this word, such as `<function>`.
    Word(&'static str),
    /// A tuple.
    Tuple(Vec<Datum<'a>>),
    /// A Lisp pair.
    Cons(Datum<'a>, Datum<'a>),
    /// A labelled value of a sum.
    Inject(Name, Datum<'a>),
    /// A package, and what it hides.
    Package(Datum<'a>),
    /// A classified value: its symbol's written name, and what it hides.
    Classified(Name, Datum<'a>),
    /// A fold, a tag or a `dynamic`, which prints as its content.
    Around(Datum<'a>),
}

impl<'a> Datum<'a> {
    /// A value whose outermost layer `open` gives.
    pub fn new(open: impl FnOnce() -> Layer<'a> + 'a) -> Self {
        Self(Box::new(open))
    }

    /// The outermost layer.
    pub fn open(self) -> Layer<'a> {
        (self.0)()
    }

    /// The value as a result shows it, cut if it is very long.
    pub(crate) fn print(self) -> String {
        let datum = std::cell::Cell::new(Some(self));
        abridge(fmt::from_fn(|out| datum.take().map_or(Ok(()), |datum| datum.write(out))), limits::PRINTED_BYTES)
    }

    fn write(self, out: &mut Formatter<'_>) -> fmt::Result {
        // `None` is a closing bracket. Layers that print nothing count too, since they can be shared.
        let mut pending = vec![Some((self, ""))];
        for _ in 0..16 * limits::PRINTED_BYTES {
            let Some(next) = pending.pop() else { return Ok(()) };
            let Some((datum, space)) = next else {
                out.write_str(")")?;
                continue;
            };
            out.write_str(space)?;
            let (opened, parts) = match datum.open() {
                Layer::Literal(literal) => (write!(out, "{literal}"), Vec::new()),
                Layer::Word(word) => (out.write_str(word), Vec::new()),
                Layer::Package(_) => (out.write_str("<package>"), Vec::new()),
                Layer::Classified(..) => (out.write_str("<classified>"), Vec::new()),
                Layer::Tuple(parts) => (out.write_str("(tuple"), parts),
                Layer::Cons(head, tail) => (out.write_str("(cons"), vec![head, tail]),
                Layer::Inject(label, content) => (write!(out, "(inject {label}"), vec![content]),
                Layer::Around(content) => {
                    pending.push(Some((content, "")));
                    continue;
                }
            };
            opened?;
            pending.extend((!parts.is_empty()).then_some(None));
            pending.extend(parts.into_iter().rev().map(|part| Some((part, " "))));
        }
        Err(fmt::Error)
    }
}

impl<'a> Layer<'a> {
    /// How a payload prints under a `tag` of this class.
    pub fn classed(class: crate::Shape, payload: Datum<'a>) -> Self {
        match (class, payload.open()) {
            (crate::Shape::Nil, _) => Self::Word("nil"),
            (crate::Shape::Cons, Self::Tuple(parts)) => match <[Datum; 2]>::try_from(parts) {
                Ok([head, tail]) => Self::Cons(head, tail),
                Err(parts) => Self::Tuple(parts),
            },
            (_, layer) => layer,
        }
    }

    /// The same layer, with `image` applied to each value directly inside it.
    pub fn map(self, mut image: impl FnMut(Datum<'a>) -> Datum<'a>) -> Self {
        match self {
            Self::Literal(_) | Self::Word(_) => self,
            Self::Tuple(parts) => Self::Tuple(parts.into_iter().map(image).collect()),
            Self::Cons(head, tail) => Self::Cons(image(head), image(tail)),
            Self::Inject(label, content) => Self::Inject(label, image(content)),
            Self::Package(content) => Self::Package(image(content)),
            Self::Classified(symbol, content) => Self::Classified(symbol, image(content)),
            Self::Around(content) => Self::Around(image(content)),
        }
    }
}
