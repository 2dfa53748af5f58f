//! Which systems a command uses: those of the registry, and plugins.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use workbench_harness::plugin;
use workbench_kernel::text::{abridge, nearest};
use workbench_kernel::{Registry, System};

use crate::error::{Error, Result};

/// The longest name of a system.
const NAME_BYTES: usize = 100;

/// Systems, in the order of their columns.
pub type Columns = Vec<Arc<dyn System>>;

// The plugins to start. A command that takes its systems' names some other way uses this group alone.
#[derive(clap::Args)]
pub struct Plugins {
    /// Start the shell command COMMAND as a plugin, and add its system. May be repeated
    #[arg(long = "plugin", value_name = "COMMAND")]
    commands: Vec<String>,
    /// How long a plugin may take to start, and over one answer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    plugin_timeout: Duration,
}

impl Plugins {
    /// Starts the plugins, and gives every system there is: the registry's, then theirs.
    pub fn known(&self, registry: &Registry) -> Result<Columns> {
        let mut known: Columns = registry.all().cloned().collect();
        for command in &self.commands {
            known.push(plugin::start(command, self.plugin_timeout).map_err(Error::usage)?);
        }
        check_names(known.iter())?;
        Ok(known)
    }
}

// `--systems` (or `--system`) and the plugins.
#[derive(clap::Args)]
pub struct Systems {
    /// Systems by name, with commas between, or `all`. `workbench systems` lists them
    #[arg(short = 's', long = "systems", visible_alias = "system", value_name = "NAMES", value_delimiter = ',')]
    names: Vec<String>,
    #[command(flatten)]
    plugins: Plugins,
}

impl Systems {
    /// The systems named, or else the registry's defaults; then the plugins.
    pub fn columns(&self, registry: &Registry) -> Result<Columns> {
        self.columns_or(registry, registry.defaults().cloned().collect())
    }

    /// The systems named, or else `defaults`; then the plugins. There is at least one.
    pub fn columns_or(&self, registry: &Registry, defaults: Columns) -> Result<Columns> {
        let known = self.plugins.known(registry)?;
        let mut chosen = if self.names.is_empty() { defaults } else { Vec::new() };
        for name in self.names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()) {
            match name {
                "all" => chosen.extend(known.iter().cloned()),
                _ => chosen.push(find(&known, name)?),
            }
        }
        chosen.extend(known[registry.all().count()..].iter().cloned());
        let mut seen = HashSet::new();
        chosen.retain(|system| seen.insert(system.about().name.clone()));
        if chosen.is_empty() {
            return Err(Error::usage(format!("name a system with `--system`: one of {}", names(&known).join(", "))));
        }
        Ok(chosen)
    }

    /// The system of a command that takes only one: the one named, or else the only plugin.
    pub fn one(&self, registry: &Registry) -> Result<Arc<dyn System>> {
        let chosen = self.columns_or(registry, Vec::new())?;
        match &self.names[..] {
            _ if chosen.len() == 1 => Ok(chosen[0].clone()),
            [name] if name.trim() != "all" => Ok(chosen[0].clone()),
            _ => Err(Error::usage(format!("this command takes one system, not {}", names(&chosen).join(", ")))),
        }
    }
}

/// The system of this name, in any case. The error suggests the nearest.
pub fn find(known: &[Arc<dyn System>], name: &str) -> Result<Arc<dyn System>> {
    let exact = known.iter().find(|system| system.about().name == name);
    let found = exact.or_else(|| known.iter().find(|system| system.about().name.to_lowercase() == name.to_lowercase()));
    found.cloned().ok_or_else(|| {
        Error::usage(match nearest(name, names(known)) {
            Some(near) => format!("there is no system `{name}`: did you mean `{near}`?"),
            None => format!("there is no system `{name}`: the systems are {}", names(known).join(", ")),
        })
    })
}

/// Refuses two systems of one name, in any case, and a name that `--systems` could not spell.
pub fn check_names<'a>(systems: impl Iterator<Item = &'a Arc<dyn System>>) -> Result<()> {
    let mut seen = HashSet::new();
    for name in systems.map(|system| system.about().name.as_str()) {
        let refusal = match name.to_lowercase() {
            _ if name.is_empty() || name.len() > NAME_BYTES => format!("a name has from 1 to {NAME_BYTES} bytes"),
            _ if name.trim() != name || name.contains(|c: char| c == ',' || c.is_control()) => {
                "a name has no comma or control character, and no space at either end".into()
            }
            folded if folded == "all" => "`all` stands for every system".into(),
            folded if seen.contains(&folded) => "the name is taken".into(),
            folded => {
                seen.insert(folded);
                continue;
            }
        };
        return Err(Error::usage(format!("a system cannot be named `{}`: {refusal}", abridge(name, NAME_BYTES))));
    }
    Ok(())
}

fn names(systems: &[Arc<dyn System>]) -> Vec<&str> {
    systems.iter().map(|system| system.about().name.as_str()).collect()
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("write a number of seconds above 0")
}
