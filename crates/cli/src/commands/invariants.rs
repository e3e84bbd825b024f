//! `tait invariants`: for each graph, or as a summary.

use tait_core::{Invariant, Kind, Value, ValueType};
use tait_formats::Entry;
use tait_parallel::{Backend, Error, Summary};

use super::Scope;
use super::question::distinct;
use crate::args::{self, Constraints};
use crate::identity::Identity;
use crate::names::{join, put};
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status};

pub fn run(args: &args::Invariants, session: &Session) -> Result<Status, Failure> {
    let &args::Invariants { summary, json, ref long_run, .. } = args;
    long_run.forbid_division("invariants")?;
    if !summary {
        long_run.require_output(session.output_file().is_some(), "invariants")?;
    }
    let invariants = &distinct(&args.what);
    let constraints = Constraints::default();
    let scope = &Scope::new(&constraints, &args.palette)?;
    let kinds = Vec::from_iter(invariants.iter().filter_map(|invariant| invariant.kind()));
    scope.check_invariants(&kinds, "colorable and colorings")?;
    let identity = Identity::Invariants { args, scope, invariants };
    let mut stream_job = StreamJob::new(&args.input, &args.method, long_run, identity);
    if summary {
        stream_job.job = stream_job.job.summary_of_invariants(invariants);
    }
    let table = ValueTable { invariants, is_summary: summary, json };
    let answer = |entry: &Entry, backend: &mut Backend| {
        let values = invariants.iter().map(|&invariant| value(invariant, entry, scope, backend));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        match summary {
            true => backend.add_values_to_summary(values),
            false => table.put_row(backend.text(), entry, &values),
        }
        Ok(())
    };
    session.stream(stream_job, table.header(), &answer, |report| Ok(table.summary(&report.summary)))
}

fn value(
    invariant: Invariant,
    entry: &Entry,
    scope: &Scope,
    backend: &mut Backend,
) -> Result<Value, Error> {
    let graph = &entry.graph;
    if !invariant.kind().is_some_and(|kind| scope.has_palette_for(kind)) {
        return backend.invariant(graph, invariant);
    }
    let question = scope.question(entry, Kind::Colorings)?;
    Ok(match invariant.value_type() {
        ValueType::Test => Value::Test(backend.exists(graph, &question)?),
        _ => Value::Count(backend.count(graph, &question)?.iter().map(|(_, count)| count).sum()),
    })
}

/// How the values of invariants are written.
pub struct ValueTable<'a> {
    pub invariants: &'a [Invariant],
    pub is_summary: bool,
    pub json: bool,
}

impl ValueTable<'_> {
    pub fn header(&self) -> String {
        let names = join(self.invariants, "\t");
        match (self.json, self.is_summary) {
            (true, _) => String::new(),
            (false, true) => format!("vertices\t{names}\tgraphs\n"),
            (false, false) => format!("graph\tvertices\t{names}\n"),
        }
    }

    pub fn summary(&self, summary: &Summary) -> Vec<u8> {
        let mut text = Vec::new();
        for row in summary.rows() {
            put!(&mut text, "{}{}", if self.json { r#"{"vertices":"# } else { "" }, row.vertices);
            self.put_values(&mut text, &row.values);
            match self.json {
                true => put!(&mut text, ",\"graphs\":{}}}\n", row.graphs),
                false => put!(&mut text, "\t{}\n", row.graphs),
            }
        }
        text
    }

    fn put_row(&self, text: &mut Vec<u8>, entry: &Entry, values: &[Value]) {
        let (number, vertices) = (entry.number, entry.graph.vertex_count());
        match self.json {
            true => put!(text, r#"{{"graph":{number},"vertices":{vertices}"#),
            false => put!(text, "{number}\t{vertices}"),
        }
        self.put_values(text, values);
        text.extend_from_slice(if self.json { b"}\n" } else { b"\n" });
    }

    fn put_values(&self, text: &mut Vec<u8>, values: &[Value]) {
        for (name, value) in self.invariants.iter().zip(values) {
            match value {
                _ if !self.json => put!(text, "\t{value}"),
                Value::Test(holds) => put!(text, r#","{name}":{holds}"#),
                Value::Number(number) => put!(text, r#","{name}":{number}"#),
                Value::Undefined => put!(text, r#","{name}":null"#),
                _ => put!(text, r#","{name}":"{value}""#),
            }
        }
    }
}
