//! What a system makes of a program: one cell of the table.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Fault, Location, Span};

macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_doc])* #[serde(rename = $name)] $variant,)*
        }

        impl $type {
            /// Every one, in the order that tables use.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name in tables, headers and JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(self.name())
            }
        }
    };
}

named_enum! {
    /// How a program fared.
    Verdict {
        /// It passed the static check and ran to a value.
        Accepted = "accepted",
        /// The static check refused it.
        Rejected = "rejected",
        /// It passed the static check, then a run-time check failed.
        Failed = "failed",
        /// It passed the static check, then no rule applied: the system is unsound.
        Stuck = "stuck",
        /// A budget ran out.
        Timeout = "timeout",
        /// The calculus lacks a form that it uses.
        Unsupported = "unsupported",
        /// The file could not be read, or the system itself broke.
        Error = "error",
    }
}

named_enum! {
    /// Which check failed, or which budget ran out.
    Kind {
        /// A cast between types.
        Cast = "cast",
        /// A check of a value's class.
        Class = "class",
        /// A symbol, name or recursive variable had no value.
        Unbound = "unbound",
        /// Overflow, or division by zero.
        Arithmetic = "arithmetic",
        /// A bad index or length.
        Bounds = "bounds",
        /// Bad or missing input.
        Input = "input",
        /// The program called `error`.
        Raised = "raised",
        /// The step budget.
        Fuel = "fuel",
        /// The memory budget.
        Memory = "memory",
        /// The output budget.
        Output = "output",
    }
}

/// One cell: a verdict, and what else is known. Its fields are those of a result in JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// How the program fared.
    pub verdict: Verdict,
    /// For `failed` and `timeout`: which check or budget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    /// For `accepted`: the value, without tags or wrappers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The static type, if the program has one.
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    pub ty: Option<String>,
    /// What the program printed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub output: String,
    /// Why there is no value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The failed cast's written label, else its `line:column`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blame: Option<String>,
    /// Where the fault is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
    /// The whole of the text at fault, when it is known. It is not stored in JSON.
    #[serde(skip)]
    pub span: Option<Span>,
    /// The system's remarks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The fuel used, if the program ran.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    /// The run-time checks of a type, class or shape performed, if the program ran.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checks: Option<u64>,
}

impl Outcome {
    /// A verdict and nothing else.
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            kind: None,
            value: None,
            ty: None,
            output: String::new(),
            message: None,
            blame: None,
            location: None,
            span: None,
            notes: Vec::new(),
            steps: None,
            checks: None,
        }
    }

    /// The program ran to `value`.
    pub fn accepted(value: impl Into<String>) -> Self {
        Self { value: Some(value.into()), ..Self::new(Verdict::Accepted) }
    }

    /// The file could not be read, or the system broke.
    pub fn error(message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..Self::new(Verdict::Error) }
    }

    /// The cell for a fault in `source`.
    pub fn of_fault(fault: Fault, source: &crate::Source) -> Self {
        let fault = fault.into_details();
        let location = fault.span.map(|span| source.locate(span));
        let unlabelled = location.filter(|_| fault.kind == Some(Kind::Cast));
        Self {
            kind: fault.kind,
            message: Some(fault.message),
            blame: fault.label.or_else(|| unlabelled.map(|place| place.to_string())),
            location,
            span: fault.span,
            ..Self::new(fault.verdict)
        }
    }

    /// Two cells agree when their verdicts do and, if accepted, their values and output.
    pub fn agrees_with(&self, other: &Outcome) -> bool {
        self.verdict == other.verdict
            && (self.verdict != Verdict::Accepted || (self.value == other.value && self.output == other.output))
    }
}
