//! Steps in columns for AVX-512 with VBMI2, which packs all 64 lanes of a vector at once.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::{Columns, LANES, ORIGIN, SECOND, Table, obeys, slots};
use crate::engines::sweep::mates::{Mates, UNUSED};
use crate::engines::sweep::route::{Check, Route};
use crate::plan::Step;

const fn ramp(first: u8, step: usize) -> [u8; LANES] {
    super::ramp(first, step)
}

impl Table {
    #[inline(always)]
    fn read(&self, column: usize, first: usize) -> __m512i {
        pod_read_unaligned(&self.bytes[column * self.stride + first..][..LANES])
    }

    #[inline(always)]
    fn write(&mut self, column: usize, vector: __m512i) {
        self.bytes[column * self.stride + self.len..][..LANES]
            .copy_from_slice(&cast::<_, [u8; LANES]>(vector));
    }
}

impl Columns {
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
    pub(super) fn run_in_vbmi<const PARITY: u8>(
        &mut self,
        route: Route,
        states: &[Mates],
    ) -> (usize, usize) {
        self.table.make_room(states.len());
        for tile in states.chunks(LANES) {
            let mut rows = [_mm512_setzero_si512(); 32];
            bytemuck::cast_slice_mut(&mut rows)[..tile.len()].copy_from_slice(tile);
            let mut columns = to_columns(rows);
            columns[ORIGIN] =
                _mm512_add_epi8(cast(ramp(0, 2)), _mm512_set1_epi8(self.table.len as i8));
            columns
                .into_iter()
                .enumerate()
                .for_each(|(column, vector)| self.table.write(column, vector));
            self.table.len += tile.len();
        }
        let mut stepped = 0;
        for (step, check) in route.steps.iter().zip(route.checks) {
            stepped += self.table.len;
            self.next.make_room(2 * self.table.len);
            if step.is_soft() {
                self.soft::<PARITY>(step, check);
            } else {
                self.rigid::<PARITY>(step, check);
            }
            std::mem::swap(&mut self.table, &mut self.next);
        }
        (self.table.len, stepped)
    }

    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
    pub(super) fn unload_in_vbmi(&self, check: &Check, states: &mut [Mates]) {
        for (first, tile) in (0..).step_by(LANES).zip(states.chunks_mut(LANES)) {
            let mut columns = [_mm512_set1_epi8(UNUSED as i8); 32];
            slots(check.cut).for_each(|slot| columns[slot % 32] = self.table.read(slot, first));
            tile.copy_from_slice(&cast_slice(&to_rows(columns))[..tile.len()]);
        }
    }

    /// Lane `2 * i` is the child of parent `i` that keeps the old slot, and the next lane the other.
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
    fn soft<const PARITY: u8>(&mut self, step: &Step, check: &Check) {
        let all = |byte: u8| _mm512_set1_epi8(byte as i8);
        let (old, new) = (step.outs[0], step.outs[1]);
        for first in (0..self.table.len).step_by(LANES / 2) {
            let mates = self.table.read(old.into(), first);
            let arrives = _mm512_cmpneq_epi8_mask(
                _mm512_permutexvar_epi8(cast(ramp(0, 1)), mates),
                all(UNUSED),
            );
            let alive = (arrives | !SECOND)
                & obeys(check, old, !SECOND)
                & obeys(check, new, SECOND | !arrives);
            let (picks, len) = pick(alive, 2 * (self.table.len - first));
            let (is_second, parents) = (
                _mm512_test_epi8_mask(picks, all(1)),
                _mm512_permutexvar_epi8(picks, cast(ramp(0, 1))),
            );

            let mate = _mm512_permutexvar_epi8(parents, mates);
            let arrives = _mm512_cmpneq_epi8_mask(mate, all(UNUSED));
            let longer = _mm512_xor_si512(mate, all(PARITY));
            let first_child = _mm512_mask_blend_epi8(arrives, all(new | PARITY), longer);
            self.next
                .write(old.into(), _mm512_mask_blend_epi8(is_second, first_child, all(UNUSED)));
            let first_child = _mm512_mask_blend_epi8(arrives, all(old | PARITY), all(UNUSED));
            self.next.write(new.into(), _mm512_mask_blend_epi8(is_second, first_child, longer));
            let end = _mm512_mask_blend_epi8(is_second, all(old), all(new));
            self.carry::<PARITY, 1>(
                check.cut & !step.opened(),
                first,
                parents,
                [(old, seen_from::<PARITY>(mate, end))],
            );
            self.next.len += len;
        }
    }

    /// With a parity, a parent that closes an even cycle has two children, so each has two lanes.
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
    fn rigid<const PARITY: u8>(&mut self, step: &Step, check: &Check) {
        let all = |byte: u8| _mm512_set1_epi8(byte as i8);
        let (kept, gone) = (step.ins[0], step.ins[1]);
        let (lanes_each, parent_of) =
            if PARITY == 0 { (1, cast(ramp(0, 2))) } else { (2, cast(ramp(0, 1))) };
        for first in (0..self.table.len).step_by(LANES / lanes_each) {
            let mates = [self.table.read(kept.into(), first), self.table.read(gone.into(), first)];
            let (a, b) = (
                _mm512_permutexvar_epi8(parent_of, mates[0]),
                _mm512_permutexvar_epi8(parent_of, mates[1]),
            );
            let (a_unused, b_unused) = (_mm512_movepi8_mask(a), _mm512_movepi8_mask(b));
            let mut alive = !(a_unused & b_unused)
                & _mm512_cmpneq_epi8_mask(a, all(gone))
                & obeys(check, kept, a_unused | b_unused);
            if PARITY != 0 {
                alive &= !SECOND | _mm512_cmpeq_epi8_mask(a, all(gone | PARITY));
            }
            let (picks, len) = pick(alive, lanes_each * (self.table.len - first));
            let parents = _mm512_permutexvar_epi8(picks, parent_of);

            let (a, b) = (_mm512_permutexvar_epi8(picks, a), _mm512_permutexvar_epi8(picks, b));
            let (a_unused, b_unused) = (_mm512_movepi8_mask(a), _mm512_movepi8_mask(b));
            let (a, b) = (
                _mm512_mask_blend_epi8(a_unused, a, all(kept)),
                _mm512_mask_blend_epi8(b_unused, b, all(kept)),
            );
            let (for_a, for_b) = (seen_from::<PARITY>(a, b), seen_from::<PARITY>(b, a));
            let onward = _mm512_mask_blend_epi8(
                a_unused,
                _mm512_mask_blend_epi8(b_unused, all(UNUSED), for_b),
                for_a,
            );
            self.next.write(kept.into(), onward);
            self.carry::<PARITY, 2>(
                check.cut & !step.opened(),
                first,
                parents,
                [(kept, for_a), (gone, for_b)],
            );
            self.next.len += len;
        }
    }

    /// Copies the parents' entries in other columns. An entry that points at a closed slot is replaced.
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
    fn carry<const PARITY: u8, const N: usize>(
        &mut self,
        columns: u32,
        first: usize,
        parents: __m512i,
        closed: [(u8, __m512i); N],
    ) {
        self.next.write(ORIGIN, _mm512_permutexvar_epi8(parents, self.table.read(ORIGIN, first)));
        // One check for all columns: each is at most 31, and the last was just read and written.
        let (from, to) =
            (self.table.bytes[first..].as_ptr(), self.next.bytes[self.next.len..].as_mut_ptr());
        let strides = (self.table.stride, self.next.stride);
        for column in slots(columns) {
            // SAFETY: the vector at this place in column 31 is in bounds, and this one is no later.
            let mut entries = _mm512_permutexvar_epi8(parents, unsafe {
                _mm512_loadu_si512(from.add(column * strides.0).cast())
            });
            let targets = _mm512_and_si512(entries, _mm512_set1_epi8(!PARITY as i8));
            for (slot, replacement) in closed {
                entries = _mm512_mask_blend_epi8(
                    _mm512_cmpeq_epi8_mask(targets, _mm512_set1_epi8(slot as i8)),
                    entries,
                    replacement,
                );
            }
            // SAFETY: as for the load.
            unsafe { _mm512_storeu_si512(to.add(column * strides.1).cast(), entries) };
        }
    }
}

/// The numbers of the `alive` lanes among the first so many, and their count.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
fn pick(alive: u64, lanes: usize) -> (__m512i, usize) {
    let alive = _bzhi_u64(alive, lanes.min(LANES) as u32);
    (_mm512_maskz_compress_epi8(alive, cast(ramp(0, 2))), alive.count_ones() as usize)
}

/// The new entry at end `a` when it is joined to `b`, as in [`Mates::join`].
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
fn seen_from<const PARITY: u8>(a: __m512i, b: __m512i) -> __m512i {
    _mm512_xor_si512(b, _mm512_andnot_si512(a, _mm512_set1_epi8(PARITY as i8)))
}

/// A byte's place in 32 vectors has 11 bits: the state's 6, then the slot's 5. Splitting even bytes
/// from odd ones rotates those bits right by one, so five rounds bring the slot to the front.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
fn to_columns(mut vectors: [__m512i; 32]) -> [__m512i; 32] {
    for _ in 0..5 {
        let before = vectors;
        for (index, &[a, b]) in before.as_chunks().0.iter().enumerate() {
            vectors[index] = _mm512_permutex2var_epi8(a, cast(ramp(0, 4)), b);
            vectors[index + 16] = _mm512_permutex2var_epi8(a, cast(ramp(1, 4)), b);
        }
    }
    vectors
}

/// The inverse of [`to_columns`].
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
fn to_rows(mut vectors: [__m512i; 32]) -> [__m512i; 32] {
    let zip =
        |first: u8| _mm512_mask_blend_epi8(SECOND, cast(ramp(first, 1)), cast(ramp(first + 64, 1)));
    for _ in 0..5 {
        let before = vectors;
        for (index, [low, high]) in vectors.as_chunks_mut().0.iter_mut().enumerate() {
            *low = _mm512_permutex2var_epi8(before[index], zip(0), before[index + 16]);
            *high = _mm512_permutex2var_epi8(before[index], zip(32), before[index + 16]);
        }
    }
    vectors
}
