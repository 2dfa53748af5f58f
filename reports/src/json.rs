//! Results as JSON, format 1: one program a line, so that rows can be encoded apart and files compared by line.

use std::collections::HashSet;
use std::io::{self, Write};

use serde_json::Value;
use workbench_kernel::{Name, Results, Row};

/// Reads a results file. The error says what is wrong with it.
pub fn read(text: &str) -> Result<Results, String> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u32,
    }

    let malformed = |error| format!("it is not a results file, as `compare --format json` writes: {error}");
    let Version { format } = serde_json::from_str(text).map_err(malformed)?;
    if format != Results::FORMAT {
        return Err(format!("it is in format {format}, and this version reads format {}", Results::FORMAT));
    }
    let results: Results = serde_json::from_str(text).map_err(malformed)?;
    let mut names = HashSet::new();
    for Row { name, results: cells, .. } in &results.programs {
        if !names.insert(name) {
            return Err(format!("two programs are named `{name}`"));
        } else if cells.len() != results.systems.len()
            || !results.systems.iter().all(|system| cells.contains_key(system))
        {
            return Err(format!("`{name}` does not have one result for each of the `systems`"));
        }
    }
    Ok(results)
}

/// Writes a whole table, in the same bytes as `compare --format json`.
pub fn write(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    write_rows(out, &results.systems, None, results.programs.iter().map(row))
}

/// One row, for [`write_rows`].
pub fn row(row: &Row) -> Vec<u8> {
    let mut encoded = Vec::with_capacity(128 + 192 * row.results.len());
    serde_json::to_writer(&mut encoded, row).expect("a row's keys are strings");
    encoded.shrink_to_fit();
    encoded
}

/// Writes rows that are already encoded. A part of a split run has a `shard` object.
pub fn write_rows(
    out: &mut dyn Write,
    systems: &[Name],
    shard: Option<&Value>,
    rows: impl IntoIterator<Item = Vec<u8>>,
) -> io::Result<()> {
    write!(out, "{{\"format\":{},\"systems\":{},", Results::FORMAT, serde_json::to_string(systems)?)?;
    if let Some(shard) = shard {
        write!(out, "\"shard\":{shard},")?;
    }
    out.write_all(b"\"programs\":[")?;
    for (place, row) in rows.into_iter().enumerate() {
        out.write_all(if place == 0 { b"\n" } else { b",\n" })?;
        out.write_all(&row)?;
    }
    out.write_all(b"\n]}\n")
}
