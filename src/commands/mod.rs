//! One file a command. Each has an `Args`, whose doc comment is its help, and a `run`.

use workbench_kernel::Registry;

use crate::error::Result;

mod compare;
mod distinguish;
mod equiv;
mod explain;
mod generate;
mod laws;
mod merge;
mod migrate;
mod optimize;
mod report;
mod run;

#[derive(clap::Subcommand)]
pub enum Command {
    Compare(compare::Args),
    Run(run::Args),
    Explain(explain::Args),
    Report(report::Args),
    Optimize(optimize::Args),
    Equiv(equiv::Args),
    Distinguish(distinguish::Args),
    Laws(laws::Args),
    Migrate(migrate::Args),
    Generate(generate::Args),
    Merge(merge::Args),
}

impl Command {
    pub fn run(self, registry: &Registry) -> Result {
        match self {
            Self::Compare(args) => compare::run(args, registry),
            Self::Run(args) => run::run(args, registry),
            Self::Explain(args) => explain::run(args, registry),
            Self::Report(args) => report::run(args, registry),
            Self::Optimize(args) => optimize::run(args, registry),
            Self::Equiv(args) => equiv::run(args, registry),
            Self::Distinguish(args) => distinguish::run(args, registry),
            Self::Laws(args) => laws::run(args, registry),
            Self::Migrate(args) => migrate::run(args, registry),
            Self::Generate(args) => generate::run(args, registry),
            Self::Merge(args) => merge::run(args, registry),
        }
    }
}
