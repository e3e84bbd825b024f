//! Solutions straight from the definitions, sorted, in the notation of [`crate::text`].

use tait_core::{Edge, Graph, Kind, Vertex};

pub fn solutions(graph: &Graph, kind: Kind) -> Vec<String> {
    let symbols = if kind == Kind::Colorings { "bgr" } else { "01" };
    let mut words = vec![String::new()];
    for _ in graph.edges() {
        let longer =
            words.iter().flat_map(|word| symbols.chars().map(move |s| format!("{word}{s}")));
        words = longer.filter(|word| may_go_on(graph, kind, word)).collect();
    }
    words.retain(|word| match kind {
        Kind::Cycles => {
            is_regular(graph, word, 2) && graph.vertex_count() > 1 && is_connected(graph, word)
        }
        Kind::Matchings => is_regular(graph, word, 1),
        Kind::Paths => {
            word.matches('1').count() + 1 == graph.vertex_count() && is_connected(graph, word)
        }
        _ => true,
    });
    words
}

/// How often a symbol is on an edge at a vertex. A loop counts twice.
pub fn times(graph: &Graph, word: &str, vertex: Vertex, symbol: u8) -> usize {
    let symbol_of = |edge: Edge| word.as_bytes().get(edge.index());
    graph.links(vertex).iter().filter(|link| symbol_of(link.edge) == Some(&symbol)).count()
}

fn may_go_on(graph: &Graph, kind: Kind, word: &str) -> bool {
    let at_most = |symbol, most| graph.vertices().all(|v| times(graph, word, v, symbol) <= most);
    let first = |color| word.find(color).unwrap_or(usize::MAX);
    match kind {
        Kind::Colorings => {
            b"rgb".iter().all(|&color| at_most(color, 1)) && ['r', 'g', 'b'].map(first).is_sorted()
        }
        Kind::Cycles => at_most(b'1', 2) && at_most(b'0', 1),
        Kind::Paths => at_most(b'1', 2),
        _ => at_most(b'1', 1) && at_most(b'0', 2),
    }
}

fn is_regular(graph: &Graph, word: &str, degree: usize) -> bool {
    graph.vertices().all(|vertex| times(graph, word, vertex, b'1') == degree)
}

fn is_connected(graph: &Graph, word: &str) -> bool {
    let mut reached = vec![Vertex(0)];
    let mut next = 0;
    while let Some(&vertex) = reached.get(next) {
        next += 1;
        for link in graph.links(vertex) {
            if word.as_bytes()[link.edge] == b'1' && !reached.contains(&link.to) {
                reached.push(link.to);
            }
        }
    }
    reached.len() == graph.vertex_count()
}
