//! The report's words: one module a section. Each adds its blocks, its figures and its findings.

mod acceptance;
mod agreement;
mod baseline;
mod laws;
mod method;
mod patterns;
mod totals;

use workbench_kernel::text::count;

use super::Study;
use super::document::{Block, Document, Figure, Prose, Section};
use super::figures::Drawing;

/// A document as it is being written.
struct Draft<'a> {
    study: &'a Study,
    findings: Vec<Prose>,
    sections: Vec<Section>,
    figures: Vec<Figure>,
}

/// Writes the report of a study.
pub fn document(study: &Study) -> Document {
    let mut draft = Draft { study, findings: Vec::new(), sections: Vec::new(), figures: Vec::new() };
    totals::write(&mut draft);
    agreement::write(&mut draft);
    acceptance::write(&mut draft);
    baseline::write(&mut draft);
    patterns::write(&mut draft);
    if let Some(table) = &study.laws {
        laws::write(&mut draft, table);
    }
    method::write(&mut draft);
    draft.section("matrix", "Matrix");
    draft.add(Block::Matrix);

    let Draft { findings, mut sections, figures, .. } = draft;
    sections
        .insert(0, Section { id: "findings", title: "Findings".into(), blocks: vec![Block::List { items: findings }] });
    let title = format!("{} under {}", count(study.specimens.len(), "program"), count(study.systems.len(), "system"));
    Document { title, sections, figures }
}

impl Draft<'_> {
    fn section(&mut self, id: &'static str, title: impl Into<String>) {
        self.sections.push(Section { id, title: title.into(), blocks: Vec::new() });
    }

    fn add(&mut self, block: Block) {
        self.sections.last_mut().expect("a section has been begun").blocks.push(block);
    }

    fn heading(&mut self, text: impl Into<String>) {
        self.add(Block::Heading { text: text.into() });
    }

    fn paragraph(&mut self, text: impl Into<Prose>) {
        self.add(Block::Paragraph { text: text.into() });
    }

    /// Adds a note, in which `backticks` mark code. It must hold no user's text.
    fn note(&mut self, text: &'static str) {
        let runs = text.split('`').enumerate();
        let runs = runs.map(|(place, run)| if place % 2 == 0 { run.into() } else { Prose::code(run) });
        self.add(Block::Note { text: Prose(runs.flat_map(|run| run.0).collect()) });
    }

    fn figure(&mut self, name: &'static str, caption: impl Into<String>, drawing: Drawing) {
        self.figures.push(Figure { name, caption: caption.into(), drawing });
        self.add(Block::Figure { name });
    }

    fn system(&self, system: usize) -> Prose {
        Prose::name(self.study.name(system))
    }

    /// `a, b and c`
    fn systems(&self, systems: &[usize]) -> Prose {
        Prose::list(systems.iter().map(|&system| self.system(system)))
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.study.systems.len()
    }

    /// The systems for which `measure` is greatest, and that measure.
    fn leaders(&self, measure: impl Fn(usize) -> usize) -> (Vec<usize>, usize) {
        let most = self.columns().map(&measure).max().unwrap_or(0);
        (self.columns().filter(|&system| measure(system) == most).collect(), most)
    }
}

/// The form of a verb for so many subjects.
fn verb(subjects: usize, singular: &'static str, plural: &'static str) -> &'static str {
    if subjects == 1 { singular } else { plural }
}
