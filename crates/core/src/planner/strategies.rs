//! The table of strategies. To add one, give it a file and a row.

mod backtrack;
mod bounded_tree;
mod consistency;
mod order;
mod paper;
mod pfaffian;
mod quick;
mod sat;
mod search;
mod tree;

use super::strategy::Strategy;

/// Of two that are equally good, the earlier is drafted first, is chosen, and has the first turn.
pub(super) static STRATEGIES: [Strategy; 10] = [
    quick::STRATEGY,
    paper::STRATEGY,
    backtrack::STRATEGY,
    consistency::STRATEGY,
    pfaffian::STRATEGY,
    order::STRATEGY,
    tree::STRATEGY,
    bounded_tree::STRATEGY,
    search::STRATEGY,
    sat::STRATEGY,
];
