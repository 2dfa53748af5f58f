//! How long `distinguish` takes to find each planted bug, and to separate each pair of systems.
//!
//! `cargo bench --bench planted_bugs` prints Markdown, and fails if a search finds nothing or takes too long.

mod bugs;
mod patch;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use workbench_harness::search::{Distinction, Narrowing, Plan, distinguish};

const LIMIT: Duration = Duration::from_secs(10);
const SEEDS: std::ops::RangeInclusive<u64> = 1..=5;
const DISTINCT: &str = "static typecase quasi-static gradual dyn lazy-d lazy-ud eager-d eager-ud transient erasure";

/// A search that found nothing has taken for ever.
fn timed(search: impl FnOnce() -> Distinction) -> (Duration, u64) {
    let (start, tally) = (Instant::now(), search().tally);
    (if tally.found.is_some() { start.elapsed() } else { Duration::MAX }, tally.tried)
}

fn row(name: &str, (time, tried): (Duration, u64)) -> bool {
    let shown = if time == Duration::MAX { "not found".into() } else { format!("{:.2}", time.as_secs_f64()) };
    println!("| {name} | {tried} | {shown} |");
    time <= LIMIT
}

fn main() -> ExitCode {
    let mut is_in_time = true;
    println!("| planted bug, slowest of seeds {SEEDS:?} | programs tried | seconds |\n| --- | ---: | ---: |");
    for bug in bugs::all() {
        let slowest = SEEDS.map(|seed| timed(|| bug.hunt(seed))).max().unwrap_or_default();
        is_in_time &= row(&format!("`{}`: {}", bug.sound.about().name, bug.description), slowest);
    }

    let (registry, plan) = (workbench::registry(), Plan::new(1, Distinction::COUNT));
    let systems: Vec<_> = DISTINCT.split(' ').map(|name| &**registry.get(name).expect("it is built in")).collect();
    let mut pairs = Vec::new();
    for (index, &first) in systems.iter().enumerate() {
        for &second in &systems[index + 1..] {
            let name = format!("`{}`, `{}`", first.about().name, second.about().name);
            pairs.push((timed(|| distinguish([first, second], Narrowing::default(), &plan, &|| ())), name));
        }
    }
    pairs.sort();
    println!("\n| slowest of {} pairs | programs tried | seconds |\n| --- | ---: | ---: |", pairs.len());
    pairs.iter().rev().take(4).for_each(|(measured, name)| is_in_time &= row(name, *measured));
    if is_in_time { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
