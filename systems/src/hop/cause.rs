//! Where an `err` comes from, in the words that the machine, the stepper and inference share.

use std::fmt;

use workbench_kernel::text::{abridge, count};
use workbench_kernel::{Fault, Kind, Source, Span, Type};

use super::term::{Label, Names};

/// What a value is, or what an elimination needs it to be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Constant(Type),
    Abstraction,
    Tuple(usize),
    /// A tuple that is long enough.
    Part(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// `err`, or a name that nothing can supply, is written here.
    Written(Span),
    /// An abstraction was closed before a name that it looks up was bound.
    Missing { label: Label, asked: Span, closed: Span },
    /// A constant, a tuple or an abstraction is used as something else.
    Misuse { found: Class, wanted: Class, place: Span },
}

/// Why a run has no value.
pub enum Failure {
    Err(Cause),
    /// `error`, arithmetic, or a budget.
    Fault(Fault),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// What it takes to put a cause into words.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub names: &'a Names,
    pub source: &'a Source,
}

impl Wording<'_> {
    /// The start of the text at `span`, and its line and column.
    pub fn place(self, span: Span) -> String {
        let text = abridge(self.source.text().get(span.range()).unwrap_or_default(), 200);
        let words: Vec<&str> = text.split_whitespace().collect();
        format!("`{}` at {}", abridge(words.join(" "), 32), self.source.locate(span))
    }

    /// The place to show, and the message.
    pub fn describe(self, cause: &Cause) -> (Span, String) {
        match cause {
            Cause::Written(span) if self.source.text().get(span.range()) == Some("err") => {
                (*span, format!("`err` is written at {}", self.source.locate(*span)))
            }
            Cause::Written(span) => (*span, format!("no binder can supply {}", self.place(*span))),
            Cause::Missing { label, asked, closed } => {
                let what = match *label {
                    Label::IOTA => "an unnamed argument".into(),
                    _ => format!("the name `{}`", abridge(self.names.of_label(*label), 100)),
                };
                (*asked, format!("{} needs {what}, which {} does not supply", self.place(*asked), self.place(*closed)))
            }
            Cause::Misuse { found, wanted, place } => {
                (*place, format!("{} needs {wanted}, and gets {found}", self.place(*place)))
            }
        }
    }

    /// A result of `err` fails with kind `unbound`.
    pub fn fault(self, failure: Failure) -> Fault {
        match failure {
            Failure::Fault(fault) => fault,
            Failure::Err(cause) => {
                let (span, message) = self.describe(&cause);
                Fault::failed(Kind::Unbound, format!("the result is err: {message}")).at(span)
            }
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(Type::Int) => out.write_str("an Int"),
            Self::Constant(ty) => write!(out, "a {ty}"),
            Self::Abstraction => out.write_str("an abstraction (a function, record or variant)"),
            Self::Tuple(width) => write!(out, "a tuple of {}", count(*width, "part")),
            Self::Part(index) => write!(out, "a tuple with a part {index}"),
        }
    }
}
