//! `tait merge`: the result of all shards, as `count` or `invariants` would print it.

use tait_parallel::{Merged, merge};

use super::count::{Shape, Table};
use super::invariants::ValueTable;
use crate::args;
use crate::identity::weighing_of;
use crate::session::Session;
use crate::status::{Failure, Status};

pub fn run(args: &args::Merge, session: &Session) -> Result<Status, Failure> {
    let merged = merge(&args.files)?;
    let (header, text) = table(&merged, args.json);
    let mut output = session.output(header, &args.files, None)?;
    output.write(&text)?;
    output.finish()?;
    session.report_skipped(merged.skipped, merged.graphs);
    Ok(Status::Done)
}

/// The header and the rows.
fn table(merged: &Merged, json: bool) -> (String, Vec<u8>) {
    if !merged.invariants.is_empty() {
        let table = ValueTable { invariants: &merged.invariants, is_summary: true, json };
        return (table.header(), table.summary(&merged.summary));
    }
    let shape = if merged.count.is_some() { Shape::Graphs } else { Shape::Summary };
    let table = Table { kinds: &merged.kinds, weighing: weighing_of(&merged.name), shape, json };
    let mut text = table.summary(&merged.summary);
    if let Some(row) = &merged.count {
        table.put_graph(&mut text, 1, row.vertices, &row.tally);
    }
    (table.header(), text)
}
