//! The built-in palettes. Each is a list of names, and a test of three names that meet.

use super::{Color, Model, ONE, Source};

/// Each palette of a family that ends, and some flows and circular colorings. `flow:2` and `circular:5/2`
/// have no triple.
#[rustfmt::skip]
pub const BUILT_IN: &[&str] = &[
    "resistance", "oddness", "defect", "fulkerson", "fan-raspaud", "petersen",
    "edge:3", "edge:4", "edge:5", "edge:6", "edge:7", "edge:8", "edge:9",
    "cover:3", "cover:4", "cover:5", "cover:6",
    "cdc:3", "cdc:4", "cdc:5", "cdc:6", "cdc:7", "cdc:8", "cdc:9",
    "normal:3", "normal:4", "normal:5", "normal:6", "normal:7",
    "flow:2", "flow:3", "flow:4", "flow:5", "flow:6", "flow:7/2", "flow:8/2", "flow:9/2", "flow:13/3",
    "circular:5/2", "circular:4/1", "circular:7/2", "circular:11/3",
];

impl Model {
    pub fn named(name: &str) -> Self {
        let (family, numbers) = name.split_once(':').unwrap_or((name, "0"));
        let (p, q) = numbers.split_once('/').unwrap_or((numbers, "1"));
        let [p, q] = [p, q].map(number);
        let by_rule = |names, rule: &dyn Fn([&str; 3]) -> bool| Self::by_rule(name, names, rule);
        let each_once = |k| move |sets: [&str; 3]| (1..=k).all(|digit| times(digit, sets) == 1);
        let none_twice = |sets: [&str; 3]| (1..=9).all(|digit| times(digit, sets) < 2);
        match family {
            "edge" => by_rule(sets(p, 1, 1), &none_twice),
            "cover" => by_rule(sets(p, 1, p - 2), &each_once(p)),
            "fulkerson" => by_rule(sets(6, 2, 2), &each_once(6)),
            "fan-raspaud" => by_rule(sets(3, 0, 2), &each_once(3)),
            "cdc" => by_rule(sets(p, 2, 2), &|sets| {
                (1..=p).all(|digit| matches!(times(digit, sets), 0 | 2))
            }),
            "petersen" => by_rule(disjoint_pairs(), &|[a, b, c]| {
                let is_common = |pair| b.contains(pair) && c.contains(pair);
                a != b && b != c && a != c && a.split('.').any(is_common)
            }),
            "normal" => Self { is_normal: true, ..by_rule(sets(p, 1, 1), &none_twice) },
            "flow" => Self::flow(name, p, q),
            "circular" => by_rule(numerals(0, p - 1), &|names| {
                let [a, b, c] = names.map(number);
                [[a, b], [b, c], [a, c]].iter().all(|&[x, y]| (q..=p - q).contains(&x.abs_diff(y)))
            }),
            "resistance" => by_rule(sets(3, 0, 1), &none_twice).weighing_the_empty_set(),
            "oddness" => by_rule(sets(3, 0, 1), &|sets| none_twice(sets) && times(1, sets) == 1)
                .weighing_the_empty_set(),
            "defect" => by_rule(sets(3, 0, 3), &each_once(3)).weighing_the_empty_set(),
            _ => panic!("{name} has no model"),
        }
    }

    /// What flows out of an edge's smaller end flows into its larger end.
    fn flow(name: &str, p: usize, q: usize) -> Self {
        let is_balanced = |names: [&str; 3]| names.map(number).iter().sum::<usize>() % p == 0;
        let mut model = Self::by_rule(name, numerals(q, p - q), &is_balanced);
        model.colors.iter_mut().for_each(|color| color.opposite = p - number(&color.name) - q);
        model
    }

    fn by_rule(name: &str, names: Vec<String>, rule: &dyn Fn([&str; 3]) -> bool) -> Self {
        let all = (0..names.len())
            .flat_map(|a| (0..=a).flat_map(move |b| (0..=b).map(move |c| [a, b, c])));
        let triples = Vec::from_iter(all.filter(|triple| rule(triple.map(|i| names[i].as_str()))));
        let color = |(opposite, name)| Color { name, opposite, weight: 0 };
        Self::new(
            Source::Name(name.into()),
            names.into_iter().enumerate().map(color).collect(),
            &triples,
        )
    }

    fn weighing_the_empty_set(mut self) -> Self {
        self.colors.iter_mut().filter(|color| color.name == "-").for_each(|set| set.weight = ONE);
        self
    }
}

fn number(text: &str) -> usize {
    text.parse().unwrap()
}

fn numerals(first: usize, last: usize) -> Vec<String> {
    (first..=last).map(|number| number.to_string()).collect()
}

/// The sets of `least` to `most` digits from 1 to `last`.
fn sets(last: usize, least: usize, most: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for digit in 1..=last {
        all.extend(Vec::from_iter(all.iter().map(|set| format!("{set}{digit}"))));
    }
    all.retain(|set| (least..=most).contains(&set.len()));
    all.into_iter().map(|set| if set.is_empty() { "-".into() } else { set }).collect()
}

/// In how many of the sets a digit is.
fn times(digit: usize, sets: [&str; 3]) -> usize {
    sets.iter().filter(|set| set.as_bytes().contains(&(b'0' + digit as u8))).count()
}

fn disjoint_pairs() -> Vec<String> {
    let pairs = sets(5, 2, 2);
    let all = pairs.iter().flat_map(|a| pairs.iter().map(move |b| [a, b]));
    all.filter(|[a, b]| a < b && !a.chars().any(|digit| b.contains(digit)))
        .map(|[a, b]| format!("{a}.{b}"))
        .collect()
}
