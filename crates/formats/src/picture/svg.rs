//! A picture as one self-contained SVG file.

mod tags;

use tait_core::{Edge, Vertex};

use super::geometry::{Point, bounds};
use super::{Dashes, FONT_SIZE, Fill, LETTER, Picture, RADIUS, Stroke};

/// A longer label stands beside its vertex.
const FITS_INSIDE: usize = 3;

impl Picture<'_> {
    /// The text of the SVG file.
    pub fn to_svg(&self) -> String {
        let size = bounds(&self.points).1;
        let longest = self.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let margin = RADIUS
            * if self.graph.has_loop() || self.graph.has_parallel_edges() { 5.0 } else { 2.5 };
        let name = if longest > FITS_INSIDE { longest as f64 * LETTER * FONT_SIZE } else { 0.0 };
        let side = margin + self.tags.iter().map(|tag| tag.width() / 2.0).fold(name, f64::max);
        // The legend grows with the picture, to stay legible when that is shrunk to a page.
        let zoom = (size.x / 520.0).max(1.0);
        let (legend, legend_width) = self.legend();
        let (width, height) = (
            (size.x + 2.0 * side).max(legend_width * zoom + 24.0),
            size.y + 2.0 * margin + 34.0 * zoom,
        );
        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}"
  viewBox="0 0 {width:.0} {height:.0}" font-family="Helvetica, Arial, sans-serif"
  font-size="{FONT_SIZE}">"#
            ),
            r##"<rect width="100%" height="100%" fill="#ffffff"/>"##.into(),
            format!(r#"<g transform="translate({:.1} {margin:.1})">"#, (width - size.x) / 2.0),
        ];
        let curves = Vec::from_iter(self.graph.edges().map(|edge| self.curve(edge)));
        lines
            .extend(self.graph.edges().map(|edge| path(&shape(&curves[edge]), self.strokes[edge])));
        lines.extend(self.tags(&curves));
        lines
            .extend(self.graph.vertices().map(|vertex| self.vertex(vertex, longest > FITS_INSIDE)));
        let (left, bottom) = ((width - legend_width * zoom) / 2.0, height - 20.0 * zoom);
        let place = format!("translate({left:.1} {bottom:.1}) scale({zoom:.2})");
        lines.push(format!(r#"</g><g transform="{place}" font-size="13">"#));
        lines.push(legend + "</g></svg>\n");
        lines.join("\n")
    }

    /// The direction from a vertex that is farthest from its edges.
    fn open_side(&self, vertex: Vertex) -> Point {
        let others = self.graph.links(vertex).iter().filter(|link| link.to != vertex);
        let taken: Vec<_> = others.map(|link| self.points[link.to] - self.points[vertex]).collect();
        let crowding = |side: &Point| {
            taken.iter().map(|edge| edge.dot(*side) / edge.length().max(1e-9)).fold(-1.0, f64::max)
        };
        (0..24)
            .map(|step| Point::on_polygon(step, 24))
            .min_by(|a, b| crowding(a).total_cmp(&crowding(b)))
            .unwrap_or(Point::ORIGIN)
    }

    /// The control points of an edge's curve, from its smaller end.
    fn curve(&self, edge: Edge) -> Vec<Point> {
        let [u, v] = self.graph.ends(edge);
        let (from, to) = (self.points[u], self.points[v]);
        match self.bundle(edge) {
            _ if u == v => {
                let out = self.open_side(u) * (5.0 * RADIUS);
                vec![from, from + out + out.normal() * 0.8, from + out - out.normal() * 0.8, to]
            }
            (_, 1) => vec![from, to],
            (place, count) => {
                let bend = (place as f64 - (count - 1) as f64 / 2.0)
                    * (0.5 * (to - from).length()).clamp(2.5 * RADIUS, 6.0 * RADIUS);
                let control = (from + to) * 0.5
                    + (to - from).normal() * (bend / (to - from).length().max(1e-9));
                vec![from, control, to]
            }
        }
    }

    fn vertex(&self, vertex: Vertex, is_named_outside: bool) -> String {
        let (center, fill, name) =
            (self.points[vertex], self.fills[vertex], escape(&self.names[vertex]));
        if !is_named_outside {
            return disc(center, RADIUS, fill) + &text(center, "middle", fill.ink, &name);
        }
        let side = self.open_side(vertex);
        let anchor = if side.x.abs() < 0.3 {
            "middle"
        } else if side.x > 0.0 {
            "start"
        } else {
            "end"
        };
        disc(center, 0.55 * RADIUS, fill)
            + &text(center + side * (1.3 * RADIUS), anchor, "#000000", &name)
    }

    /// The legend's elements, on one line from the origin, and their width.
    fn legend(&self) -> (String, f64) {
        let (mut elements, mut x) = (String::new(), 0.0);
        let mut add = |sample: &dyn Fn(f64) -> String, sample_width: f64, name: &str| {
            elements += &(sample(x)
                + &text(Point { x: x + sample_width + 7.0, y: 0.0 }, "start", "#000000", name)
                + "\n");
            x += sample_width + 27.0 + name.len() as f64 * 6.6;
        };
        for &fill in self.legend.0 {
            let count = self.fills.iter().filter(|&&own| own == fill).count();
            add(
                &|x| disc(Point { x: x + 8.0, y: 0.0 }, 8.0, fill),
                16.0,
                &format!("{} ({count})", fill.name),
            );
        }
        for &stroke in self.legend.1 {
            add(&|x| path(&format!("M{x:.1},0 h34"), stroke), 34.0, stroke.name);
        }
        (elements, x - 20.0)
    }
}

fn xy(point: Point) -> String {
    format!("{:.2},{:.2}", point.x, point.y)
}

/// A curve of two to four control points, as the data of a path.
fn shape(curve: &[Point]) -> String {
    let rest = Vec::from_iter(curve[1..].iter().copied().map(xy));
    format!("M{} {}{}", xy(curve[0]), ["L", "Q", "C"][rest.len() - 1], rest.join(" "))
}

fn path(shape: &str, Stroke { color, width, dashes, .. }: Stroke) -> String {
    let dashes = match dashes {
        Dashes::Solid => "",
        Dashes::Dashed => r#" stroke-dasharray="8 3.5""#,
        Dashes::Dotted => r#" stroke-dasharray="0.1 5" stroke-linecap="round""#,
    };
    format!(r#"<path d="{shape}" fill="none" stroke="{color}" stroke-width="{width}"{dashes}/>"#)
}

fn disc(Point { x, y }: Point, radius: f64, fill: Fill) -> String {
    format!(
        r##"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.1}" fill="{}" stroke="#222222" stroke-width="1.2"/>"##,
        fill.color
    )
}

fn text(Point { x, y }: Point, anchor: &str, ink: &str, content: &str) -> String {
    format!(
        r#"<text x="{x:.2}" y="{y:.2}" dy="0.35em" text-anchor="{anchor}" fill="{ink}">{content}</text>"#
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
