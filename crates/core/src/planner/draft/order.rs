//! Finding an order of the vertices whose cuts are narrow.
//!
//! A [`Greedy`] order takes microseconds. A [`Beam`] improves on it, for a price. For a sweep, which
//! starts at both ends, the middle cut matters most: a [`Bisection`] finds one, and beams order each
//! half from there outwards. Nothing here depends on a clock or a machine.

mod beam;
mod bisection;
mod frontier;
mod greedy;

pub(crate) use beam::{Beam, Objective};
pub(crate) use bisection::Bisection;
pub(crate) use frontier::Frontier;
pub(crate) use greedy::Greedy;
