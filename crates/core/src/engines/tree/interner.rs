//! A hash set that numbers its members.

use bytemuck::Pod;

use crate::engines::sweep::problem::hash;

const VACANT: u32 = u32::MAX;

pub(super) struct Interner<S> {
    /// In the order in which they came.
    pub members: Vec<S>,
    /// Their numbers, by open addressing. The length is a power of two, and at most a third are taken.
    places: Vec<u32>,
}

impl<S: Pod + Eq> Interner<S> {
    pub fn with_capacity(members: usize) -> Self {
        let places = vec![VACANT; (3 * members).max(8).next_power_of_two()];
        Self { members: Vec::with_capacity(members), places }
    }

    #[inline(always)]
    pub fn get(&self, member: &S) -> Option<u32> {
        Some(self.places[self.place(member)]).filter(|&number| number != VACANT)
    }

    /// The number of a member, which is added if it is new.
    #[inline(always)]
    pub fn intern(&mut self, member: &S) -> u32 {
        let place = self.place(member);
        if self.places[place] != VACANT {
            return self.places[place];
        }
        let number = self.members.len() as u32;
        self.places[place] = number;
        self.members.push(*member);
        if 3 * self.members.len() > self.places.len() {
            self.grow();
        }
        number
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.members.as_slice()) + size_of_val(self.places.as_slice())
    }

    /// Where a member is, or would be put.
    #[inline(always)]
    fn place(&self, member: &S) -> usize {
        let mut place = (hash(member) >> (64 - self.places.len().trailing_zeros())) as usize;
        while self.members.get(self.places[place] as usize).is_some_and(|other| other != member) {
            place = (place + 1) & (self.places.len() - 1);
        }
        place
    }

    #[cold]
    fn grow(&mut self) {
        self.places = vec![VACANT; 2 * self.places.len()];
        for (number, member) in (0..).zip(&self.members) {
            let place = self.place(member);
            self.places[place] = number;
        }
    }
}

impl<S: Pod + Eq> FromIterator<S> for Interner<S> {
    fn from_iter<I: IntoIterator<Item = S>>(members: I) -> Self {
        let mut interner = Self::with_capacity(0);
        members.into_iter().for_each(|member| _ = interner.intern(&member));
        interner
    }
}
