//! A picture for Graphviz. `neato -n` keeps its layout, and the other programs make their own.

use super::{Dashes, Picture, Stroke};

impl Picture<'_> {
    /// The text of the DOT file.
    pub fn to_dot(&self) -> String {
        let fills = self.legend.0.iter().map(|fill| (fill.name, fill.color));
        let keys = fills.chain(self.legend.1.iter().map(|stroke| (stroke.name, stroke.color)));
        let legend: Vec<_> = keys
            .map(|(name, color)| format!(r#"<font color="{color}">&#9679;</font> {name}"#))
            .collect();
        let mut lines = vec![
            "graph {".into(),
            format!("  label=<{}>;", legend.join("   ")),
            "  node [shape=circle, style=filled, fontsize=11, width=0.3, margin=0];".into(),
        ];
        for vertex in self.graph.vertices() {
            // Graphviz reads both backslashes and HTML entities in a label.
            let name =
                self.names[vertex].replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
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
            lines.push(format!(
                r#"  {from} -- {to} [color="{color}", penwidth={width}, style={style}];"#
            ));
        }
        lines.join("\n") + "\n}\n"
    }
}
