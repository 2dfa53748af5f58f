//! Reads a program once, with its headers and its input.

use std::io;
use std::path::Path;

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
}

impl Loaded {
    /// What a diagnostic calls the program: its path, or else its name.
    pub fn label(&self) -> &str {
        self.path.as_deref().unwrap_or(&self.name)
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
        let text = match &self.origin {
            Origin::File(path) => file::read_file(path).map_err(|error| format!("the file cannot be read: {error}")),
            Origin::StandardInput => {
                file::read(io::stdin()).map_err(|error| format!("standard input cannot be read: {error}"))
            }
            Origin::Text(text) => Ok(text.clone()),
            Origin::Unreadable(_, why) => Err(why.clone()),
        };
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
        }
    }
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
