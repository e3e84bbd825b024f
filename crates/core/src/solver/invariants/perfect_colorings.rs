//! A coloring of a cubic graph is *perfect* if its three Tait cycles are all Hamiltonian.

use std::ops::ControlFlow::Continue;

use super::{Inquiry, Invariant};
use crate::kinds::definition;
use crate::solution::Marks;
use crate::{Error, Kind};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<u64>, Error> {
    let (graph, cycles) = (inquiry.graph, definition(Kind::Cycles));
    if !graph.is_cubic() {
        return Ok(None);
    } else if !inquiry.holds(Invariant::Hamiltonian)? {
        return Ok(Some(0));
    }
    let (mut perfect, mut factor) = (0, Marks::default());
    inquiry.list(Kind::Colorings, |coloring| {
        let is_hamiltonian = |color| {
            factor.copy_from(coloring);
            factor.drop_color(color);
            cycles.is_solution(graph, &factor, &mut Vec::new())
        };
        perfect += u64::from((1..=3).all(is_hamiltonian));
        Ok(Continue(()))
    })?;
    Ok(Some(perfect))
}
