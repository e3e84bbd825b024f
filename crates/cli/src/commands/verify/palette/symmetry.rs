//! The symmetries that a formula claims for a palette, and the ways at a vertex that they leave.

use std::collections::{HashMap, HashSet};

use super::{Color, PaletteRules, Way};

/// A group of permutations of the colors. Each turns a coloring into a coloring.
#[derive(Default)]
pub struct Symmetries {
    generators: Vec<Vec<Color>>,
    /// For each way whose orbit is known, whether it is the least of that.
    is_least: HashMap<Vec<Color>, bool>,
}

impl Symmetries {
    /// Takes the image of each color, if that is a symmetry of the palette.
    pub fn add(&mut self, rules: &PaletteRules, words: &[&str]) -> Result<(), String> {
        let map: Vec<Color> = words.iter().map_while(|word| word.parse().ok()).collect();
        let mut images = map.clone();
        images.sort_unstable();
        if map.len() != words.len() || images != rules.all {
            return Err(format!(
                "this is no permutation of the {} colors; check that verify has the palette of the proof",
                rules.all.len()
            ));
        }
        let image = |color: Color| map[usize::from(color)];
        let keeps_opposite = |&color| image(rules.opposite(color)) == rules.opposite(image(color));
        let keeps_triple = |triple: [usize; 3]| {
            let [a, b, c] = triple.map(|color| map[color]);
            rules.thirds(a, b).binary_search(&c).is_ok()
        };
        if !rules.all.iter().all(keeps_opposite) || !rules.palette.triples().all(keeps_triple) {
            return Err("this is no symmetry of the palette".into());
        }
        self.generators.push(map);
        self.is_least.clear();
        Ok(())
    }

    /// Whether a way comes first in its orbit, in dictionary order.
    pub fn is_least(&mut self, way: Way) -> bool {
        if !self.is_least.contains_key(way) {
            let orbit = self.orbit(way);
            let least = orbit.iter().min();
            self.is_least.extend(orbit.iter().map(|each| (each.clone(), Some(each) == least)));
        }
        self.is_least[way]
    }

    fn orbit(&self, way: Way) -> HashSet<Vec<Color>> {
        let (mut orbit, mut waiting) = (HashSet::from([way.to_vec()]), vec![way.to_vec()]);
        while let Some(way) = waiting.pop() {
            for map in &self.generators {
                let image = Vec::from_iter(way.iter().map(|&color| map[usize::from(color)]));
                if orbit.insert(image.clone()) {
                    waiting.push(image);
                }
            }
        }
        orbit
    }
}
