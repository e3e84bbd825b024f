//! Kasteleyn's Pfaffian. It counts the perfect matchings of a planar graph, at any width.

use crate::engines::pfaffian::open_part;
use crate::explain::Method;
use crate::plan::{EngineSetup, Goal, Order, Subplan};
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::tuning::pfaffian::{ENTRY_BYTES, PIVOT_SECONDS, PRODUCT, VERTICES_PER_PRIME};
use crate::tuning::reduction::WORTHWHILE_PER_VERTEX;
use crate::work::Work;
use crate::{Engine, Error, Kind, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "pfaffian",
    activity: "a Pfaffian",
    method: Method::Engine(Engine::Pfaffian),
    shape: SweepShape::Auto,
    refusal: |problem| {
        (problem.kind != Kind::Matchings || problem.request.goal != Goal::Count)
            .then_some("the pfaffian engine only counts matchings, and not by edge")
    },
    // Its draft is a test of planarity, which takes about as long as the reductions.
    least_work: |problem| {
        Work::of_seconds(seconds(problem)).max(WORTHWHILE_PER_VERTEX * problem.vertices())
    },
    candidate: Some(|| Box::new(Pfaffian)),
    attempt: None,
};

/// A planar graph has cuts of about √n edges, so its elimination takes about n^1.5 products.
fn seconds(problem: &Problem) -> f64 {
    let vertices = problem.vertices() as f64;
    let primes = 4.0 + vertices / VERTICES_PER_PRIME;
    primes * vertices * (PIVOT_SECONDS + PRODUCT.seconds() * vertices.sqrt())
}

struct Pfaffian;

impl Candidate for Pfaffian {
    fn draft(&mut self, problem: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        match open_part(problem.graph, problem.pins).is_none_or(|rest| rest.faces().is_some()) {
            true => Ok(Some(Work::of_seconds(seconds(problem)))),
            false => Err(Error::Unsupported("the pfaffian engine takes only planar graphs")),
        }
    }

    /// It is one task, whose primes are shared among the threads.
    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let mut subplan = Subplan::new(problem.kind, problem.pins.to_vec(), EngineSetup::Pfaffian);
        (subplan.seconds, subplan.bytes) =
            (seconds(problem), ENTRY_BYTES * problem.vertices() as f64);
        Ok(Proposal { subplan, reliability: Reliability::Bound, least_trial: None })
    }
}
