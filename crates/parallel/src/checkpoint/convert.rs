//! Between the live state of a job and the frozen types of the file.

use tait_core::machinery::v1::Text;
use tait_core::machinery::{Stored, v3};
use tait_core::{Invariant, Shard, Tally, Value};

use super::v2::Invariants;
use super::{Current, State, v1};
use crate::output::Extent;
use crate::{Job, Row, Summary};

impl Stored for State {
    type Form = v1::State<v3::Run>;

    fn store(self) -> Option<Self::Form> {
        let row = |Row { vertices, tally, graphs, .. }| Some((vertices, tally.store()?, graphs));
        Some(v1::State {
            job: store_job(self.job)?,
            graphs: self.graphs,
            digest: self.digest,
            skipped: self.skipped,
            summary: self.summary.rows().map(row).collect::<Option<_>>()?,
            output_len: self.output.len,
            output_tail_hash: self.output.tail_hash,
            current: self.current.store()?,
            is_finished: self.is_finished,
        })
    }

    fn load(form: Self::Form) -> Option<Self> {
        Self::from_form(form)
    }
}

impl State {
    /// Takes out the summary, if it is one of invariants.
    pub(super) fn take_invariants(&mut self) -> Option<Invariants> {
        fn texts(all: &[impl ToString]) -> Vec<Text> {
            all.iter().map(|each| Text(each.to_string())).collect()
        }
        (!self.job.invariants.is_empty()).then(|| {
            let summary = std::mem::take(&mut self.summary);
            let rows = summary.rows().map(|row| (row.vertices, texts(&row.values), row.graphs));
            Invariants { names: texts(&self.job.invariants), summary: rows.collect() }
        })
    }

    /// Puts back what `take_invariants` took. `None` if it is not valid.
    pub(super) fn with_invariants(mut self, form: Invariants) -> Option<Self> {
        let named = form.names.iter().map(|name| Invariant::named(&name.0));
        self.job.invariants = named.collect::<Option<_>>()?;
        for (vertices, texts, graphs) in form.summary {
            let columns = (texts.len() == form.names.len())
                .then(|| texts.iter().zip(&self.job.invariants))?;
            let values =
                columns.map(|(text, invariant)| Value::parse(&text.0, invariant.value_type()));
            self.summary.add(Row {
                vertices,
                tally: Tally::default(),
                values: values.collect::<Option<_>>()?,
                graphs,
            });
        }
        self.job.is_summary.then_some(self)
    }

    /// From any format, each of whose runs converts to the newest.
    pub(super) fn from_form(form: v1::State<impl Into<v3::Run>>) -> Option<Self> {
        let current = form.current.map(|v1::Current { digest, vertices, runs }| v1::Current {
            digest,
            vertices,
            runs: runs.into_iter().map(Into::into).collect(),
        });
        let mut summary = Summary::default();
        for (vertices, tally, graphs) in form.summary {
            summary.add(Row { vertices, tally: Tally::load(tally)?, values: Vec::new(), graphs });
        }
        Some(Self {
            job: load_job(form.job)?,
            graphs: form.graphs,
            digest: form.digest,
            skipped: form.skipped,
            summary,
            output: Extent { len: form.output_len, tail_hash: form.output_tail_hash },
            current: Stored::load(current)?,
            is_finished: form.is_finished,
        })
    }
}

fn store_job(job: Job) -> Option<v1::Job> {
    Some(v1::Job {
        command: Text(job.name),
        counts: job.counts.store()?,
        is_summary: job.is_summary,
        shard: job.shard.store()?,
        shards_by_graph: job.shards_by_graph,
    })
}

fn load_job(form: v1::Job) -> Option<Job> {
    Some(Job {
        name: form.command.0,
        counts: Stored::load(form.counts)?,
        invariants: Vec::new(),
        is_summary: form.is_summary,
        shard: Shard::load(form.shard)?,
        shards_by_graph: form.shards_by_graph,
    })
}

impl Stored for Current {
    type Form = v1::Current<v3::Run>;

    fn store(self) -> Option<Self::Form> {
        Some(v1::Current { digest: self.digest, vertices: self.vertices, runs: self.runs.store()? })
    }

    fn load(form: Self::Form) -> Option<Self> {
        Some(Self { digest: form.digest, vertices: form.vertices, runs: Stored::load(form.runs)? })
    }
}
