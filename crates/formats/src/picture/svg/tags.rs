//! The names and the arrows on the edges of a coloring by a palette.

use super::{escape, text, xy};
use crate::picture::geometry::{Point, on_curve};
use crate::picture::palette::Tag;
use crate::picture::{Picture, RADIUS, Rgb};

/// Where a tag may stand along its edge, the best first.
const PLACES: [f64; 7] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];

impl Picture<'_> {
    /// The elements of all tags, given the curve of each edge.
    pub(super) fn tags(&self, curves: &[Vec<Point>]) -> Vec<String> {
        let (mut elements, mut taken) = (Vec::new(), Vec::new());
        for (edge, tag) in self.tags.iter().enumerate() {
            let center = self.place(edge, curves, &taken);
            let color = self.strokes[edge].color;
            elements.extend(tag.has_arrow.then(|| arrow(&curves[edge], color)));
            elements.push(plate(tag, center, color));
            taken.push(center);
        }
        elements
    }

    /// The best place on an edge that is clear of vertices, other edges and other tags, or else the clearest.
    fn place(&self, edge: usize, curves: &[Vec<Point>], taken: &[Point]) -> Point {
        let reach = self.tags[edge].width() / 2.0 + 3.0;
        let clearance = |point: Point| {
            let others = curves.iter().enumerate().filter(|&(other, _)| other != edge);
            let lines = others.filter_map(|(_, curve)| curve[..].try_into().ok());
            let to_lines = lines.map(|ends| (point - point.nearest_on(ends)).length());
            let to_vertices = self.points.iter().map(|&at| (point - at).length() - 2.0 * RADIUS);
            let to_tags = taken.iter().map(|&at| (point - at).length() - reach);
            to_lines.chain(to_vertices).chain(to_tags).fold(reach, f64::min)
        };
        let places = PLACES.map(|t| on_curve(&curves[edge], t)).map(|at| (at, clearance(at)));
        places.into_iter().fold(places[0], |best, next| if next.1 > best.1 { next } else { best }).0
    }
}

fn plate(tag: &Tag, center: Point, color: Rgb) -> String {
    let (width, height) = (tag.width(), Tag::HEIGHT);
    let (x, y) = (center.x - width / 2.0, center.y - height / 2.0);
    let place = format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.1}" height="{height:.1}""#);
    format!(r##"<rect {place} rx="4" fill="#ffffff" stroke="{color}"/>"##)
        + &text(center, "middle", "#000000", &escape(&tag.name))
}

/// An arrowhead whose tip is under the rim of the vertex at the end of a curve.
fn arrow(curve: &[Point], color: Rgb) -> String {
    let end = on_curve(curve, 1.0);
    let at_distance = |distance: f64| {
        let mut back = (0..=1000).map(|step| on_curve(curve, 1.0 - f64::from(step) / 1000.0));
        back.find(|&point| (point - end).length() >= distance).unwrap_or(end)
    };
    let (tip, base) = (at_distance(0.8 * RADIUS), at_distance(2.1 * RADIUS));
    let wing = (tip - base).normal() * 0.42;
    let corners = [tip, base + wing, base - wing].map(xy).join(" ");
    format!(r#"<polygon points="{corners}" fill="{color}"/>"#)
}
