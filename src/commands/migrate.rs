//! `workbench migrate`

use std::path::PathBuf;

use workbench_harness::search::{self, Migration, Whole, migrate};
use workbench_kernel::Registry;
use workbench_reports::diagnostic::Diagnostic;
use workbench_reports::search::{Annotation, Degree, Fared, MigrationTable};

use super::merge::{Search, show};
use crate::error::{Error, Result, status};
use crate::options::{Inputs, Limits};
use crate::output;
use crate::progress::Progress;
use crate::selection::Systems;

const EXAMPLES: &str = "\
Examples:
  workbench migrate -e '(let ([b : (Ref Int) (box 1)]) (succ (unbox b)))' --systems gradual,lazy-d
  workbench migrate program.wb --systems lazy-d,transient --svg lattice.svg";

/// The most loosenings to try unless the user says otherwise, and the fewest that a long program brings that down to.
const COUNT: u64 = 1_000;
const LEAST_COUNT: u64 = 8;
/// About how much text those loosenings may come to.
const TOTAL_BYTES: u64 = 2_000_000;

/// Run a program with its annotations loosened towards Dyn in every way
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    systems: Systems,
    /// The most loosenings to try. If there are more, a sample is taken [default: 1000; fewer for a long program]
    #[arg(long, alias = "limit", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(2..=1_000_000))]
    count: Option<u64>,
    /// Draw the table in this file too
    #[arg(long, value_name = "FILE", conflicts_with = "shard")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let mut plan = args.search.start(COUNT)?;
    let (loaded, systems) = (args.inputs.one()?.load(), args.systems.columns(registry)?);
    loaded.warning().inspect(|warning| output::warn(warning));
    plan.count = args.count.unwrap_or_else(|| usual_count(loaded.source.text().len()));
    let program = match &loaded.program {
        Ok(program) => program,
        Err(unreadable) => {
            output::diagnose(
                &Diagnostic::of_outcome(unreadable, &loaded.source).render(loaded.label(), &loaded.source),
            );
            return Ok(status(false));
        }
    };
    let refusal = |why| Error::failed(format!("cannot migrate `{}`: {why}", loaded.label()));
    let loosenings = search::Loosenings::of(program, &plan).map_err(refusal)?;
    let progress = Progress::new(loosenings.own_count(), "programs");
    let migration = migrate(&loaded, &loosenings, &systems, &args.limits.budgets(), &|| progress.advance());
    drop(progress);
    let drawn = args.svg.map_or(Ok(()), |path| draw(&migration, &path));
    let status = show(&Whole::Migration(migration), args.search.format)?;
    drawn.map(|()| status)
}

fn usual_count(bytes: usize) -> u64 {
    (TOTAL_BYTES / bytes.max(1) as u64).clamp(LEAST_COUNT, COUNT)
}

/// Writes the picture.
pub fn draw(migration: &Migration, path: &std::path::Path) -> Result<()> {
    std::fs::write(path, plain(migration).svg())
        .map_err(|error| Error::failed(format!("cannot write `{}`: {error}", path.display())))
}

/// What a reader is shown of the result.
pub fn plain(migration: &Migration) -> MigrationTable {
    let degree = |degree: &search::Degree| Degree {
        precision: degree.precision,
        programs: degree.programs,
        cells: degree
            .results
            .values()
            .map(|cell| Fared { verdicts: cell.verdicts.clone(), checks: cell.checks })
            .collect(),
    };
    let annotation = |site: &search::Site| Annotation {
        location: site.location,
        ty: site.ty.clone(),
        changes: site
            .effects
            .iter()
            .filter_map(|(system, effect)| Some((system.clone(), effect.change.clone()?)))
            .collect(),
        checks: (site.effects.iter().filter(|(_, effect)| effect.checks != 0))
            .map(|(system, effect)| (system.clone(), effect.checks))
            .collect(),
    };
    MigrationTable {
        name: migration.name.clone(),
        systems: migration.heading.systems.clone(),
        precision: migration.precision(),
        possible: migration.possible,
        tried: migration.tried,
        exercised: migration.exercised,
        degrees: migration.degrees.iter().map(degree).collect(),
        annotations: migration.annotations.iter().map(annotation).collect(),
    }
}
