//! A brute force that counts more colorings than could be listed.
//!
//! It tries each color on each edge in turn. A color that no later rule looks at is rubbed out, and partial
//! colorings that are then the same are counted together.

use std::collections::{BTreeMap, HashMap};

use super::{Billionths, Partial, Rules};

/// The number of colorings of each weight. `None` if it needs over `most` partial colorings at one time.
pub fn count_by_weight(rules: &Rules, most: usize) -> Option<BTreeMap<Billionths, u128>> {
    let mut partials: HashMap<(Partial, Billionths), u128> =
        rules.start().into_iter().map(|blank| ((blank, 0), 1)).collect();
    let order = rules.order();
    for (done, &edge) in (1..).zip(&order) {
        let (colored, left) = order.split_at(done);
        let needed = Vec::from_iter(left.iter().flat_map(|&later| rules.bearing_on(later)));
        let needless = Vec::from_iter(colored.iter().filter(|edge| !needed.contains(edge)));
        for ((partial, weight), count) in std::mem::take(&mut partials) {
            for (mut longer, more) in rules.extensions(&partial, edge) {
                needless.iter().for_each(|&&edge| longer[edge] = None);
                let sum = partials.entry((longer, weight + more)).or_default();
                *sum = sum.checked_add(count)?;
            }
            if partials.len() > most {
                return None;
            }
        }
    }
    Some(partials.into_iter().map(|((_, weight), count)| (weight, count)).collect())
}
