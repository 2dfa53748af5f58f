//! One file a command. Each has an `Args`, whose doc comment is its help, and a `run`.

use workbench_kernel::Registry;

use crate::error::Result;

mod compare;
mod completions;
mod diff;
mod distinguish;
mod equiv;
mod explain;
mod generate;
mod init;
mod laws;
mod merge;
mod migrate;
mod optimize;
mod report;
mod run;
mod systems;
mod test;

#[derive(clap::Subcommand)]
pub enum Command {
    Compare(compare::Args),
    Run(run::Args),
    Test(test::Args),
    Systems(systems::Args),
    Explain(explain::Args),
    Report(report::Args),
    Diff(diff::Args),
    Optimize(optimize::Args),
    Equiv(equiv::Args),
    Distinguish(distinguish::Args),
    Laws(laws::Args),
    Migrate(migrate::Args),
    Generate(generate::Args),
    Merge(merge::Args),
    Init(init::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, registry: &Registry) -> Result {
        match self {
            Self::Compare(args) => compare::run(args, registry),
            Self::Run(args) => run::run(args, registry),
            Self::Test(args) => test::run(args, registry),
            Self::Systems(args) => systems::run(args, registry),
            Self::Explain(args) => explain::run(args, registry),
            Self::Report(args) => report::run(args, registry),
            Self::Diff(args) => diff::run(args),
            Self::Optimize(args) => optimize::run(args, registry),
            Self::Equiv(args) => equiv::run(args, registry),
            Self::Distinguish(args) => distinguish::run(args, registry),
            Self::Laws(args) => laws::run(args, registry),
            Self::Migrate(args) => migrate::run(args, registry),
            Self::Generate(args) => generate::run(args, registry),
            Self::Merge(args) => merge::run(args, registry),
            Self::Init(args) => init::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
