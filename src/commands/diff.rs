//! `workbench diff`

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use workbench_harness::decode;
use workbench_kernel::Results;
use workbench_reports::diff::Diff;
use workbench_reports::json;

use crate::error::{Error, Result, status};
use crate::output;

const EXAMPLES: &str = "\
A cell has changed if its verdict, kind, value, type, output or blame has.

Example:
  workbench compare corpus --format json > old.json
  workbench compare corpus --format json --fuel 10 | workbench diff old.json -";

/// Show the cells that changed between two results files, and exit with 1 if any did
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The earlier output of `compare --format json`
    old: PathBuf,
    /// The later one. Either may be `-`, for standard input
    new: PathBuf,
}

pub fn run(args: Args) -> Result {
    let (old, new) = (read(&args.old)?, read(&args.new)?);
    let diff = Diff::between(&old, &new);
    output::styled(|out| diff.write(out))?;
    Ok(status(diff.is_empty()))
}

fn read(path: &Path) -> Result<Results> {
    let bytes = if path.as_os_str() == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    let results = bytes.map_err(|error| error.to_string()).and_then(|bytes| json::read(&decode(bytes)));
    results.map_err(|why| Error::usage(format!("cannot read `{}`: {why}", path.display())))
}
