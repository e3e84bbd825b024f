//! The Pfaffian of a sparse skew-symmetric matrix, modulo several primes at once.
//!
//! Rows leave in pairs. If the pivot p = a[u][v] is not 0, the Pfaffian is p times that of the other
//! rows, once each a[i][j] has gained (a[u][j]·a[v][i] - a[u][i]·a[v][j]) / p. The shortest row goes
//! first, which keeps the matrix of a planar graph sparse.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Context, Matrix, Modulus};
use crate::Error;

/// A column, and the entry there modulo each prime, encoded. It is not 0 modulo all of them.
type Entry<const N: usize> = (u32, [u64; N]);

pub(super) struct Elimination<const N: usize> {
    primes: [Modulus; N],
    /// A row that has left is `None`.
    rows: Vec<Option<Vec<Entry<N>>>>,
    /// The entries that the rows have room for.
    room: usize,
    scratch: Vec<Entry<N>>,
    /// The products that were taken.
    pub steps: u64,
}

impl<const N: usize> Elimination<N> {
    pub fn new(matrix: &Matrix, primes: [Modulus; N]) -> Self {
        let encode = |&(column, entry): &(u32, i8)| {
            let plain = |prime: u64| i64::from(entry).rem_euclid(prime as i64) as u64;
            (column, primes.map(|modulus| modulus.encode(plain(modulus.prime))))
        };
        let entries = |row: &Vec<_>| row.iter().map(encode).filter(|e| e.1 != [0; N]).collect();
        let rows: Vec<Option<Vec<_>>> = matrix.iter().map(entries).map(Some).collect();
        let room = rows.iter().flatten().map(Vec::capacity).sum();
        Self { primes, rows, room, scratch: Vec::new(), steps: 0 }
    }

    /// `None` if some row has no entry that can be a pivot for all the primes.
    pub fn pfaffian(&mut self, context: &Context) -> Result<Option<[u64; N]>, Error> {
        let rows = (0..self.rows.len() as u32).map(|row| Reverse((self.length(row), row)));
        let (mut shortest, mut order) = (BinaryHeap::from_iter(rows), Vec::new());
        let mut product = [1; N];
        while let Some(Reverse((length, u))) = shortest.pop() {
            let Some(row) = self.rows[u as usize].as_ref().filter(|_| length == self.length(u))
            else {
                continue;
            };
            let pivots = row.iter().filter(|(_, entry)| !entry.contains(&0));
            let Some(&(v, pivot)) = pivots.min_by_key(|(column, _)| self.length(*column)) else {
                return Ok(row.is_empty().then_some([0; N]));
            };
            product = from_fn(|i| self.primes[i].multiply(product[i], pivot[i]));
            order.extend([u, v]);
            self.eliminate([u, v], pivot, |length, row| {
                shortest.push(Reverse((Some(length), row)))
            });
            context.control.check()?;
            context.check_memory(self.room * size_of::<Entry<N>>() + 24 * shortest.len())?;
        }
        let negated = from_fn(|i| self.primes[i].subtract(0, product[i]));
        Ok(Some(if is_odd(order) { negated } else { product }))
    }

    fn length(&self, row: u32) -> Option<usize> {
        self.rows[row as usize].as_ref().map(Vec::len)
    }

    /// Takes out two rows, and reports each other row that this changes with its new length.
    fn eliminate(&mut self, pair: [u32; 2], pivot: [u64; N], mut changed: impl FnMut(usize, u32)) {
        let primes = self.primes;
        let inverse: [u64; N] = from_fn(|i| primes[i].invert(pivot[i]));
        let negated: [u64; N] = from_fn(|i| primes[i].subtract(0, inverse[i]));
        let [u, v] = pair.map(|row| {
            let mut entries = self.rows[row as usize].take().unwrap_or_default();
            self.room -= entries.capacity();
            entries.retain(|(column, _)| !pair.contains(column));
            entries
        });
        for (neighbours, gone, other, scale) in
            [(&u, pair[0], &v, inverse), (&v, pair[1], &u, negated)]
        {
            for &(row, entry) in neighbours {
                let factor = from_fn(|i| primes[i].multiply(entry[i], scale[i]));
                changed(self.subtract_multiple([row, gone], other, factor), row);
            }
        }
    }

    /// Subtracts a multiple of `other` from a row, which also loses the column that is `gone`. What
    /// would fall on the diagonal cancels between the two rows of a pair, and is left out.
    fn subtract_multiple(
        &mut self,
        [row, gone]: [u32; 2],
        other: &[Entry<N>],
        factor: [u64; N],
    ) -> usize {
        let (primes, result) = (self.primes, &mut self.scratch);
        let Some(entries) = &mut self.rows[row as usize] else { return 0 };
        let mut own = entries.as_slice();
        result.clear();
        for (column, term) in other.iter().filter(|entry| entry.0 != row) {
            while let Some((first, rest)) = own.split_first().filter(|(first, _)| first.0 < *column)
            {
                if first.0 != gone {
                    result.push(*first);
                }
                own = rest;
            }
            let mut new = [0; N];
            if let Some((first, rest)) = own.split_first().filter(|(first, _)| first.0 == *column) {
                (new, own) = (first.1, rest);
            }
            for i in 0..N {
                new[i] = primes[i].subtract(new[i], primes[i].multiply(factor[i], term[i]));
            }
            if new.iter().any(|&residue| residue != 0) {
                result.push((*column, new));
            }
        }
        result.extend(own.iter().filter(|entry| entry.0 != gone));
        self.steps += (N * other.len()) as u64;
        self.room -= entries.capacity();
        entries.clone_from(result);
        self.room += entries.capacity();
        entries.len()
    }
}

/// Whether a permutation takes an odd number of swaps.
fn is_odd(mut permutation: Vec<u32>) -> bool {
    let mut is_odd = false;
    for place in 0..permutation.len() {
        while let home = permutation[place] as usize
            && home != place
        {
            permutation.swap(place, home);
            is_odd = !is_odd;
        }
    }
    is_odd
}
