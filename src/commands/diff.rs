//! `workbench diff`

use std::path::PathBuf;

use workbench_kernel::Results;
use workbench_reports::diff::Diff;
use workbench_reports::json;

use crate::error::{Error, Result, status};
use crate::options::read_results;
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
    let files = read_results(&[args.old, args.new])?;
    let (old, new) = (read(&files[0])?, read(&files[1])?);
    let diff = Diff::between(&old, &new);
    output::styled(|out| diff.write(out))?;
    Ok(status(diff.is_empty()))
}

fn read((name, text): &(String, String)) -> Result<Results> {
    json::read(text).map_err(|why| Error::usage(format!("cannot read `{name}`: {why}")))
}
