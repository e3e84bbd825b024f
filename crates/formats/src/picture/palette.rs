//! The look of a coloring by a palette: a hue for each name of a color, and that name on each edge.

use std::f64::consts::TAU;

use tait_core::Palette;

use super::{Dashes, FONT_SIZE, LETTER, RADIUS, Rgb, Stroke, legible};

/// Okabe and Ito's colors, for color-blind readers. They serve if they are enough.
const FEW_HUES: [u32; 7] = [0xd55e00, 0x009e73, 0x0072b2, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000];

/// What is written on an edge.
pub(super) struct Tag {
    pub name: String,
    /// Whether the larger end sees another name. An arrow then points to that end.
    pub has_arrow: bool,
}

impl Tag {
    pub const HEIGHT: f64 = FONT_SIZE + 4.0;

    pub fn width(&self) -> f64 {
        (self.name.chars().count() as f64 * LETTER * FONT_SIZE + 7.0).max(Self::HEIGHT)
    }

    /// How much longer its edge should be.
    pub fn room(&self) -> f64 {
        self.width() + if self.has_arrow { 2.0 * RADIUS } else { 0.0 }
    }
}

/// The stroke and the tag of each edge.
pub(super) fn style(palette: &Palette, colors: &[usize]) -> (Vec<Stroke>, Vec<Tag>) {
    let mut names = Vec::from_iter(colors.iter().map(|&color| palette.color_name(color)));
    names.sort_unstable();
    names.dedup();
    let style = |&color: &usize| {
        let name = palette.color_name(color);
        let has_arrow = name != palette.color_name(palette.opposite(color));
        let color = hue(names.partition_point(|&other| other < name), names.len());
        let stroke = Stroke { name: "edge", color, width: 3.2, dashes: Dashes::Solid };
        (stroke, Tag { name: legible(name), has_arrow })
    };
    colors.iter().map(style).unzip()
}

/// One of so many hues. Many are spread around the color wheel, and are dark and light in turn.
fn hue(place: usize, count: usize) -> Rgb {
    if count <= FEW_HUES.len() {
        return Rgb(FEW_HUES[place]);
    }
    let (middle, swing) = if place.is_multiple_of(2) { (95.0, 95.0) } else { (160.0, 85.0) };
    let [red, green, blue] = [0.0, 1.0, 2.0].map(|channel| {
        let angle = TAU * (place as f64 / count as f64 - channel / 3.0);
        (middle + swing * angle.cos()) as u32
    });
    Rgb(red << 16 | green << 8 | blue)
}
