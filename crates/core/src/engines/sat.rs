//! The `sat` engine: clause learning, by the `batsat` crate.
//!
//! It needs no narrow cut, and finds a local reason for "no" wherever in a graph that lies. It is poor at
//! arguments by parity, and cannot count. For cycles, the formula at first asks only for two edges at each
//! vertex. Whenever a model has several cycles, clauses are added that make edges leave each of them.
//!
//! `formula.rs` has the clauses, and `order.rs` says which to add first. `monitor.rs` keeps the solver
//! within its limits and records its proof. `lister.rs` gives one solution after another.

mod dimacs;
mod formula;
mod lister;
mod monitor;
mod order;
mod palette;

use batsat::{Lit, SolverInterface, SolverOpts, lbool};

use super::witness::SearchResult;
use crate::control::Control;
use crate::graph::DisjointSets;
use crate::kind::Coverage;
use crate::palette::PaletteProblem;
use crate::question::Pin;
use crate::solution::Marks;
use crate::tuning::sat::{
    FIRST_STEPS_PER_DECISION, LOADED_BYTE, MODEL_STEPS_PER_VERTEX, VARIABLE_BYTES,
};
use crate::work::Work;
use crate::{Edge, Error, Graph, Question, Vertex};
use dimacs::Dimacs;
use formula::{Formula, Literal};
pub(crate) use lister::list;
use monitor::Monitor;

/// What is to be solved, and what that may use.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a> {
    pub graph: &'a Graph,
    pub coverage: Coverage,
    pub pins: &'a [Pin],
    /// Only its constraints on paths are read. The graph is then the one that it is about.
    pub question: &'a Question,
    pub palette: Option<PaletteProblem<'a>>,
    /// Whether one solution of each orbit of the palette's symmetries is enough.
    pub uses_symmetry: bool,
    /// The most bytes for the clauses, and for what is kept beside them.
    pub memory: usize,
    pub control: &'a dyn Control,
}

impl Instance<'_> {
    /// The vertex at which the palette's symmetries are used, if they are.
    fn first_vertex(&self) -> Option<Vertex> {
        let has_symmetry =
            self.palette.is_some_and(|problem| !problem.palette.symmetries().is_empty());
        self.graph.vertices().next().filter(|_| self.uses_symmetry && has_symmetry)
    }
}

/// A solver with the formula of one instance. It can run for a budget of work, and then go on.
pub(crate) struct Sat<'a> {
    instance: Instance<'a>,
    solver: batsat::Solver<Monitor<'a>>,
    /// The clauses so far, if they are to be written out.
    dimacs: Option<Dimacs>,
    /// The vertices whose clauses are yet to be added, the next one last.
    unloaded: Vec<Vertex>,
    models: u64,
    scratch: Vec<Lit>,
}

impl<'a> Sat<'a> {
    pub fn new(instance: Instance<'a>) -> Result<Self, Error> {
        Self::with_monitor(instance, Monitor::new(instance), None)
    }

    /// A solver, unless its formula would take more than `budget` to make.
    pub fn within(instance: Instance<'a>, budget: Work) -> Result<Option<Self>, Error> {
        let memory =
            instance.memory.min(budget.steps_of(LOADED_BYTE).try_into().unwrap_or(usize::MAX));
        match Self::new(Instance { memory, ..instance }) {
            Err(Error::Memory { .. }) if memory < instance.memory => Ok(None),
            made => made.map(|mut sat| {
                sat.solver.cb_mut().set_memory(instance.memory);
                Some(sat)
            }),
        }
    }

    /// About the work that its formula has taken to make.
    pub fn setup_work(&self) -> Work {
        LOADED_BYTE * self.solver.cb().bytes() as u64
    }

    /// A solver that keeps its formula and its proof.
    pub fn with_proof(instance: Instance<'a>) -> Result<Self, Error> {
        Self::with_monitor(instance, Monitor::new(instance).with_proof(), Some(Dimacs::default()))
    }

    fn with_monitor(
        instance: Instance<'a>,
        monitor: Monitor<'a>,
        dimacs: Option<Dimacs>,
    ) -> Result<Self, Error> {
        monitor.check()?;
        instance.palette.map(|problem| problem.check_memory(instance.memory)).transpose()?;
        let mut solver = batsat::Solver::new(SolverOpts::default(), monitor);
        (0..formula::variables(instance)).for_each(|_| _ = solver.new_var_default());
        let (mut unloaded, first_load) = order::loading_order(instance)?;
        let mut sat =
            Self { instance, solver, dimacs, unloaded: Vec::new(), models: 0, scratch: Vec::new() };
        formula::begin(instance, &unloaded, &mut sat);
        unloaded.reverse();
        sat.unloaded = unloaded;
        sat.load(first_load)?;
        if let Some(problem) = instance.palette {
            if let Some((dimacs, first)) = sat.dimacs.as_mut().zip(instance.first_vertex()) {
                dimacs.name_symmetries(first, problem.palette.symmetries());
            }
            if let Some(bound) = problem.bound.filter(|&bound| bound < problem.highest_cost()) {
                palette::add_bound(
                    problem,
                    &order::edges_in_order(instance.graph),
                    bound,
                    &mut sat,
                )?;
            }
        }
        Ok(sat)
    }

    /// Adds the clauses of the next `vertices` vertices, or of all that are left.
    fn load(&mut self, vertices: usize) -> Result<(), Error> {
        for _ in 0..vertices {
            let Some(vertex) = self.unloaded.pop() else { break };
            formula::add_vertex(self.instance, vertex, self);
            self.check()?;
        }
        Ok(())
    }

    /// The work so far: mostly the literals that were propagated.
    pub fn steps(&self) -> u64 {
        let vertices = self.instance.graph.vertex_count() as u64;
        self.solver.num_propagations()
            + self.solver.cb().steps()
            + self.models * vertices * MODEL_STEPS_PER_VERTEX
    }

    /// Solves on, for about `steps` more steps. A solution is left in `marks`.
    pub fn run(&mut self, steps: u64, marks: &mut Marks) -> Result<SearchResult, Error> {
        let end = self.steps().saturating_add(steps);
        while self.steps() < end {
            // The monitor hears of decisions, and not of what they propagate. So it goes by their mean.
            let mean =
                (self.steps() + FIRST_STEPS_PER_DECISION) / (self.solver.cb().decisions() + 1);
            let decisions = (end - self.steps()) / mean.max(1) + 1;
            self.solver.cb_mut().allow(decisions);
            let answer = self.solver.solve_limited(&[]);
            if answer == lbool::FALSE {
                return Ok(SearchResult::Refuted);
            }
            self.solver.cb().check()?;
            if answer != lbool::TRUE {
                break;
            }
            self.models += 1;
            if !self.unloaded.is_empty() {
                self.load(self.instance.graph.vertex_count() - self.unloaded.len())?;
                continue;
            }
            formula::read(self.instance, |variable| self.is_true(variable), marks);
            if !self.cut_off_short_cycles(marks) {
                return Ok(SearchResult::Found);
            }
        }
        Ok(SearchResult::GaveUp)
    }

    /// Rules out one solution.
    pub fn exclude(&mut self, marks: &Marks) {
        formula::exclude(self.instance, marks, self);
    }

    /// Asks for one of these edges, or else for none of them.
    pub fn constrain(&mut self, edges: &[Edge], is_required: bool) {
        formula::constrain(edges, is_required, self);
    }

    /// Counts `bytes`, which the caller keeps, against the memory limit.
    fn reserve(&mut self, bytes: usize) -> Result<(), Error> {
        self.solver.cb_mut().reserve(bytes);
        self.solver.cb().check()
    }

    /// The formula in DIMACS form and its refutation in DRAT form, once it is refuted.
    pub fn into_proof(mut self) -> Option<(String, String)> {
        let formula = self.dimacs?.finish(formula::variables(self.instance));
        Some((formula, self.solver.cb_mut().finish_proof()?))
    }

    fn is_true(&self, variable: usize) -> bool {
        self.solver.get_model()[variable] == lbool::TRUE
    }

    /// If the marks should be connected and are not, rules out their cycles and returns true.
    fn cut_off_short_cycles(&mut self, marks: &Marks) -> bool {
        let Instance { graph, coverage, .. } = self.instance;
        if !matches!(coverage, Coverage::TwoAtEachVertex | Coverage::Path) {
            return false;
        }
        let mut sets = DisjointSets::new(graph.vertex_count());
        for (_, [u, v]) in graph.edge_list(|edge| marks.get(edge) == 1) {
            sets.unite(u, v);
        }
        let mut cycles = vec![Vec::<Vertex>::new(); graph.vertex_count()];
        graph.vertices().for_each(|vertex| cycles[sets.find(vertex.0) as usize].push(vertex));
        cycles.retain(|cycle| !cycle.is_empty());
        if coverage == Coverage::Path {
            let is_inner = |&v: &Vertex| {
                graph.links(v).iter().filter(|link| marks.get(link.edge) == 1).count() == 2
            };
            cycles.retain(|component| component.iter().all(is_inner));
        } else {
            // The cut of the longest is the weakest, and of two cycles it is that of the other.
            cycles.sort_by_key(Vec::len);
            cycles.pop();
        }
        cycles.iter().for_each(|cycle| formula::leave(self.instance, cycle, self));
        !cycles.is_empty()
    }
}

impl Formula for Sat<'_> {
    fn add(&mut self, clause: &[Literal]) {
        let written = self.dimacs.as_mut().map_or(0, |dimacs| dimacs.add(clause));
        self.solver.cb_mut().note_clause(clause.len(), written);
        self.scratch.clear();
        for literal in clause {
            let variable = self.solver.var_of_int(literal.variable as u32);
            self.scratch.push(Lit::new(variable, literal.is_positive));
        }
        self.solver.add_clause_reuse(&mut self.scratch);
    }

    fn name_set(&mut self, vertices: &[Vertex]) {
        let written = self.dimacs.as_mut().map_or(0, |dimacs| dimacs.name_set(vertices));
        self.solver.cb_mut().reserve(written);
    }

    fn new_variable(&mut self) -> Literal {
        self.solver.cb_mut().reserve(VARIABLE_BYTES);
        Literal { variable: self.solver.new_var_default().idx() as usize, is_positive: true }
    }

    fn check(&self) -> Result<(), Error> {
        self.solver.cb().check()
    }
}
