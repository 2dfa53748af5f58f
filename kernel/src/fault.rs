//! Every way for a program to end without a value, before it is placed in its source.

use crate::{Kind, Span, Verdict};

/// Why reading, checking or running stopped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Details {
    pub verdict: Verdict,
    pub kind: Option<Kind>,
    pub message: String,
    pub span: Option<Span>,
    pub label: Option<String>,
}

impl Fault {
    fn new(verdict: Verdict, kind: Option<Kind>, message: String) -> Self {
        Self(Box::new(Details { verdict, kind, message, span: None, label: None }))
    }

    /// The text is not a program, or the system itself broke.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Verdict::Error, None, message.into())
    }

    /// The calculus lacks the form at `span`.
    pub fn unsupported(span: Span, message: impl Into<String>) -> Self {
        Self::new(Verdict::Unsupported, None, message.into()).at(span)
    }

    /// The static check refuses what is at `span`.
    pub fn rejected(span: Span, message: impl Into<String>) -> Self {
        Self::new(Verdict::Rejected, None, message.into()).at(span)
    }

    /// A run-time check failed.
    pub fn failed(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Verdict::Failed, Some(kind), message.into())
    }

    /// No rule applies.
    pub fn stuck(message: impl Into<String>) -> Self {
        Self::new(Verdict::Stuck, None, message.into())
    }

    /// A budget or a limit ran out.
    pub fn timeout(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Verdict::Timeout, Some(kind), message.into())
    }

    /// Places the fault, unless it has a place already.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Names the label that is blamed.
    pub fn blaming(mut self, label: Option<&str>) -> Self {
        self.0.label = label.map(str::to_owned);
        self
    }

    /// The same fault, with another kind and message.
    #[doc(hidden)]
    pub fn recast(mut self, kind: Option<Kind>, message: impl Into<String>) -> Self {
        (self.0.kind, self.0.message) = (kind, message.into());
        self
    }

    /// The verdict that the fault gives.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict
    }

    /// Which check failed, or which budget ran out.
    pub fn kind(&self) -> Option<Kind> {
        self.0.kind
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub(crate) fn into_details(self) -> Details {
        *self.0
    }
}
