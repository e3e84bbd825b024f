//! Points in the plane, and measures of a layout.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use tait_core::Graph;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ORIGIN: Self = Self { x: 0.0, y: 0.0 };

    /// A corner of the regular polygon in the unit circle that stands on one of its sides.
    pub fn on_polygon(corner: usize, corners: usize) -> Self {
        let angle = TAU * (0.25 + (corner as f64 + 0.5) / corners as f64);
        Self { x: angle.cos(), y: angle.sin() }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Turned by a right angle.
    pub fn normal(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    /// The nearest point on a segment.
    pub fn nearest_on(self, [from, to]: [Self; 2]) -> Self {
        let along = to - from;
        from + along * ((self - from).dot(along) / along.dot(along).max(1e-30)).clamp(0.0, 1.0)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// The point at `t`, from 0 to 1, of the Bézier curve with these control points.
pub(super) fn on_curve(controls: &[Point], t: f64) -> Point {
    match controls {
        [] => Point::ORIGIN,
        [point] => *point,
        [_, rest @ ..] => on_curve(&controls[..rest.len()], t) * (1.0 - t) + on_curve(rest, t) * t,
    }
}

/// The corners of the box around some points.
pub(super) fn bounds(points: &[Point]) -> (Point, Point) {
    let corner = |pick: fn(f64, f64) -> f64| {
        let corner =
            points.iter().copied().reduce(|a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) });
        corner.unwrap_or(Point::ORIGIN)
    };
    (corner(f64::min), corner(f64::max))
}

/// The least distance between two points.
pub(super) fn closest(points: &[Point]) -> f64 {
    let pairs = points
        .iter()
        .enumerate()
        .flat_map(|(index, &a)| points[..index].iter().map(move |&b| (a - b).dot(a - b)));
    pairs.fold(f64::INFINITY, f64::min).sqrt()
}

/// The least distance from a vertex to an edge that does not end there.
pub(super) fn clearance(graph: &Graph, points: &[Point]) -> f64 {
    let gaps = graph.edges().map(|edge| graph.ends(edge)).flat_map(|ends| {
        let others = graph
            .vertices()
            .filter(move |vertex| !ends.contains(vertex))
            .map(|vertex| points[vertex]);
        others.map(move |point| (point - point.nearest_on(ends.map(|end| points[end]))).length())
    });
    gaps.fold(f64::INFINITY, f64::min)
}

/// The number of pairs of edges that cross.
pub(super) fn crossings(graph: &Graph, points: &[Point]) -> usize {
    let parts = |[from, to]: [Point; 2], [a, b]: [Point; 2]| {
        (to - from).normal().dot(a - from) * (to - from).normal().dot(b - from) < 0.0
    };
    let pairs = graph.edges().flat_map(|edge| {
        graph.edges().take(edge.index()).map(move |other| [edge, other].map(|e| graph.ends(e)))
    });
    let apart = pairs
        .filter(|[a, b]| !a.iter().any(|end| b.contains(end)))
        .map(|pair| pair.map(|ends| ends.map(|end| points[end])));
    apart.filter(|&[a, b]| parts(a, b) && parts(b, a)).count()
}
