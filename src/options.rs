//! Groups of options that several commands share. Those that choose systems are in [`crate::selection`].

use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use workbench_harness::{Budgets, CorpusError, Entry, Notation, decode, discover};
use workbench_kernel::Budget;

use crate::error::{Error, Result};
use crate::output;

// Which programs to read. A doc comment here would become the help of the commands that use the group.
#[derive(clap::Args)]
pub struct Inputs {
    /// Program files, folders of them, or `-` for standard input
    #[arg(value_name = "PATH", required_unless_present = "expressions")]
    pub paths: Vec<PathBuf>,
    /// A program, written out
    #[arg(short = 'e', long = "expr", value_name = "EXPR", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// How the programs are written [default: lambda for .gtlc files, otherwise sexp]
    #[arg(long, value_enum)]
    notation: Option<NotationName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum NotationName {
    Sexp,
    Lambda,
}

impl Inputs {
    /// Every program named, still unread. There is at least one.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        let notation = self.notation.map(|name| match name {
            NotationName::Sexp => Notation::Sexp,
            NotationName::Lambda => Notation::Lambda,
        });
        let corpus = discover(&self.paths, &self.expressions, notation).map_err(Error::usage)?;
        for path in &corpus.skipped {
            output::warn(&format!("`{}` is skipped: it is a broken link, or not a file", path.display()));
        }
        Ok(corpus.entries)
    }

    /// The program of a command that takes only one.
    pub fn one(&self) -> Result<Entry> {
        let [entry] = <[Entry; 1]>::try_from(self.entries()?)
            .map_err(|all| Error::usage(format!("this command takes one program, and was given {}", all.len())))?;
        Ok(entry)
    }
}

/// The name and text of each file of results, where `-` is standard input.
pub fn read_results(paths: &[PathBuf]) -> Result<Vec<(String, String)>> {
    let is_input = |path: &PathBuf| path.as_os_str() == "-";
    if paths.iter().filter(|path| is_input(path)).count() > 1 {
        return Err(Error::usage(CorpusError::InputTwice));
    }
    let read = |path: &PathBuf| {
        let mut input = Vec::new();
        let bytes =
            if is_input(path) { io::stdin().read_to_end(&mut input).map(|_| input) } else { std::fs::read(path) };
        let bytes = bytes.map_err(|error| Error::usage(format!("cannot read `{}`: {error}", path.display())))?;
        Ok((path.display().to_string(), decode(bytes)))
    };
    paths.iter().map(read).collect()
}

// What each cell may spend.
#[derive(clap::Args)]
pub struct Limits {
    /// The most steps for one run. It beats a `fuel` header [default: 1000000; none for `run`]
    #[arg(long, value_name = "STEPS", value_parser = steps)]
    pub fuel: Option<u64>,
    /// The most memory for one run, in bytes or as 64K, 512M, 2G [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub memory: Option<usize>,
    /// The most that one run may print [default: 1M; none for `run`]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_output: Option<usize>,
}

impl Limits {
    /// What was asked for, and the default budget for the rest.
    pub fn budgets(&self) -> Budgets {
        self.budgets_over(Budget::default())
    }

    /// What was asked for, and `usual` for the rest.
    pub fn budgets_over(&self, mut usual: Budget) -> Budgets {
        usual.memory = self.memory.unwrap_or(usual.memory);
        usual.output = self.max_output.unwrap_or(usual.output);
        Budgets { usual, fuel: self.fuel }
    }
}

fn steps(text: &str) -> std::result::Result<u64, &'static str> {
    text.replace('_', "").parse().map_err(|_| "write a whole number of steps, such as 1000000")
}

fn size(text: &str) -> std::result::Result<usize, &'static str> {
    const ADVICE: &str = "write a number of bytes, or a size such as 64K, 512M or 2G";
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        _ => return Err(ADVICE),
    };
    let bytes = digits.parse::<usize>().map_err(|_| ADVICE)?.checked_mul(1 << shift);
    bytes.filter(|&bytes| bytes <= usize::MAX / 4).ok_or("that is more than a machine can address")
}

// How many workers to use.
#[derive(clap::Args)]
pub struct Jobs {
    /// How many threads to use. The output is the same for any number [default: one a core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    const MOST: usize = 256;
    const STACK_BYTES: usize = 8 << 20;

    /// Sizes the pool that all parallel work runs on. Call it first, even before finding the programs.
    pub fn start(&self) -> Result<()> {
        let threads = self.jobs.map_or(0, |jobs| jobs.get().min(Self::MOST));
        match rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(Self::STACK_BYTES).build_global() {
            // An error without a cause means that the program around this library has made the pool already.
            Err(error) if std::error::Error::source(&error).is_some() => {
                Err(Error::failed(format!("cannot start the workers: {error}")))
            }
            _ => Ok(()),
        }
    }
}
