//! A column of exact counts, as wide as its largest needs.

use std::ops::Range;

use super::block::Buffer;
use crate::Count;

/// Each count is `limbs` 64-bit digits, the least significant first. A carry out of the last digit
/// widens the whole column, so no count ever wraps.
#[derive(Clone)]
pub(super) struct Counts {
    words: Buffer<u64>,
    limbs: usize,
}

impl Default for Counts {
    fn default() -> Self {
        Self { words: Buffer::default(), limbs: 1 }
    }
}

impl Counts {
    pub fn from_words(words: Vec<u64>, limbs: usize) -> Self {
        Self { words: words.into(), limbs }
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn limbs(&self) -> usize {
        self.limbs
    }

    pub fn bytes(&self) -> usize {
        self.words.bytes()
    }

    /// The memory that so many counts as wide as those of `like` would take here.
    pub fn bytes_at(&self, len: usize, like: &Self) -> usize {
        self.words.bytes_at(len * like.limbs)
    }

    #[inline]
    pub fn digits(&self, index: usize) -> &[u64] {
        &self.words[index * self.limbs..][..self.limbs]
    }

    #[inline]
    pub fn get(&self, index: usize) -> Count {
        Count::from_limbs(self.digits(index))
    }

    /// It may say no to a 1 in a wide column.
    #[inline]
    pub fn is_one(&self, index: usize) -> bool {
        self.limbs == 1 && self.words[index] == 1
    }

    /// Whether all counts are below a power of two.
    pub fn are_below(&self, bound: u64) -> bool {
        self.limbs == 1 && self.words.iter().fold(0, |all, word| all | word) < bound
    }

    pub fn set_zeros(&mut self, len: usize) {
        self.limbs = 1;
        self.words.set_len(len).fill(0);
    }

    pub fn set_ones(&mut self, len: usize) {
        self.limbs = 1;
        self.words.set_len(len).fill(1);
    }

    /// A copy with no memory to spare.
    pub fn trimmed(&self) -> Self {
        Self::from_words(self.words.to_vec(), self.limbs)
    }

    /// Lowers each count above `u64::MAX` to that.
    pub fn saturate(&mut self) {
        if self.limbs == 1 {
            return;
        }
        let len = self.words.len() / self.limbs;
        for index in 0..len {
            let digits = self.digits(index);
            self.words[index] =
                if digits[1..].iter().all(|&d| d == 0) { digits[0] } else { u64::MAX };
        }
        self.limbs = 1;
        self.words.set_len(len);
    }

    pub fn append(&mut self, other: &Self, range: Range<usize>) {
        self.widen(other.limbs);
        if self.limbs == other.limbs {
            return self
                .words
                .append(&other.words[range.start * self.limbs..range.end * self.limbs]);
        }
        for index in range {
            self.words.append(other.digits(index));
            (other.limbs..self.limbs).for_each(|_| self.words.append(&[0]));
        }
    }

    /// Holds the counts of `other` at these places.
    pub fn gather(&mut self, other: &Self, places: &[u32]) {
        self.limbs = other.limbs;
        let words = self.words.set_len(places.len() * other.limbs);
        match other.limbs {
            1 => gather::<1>(words, &other.words, places),
            2 => gather::<2>(words, &other.words, places),
            limbs => (words.chunks_exact_mut(limbs).zip(places))
                .for_each(|(count, &place)| count.copy_from_slice(other.digits(place as usize))),
        }
    }

    /// Holds `len` sums, to which [`add`](Self::add) has brought the counts of `other`.
    #[inline(always)]
    pub fn set_sums(&mut self, len: usize, other: &Self, moves: impl Iterator<Item = (u32, u32)>) {
        self.limbs = other.limbs;
        self.words.set_len(len * other.limbs).fill(0);
        self.add(other, moves);
    }

    /// For each `(from, to)`, adds count `from` of `other` to count `to` of this column.
    #[inline(always)]
    pub fn add(&mut self, other: &Self, mut moves: impl Iterator<Item = (u32, u32)>) {
        self.widen(other.limbs);
        if self.limbs == 1 {
            let (sums, terms) = (&mut *self.words, &*other.words);
            let overflow = moves.find(|&(from, to)| {
                let carry;
                (sums[to as usize], carry) =
                    sums[to as usize].overflowing_add(terms[from as usize]);
                carry
            });
            let Some((_, to)) = overflow else { return };
            self.carry_out(to as usize);
        }
        for (from, to) in moves {
            let sum = &mut self.words[to as usize * self.limbs..][..self.limbs];
            if add_multiple(sum, other.digits(from as usize), 1) != 0 {
                self.carry_out(to as usize);
            }
        }
    }

    #[cold]
    fn carry_out(&mut self, index: usize) {
        self.widen(self.limbs + 1);
        self.words[(index + 1) * self.limbs - 1] = 1;
    }

    #[inline]
    fn widen(&mut self, limbs: usize) {
        let old = self.limbs;
        if limbs <= old {
            return;
        }
        let len = self.words.len() / old;
        let words = self.words.set_len(len * limbs);
        for index in (0..len).rev() {
            words.copy_within(index * old..(index + 1) * old, index * limbs);
            words[index * limbs + old..(index + 1) * limbs].fill(0);
        }
        self.limbs = limbs;
    }

    /// The sum, over pairs of places with a weight, of this column's count times the other's.
    /// It is quickest if equal places in the other column come together.
    #[inline]
    pub fn dot(&self, other: &Self, terms: impl Iterator<Item = ([usize; 2], u32)>) -> Count {
        let (mut terms, mut small) = (terms.peekable(), 0u128);
        if self.limbs == 1 && other.limbs == 1 {
            let (own, others) = (&*self.words, &*other.words);
            let mut add = |&([a, b], weight): &([usize; 2], u32)| {
                let weighted = own[a].checked_mul(weight.into())?;
                small
                    .checked_add(u128::from(weighted) * u128::from(others[b]))
                    .map(|sum| small = sum)
            };
            while terms.next_if(|term| add(term).is_some()).is_some() {}
        }
        if terms.peek().is_none() {
            return small.into();
        }
        // Fewer than 2^32 terms, with weights below 2^32, need one more limb.
        let mut digits = vec![0; 2 * (self.limbs + 1) + other.limbs];
        let (sum, total) = digits.split_at_mut(self.limbs + 1);
        while let Some(([own, others], weight)) = terms.next() {
            add_multiple(sum, self.digits(own), weight.into());
            if terms.peek().is_none_or(|([_, next], _)| *next != others) {
                for (shift, &digit) in other.digits(others).iter().enumerate() {
                    add_multiple(&mut total[shift..], sum, digit);
                }
                sum.fill(0);
            }
        }
        let mut total = Count::from_limbs(total);
        total += &small.into();
        total
    }
}

/// Adds a multiple of `term` to `sum`, which is at least as long. Returns the carry out of it.
#[inline(always)]
pub(crate) fn add_multiple(sum: &mut [u64], term: &[u64], factor: u64) -> u64 {
    let ((low, high), mut carry) = (sum.split_at_mut(term.len()), 0);
    for (digit, &term) in low.iter_mut().zip(term) {
        carry += u128::from(*digit) + u128::from(term) * u128::from(factor);
        (*digit, carry) = (carry as u64, carry >> 64);
    }
    for digit in high {
        carry += u128::from(*digit);
        (*digit, carry) = (carry as u64, carry >> 64);
    }
    carry as u64
}

#[inline(always)]
fn gather<const LIMBS: usize>(target: &mut [u64], source: &[u64], places: &[u32]) {
    let source = source.as_chunks::<LIMBS>().0;
    for (count, &place) in target.as_chunks_mut().0.iter_mut().zip(places) {
        *count = source[place as usize];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_carry_past_64_and_128_bits() {
        let (mut counts, mut next) = (Counts::default(), Counts::default());
        counts.set_ones(2);
        let mut expected = [Count::from(1), Count::from(1)];
        for _ in 0..300 {
            next.set_sums(2, &counts, [(0, 0), (1, 0), (0, 1)].into_iter());
            std::mem::swap(&mut counts, &mut next);
            expected.swap(0, 1);
            let [sum, term] = &mut expected;
            *sum += term;
            assert_eq!([counts.get(0), counts.get(1)], expected);
        }
        // The 302nd Fibonacci number.
        let digits = "581811569836004006491505558634099066259034153405766997246569401";
        assert_eq!(counts.get(0).to_string(), digits);
        counts.saturate();
        assert_eq!(counts.words(), [u64::MAX; 2]);
    }

    #[test]
    fn a_dot_product_carries_past_128_bits() {
        let counts = Counts::from_words(vec![u64::MAX; 3], 1);
        let square = &counts.get(0) * &counts.get(0);
        assert_eq!(
            counts.dot(&counts, [([0, 0], 1), ([1, 2], 1), ([2, 1], 2)].into_iter()),
            &square * &4.into()
        );
    }
}
