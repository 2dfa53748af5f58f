//! The one trait behind every column.

use std::sync::Arc;

use crate::syntax::Family;
use crate::{Budget, Detail, Explanation, Fault, Name, Outcome, Program, Verdict, World};

/// A typing discipline: it checks a program, runs it, and can say how.
pub trait System: Send + Sync {
    /// Its name, its source, and what it supports.
    fn about(&self) -> &About;

    /// Checks the program and, if it passes, runs it.
    fn run(&self, program: &Program, world: &mut World) -> Outcome;

    /// Checks without running. A program that passes is `accepted`, with its type and no value.
    fn check(&self, program: &Program) -> Outcome {
        let outcome = self.run(program, &mut World::new(Budget::default().with_fuel(1)));
        match outcome.verdict {
            Verdict::Rejected | Verdict::Unsupported | Verdict::Error => outcome,
            _ => {
                let mut passed = Outcome::new(Verdict::Accepted);
                passed.ty = outcome.ty;
                passed
            }
        }
    }

    /// The outcome, with whatever derivation, terms and steps the system can show.
    /// `input` is the program's whole input, since it may be run more than once.
    fn explain(&self, program: &Program, input: &str, budget: Budget, _detail: Detail) -> Explanation {
        Explanation::new(self.run(program, &mut World::new(budget).with_input(input.as_bytes())))
    }
}

/// What a system says of itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct About {
    /// The column's heading, as `--systems` and `expect` headers spell it.
    pub name: Name,
    /// One line on the discipline.
    pub summary: String,
    /// The paper that it follows, by author and year.
    pub source: String,
    /// The extensions that it reads, beside the core forms.
    pub families: Vec<Family>,
    /// Whether it ignores annotations, so that no type in one is `unsupported`.
    pub ignores_annotations: bool,
    /// Which of the core forms it reads, in a few words, if not all.
    pub core: Option<String>,
}

impl About {
    /// A system that reads the core forms alone.
    pub fn new(name: &str, summary: &str, source: &str) -> Self {
        Self {
            name: name.into(),
            summary: summary.into(),
            source: source.into(),
            families: Vec::new(),
            ignores_annotations: false,
            core: None,
        }
    }

    /// It reads these extensions too.
    pub fn reading(mut self, families: &[Family]) -> Self {
        self.families.extend(families);
        self
    }

    /// It reads only these of the core forms, such as `the pure core forms`. Refusing the rest is up to it.
    pub fn with_core(mut self, forms: &str) -> Self {
        self.core = Some(forms.into());
        self
    }

    /// It ignores annotations.
    pub fn ignoring_annotations(mut self) -> Self {
        self.ignores_annotations = true;
        self
    }

    /// Refuses a program that uses an extension which the system lacks, naming the first such form.
    pub fn admit(&self, program: &Program) -> Result<(), Fault> {
        let counted = program.extensions().iter().filter(|used| !(used.is_type && self.ignores_annotations));
        match counted.into_iter().find(|used| !self.families.contains(&used.family)) {
            None => Ok(()),
            Some(used) => {
                let what = if used.is_type { "type" } else { "form" };
                let message = format!("`{}` has no `{}` {what} ({})", self.name, used.keyword, used.family);
                Err(Fault::unsupported(used.span, message))
            }
        }
    }
}

/// The systems that a workbench knows, in the order of their columns.
#[derive(Clone, Default)]
pub struct Registry {
    entries: Vec<(Arc<dyn System>, bool)>,
}

impl Registry {
    /// Adds a system as one of the default columns.
    pub fn with(mut self, system: impl System + 'static) -> Self {
        self.entries.push((Arc::new(system), true));
        self
    }

    /// Adds a system that runs only when `--systems` asks for it.
    pub fn with_optional(mut self, system: impl System + 'static) -> Self {
        self.entries.push((Arc::new(system), false));
        self
    }

    /// The system of this name.
    pub fn get(&self, name: &str) -> Option<&Arc<dyn System>> {
        self.all().find(|system| system.about().name == name)
    }

    /// Every system.
    pub fn all(&self) -> impl Iterator<Item = &Arc<dyn System>> {
        self.entries.iter().map(|(system, _)| system)
    }

    /// The systems that run when none is named.
    pub fn defaults(&self) -> impl Iterator<Item = &Arc<dyn System>> {
        self.entries.iter().filter(|(_, by_default)| *by_default).map(|(system, _)| system)
    }
}
