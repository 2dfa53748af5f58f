//! Systems that run in another process, by the protocol of `docs/protocol.md`.

mod group;
mod json;
mod message;
mod process;
mod tree;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use workbench_kernel::{About, Outcome, Program, System, World};

use process::Process;

/// How long a plugin has to tidy up at the end of a run, once its input is closed.
const GRACE: Duration = Duration::from_millis(500);

/// Starts the plugin that the shell command `command` runs. It has `timeout` for each line that it owes.
pub fn start(command: &str, timeout: Duration) -> Result<Arc<dyn System>, String> {
    let (process, about) =
        greet(command, timeout).map_err(|why| format!("`{command}` cannot be started as a plugin: {why}"))?;
    let (idle, requests) = (Mutex::new(vec![process]), AtomicU64::new(0));
    Ok(Arc::new(Plugin { about, command: command.into(), timeout, idle, requests }))
}

fn greet(command: &str, timeout: Duration) -> Result<(Process, About), String> {
    let process = Process::spawn(command).map_err(|error| format!("the shell cannot be run: {error}"))?;
    process.receive("first line", timeout, message::greeting)
}

struct Plugin {
    about: About,
    command: String,
    timeout: Duration,
    /// A worker takes a process from here, and starts one only if there is none. So none has two.
    idle: Mutex<Vec<Process>>,
    requests: AtomicU64,
}

impl Plugin {
    /// A process that misbehaves is not put back, so the next cell gets a new one.
    fn ask(&self, program: &Program, input: &str, fuel: u64) -> Result<Outcome, String> {
        let id = self.requests.fetch_add(1, Ordering::Relaxed) + 1;
        let waiting = lock(&self.idle).pop();
        let process = waiting.map_or_else(|| self.restart(), Ok)?;
        process.send(message::request(id, program, input, fuel));
        let (process, outcome) = process.receive("reply", self.timeout, |line| message::reply(line, id))?;
        lock(&self.idle).push(process);
        Ok(outcome)
    }

    fn restart(&self) -> Result<Process, String> {
        let (process, about) = greet(&self.command, self.timeout).map_err(|why| format!("on a restart, {why}"))?;
        if about.name != self.about.name {
            return Err(format!("on a restart, the plugin changed its name to `{}`", about.name));
        }
        Ok(process)
    }
}

impl System for Plugin {
    fn about(&self) -> &About {
        &self.about
    }

    fn run(&self, program: &Program, world: &mut World) -> Outcome {
        // A terminal's input may never end, so it is read only for a program that wants it.
        let input = match program.reads_input().then(|| world.remaining_input()).transpose() {
            Ok(input) => input.unwrap_or_default(),
            Err(fault) => return Outcome::of_fault(fault, program.source()),
        };
        let mut outcome = self.ask(program, &input, world.budget().fuel).unwrap_or_else(Outcome::error);
        if let Err(fault) = world.print(&outcome.output) {
            let ty = outcome.ty;
            outcome = Outcome::of_fault(fault, program.source());
            outcome.ty = ty;
        }
        outcome.output = world.take_output();
        outcome
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        let (mut idle, since) = (lock(&self.idle), Instant::now());
        idle.iter_mut().for_each(Process::close_input);
        for mut process in idle.drain(..) {
            process.exit_within(GRACE.saturating_sub(since.elapsed()));
        }
    }
}

/// No panic can leave the data behind these locks half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
