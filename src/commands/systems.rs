//! `workbench systems`

use std::process::ExitCode;

use workbench_kernel::Registry;
use workbench_reports::systems::{Description, list};

use crate::error::Result;
use crate::output;
use crate::selection::Plugins;

/// List the systems, their sources and what each supports
#[derive(clap::Args)]
pub struct Args {
    /// How to write the list
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    #[command(flatten)]
    plugins: Plugins,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
}

pub fn run(args: Args, registry: &Registry) -> Result {
    let known = args.plugins.known(registry)?;
    let is_default =
        |name| registry.get(name).is_none() || registry.defaults().any(|system| system.about().name == name);
    let abouts = known.iter().map(|system| system.about());
    let systems: Vec<_> = abouts.map(|about| Description::new(about, is_default(about.name.as_str()))).collect();
    match args.format {
        Format::Table => output::styled(|out| out.write_all(list(&systems, output::width()).as_bytes()))?,
        Format::Json => output::plain(|out| writeln!(out, "{}", serde_json::to_string_pretty(&systems)?))?,
    }
    Ok(ExitCode::SUCCESS)
}
