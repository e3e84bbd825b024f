//! Built-in graphs and families.
//!
//! ```
//! let horton = tait_core::named::graph("horton")?;
//! let petersen = tait_core::named::graph("gp:5,2")?;
//! assert_eq!((horton.vertex_count(), petersen.girth()), (96, Some(5)));
//! # Ok::<(), tait_core::named::NameError>(())
//! ```

use crate::{Graph, GraphError};

/// A line for each graph: its name, then for each vertex in turn its larger neighbours.
/// Most carry SageMath's labels; the cube has the paper's.
const TABLE: &str = include_str!("named.txt");

/// The patterns of the families' names, each with a description.
pub const FAMILIES: &[(&str, &str)] = &[
    ("prism:N", "the prism on 2N vertices"),
    ("moebius:N", "the Möbius ladder on 2N vertices"),
    ("gp:N,K", "the generalized Petersen graph on 2N vertices"),
    ("flower:K", "the flower graph on 4K vertices, a snark for odd K"),
    ("goldberg:K", "Goldberg's graph on 8K vertices, for odd K; a snark from K = 5"),
    ("lcf:[5,-5]^7", "a Hamiltonian graph in LCF notation"),
];

/// Why a name gives no graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// It is neither a graph's name nor a family's.
    #[error("no built-in graph has this name")]
    Unknown,
    /// The family has no such member. The text says what it needs.
    #[error("expected {0}")]
    Parameters(&'static str),
    /// The member is too large.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

/// The names of the single graphs, the smallest first.
pub fn names() -> impl Iterator<Item = &'static str> {
    TABLE.lines().filter_map(|line| Some(line.split_once(' ')?.0))
}

/// The graph with one of the [`names`], or a member of one of the [`FAMILIES`].
pub fn graph(name: &str) -> Result<Graph, NameError> {
    match name.split_once(':') {
        Some(("prism", n)) => petersen(number(n, 2, "prism:N with N at least 2")?, 1),
        Some(("moebius", n)) => {
            let n = number(n, 1, "moebius:N with N at least 1")?;
            lcf(&[n.into()], 2 * n as usize)
        }
        Some(("gp", parameters)) => {
            const USAGE: &str = "gp:N,K with N at least 3, K from 1 to N - 1, and 2K not N";
            let (n, k) = parameters.split_once(',').ok_or(NameError::Parameters(USAGE))?;
            let (n, k) = (number(n, 3, USAGE)?, number(k, 1, USAGE)?);
            if k >= n || n - k == k { Err(NameError::Parameters(USAGE)) } else { petersen(n, k) }
        }
        Some(("flower", k)) => flower(number(k, 2, "flower:K with K at least 2")?),
        Some(("goldberg", k)) => {
            const USAGE: &str = "goldberg:K with K odd and at least 3";
            let k = number(k, 3, USAGE)?;
            if k % 2 == 0 { Err(NameError::Parameters(USAGE)) } else { goldberg(k) }
        }
        Some(("lcf", notation)) => parse_lcf(notation),
        _ => single(name),
    }
}

fn single(name: &str) -> Result<Graph, NameError> {
    let lists = TABLE.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    let lists = lists.ok_or(NameError::Unknown)?.split(';');
    let edges = (0..).zip(lists.clone()).flat_map(|(vertex, list)| {
        list.split(',').filter_map(move |neighbour| Some((vertex, neighbour.parse().ok()?)))
    });
    Ok(Graph::from_edges(lists.count(), edges)?)
}

fn number(text: &str, least: u32, usage: &'static str) -> Result<u32, NameError> {
    match text.trim().parse::<usize>() {
        Ok(number) if number > Graph::MAX_VERTICES => Err(GraphError::TooLarge(number).into()),
        Ok(number) if number >= least as usize => Ok(number as u32),
        _ => Err(NameError::Parameters(usage)),
    }
}

/// An outer ring `0..n`, spokes, and inner edges that skip `k`.
fn petersen(n: u32, k: u32) -> Result<Graph, NameError> {
    let edges = (0..n).flat_map(|i| [(i, (i + 1) % n), (i, n + i), (n + i, n + (i + k) % n)]);
    Ok(Graph::from_edges(2 * n as usize, edges)?)
}

/// Hubs `0..k`, each joined to a ring of `k` and twice to a ring of `2k`.
fn flower(k: u32) -> Result<Graph, NameError> {
    let spokes = (k..4 * k).map(|leaf| (leaf % k, leaf));
    let short = (0..k).map(|i| (k + i, k + (i + 1) % k));
    let long = (0..2 * k).map(|i| (2 * k + i, 2 * k + (i + 1) % (2 * k)));
    Ok(Graph::from_edges(4 * k as usize, spokes.chain(short).chain(long))?)
}

/// A ring of `k` blocks of 8 vertices. Each block has three edges to the next, whose vertices are 8 to 15 here.
fn goldberg(k: u32) -> Result<Graph, NameError> {
    let within = [(0, 1), (0, 6), (1, 7), (2, 3), (2, 7), (3, 6), (4, 5), (5, 6), (5, 7)];
    let block = within.into_iter().chain([(1, 8), (3, 10), (4, 12)]);
    let edges =
        (0..k).flat_map(|i| block.clone().map(move |(u, v)| (8 * i + u, (8 * i + v) % (8 * k))));
    Ok(Graph::from_edges(8 * k as usize, edges)?)
}

fn parse_lcf(notation: &str) -> Result<Graph, NameError> {
    const USAGE: &str = "lcf:[J,J,...]^R, such as lcf:[5,-5]^7";
    let (jumps, repeats) = notation.split_once('^').unwrap_or((notation, "1"));
    let jumps = jumps.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let jumps: Option<Vec<i64>> =
        jumps.and_then(|list| list.split(',').map(|jump| jump.trim().parse().ok()).collect());
    let jumps = jumps.ok_or(NameError::Parameters(USAGE))?;
    lcf(&jumps, jumps.len().saturating_mul(number(repeats, 1, USAGE)? as usize))
}

/// A ring, and from each vertex a chord that jumps so far along it.
fn lcf(jumps: &[i64], vertices: usize) -> Result<Graph, NameError> {
    if vertices > Graph::MAX_VERTICES {
        return Err(GraphError::TooLarge(vertices).into());
    }
    let n = vertices as u32;
    let partner = |i: u32| (i + jumps[i as usize % jumps.len()].rem_euclid(n.into()) as u32) % n;
    if (0..n).any(|i| partner(i) == i || partner(partner(i)) != i) {
        return Err(NameError::Parameters(
            "jumps that pair the vertices: each lands on one that jumps back",
        ));
    }
    let chords = (0..n).map(|i| (i, partner(i))).filter(|(i, j)| i < j);
    Ok(Graph::from_edges(vertices, (0..n).map(|i| (i, (i + 1) % n)).chain(chords))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_are_cubic() {
        let members = [
            "prism:2",
            "moebius:1",
            "moebius:4",
            "gp:7,5",
            "flower:2",
            "goldberg:3",
            "lcf:[5,-5]^7",
            "lcf:[2, 2,2,2]",
        ];
        for name in names().chain(members) {
            assert!(graph(name).unwrap().is_cubic(), "{name}");
        }
    }

    #[test]
    fn bad_names_are_refused() {
        let names = [
            "",
            "k",
            "prism:",
            "prism:1",
            "gp:6,3",
            "gp:5,0",
            "gp:5",
            "flower:99999999",
            "goldberg:1",
            "goldberg:4",
            "goldberg:9999999",
            "lcf:[2]^5",
            "lcf:[]",
            "lcf:[0]^4",
        ];
        for name in names {
            assert!(graph(name).is_err(), "{name}");
        }
    }
}
