//! A table of outcomes: what the harness produces and the reports consume.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{Name, Outcome};

/// Programs against systems. Serialised, it is the results JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// The version of the JSON format.
    pub format: u32,
    /// The columns.
    pub systems: Vec<Name>,
    /// The rows.
    pub programs: Vec<Row>,
}

impl Results {
    /// The version of the JSON format that is written.
    pub const FORMAT: u32 = 1;
}

/// One program under every system.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The path below the folder given, without its ending. No two rows share one.
    pub name: String,
    /// The file, if the program came from one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The `title` header.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The cells, by system, in the order of the columns.
    pub results: IndexMap<Name, Outcome>,
}

impl Row {
    /// Whether some two systems that support the program disagree on it.
    pub fn has_disagreement(&self) -> bool {
        let mut judged = self.results.values().filter(|cell| cell.verdict != crate::Verdict::Unsupported);
        judged.next().is_some_and(|first| judged.any(|cell| !cell.agrees_with(first)))
    }
}
