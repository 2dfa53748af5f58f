//! `workbench init`

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use include_dir::{Dir, include_dir};
use workbench_kernel::text::count;
use workbench_reports::escape::terminal;

use crate::error::{Error, Result};
use crate::output;

static CORPUS: Dir = include_dir!("$CARGO_MANIFEST_DIR/corpus");

/// Write the shipped corpus to a folder. No file is overwritten
#[derive(clap::Args)]
#[command(after_help = "Example:\n  workbench init corpus && workbench compare corpus")]
pub struct Args {
    /// The folder. It is made if need be
    dir: PathBuf,
}

#[derive(Default)]
struct Tally {
    written: usize,
    kept: usize,
}

pub fn run(args: Args) -> Result {
    let mut tally = Tally::default();
    tally.copy(&CORPUS, &args.dir)?;
    let dir = args.dir.to_string_lossy();
    output::plain(|out| {
        write!(out, "Wrote {} to {}", count(tally.written, "file"), terminal(&dir))?;
        if tally.kept > 0 {
            write!(out, ", and kept {} already there", tally.kept)?;
        }
        writeln!(out, ". Run `workbench compare` on that folder.")
    })?;
    Ok(ExitCode::SUCCESS)
}

impl Tally {
    fn copy(&mut self, folder: &Dir, root: &Path) -> Result<()> {
        let refusal = |path: &Path, error| Error::failed(format!("cannot write `{}`: {error}", path.display()));
        let made = root.join(folder.path());
        fs::create_dir_all(&made).map_err(|error| refusal(&made, error))?;
        for file in folder.files() {
            let path = root.join(file.path());
            match File::create_new(&path).and_then(|mut created| created.write_all(file.contents())) {
                Ok(()) => self.written += 1,
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => self.kept += 1,
                Err(error) => return Err(refusal(&path, error)),
            }
        }
        folder.dirs().try_for_each(|inner| self.copy(inner, root))
    }
}
