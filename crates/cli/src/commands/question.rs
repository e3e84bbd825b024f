//! From options to a question about one graph.

use tait_core::{Kind, Question, Vertex};
use tait_formats::Entry;
use tait_parallel::Error;

use crate::args::{Constraints, End, Ends};
use crate::status::{Failure, refuse, refuse_graph};

/// Each item once, in the order of first appearance.
pub fn distinct<T: Copy + PartialEq>(all: &[T]) -> Vec<T> {
    (0..all.len()).filter(|&i| !all[..i].contains(&all[i])).map(|i| all[i]).collect()
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        self.require.is_empty() && self.forbid.is_empty() && self.end.is_empty()
    }

    /// Refuses constraints that do not apply to each of these kinds.
    pub fn check(&self, kinds: &[Kind]) -> Result<(), Failure> {
        if self.end.len() > 2 {
            refuse("a path has two ends, so --end can come only twice")
        } else if !self.end.is_empty()
            && (kinds.is_empty() || kinds.iter().any(|&kind| kind != Kind::Paths))
        {
            refuse("--end applies to paths, and to nothing else")
        } else if !self.is_empty() && (kinds.is_empty() || kinds.contains(&Kind::Colorings)) {
            refuse(
                "--require and --forbid apply to cycles, paths and matchings, and not to colorings",
            )
        } else {
            Ok(())
        }
    }

    /// The ends of each constraint in a graph, and whether it is required.
    pub fn resolve<'a>(
        &'a self,
        entry: &'a Entry,
    ) -> impl Iterator<Item = Result<([Vertex; 2], bool), Error>> + 'a {
        let all = self
            .require
            .iter()
            .map(|ends| (ends, true))
            .chain(self.forbid.iter().map(|ends| (ends, false)));
        all.map(|(ends, is_required): (&Ends, bool)| {
            match ends
                .0
                .each_ref()
                .map(|label| entry.labels.find(label, entry.graph.vertex_count()))
            {
                [Some(u), Some(v)] if entry.graph.links(u).iter().any(|link| link.to == v) => {
                    Ok(([u, v], is_required))
                }
                _ => refuse_graph(format!(
                    "--{} {ends}: the graph has no such edge",
                    if is_required { "require" } else { "forbid" }
                )),
            }
        })
    }

    /// The vertices of `--end` in a graph.
    pub fn resolve_ends<'a>(
        &'a self,
        entry: &'a Entry,
    ) -> impl Iterator<Item = Result<Vertex, Error>> + 'a {
        self.end.iter().map(|End(label)| {
            match entry.labels.find(label, entry.graph.vertex_count()) {
                Some(vertex) => Ok(vertex),
                None => refuse_graph(format!("--end {label}: the graph has no such vertex")),
            }
        })
    }

    /// There must be at least one kind.
    pub fn question(&self, entry: &Entry, kinds: &[Kind]) -> Result<Question, Error> {
        let question =
            kinds.iter().fold(Question::new(kinds[0]), |question, &kind| question.and(kind));
        let question = self
            .resolve_ends(entry)
            .try_fold(question, |question, end| end.map(|end| question.end(end)))?;
        self.resolve(entry).try_fold(question, |question, constraint| {
            let ([u, v], is_required) = constraint?;
            Ok(if is_required { question.require(u, v) } else { question.forbid(u, v) })
        })
    }
}
