//! Narrowing the colors that three edges may still take to those that are in some way of their vertex.
//!
//! Let the ways be `abc`, `bca` and `cab`, and let the first edge have lost `c`. The ways `abc` and `bca`
//! are then *live*, so the second edge keeps only `b` and `c`, and the third only `a` and `c`.

use std::hint::select_unpredictable;

use super::{ColorSet, Way};
use crate::weight::Cost;

pub(crate) enum Narrower {
    Scan(Scan),
    Lookup(Lookup),
}

/// The cost of each way, and the most that a live one may cost. With no costs, all ways are free.
#[derive(Clone, Copy)]
pub(crate) struct Prices<'a> {
    pub costs: &'a [Cost],
    /// The same, as [`Narrower::classify`] gives them.
    pub classes: &'a [CostClass],
    pub most: Cost,
}

/// The ways that have one cost.
#[derive(Clone, Copy)]
pub(crate) struct CostClass {
    cost: Cost,
    ways: WaySet,
}

impl Prices<'_> {
    pub const FREE: Self = Self { costs: &[], classes: &[], most: 0 };
}

impl Narrower {
    pub fn new(ways: &[Way], colors: usize) -> Self {
        match ways.len() <= WaySet::BITS as usize && colors <= SLOT_BITS {
            true => Self::Lookup(Lookup::new(ways, colors)),
            false => Self::Scan(Scan::new(ways, colors)),
        }
    }

    /// Appends the classes of these costs of its ways, the dearest first. Only a lookup needs any.
    pub fn classify(&self, costs: &[Cost], classes: &mut Vec<CostClass>) {
        let start = classes.len();
        for (place, &cost) in costs.iter().enumerate().filter(|_| matches!(self, Self::Lookup(_))) {
            match classes[start..].iter_mut().find(|class| class.cost == cost) {
                Some(class) => class.ways |= 1 << place,
                None => classes.push(CostClass { cost, ways: 1 << place }),
            }
        }
        classes[start..].sort_unstable_by_key(|class| std::cmp::Reverse(class.cost));
    }

    /// Narrows the sets, and returns the least cost of a live way. `None` if no way is live.
    #[inline(always)]
    pub fn narrow<const WORDS: usize>(
        &self,
        sets: &mut [ColorSet<WORDS>; 3],
        prices: Prices,
    ) -> Option<Cost> {
        match self {
            Self::Scan(scan) => scan.narrow(*sets, prices).map(|(left, least)| {
                *sets = left;
                least
            }),
            Self::Lookup(lookup) => lookup.narrow(sets, prices),
        }
    }
}

/// The plain version: it goes through the ways that have a color of the smallest set.
pub(crate) struct Scan {
    ways: Vec<Way>,
    /// For each slot and color, the places of the ways that have it there.
    places: [Vec<Vec<u32>>; 3],
}

impl Scan {
    fn new(ways: &[Way], colors: usize) -> Self {
        let mut places = [(); 3].map(|()| vec![Vec::new(); colors]);
        for (place, way) in (0..).zip(ways) {
            (0..3).for_each(|slot| places[slot][usize::from(way[slot])].push(place));
        }
        Self { ways: ways.to_vec(), places }
    }

    #[inline(never)]
    fn narrow<const WORDS: usize>(
        &self,
        sets: [ColorSet<WORDS>; 3],
        Prices { costs, most, .. }: Prices,
    ) -> Option<([ColorSet<WORDS>; 3], Cost)> {
        let slot = (0..3).min_by_key(|&slot| sets[slot].len())?;
        let (mut left, mut least) = ([ColorSet::EMPTY; 3], Cost::MAX);
        for color in sets[slot].iter() {
            for &place in &self.places[slot][usize::from(color)] {
                let (way, cost) =
                    (self.ways[place as usize], costs.get(place as usize).map_or(0, |&cost| cost));
                if cost <= most && (0..3).all(|slot| sets[slot].contains(way[slot])) {
                    (0..3).for_each(|slot| left[slot].insert(way[slot]));
                    least = least.min(cost);
                }
            }
        }
        (least <= most).then_some((left, least))
    }

    /// About how many ways it goes through for these sets.
    #[inline]
    pub fn length<const WORDS: usize>(&self, sets: &[ColorSet<WORDS>; 3]) -> usize {
        let smallest = sets.iter().map(ColorSet::len).min().unwrap_or(0);
        smallest as usize * self.ways.len() / self.places[0].len()
    }
}

/// A bit for each way.
type WaySet = u128;

/// The colors of all three slots share a word, and each has this many bits.
const SLOT_BITS: usize = 21;

/// The fast version for a few ways. A table takes eight colors at once to their ways, and another takes eight
/// ways back to their colors.
pub(crate) struct Lookup {
    /// For each byte of a set of colors, and each slot.
    ways_of: Vec<[[WaySet; 256]; 3]>,
    /// For each four bytes of a set of ways.
    colors_of: Vec<[[u64; 256]; 4]>,
}

/// For each set of eight members, the union of what they stand for.
fn unions<T: Copy + Default + std::ops::BitOr<Output = T>>(of: impl Fn(usize) -> T) -> [T; 256] {
    let (members, mut table): ([T; 8], _) = (std::array::from_fn(of), [T::default(); 256]);
    for set in 1..256usize {
        table[set] = table[set & (set - 1)] | members[set.trailing_zeros() as usize];
    }
    table
}

impl Lookup {
    fn new(ways: &[Way], colors: usize) -> Self {
        let with = |slot: usize, color: usize| -> WaySet {
            let places = (0..ways.len()).filter(|&place| usize::from(ways[place][slot]) == color);
            places.map(|place| 1 << place).sum()
        };
        let bits =
            |way: &Way| (0..3).map(|slot| 1 << (SLOT_BITS * slot + usize::from(way[slot]))).sum();
        let of_byte = |byte| [0, 1, 2].map(|slot| unions(|bit| with(slot, 8 * byte + bit)));
        Self {
            ways_of: (0..colors.div_ceil(8)).map(of_byte).collect(),
            colors_of: ways
                .chunks(32)
                .map(|ways| {
                    [0, 8, 16, 24].map(|first| unions(|bit| ways.get(first + bit).map_or(0, bits)))
                })
                .collect(),
        }
    }

    #[inline(always)]
    fn narrow<const WORDS: usize>(
        &self,
        sets: &mut [ColorSet<WORDS>; 3],
        Prices { classes, most, .. }: Prices,
    ) -> Option<Cost> {
        let mut ways = [0; 3];
        for (byte, tables) in self.ways_of.iter().take(SLOT_BITS.div_ceil(8)).enumerate() {
            (0..3).for_each(|slot| {
                ways[slot] |= tables[slot][usize::from((sets[slot].0[0] >> (8 * byte)) as u8)]
            });
        }
        let (mut live, mut least) = (ways[0] & ways[1] & ways[2], 0);
        for &CostClass { cost, ways } in classes {
            live &= !select_unpredictable(cost > most, ways, 0);
            least = select_unpredictable(live & ways != 0, cost, least);
        }
        let mut colors = 0;
        for (quarter, tables) in self.colors_of.iter().take(4).enumerate() {
            let ways = (live >> (32 * quarter)) as u32;
            (0..4).for_each(|byte| colors |= tables[byte][usize::from((ways >> (8 * byte)) as u8)]);
        }
        (0..3).for_each(|slot| {
            sets[slot].0[0] = colors >> (SLOT_BITS * slot) & ((1 << SLOT_BITS) - 1)
        });
        (colors != 0).then_some(least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_lookup_agrees_with_the_scan() {
        let (mut random, mut live) = (Random(1), 0);
        for colors in 1..=SLOT_BITS {
            let len = random.below(129);
            let ways =
                Vec::from_iter((0..len).map(|_| [(); 3].map(|()| random.below(colors) as u16)));
            let costs = Vec::from_iter((0..len * (colors % 2)).map(|_| random.below(5) as Cost));
            let [lookup, scan] =
                [Narrower::new(&ways, colors), Narrower::Scan(Scan::new(&ways, colors))];
            assert!(matches!(lookup, Narrower::Lookup(_)));
            let mut classes = Vec::new();
            lookup.classify(&costs, &mut classes);
            for _ in 0..200 {
                let sets = [(); 3].map(|()| ColorSet([random.next() >> (64 - colors)]));
                let prices =
                    Prices { costs: &costs, classes: &classes, most: random.below(5) as Cost };
                let narrowed = |by: &Narrower, mut sets| {
                    by.narrow(&mut sets, prices).map(|least| (sets, least))
                };
                assert_eq!(narrowed(&lookup, sets), narrowed(&scan, sets));
                live += usize::from(narrowed(&scan, sets).is_some());
            }
        }
        assert!(live > 1000);
    }
}
