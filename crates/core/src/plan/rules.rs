//! What the planner needs to know about a kind of solution.

use super::{Goal, Scheme};
use crate::control::Control;
use crate::kind::Coverage;
use crate::question::Pin;
use crate::{Engine, Error, Graph, Kind};

/// The facts about one kind that decide its plans. No method has a default, so that a new kind must
/// answer each for itself.
pub(crate) trait Rules: Sync {
    fn coverage(&self) -> Coverage;

    /// Whether there is no solution, for a reason that the engines do not look for.
    fn is_plainly_empty(&self, graph: &Graph) -> bool;

    /// Whether the edges of a solution connect the graph, and have no bridge.
    fn is_connected(&self) -> bool;

    /// Adds the pins that follow from these and from the degrees. Returns false if they leave no solution.
    fn propagate(&self, graph: &Graph, pins: &mut Vec<Pin>) -> bool;

    /// The engine that takes this kind and no other, if there is one.
    fn own_engine(&self) -> Option<Engine>;

    /// How `paper` and `search` meet the solutions, or why they cannot.
    fn searched(&self) -> Result<Searched, &'static str>;

    /// The schemes that a sweep may choose among. There is at least one.
    fn schemes(&self, graph: &Graph, goal: Goal) -> &'static [Scheme];

    /// Whether a short search finds a solution.
    fn has_witness(
        &self,
        graph: &Graph,
        pins: &[Pin],
        control: &dyn Control,
    ) -> Result<bool, Error>;
}

/// The table of rules, which a layer above provides.
pub(crate) type RulesOf = fn(Kind) -> &'static dyn Rules;

/// What a walk through all colorings can count and list.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Searched {
    Colorings,
    /// The Tait cycles that are connected. Only a cubic graph has Tait cycles.
    ConnectedFactors,
}
