//! The list of systems.

use anstyle::Style;
use serde::Serialize;
use workbench_kernel::About;

use crate::escape::{fit, terminal};
use crate::table::columns;

/// One system, as `workbench systems` lists it. Serialised, it is an object of the JSON list.
#[derive(Serialize)]
pub struct Description<'a> {
    name: &'a str,
    summary: &'a str,
    source: &'a str,
    default: bool,
    core: &'a str,
    extensions: Vec<String>,
    ignores_annotations: bool,
}

impl<'a> Description<'a> {
    /// `default` says whether the system runs when none is named.
    pub fn new(about: &'a About, default: bool) -> Self {
        let About { name, summary, source, families, ignores_annotations, .. } = about;
        let extensions = families.iter().map(ToString::to_string).collect();
        let core = about.core.as_deref().unwrap_or("core forms");
        Self { name, summary, source, default, core, extensions, ignores_annotations: *ignores_annotations }
    }

    fn prose(&self) -> String {
        let extensions: String = self.extensions.iter().map(|family| format!(", {family}")).collect();
        let annotations = if self.ignores_annotations { "; ignores annotations" } else { "" };
        let source = if self.source.is_empty() { String::new() } else { format!("source: {}", self.source) };
        let lines = [self.summary, &source, &format!("reads: {}{extensions}{annotations}", self.core)];
        lines.into_iter().filter(|line| !line.is_empty()).map(terminal).collect::<Vec<_>>().join("\n")
    }
}

/// The list for a terminal of `width` columns, with ANSI styles.
pub fn list(systems: &[Description], width: usize) -> String {
    let bold = Style::new().bold();
    let lines = systems.iter().map(|system| {
        let mark = if system.default { " *" } else { "" };
        [format!("{bold}{}{bold:#}{mark}", fit(system.name, width / 2)), system.prose()]
    });
    columns(lines.collect(), width) + "\n* runs when no system is named\n"
}
