//! Each call of a solver, for one question whose answer is known.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::ops::ControlFlow;

use tait_core::machinery::{Limits, Runtime, SolverState};
use tait_core::{
    Error, Graph, Kind, Options, OwnedSolution, Question, Shard, Solution, Solver, Tally,
};

use crate::palette_model::{Billionths, Rules, decimal};

pub struct Known<'a> {
    pub graph: &'a Graph,
    pub rules: &'a Rules<'a>,
    pub question: Question,
    /// The weight of each coloring that the question asks for, in rising order.
    pub weights: &'a [Billionths],
    /// Whether a count must tell the weights.
    pub is_weighed: bool,
    /// What a failure says of the graph and the palette.
    pub title: &'a str,
}

/// A verb fails only with the solver's error. It panics on a wrong answer.
pub type Verb = fn(&Known, Options) -> Result<(), Error>;

const SHARDS: u64 = 3;

pub fn count(known: &Known, options: Options) -> Result<(), Error> {
    let tally = Solver::with_options(options)?.count(known.graph, &known.question)?;
    known.judge_tally(&tally, options);
    Ok(())
}

pub fn count_in_shards(known: &Known, options: Options) -> Result<(), Error> {
    let mut sum = Tally::default();
    for shard in shards() {
        let runtime =
            &mut Runtime { control: &Limits::default(), pool: None, shard, sink: &mut () };
        sum += &SolverState::new(options)?.count(known.graph, &known.question, runtime)?;
    }
    known.judge_tally(&sum, options);
    Ok(())
}

/// The iterator must give what the sink gets, in the same order.
pub fn list(known: &Known, options: Options) -> Result<(), Error> {
    let (mut solver, mut listed) = (Solver::with_options(options)?, Vec::new());
    solver.list(known.graph, &known.question, &mut collect_into(&mut listed))?;
    known.judge_list(&listed, options);
    let iterated: Result<_, _> = solver.solutions(known.graph, &known.question)?.collect();
    known.expect(iterated?, listed, "the iterator", options);
    Ok(())
}

pub fn list_in_shards(known: &Known, options: Options) -> Result<(), Error> {
    let (solver, mut listed) = (SolverState::new(options)?, Vec::new());
    for shard in shards() {
        for solution in solver.solutions(known.graph, &known.question, shard, Limits::default())? {
            listed.push(solution?);
        }
    }
    known.judge_list(&listed, options);
    Ok(())
}

pub fn find(known: &Known, options: Options) -> Result<(), Error> {
    let (mut solver, exists) = (Solver::with_options(options)?, !known.weights.is_empty());
    known.expect(solver.exists(known.graph, &known.question)?, exists, "exists", options);
    let found = solver.find(known.graph, &known.question)?.map(Solution::into_owned);
    known.judge_some(found.as_slice(), exists.into(), options);
    Ok(())
}

pub fn sample(known: &Known, options: Options) -> Result<(), Error> {
    let drawn = known.draw(5, options)?;
    known.judge_some(&drawn, if known.weights.is_empty() { 0 } else { 5 }, options);
    Ok(())
}

pub fn prove(known: &Known, options: Options) -> Result<(), Error> {
    let proof = Solver::with_options(options)?.prove(known.graph, &known.question)?;
    known.expect(proof.is_some(), known.weights.is_empty(), "whether there is a proof", options);
    Ok(())
}

fn shards() -> impl Iterator<Item = Shard> {
    (0..SHARDS).flat_map(|index| Shard::new(index, SHARDS))
}

fn collect_into(all: &mut Vec<OwnedSolution>) -> impl FnMut(Solution) -> ControlFlow<()> {
    |solution| {
        all.push(solution.into_owned());
        ControlFlow::Continue(())
    }
}

impl Known<'_> {
    pub fn draw(&self, draws: u64, options: Options) -> Result<Vec<OwnedSolution>, Error> {
        let (mut solver, mut drawn) = (Solver::with_options(options)?, Vec::new());
        let exists =
            solver.sample(self.graph, &self.question, draws, 7, &mut collect_into(&mut drawn))?;
        self.expect(exists, !self.weights.is_empty(), "whether there are draws", options);
        Ok(drawn)
    }

    /// The solutions must be all that are asked for, each once.
    pub fn judge_list(&self, listed: &[OwnedSolution], options: Options) {
        self.judge_some(listed, self.weights.len(), options);
        self.expect(BTreeSet::from_iter(listed).len(), listed.len(), "different ones", options);
    }

    /// There must be so many solutions, each of them asked for, and with its right weight.
    fn judge_some(&self, solutions: &[OwnedSolution], length: usize, options: Options) {
        self.expect(solutions.len(), length, "solutions", options);
        for solution in solutions {
            let OwnedSolution::PaletteColoring { weight, .. } = solution else {
                panic!("{solution:?} is not by a palette");
            };
            let text = solution.to_string();
            let wanted = self.rules.weigh(&text).filter(|w| self.weights.binary_search(w).is_ok());
            self.expect(Some(weight.to_string()), wanted.map(decimal), &text, options);
        }
    }

    fn judge_tally(&self, tally: &Tally, options: Options) {
        let total = (self.weights.len() as u128).into();
        self.expect(tally.get(Kind::Colorings), Some(&total), "the count", options);
        let mut counts = BTreeMap::<_, u128>::new();
        for &weight in self.weights.iter().filter(|_| self.is_weighed) {
            *counts.entry(weight).or_default() += 1;
        }
        let found = tally.by_weight().map(|(weight, count)| (weight.to_string(), count.clone()));
        let expected = counts.into_iter().map(|(weight, count)| (decimal(weight), count.into()));
        self.expect(Vec::from_iter(found), expected.collect(), "the weights", options);
    }

    #[track_caller]
    pub fn expect<T: PartialEq + Debug>(
        &self,
        found: T,
        expected: T,
        what: &str,
        options: Options,
    ) {
        assert_eq!(
            found, expected,
            "{what}: {} of {}, with {options:?}",
            self.question, self.title
        );
    }
}
