//! One program explained by several systems: as text, as LaTeX and as JSON.

mod latex;
pub(crate) mod outline;
mod proof_tree;
mod text;
pub(crate) mod typeset;

use std::io::{self, Write};

use serde::Serialize;
use workbench_kernel::{About, Explanation, Results, Source};

/// A program, and what each system shows of it.
pub struct Explained<'a> {
    /// The program's name.
    pub name: &'a str,
    /// Its file, if it came from one.
    pub path: Option<&'a str>,
    /// Its `title` header.
    pub title: Option<&'a str>,
    /// Its text.
    pub source: &'a Source,
    /// The systems, in the order to be read.
    pub accounts: Vec<(&'a About, Explanation)>,
}

impl Explained<'_> {
    /// Writes one JSON object, with a member of `explanations` for each system.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Document<'a> {
            format: u32,
            name: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            path: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            title: Option<&'a str>,
            source: &'a str,
            explanations: Vec<Account<'a>>,
        }

        #[derive(Serialize)]
        struct Account<'a> {
            system: &'a str,
            #[serde(flatten)]
            explanation: &'a Explanation,
        }

        let Self { name, path, title, .. } = *self;
        let accounts = self.accounts.iter().map(|(about, explanation)| Account { system: &about.name, explanation });
        let (source, explanations) = (self.source.text(), accounts.collect());
        serde_json::to_writer(
            &mut *out,
            &Document { format: Results::FORMAT, name, path, title, source, explanations },
        )?;
        writeln!(out)
    }
}
