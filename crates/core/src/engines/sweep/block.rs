//! States with their counts.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;

use super::counts::Counts;

/// Up to this size, a buffer that is full doubles. Beyond it, it grows by a quarter.
const DOUBLING_BYTES: usize = 1 << 20;

/// A vector that keeps what lies past its end, so that making room costs nothing the second time.
#[derive(Clone)]
pub(crate) struct Buffer<T> {
    items: Vec<T>,
    len: usize,
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Buffer<T> {
    fn from(items: Vec<T>) -> Self {
        Self { len: items.len(), items }
    }
}

impl<T: Pod> Buffer<T> {
    /// Sets the length. New items have any value.
    #[inline]
    pub fn set_len(&mut self, len: usize) -> &mut [T] {
        if len > self.items.len() {
            // A large buffer does not double, because `ulimit` counts memory that is only reserved.
            if len > self.items.capacity() && len * size_of::<T>() > DOUBLING_BYTES {
                self.items.reserve_exact(len + len / 4 - self.items.len());
            }
            self.items.resize(len, T::zeroed());
        }
        self.len = len;
        self
    }

    #[inline]
    pub fn append(&mut self, items: &[T]) {
        let start = self.len;
        self.set_len(start + items.len())[start..].copy_from_slice(items);
    }

    /// The memory that has been touched.
    pub fn bytes(&self) -> usize {
        size_of_val(self.items.as_slice())
    }

    /// The memory that would be touched at this length.
    pub fn bytes_at(&self, len: usize) -> usize {
        self.bytes().max(len * size_of::<T>())
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.len]
    }
}

/// States, and how many partial solutions end in each. A state may appear more than once.
pub(super) struct Block<S> {
    pub states: Buffer<S>,
    pub counts: Counts,
}

impl<S> Default for Block<S> {
    fn default() -> Self {
        Self { states: Buffer::default(), counts: Counts::default() }
    }
}

impl<S: Pod> Block<S> {
    #[inline]
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// The memory that the block holds on to.
    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.counts.bytes()
    }

    /// The memory that its present states and counts take.
    pub fn live_bytes(&self) -> usize {
        self.len() * (size_of::<S>() + 8 * self.counts.limbs())
    }

    /// Holds just this state, once.
    pub fn start(&mut self, state: S) {
        self.states.set_len(1)[0] = state;
        self.counts.set_ones(1);
    }

    pub fn clear(&mut self) {
        self.states.set_len(0);
        self.counts.set_zeros(0);
    }

    pub fn append(&mut self, other: &Self, range: Range<usize>) {
        self.states.append(&other.states[range.clone()]);
        self.counts.append(&other.counts, range);
    }

    /// A copy with no memory to spare.
    pub fn trimmed(&self) -> Self {
        Self { states: self.states.to_vec().into(), counts: self.counts.trimmed() }
    }

    /// Holds the entries of `other` at these places.
    #[inline(always)]
    pub fn gather(&mut self, other: &Self, places: &[u32]) {
        let states = &*other.states;
        for (state, &place) in self.states.set_len(places.len()).iter_mut().zip(places) {
            *state = states[place as usize];
        }
        self.counts.gather(&other.counts, places);
    }
}
