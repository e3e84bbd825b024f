//! What a table keeps for a state: a count, the least cost with its count, or a count for each cost.
//!
//! An entry of a table is a state, a cost and a count. A join adds the costs of two entries and multiplies
//! their counts. The three types differ only in which entry such a product is then added to.

use super::interner::Interner;
use super::state::State;
use crate::engines::AutoTraits;
use crate::weight::Cost;

pub(super) trait Number: Default + AutoTraits + 'static {
    /// If not, every cost is 0, and none is stored.
    const HAS_COST: bool;

    /// Where a product of this cost goes, for the state that has this number. States are numbered as they come.
    fn place(&mut self, state: u32, cost: Cost) -> Place;

    fn bytes(&self) -> usize;

    /// The state and the cost of each entry, given all states.
    fn into_entries<S: State>(self, states: Vec<S>) -> (Vec<S>, Vec<Cost>);
}

pub(super) enum Place {
    /// It is added to this entry, which may be the next new one.
    AddTo(usize),
    /// It takes the place of what this entry has.
    Replace(usize),
    Drop,
}

/// How many partial solutions there are.
#[derive(Default)]
pub(super) struct Plain;

impl Number for Plain {
    const HAS_COST: bool = false;

    #[inline(always)]
    fn place(&mut self, state: u32, _: Cost) -> Place {
        Place::AddTo(state as usize)
    }

    fn bytes(&self) -> usize {
        0
    }

    fn into_entries<S: State>(self, states: Vec<S>) -> (Vec<S>, Vec<Cost>) {
        (states, Vec::new())
    }
}

/// The least cost of one, and how many have that.
#[derive(Default)]
pub(super) struct Least(Vec<Cost>);

impl Number for Least {
    const HAS_COST: bool = true;

    #[inline(always)]
    fn place(&mut self, state: u32, cost: Cost) -> Place {
        match self.0.get_mut(state as usize) {
            Some(least) if cost > *least => return Place::Drop,
            Some(least) if cost < *least => {
                *least = cost;
                return Place::Replace(state as usize);
            }
            Some(_) => {}
            None => self.0.push(cost),
        }
        Place::AddTo(state as usize)
    }

    fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }

    fn into_entries<S: State>(self, states: Vec<S>) -> (Vec<S>, Vec<Cost>) {
        (states, self.0)
    }
}

/// How many have each cost. A key is the number of a state, and the two halves of a cost.
pub(super) struct EachCost(Interner<[u64; 3]>);

impl Default for EachCost {
    fn default() -> Self {
        Self(Interner::with_capacity(0))
    }
}

impl Number for EachCost {
    const HAS_COST: bool = true;

    #[inline(always)]
    fn place(&mut self, state: u32, cost: Cost) -> Place {
        Place::AddTo(self.0.intern(&[state.into(), cost as u64, (cost >> 64) as u64]) as usize)
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn into_entries<S: State>(self, states: Vec<S>) -> (Vec<S>, Vec<Cost>) {
        let entry = |&[state, low, high]: &[u64; 3]| {
            (states[state as usize], Cost::from(high) << 64 | Cost::from(low))
        };
        self.0.members.iter().map(entry).unzip()
    }
}
