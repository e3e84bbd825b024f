//! The list of the built-in palettes. `docs/palettes.md` says what a coloring by each one is.
//!
//! Checkpoints hold colors by their numbers, so the order of a palette's colors must never change.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

use super::{ColorData, ColorId, Data, Palette, PaletteError};
use crate::weight::Cost;
use crate::{Graph, Weight};

pub(super) struct Family {
    /// Its name, with letters in place of any numbers.
    pub form: &'static str,
    pub description: &'static str,
    make: Make,
}

enum Make {
    Fixed(fn() -> Data),
    Sized(RangeInclusive<u32>, fn(u32) -> Data),
    Ratio(fn(u64, u64) -> Result<Data, String>),
}

const fn family(form: &'static str, description: &'static str, make: Make) -> Family {
    Family { form, description, make }
}

pub(super) static FAMILIES: [Family; 12] = [
    family("edge:K", "proper K-edge colorings", Make::Sized(3..=9, edge)),
    family("cover:K", "K perfect matchings that cover all edges", Make::Sized(3..=6, cover)),
    family("fulkerson", "Berge–Fulkerson covers", Make::Fixed(|| partitions(6, 2..=2))),
    family(
        "fan-raspaud",
        "three perfect matchings with no common edge",
        Make::Fixed(|| partitions(3, 0..=2)),
    ),
    family("cdc:K", "K-cycle double covers", Make::Sized(3..=9, double_cover)),
    family("petersen", "Petersen colorings", Make::Fixed(petersen)),
    family("normal:K", "normal K-edge colorings of a cubic graph", Make::Sized(3..=7, normal)),
    family("flow:P/Q", "nowhere-zero circular flows", Make::Ratio(flow)),
    family("circular:P/Q", "circular edge colorings", Make::Ratio(circular)),
    family(
        "resistance",
        "colorings of some edges; each other one weighs 1",
        Make::Fixed(resistance),
    ),
    family("oddness", "colored 2-factors; an edge with no color weighs 1", Make::Fixed(oddness)),
    family("defect", "three perfect matchings; an edge in none weighs 1", Make::Fixed(defect)),
];

pub(super) fn named(text: &str) -> Result<Data, PaletteError> {
    let (name, numbers) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
    let Some(Family { form, make, .. }) =
        FAMILIES.iter().find(|family| family.form.split(':').next() == Some(name))
    else {
        let forms = FAMILIES.each_ref().map(|family| family.form).join(", ");
        return Err(PaletteError::new(format!("there is no palette {text:?}; there are {forms}")));
    };
    let number = |text: &str| text.parse::<u32>().ok().filter(|&number| number > 0);
    let made = match make {
        Make::Fixed(make) if numbers.is_none() => Ok((name.into(), make())),
        Make::Fixed(_) => Err(format!("{form} takes no number")),
        Make::Sized(range, make) => match numbers.and_then(number) {
            Some(size) if range.contains(&size) => Ok((format!("{name}:{size}"), make(size))),
            _ => Err(format!("{form} takes K from {} to {}", range.start(), range.end())),
        },
        Make::Ratio(make) => {
            let terms = numbers.map(|both| both.split_once('/').unwrap_or((both, "1")));
            match terms.and_then(|(p, q)| number(p).zip(number(q))) {
                Some((p, q)) => {
                    make(p.into(), q.into()).map(|data| (format!("{name}:{p}/{q}"), data))
                }
                None => Err(format!("{form} takes whole numbers P and Q above 0")),
            }
        }
    };
    made.map(|(definition, data)| Data { definition, ..data }).map_err(PaletteError::new)
}

/// A set of the digits from 1 to 9. Bit 0 is the digit 1.
type Digits = u32;

/// The sets of digits up to `digits` that have one of these sizes.
fn sets(digits: u32, sizes: RangeInclusive<u32>) -> Vec<Digits> {
    let mut all =
        Vec::from_iter((0..1u32 << digits).filter(|set| sizes.contains(&set.count_ones())));
    all.sort_by_key(|&set| (set == 0, set.count_ones(), written(set)));
    all
}

fn written(set: Digits) -> String {
    let digits = (0..9).filter(|bit| set >> bit & 1 == 1).map(|bit| char::from(b'1' + bit));
    if set == 0 { "-".into() } else { digits.collect() }
}

/// The swaps of each two digits in a range that follow one another. They generate all its permutations.
fn swaps(digits: RangeInclusive<u32>) -> impl Iterator<Item = impl Fn(Digits) -> Digits> {
    let swap =
        |bit: u32| move |set: Digits| set ^ (((set >> bit ^ set >> (bit + 1)) & 1) * 3) << bit;
    (digits.start() - 1..digits.end() - 1).map(swap)
}

fn are_disjoint([a, b, c]: [Digits; 3]) -> bool {
    a + b + c == a | b | c
}

/// The colors of a palette, each known by a key.
struct Colors<K> {
    keys: Vec<K>,
    numbers: HashMap<K, ColorId>,
}

impl<K: Copy + Eq + Hash> Colors<K> {
    fn new(keys: impl IntoIterator<Item = K>) -> Self {
        let keys = Vec::from_iter(keys);
        Self { numbers: keys.iter().copied().zip(0..).collect(), keys }
    }

    /// Tries all triples, which suits only a few colors.
    fn triples_where(&self, is_allowed: impl Fn([K; 3]) -> bool) -> Vec<[ColorId; 3]> {
        let end = self.keys.len() as ColorId;
        let all =
            (0..end).flat_map(|a| (a..end).flat_map(move |b| (b..end).map(move |c| [a, b, c])));
        all.filter(|triple| is_allowed(triple.map(|color| self.keys[usize::from(color)]))).collect()
    }

    fn permutation(&self, map: impl Fn(K) -> K) -> Vec<ColorId> {
        self.keys.iter().map(|&key| self.numbers[&map(key)]).collect()
    }

    /// A palette with no triple yet, whose colors weigh nothing.
    fn data(&self, name: impl Fn(K) -> String, opposite: impl Fn(K) -> K) -> Data {
        let color =
            |(&key, opposite)| ColorData { name: name(key), opposite, weight: Weight::ZERO };
        let colors = self.keys.iter().zip(self.permutation(opposite)).map(color).collect();
        Data { colors, ..Data::default() }
    }
}

/// A palette whose colors are sets of digits. The digits that are `alike` can be permuted.
fn of_sets(
    sets: Vec<Digits>,
    alike: RangeInclusive<u32>,
    is_allowed: impl Fn([Digits; 3]) -> bool,
) -> Data {
    let colors = Colors::new(sets);
    Data {
        triples: colors.triples_where(is_allowed),
        symmetries: swaps(alike).map(|swap| colors.permutation(swap)).collect(),
        ..colors.data(written, |set| set)
    }
}

fn edge(digits: u32) -> Data {
    of_sets(sets(digits, 1..=1), 1..=digits, are_disjoint)
}

/// Each digit is at each vertex once, and so is a perfect matching. A bridge is in every one.
fn partitions(digits: u32, sizes: RangeInclusive<u32>) -> Data {
    let forbids_bridges = !sizes.contains(&digits);
    let is_partition =
        |[a, b, c]: [Digits; 3]| are_disjoint([a, b, c]) && a | b | c == (1 << digits) - 1;
    Data { forbids_bridges, ..of_sets(sets(digits, sizes), 1..=digits, is_partition) }
}

fn cover(digits: u32) -> Data {
    partitions(digits, 1..=digits - 2)
}

fn double_cover(digits: u32) -> Data {
    Data {
        forbids_bridges: true,
        ..of_sets(sets(digits, 2..=2), 1..=digits, |[a, b, c]| a ^ b == c)
    }
}

/// The vertices of Petersen's graph are the pairs from 1 to 5, and the colors are its edges.
fn petersen() -> Data {
    let pairs = sets(5, 2..=2);
    let edges =
        (0..10).flat_map(|a| (a..10).map(move |b| [a, b])).map(|ends| ends.map(|end| pairs[end]));
    let colors = Colors::new(edges.filter(|[a, b]| a & b == 0));
    let in_order = |mut ends: [Digits; 2]| {
        ends.sort_by_key(|&pair| written(pair));
        ends
    };
    let meet = |[a, b, c]: [[Digits; 2]; 3]| {
        a != b && b != c && a.iter().any(|pair| b.contains(pair) && c.contains(pair))
    };
    let permutation = |swap| colors.permutation(|ends| in_order(ends.map(&swap)));
    Data {
        triples: colors.triples_where(meet),
        forbids_bridges: true,
        symmetries: swaps(1..=5).map(permutation).collect(),
        ..colors.data(|ends| ends.map(written).join("."), |ends| ends)
    }
}

/// A color is an edge's own digit, the two others at this end, and the two at its far end. Those two pairs
/// are equal or disjoint.
fn normal(digits: u32) -> Data {
    let (singles, pairs) = (sets(digits, 1..=1), &sets(digits, 2..=2));
    let far_pairs = |own: Digits, near: Digits| {
        let apart = pairs.iter().copied().filter(move |far| far & (own | near) == 0);
        [near].into_iter().chain(apart).map(move |far| [own, near, far])
    };
    let keys = singles.iter().flat_map(|&own| {
        pairs
            .iter()
            .filter(move |&near| near & own == 0)
            .flat_map(move |&near| far_pairs(own, near))
    });
    let (colors, mut triples) = (Colors::new(keys), Vec::new());
    for all in sets(digits, 3..=3) {
        let owns = singles.iter().filter(|&own| own & all != 0);
        let ends = owns
            .map(|&own| Vec::from_iter(far_pairs(own, all ^ own).map(|key| colors.numbers[&key])));
        let ends = Vec::from_iter(ends);
        for &a in &ends[0] {
            triples.extend(ends[1].iter().flat_map(|&b| ends[2].iter().map(move |&c| [a, b, c])));
        }
    }
    Data {
        triples,
        symmetries: swaps(1..=digits)
            .map(|swap| colors.permutation(|key| key.map(&swap)))
            .collect(),
        needs_cubic: true,
        ..colors.data(|[own, ..]| written(own), |[own, near, far]| [own, far, near])
    }
}

fn check_colors(count: u64) -> Result<(), String> {
    match count <= Palette::MAX_COLORS as u64 {
        true => Ok(()),
        false => {
            Err(format!("it has {count} colors, and a palette has at most {}", Palette::MAX_COLORS))
        }
    }
}

/// A color is what flows out along an edge, modulo `p`.
fn flow(p: u64, q: u64) -> Result<Data, String> {
    check_colors(p.checked_sub(2 * q).ok_or("flow:P/Q needs P to be at least 2Q")? + 1)?;
    let colors = Colors::new(q..=p - q);
    let pairs = (q..=p - q).flat_map(|a| (a..=p - q).map(move |b| [a, b, (2 * p - a - b) % p]));
    let triples = pairs.filter(|&[_, b, c]| (b..=p - q).contains(&c));
    Ok(Data {
        triples: triples.map(|triple| triple.map(|value| (value - q) as ColorId)).collect(),
        forbids_bridges: true,
        symmetries: vec![colors.permutation(|value| p - value)],
        ..colors.data(|value| value.to_string(), |value| p - value)
    })
}

fn circular(p: u64, q: u64) -> Result<Data, String> {
    check_colors(p)?;
    // The three gaps around the circle share what is left over 3q.
    let count = p.checked_sub(3 * q).map_or(0, |spare| p * (spare + 1) * (spare + 2) / 6);
    if count > Palette::MAX_TRIPLES as u64 {
        return Err(format!(
            "it has {count} triples, and a palette has at most {}",
            Palette::MAX_TRIPLES
        ));
    }
    let colors = Colors::new(0..p);
    let pairs = (0..p).flat_map(|a| (a + q..p).map(move |b| [a, b]));
    let triples = pairs.flat_map(|[a, b]| (b + q..p.min(a + p + 1 - q)).map(move |c| [a, b, c]));
    Ok(Data {
        triples: triples.map(|triple| triple.map(|color| color as ColorId)).collect(),
        symmetries: vec![colors.permutation(|c| (c + 1) % p), colors.permutation(|c| p - 1 - c)],
        ..colors.data(|color| color.to_string(), |color| color)
    })
}

/// Gives the empty set, which is the last color, the weight 1. `raise` is a theorem about cubic graphs.
fn measure(mut data: Data, raise: fn(&Graph, Cost) -> Cost) -> Data {
    data.colors.last_mut().into_iter().for_each(|empty| empty.weight = 1.into());
    Data { raise: Some(raise), ..data }
}

/// By parity, a coloring of all but one edge extends to that edge. So the least weight is not 1.
fn resistance() -> Data {
    measure(
        of_sets(sets(3, 0..=1), 1..=3, are_disjoint),
        |_, least| if least == 1 { 2 } else { least },
    )
}

/// The least weight is the fewest odd cycles in a 2-factor. That is even, as the order is.
fn oddness() -> Data {
    let is_allowed = |[a, b, c]: [Digits; 3]| are_disjoint([a, b, c]) && (a | b | c) & 1 == 1;
    measure(of_sets(sets(3, 0..=1), 2..=3, is_allowed), |_, least| least + least % 2)
}

/// An edge that is covered twice joins two ends of uncovered edges. With no loop and at most two of those,
/// they all form cycles of length 2 or 4. The other edges have one color each, and that extends to these. So
/// the least weight is not 1 or 2.
fn defect() -> Data {
    measure(
        partitions(3, 0..=3),
        |graph, least| {
            if least > 0 && !graph.has_loop() { least.max(3) } else { least }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each name, with its numbers of colors and of triples.
    const SIZES: [(&str, usize, usize); 14] = [
        ("edge:9", 9, 84),
        ("cover:4", 10, 6),
        ("cover:6", 56, 90),
        ("fulkerson", 15, 15),
        ("fan-raspaud", 7, 4),
        ("cdc:5", 10, 10),
        ("petersen", 15, 10),
        ("normal:7", 735, 35 * 343),
        ("flow:5", 4, 4),
        ("flow:2", 1, 0),
        ("circular:11/3", 11, 22),
        ("resistance", 4, 8),
        ("oddness", 4, 4),
        ("defect", 8, 5),
    ];

    #[test]
    fn each_symmetry_keeps_the_triples_the_opposites_and_the_weights() {
        for (name, colors, triples) in SIZES {
            let palette = Palette::named(name).unwrap();
            assert_eq!(
                (palette.color_count(), palette.triples().len()),
                (colors, triples),
                "{name}"
            );
            assert_eq!(Palette::named(palette.definition()).as_ref(), Ok(&palette));
            for map in &palette.0.symmetries {
                for color in 0..colors {
                    let image = usize::from(map[color]);
                    assert_eq!(palette.weight(image), palette.weight(color), "{name}");
                    assert_eq!(
                        palette.opposite(image),
                        map[palette.opposite(color)].into(),
                        "{name}"
                    );
                }
                for triple in palette.triples() {
                    let mut image = triple.map(|color| map[color]);
                    image.sort_unstable();
                    assert!(palette.0.triples.binary_search(&image).is_ok(), "{name}");
                }
            }
        }
    }

    #[test]
    fn a_name_that_is_out_of_range_is_refused() {
        for name in
            ["", "edge", "edge:2", "cover:7", "petersen:5", "flow:3/2", "flow:5/0", "flow:1026"]
        {
            assert!(Palette::named(name).is_err(), "{name}");
        }
        assert!(Palette::named("circular:1024/1").is_err() && Palette::named("flow:1025").is_ok());
    }
}
