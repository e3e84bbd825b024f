//! The states of a cut, with their counts and costs.

use super::interner::Interner;
use super::number::{Number, Place};
use super::state::State;
use crate::Count;
use crate::engines::sweep::route::mark_in;
use crate::engines::sweep::{SavedBlock, add_multiple};
use crate::plan::PieceTable;
use crate::weight::Cost;

/// Each count is `limbs` 64-bit digits, the least significant first.
#[derive(Clone)]
pub(super) struct Table<S> {
    pub states: Vec<S>,
    /// It is empty if its type of number has no cost.
    pub costs: Vec<Cost>,
    words: Vec<u64>,
    limbs: usize,
}

impl<S: State> Table<S> {
    pub fn empty() -> Self {
        Self::of_states(Vec::new())
    }

    /// Each state has the count 1.
    pub fn of_states(states: Vec<S>) -> Self {
        Self { words: vec![1; states.len()], states, costs: Vec::new(), limbs: 1 }
    }

    #[inline(always)]
    pub fn digits(&self, index: usize) -> &[u64] {
        &self.words[index * self.limbs..][..self.limbs]
    }

    #[inline(always)]
    pub fn cost(&self, index: usize) -> Cost {
        self.costs.get(index).copied().unwrap_or(0)
    }

    pub fn least_cost(&self) -> Cost {
        self.costs.iter().copied().min().unwrap_or(0)
    }

    pub fn count(&self, index: usize) -> Count {
        Count::from_limbs(self.digits(index))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.states.as_slice())
            + size_of_val(self.words.as_slice())
            + size_of_val(self.costs.as_slice())
    }

    /// The bits of the largest count.
    pub fn bits(&self) -> usize {
        let top = |limb| self.words.iter().skip(limb).step_by(self.limbs).fold(0, |all, w| all | w);
        let bits = |limb: usize| top(limb).checked_ilog2().map(|bit| 64 * limb + bit as usize + 1);
        (0..self.limbs).rev().find_map(bits).unwrap_or(0)
    }

    /// The entries of some tables, whose counts all have so many digits.
    pub fn concatenate(mut tables: Vec<Self>, limbs: usize) -> Self {
        if tables.len() == 1 {
            return tables.swap_remove(0);
        }
        let len = tables.iter().map(|table| table.states.len()).sum();
        let mut whole = Self {
            states: Vec::with_capacity(len),
            words: Vec::with_capacity(len * limbs),
            costs: Vec::new(),
            limbs,
        };
        for table in tables {
            whole.states.extend(table.states);
            whole.costs.extend(table.costs);
            whole.words.extend(table.words);
        }
        whole
    }

    /// A copy of the entries at these places. In a loop of their own, the misses of the cache overlap.
    #[inline(always)]
    pub fn gather(&self, places: &[u32]) -> Self {
        let states = places.iter().map(|&place| self.states[place as usize]).collect();
        let words = match self.limbs {
            1 => places.iter().map(|&place| self.words[place as usize]).collect(),
            _ => places.iter().flat_map(|&place| self.digits(place as usize)).copied().collect(),
        };
        let weighed = if self.costs.is_empty() { &[] } else { places };
        let costs = weighed.iter().map(|&place| self.costs[place as usize]).collect();
        Self { states, costs, words, limbs: self.limbs }
    }

    /// Drops the digits that no count needs, and the memory that is to spare.
    pub fn trim(&mut self) {
        let (old, new) = (self.limbs, self.bits().div_ceil(64).max(1));
        for index in (0..self.states.len()).take_while(|_| new < old) {
            self.words.copy_within(index * old..index * old + new, index * new);
        }
        self.limbs = new;
        self.words.truncate(self.states.len() * new);
        self.words.shrink_to_fit();
        self.states.shrink_to_fit();
        self.costs.shrink_to_fit();
    }

    /// The entries of some tables, added up.
    pub fn sum<'a, N: Number>(tables: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let mut sums =
            Sums::<S, N>::new(0, 1 + tables.clone().map(|table| table.limbs).max().unwrap_or(0));
        for table in tables {
            (0..table.states.len())
                .for_each(|i| sums.add(&table.states[i], table.cost(i), table.digits(i), &[1]));
        }
        sums.finish()
    }

    /// The table of a cut of so many edges, at most three.
    pub fn by_pattern(&self, width: usize) -> PieceTable {
        let pattern =
            |state: &S| (0..width as u8).map(|slot| mark_in(state.marks(), slot)).collect();
        self.states.iter().enumerate().map(|(i, state)| (pattern(state), self.count(i))).collect()
    }

    pub fn save(&self) -> SavedBlock {
        let states = bytemuck::cast_slice(&self.states).to_vec();
        SavedBlock {
            states,
            limbs: self.limbs,
            counts: self.words.clone(),
            costs: self.costs.clone(),
        }
    }

    /// `None` if its lengths do not agree.
    pub fn restore<N: Number>(mut saved: SavedBlock) -> Option<Self> {
        let costs = std::mem::take(&mut saved.costs);
        let mut table =
            saved.unpack().map(|(states, words, limbs)| Self { states, costs, words, limbs })?;
        table.trim();
        let are_sound = table.costs.iter().all(|cost| (0..1 << 96).contains(cost));
        (are_sound && table.costs.len() == usize::from(N::HAS_COST) * table.states.len())
            .then_some(table)
    }
}

/// A table as it is added up. Its counts are long enough for any sum.
pub(super) struct Sums<S, N> {
    states: Interner<S>,
    number: N,
    words: Vec<u64>,
    limbs: usize,
}

impl<S: State, N: Number> Sums<S, N> {
    pub fn new(capacity: usize, limbs: usize) -> Self {
        let words = Vec::with_capacity(capacity * limbs);
        Self { states: Interner::with_capacity(capacity), number: N::default(), words, limbs }
    }

    /// Adds a product of two counts, for a state and a cost.
    #[inline(always)]
    pub fn add(&mut self, state: &S, cost: Cost, a: &[u64], b: &[u64]) {
        let start = match self.number.place(self.states.intern(state), cost) {
            Place::AddTo(entry) => entry * self.limbs,
            Place::Replace(entry) => {
                self.words[entry * self.limbs..][..self.limbs].fill(0);
                entry * self.limbs
            }
            Place::Drop => return,
        };
        if self.limbs == 1 {
            match self.words.get_mut(start) {
                Some(sum) => *sum += a[0] * b[0],
                None => self.words.push(a[0] * b[0]),
            }
            return;
        }
        self.words.resize(self.words.len().max(start + self.limbs), 0);
        let (sum, [short, long]) = (
            &mut self.words[start..][..self.limbs],
            if a.len() < b.len() { [a, b] } else { [b, a] },
        );
        for (shift, &digit) in short.iter().enumerate() {
            let carry = add_multiple(&mut sum[shift..], long, digit);
            debug_assert_eq!(carry, 0);
        }
    }

    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.number.bytes() + size_of_val(self.words.as_slice())
    }

    pub fn finish(self) -> Table<S> {
        let (states, costs) = self.number.into_entries(self.states.members);
        Table { states, costs, words: self.words, limbs: self.limbs }
    }
}
