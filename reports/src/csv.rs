//! Results as CSV: one record a cell, as data-frame libraries and pivot tables like it.

use std::io::{self, Write};

use workbench_kernel::{Results, Row};

use crate::escape::spreadsheet;

const HEADING: &str =
    "program,system,verdict,kind,value,type,output,message,blame,line,column,steps,checks,notes,title\n";

/// Writes a whole table, in the same bytes as `compare --format csv`.
pub(crate) fn write(out: &mut dyn Write, results: &Results) -> io::Result<()> {
    write_rows(out, results.programs.iter().map(row))
}

/// One program's records, for [`write_rows`].
pub fn row(row: &Row) -> Vec<u8> {
    const IN_MEMORY: &str = "records of one length can be written to memory";
    fn field(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }

    let mut records = csv::WriterBuilder::new().buffer_capacity(512).from_writer(Vec::new());
    for (system, cell) in &row.results {
        let fields: [&str; _] = [
            &row.name,
            system,
            cell.verdict.name(),
            &field(cell.kind),
            &field(cell.value.as_ref()),
            &field(cell.ty.as_ref()),
            &cell.output,
            &field(cell.message.as_ref()),
            &field(cell.blame.as_ref()),
            &field(cell.location.map(|place| place.line)),
            &field(cell.location.map(|place| place.column)),
            &field(cell.steps),
            &field(cell.checks),
            &cell.notes.join("; "),
            &field(row.title.as_ref()),
        ];
        records.write_record(fields.map(spreadsheet).iter().map(|field| field.as_bytes())).expect(IN_MEMORY);
    }
    records.into_inner().expect(IN_MEMORY)
}

/// Writes the heading, and rows that are already encoded.
pub fn write_rows(out: &mut dyn Write, rows: impl IntoIterator<Item = Vec<u8>>) -> io::Result<()> {
    out.write_all(HEADING.as_bytes())?;
    rows.into_iter().try_for_each(|records| out.write_all(&records))
}
