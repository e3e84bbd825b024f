//! Graphs together with their right counts.

use std::collections::BTreeMap;

use super::brute_force::BruteForce;
use super::constraints::Constraints;
use super::graph::Graph;
use super::kinds::Kind;
use super::shell::{Failure, Shell};

/// The graphs of a batch share this many steps of brute force for each kind.
const STEPS_PER_BATCH: usize = 10_000_000;
/// No graph gets fewer steps than this, which is enough for any graph of the census.
const LEAST_STEPS: usize = 50_000;

pub struct Case {
    pub graph: Graph,
    pub sparse6: String,
    /// The answers, by the name of their kind.
    answers: BTreeMap<&'static str, Answer>,
}

struct Answer {
    count: u128,
    /// The solutions that mark each edge. Only the brute force gives this.
    per_edge: Option<Vec<u128>>,
}

impl Case {
    pub fn is_asked(&self, kind: &Kind) -> bool {
        self.graph.vertices <= kind.most_vertices
    }

    pub fn count(&self, kind: &Kind) -> u128 {
        self.answers[kind.name].count
    }

    pub fn per_edge(&self, kind: &Kind) -> Option<&[u128]> {
        self.answers[kind.name].per_edge.as_deref()
    }

    pub fn is_by_brute_force(&self, kind: &Kind) -> bool {
        self.per_edge(kind).is_some()
    }
}

/// Counts by brute force where that finishes. Elsewhere the reference engine counts under other
/// labels, so that even its own answers are later compared with a different computation.
pub fn solve(
    graphs: Vec<Graph>,
    kinds: &[&Kind],
    constraints: &Constraints,
    shell: &mut Shell,
) -> Result<Vec<Case>, Failure> {
    let steps = (STEPS_PER_BATCH / graphs.len().max(1)).max(LEAST_STEPS);
    let mut cases: Vec<Case> = graphs
        .into_iter()
        .map(|graph| Case { sparse6: graph.to_sparse6(), graph, answers: BTreeMap::new() })
        .collect();
    for kind in kinds {
        let mut too_large = Vec::new();
        for case in cases.iter_mut().filter(|case| case.is_asked(kind)) {
            match by_brute_force(&case.graph, kind, constraints, steps) {
                Some(answer) => _ = case.answers.insert(kind.name, answer),
                None => too_large.push(case),
            }
        }
        if !too_large.is_empty() {
            by_reference_engine(too_large, kind, constraints, shell)?;
        }
    }
    Ok(cases)
}

fn by_brute_force(
    graph: &Graph,
    kind: &Kind,
    constraints: &Constraints,
    steps: usize,
) -> Option<Answer> {
    let (mut count, mut per_edge) = (0, vec![0; graph.edges.len()]);
    let mut visit = |marks: &[u8]| {
        if constraints.allow(graph, marks) {
            count += 1;
            for (sum, &mark) in per_edge.iter_mut().zip(marks) {
                *sum += u128::from(mark != 0);
            }
        }
    };
    (kind.brute_force)(&mut BruteForce::new(graph, steps, &mut visit)).ok()?;
    Some(Answer { count, per_edge: Some(per_edge) })
}

fn by_reference_engine(
    cases: Vec<&mut Case>,
    kind: &Kind,
    constraints: &Constraints,
    shell: &mut Shell,
) -> Result<(), Failure> {
    let kept = constraints.edges().concat();
    let relabelled: Vec<String> = cases
        .iter()
        .map(|case| case.graph.shuffled(&kept, &mut shell.random).to_sparse6())
        .collect();
    shell.write("graphs.s6", &relabelled);
    let options = format!("--what {}{constraints} {}", kind.name, shell.binary.reference);
    let table = shell.run(&format!("count graphs.s6 {options}"), 0)?;
    let mut counts = table.lines().skip(1).map(|row| row.rsplit('\t').next()?.parse().ok());
    for case in cases {
        let count = counts.next().flatten().ok_or(format!("a count is missing from:\n{table}"))?;
        case.answers.insert(kind.name, Answer { count, per_edge: None });
    }
    Ok(())
}
