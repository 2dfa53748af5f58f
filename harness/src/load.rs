//! Reads a program once, with its headers and its input.

use std::io;
use std::path::Path;

use sha2::{Digest, Sha256};
use workbench_kernel::{Outcome, Program, Source};

use crate::corpus::{Origin, slashed};
use crate::{Entry, Headers, Notation, file, guard};

/// A program, read and parsed.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The row's name.
    pub name: String,
    /// The file, if it came from one.
    pub path: Option<String>,
    /// The text. It is empty if the file could not be read.
    pub source: Source,
    /// What the leading comments say.
    pub headers: Headers,
    /// The tree, or else the `error` that every system's cell holds.
    pub program: Result<Program, Box<Outcome>>,
    /// The text of `NAME.in`, if the program reads input and has such a file beside it.
    pub input: String,
    /// What suggests that the text is not what was meant, as the rest of a sentence about it.
    pub hint: Option<&'static str>,
}

impl Loaded {
    /// What a diagnostic calls the program: its path, or else its name.
    pub fn label(&self) -> &str {
        self.path.as_deref().unwrap_or(&self.name)
    }

    /// The hint, as a sentence for standard error.
    pub fn warning(&self) -> Option<String> {
        self.hint.map(|hint| format!("`{}` {hint}", self.label()))
    }
}

impl Entry {
    /// Reads the program and its input. Whatever goes wrong is kept as its `error`.
    pub fn load(&self) -> Loaded {
        let mut loaded = self.load_without_input();
        if let Some(path) = self.path().filter(|_| loaded.program.as_ref().is_ok_and(Program::reads_input)) {
            match read_input(path) {
                Ok(input) => loaded.input = input,
                Err(message) => loaded.program = Err(Outcome::error(message).into()),
            }
        }
        loaded
    }

    /// Reads the program alone, for a run whose input is live.
    pub fn load_without_input(&self) -> Loaded {
        let text = self.text();
        let hint = text.as_deref().ok().and_then(|text| hint(text, self.notation));
        let (source, program) = match text.map(Source::new) {
            Ok(source) => (source.clone(), parse(&source, self.notation)),
            Err(why) => (Source::new(""), Err(Outcome::error(why).into())),
        };
        let headers = Headers::read(&source, self.notation);
        Loaded {
            name: self.name.clone(),
            path: self.path().map(slashed),
            source,
            headers,
            program,
            input: String::new(),
            hint,
        }
    }

    /// A hash of the program's name, notation, text and input. A stream's text is kept, to be loaded later.
    pub(crate) fn digest(&mut self) -> Vec<u8> {
        let (text, input) = (self.text(), self.path().map_or(Ok(String::new()), read_input));
        let is_lambda = self.notation == Notation::Lambda;
        let content = serde_json::json!([self.name, is_lambda, text.as_ref().ok(), input.ok()]);
        match &self.origin {
            Origin::StandardInput => self.origin = Origin::Drained(None, text),
            Origin::File(path) if !path.is_file() => self.origin = Origin::Drained(Some(path.clone()), text),
            _ => {}
        }
        Sha256::digest(content.to_string()).to_vec()
    }

    fn text(&self) -> Result<String, String> {
        match &self.origin {
            Origin::File(path) => file::read_file(path).map_err(|error| format!("the file cannot be read: {error}")),
            Origin::StandardInput => {
                file::read(io::stdin()).map_err(|error| format!("standard input cannot be read: {error}"))
            }
            Origin::Text(text) => Ok(text.clone()),
            Origin::Unreadable(_, why) => Err(why.clone()),
            Origin::Drained(_, text) => text.clone(),
        }
    }
}

fn hint(text: &str, notation: Notation) -> Option<&'static str> {
    if text.is_empty() {
        return Some("is empty, and holds no program");
    }
    let line = text.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with(';'))?;
    let binder = line.trim_start_matches(['(', ' ']).strip_prefix(['λ', '\\', '𝜆'])?.trim_start();
    (notation == Notation::Sexp && !binder.starts_with(['(', '[']) && binder.contains('.'))
        .then_some("starts like λ notation, and is read as an s-expression: pass `--notation lambda`")
}

fn parse(source: &Source, notation: Notation) -> Result<Program, Box<Outcome>> {
    let read = guard(|| match notation {
        Notation::Sexp => Program::parse(source),
        Notation::Lambda => Program::parse_lambda(source),
    });
    read.map_err(Outcome::error)?.map_err(|fault| Outcome::of_fault(fault, source).into())
}

fn read_input(program: &Path) -> Result<String, String> {
    let Some(path) = ["in", "IN"].into_iter().map(|ending| program.with_extension(ending)).find(|path| path.is_file())
    else {
        return Ok(String::new());
    };
    let refusal = |why: &dyn std::fmt::Display| format!("the input `{}` cannot be read: {why}", path.display());
    let text = file::read_file(&path).map_err(|error| refusal(&error))?;
    if text.contains(char::REPLACEMENT_CHARACTER) {
        return Err(refusal(&"it is not UTF-8 or UTF-16; save it as UTF-8"));
    }
    Ok(Source::new(text).text().into())
}
