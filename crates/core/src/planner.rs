//! Choosing how a question is answered: reduce, draft, choose.
//!
//! A *strategy* is one way to answer, with a file in `strategies/` and a row in the table of
//! `strategies.rs`. It can offer two things:
//!
//! - A *candidate* is a plan under consideration. It has an estimate, and more planning may lower that.
//!   `choose.rs` weighs the candidates for a count, a sample or a list, and keeps the best.
//! - An *attempt* is a search that can pause. `race.rs` gives the attempts and the best plan turns of
//!   growing length, where one solution is enough, and at the start of a list.
//!
//! Neither of those two names an engine or a kind. All effort is counted in [`Work`](crate::work::Work), so
//! each choice is the same on every machine.
//!
//! Where only the best solutions count, a race first settles the least cost. Its attempts share a lower and an
//! upper bound, and `tighten.rs` moves those until they meet.
//!
//! `--explain` prints the choices as they are made. A line begins with the `name` of a strategy or an entrant:
//!
//! | the line says | it comes from |
//! | --- | --- |
//! | the best plan, behind, too wide | `choose/candidates.rs` |
//! | edges are decided, there are none | `reduce.rs` and `screen.rs` |
//! | what came of a trial | `trial.rs` |
//! | paused, found a solution, takes over | `entrant.rs` and `entrants.rs` |
//! | what came of the run, under the name of its engine | `state.rs` |
//!
//! The verbs add the first and the last line in `solver/state.rs`, and those for small graphs in `solver/small.rs`.

// Each module uses only those before it, as `tests/layers.rs` checks.
mod problem;

mod effort;

mod draft;

mod reduce;

mod strategy;

mod tighten;

mod strategies;

mod screen;

mod trial;

mod choose;

mod finder;

mod entrant;

mod race;

mod entrants;

mod state;

mod decide;

pub(crate) use problem::Request;
pub(crate) use race::Outcome;
pub(crate) use state::Planner;
