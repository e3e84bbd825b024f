//! A picture for Graphviz. `neato -n` keeps its layout, and the other programs make their own.

use super::{Dashes, Picture, Stroke};

impl Picture<'_> {
    /// The text of the DOT file.
    pub fn to_dot(&self) -> String {
        let fills = self.legend.0.iter().map(|fill| (fill.name, fill.color.to_string()));
        let keys =
            fills.chain(self.legend.1.iter().map(|stroke| (stroke.name, stroke.color.to_string())));
        let legend: Vec<_> = keys
            .map(|(name, color)| format!(r#"<font color="{color}">&#9679;</font> {name}"#))
            .collect();
        let mut lines = vec![
            "graph {".into(),
            format!("  label=<{}>;", legend.join("   ")),
            "  node [shape=circle, style=filled, fontsize=11, width=0.3, margin=0];".into(),
        ];
        for vertex in self.graph.vertices() {
            let name = escape(&self.names[vertex]);
            let (fill, point) = (self.fills[vertex], self.points[vertex]);
            let style = format!(
                r#"fillcolor="{}", fontcolor="{}", pos="{:.1},{:.1}""#,
                fill.color, fill.ink, point.x, -point.y
            );
            lines.push(format!(r#"  {vertex} [label="{name}", {style}];"#));
        }
        for edge in self.graph.edges() {
            let ([from, to], Stroke { color, width, dashes, .. }) =
                (self.graph.ends(edge), self.strokes[edge]);
            let style = match dashes {
                Dashes::Solid => "solid",
                Dashes::Dashed => "dashed",
                Dashes::Dotted => "dotted",
            };
            let tag = self.tags.get(edge.index()).map_or(String::new(), |tag| {
                let arrow = if tag.has_arrow { ", dir=forward" } else { "" };
                format!(r#", label="{}", fontsize=11{arrow}"#, escape(&tag.name))
            });
            lines.push(format!(
                r#"  {from} -- {to} [color="{color}", penwidth={width}, style={style}{tag}];"#
            ));
        }
        lines.join("\n") + "\n}\n"
    }
}

/// Graphviz reads both backslashes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
