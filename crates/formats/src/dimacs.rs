//! DIMACS: `c` comments, then `p edge VERTICES EDGES`, then `e U V` for each edge, from 1.

use crate::arcs::Arcs;
use crate::error::{Fault, malformed};
use crate::labels::excerpt;
use crate::source::{Source, is_filler};
use crate::{Entry, Format};

pub(crate) fn is_comment(line: &str) -> bool {
    line.split_whitespace().next() == Some("c")
}

/// The numbers of vertices and edges on a problem line.
pub(crate) fn problem(line: &str) -> Option<(u64, usize)> {
    match line.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["p", kind, vertices, edges] if kind.chars().all(char::is_alphabetic) => {
            Some((vertices.parse().ok()?, edges.parse().ok()?))
        }
        _ => None,
    }
}

/// Reads one graph. `is_astray` says that a fault has left the rest of the last one unread.
pub(crate) fn read(source: &mut Source, is_astray: bool) -> Result<Option<Entry>, Fault> {
    if is_astray {
        source.skip_to(|line| line.split_whitespace().next() == Some("p"))?;
    }
    let mut graph: Option<(Arcs, usize)> = None;
    while let Some((text, line)) = source.text_line()? {
        let mut words = text.split_whitespace();
        match ([(); 3].map(|()| words.next()), &mut graph) {
            _ if is_filler(text.as_bytes()) || is_comment(&text) => {}
            ([Some("p"), ..], Some(_)) => {
                source.unread_line();
                break;
            }
            (_, None) => {
                let expected = || {
                    malformed!("expected \"p edge VERTICES EDGES\", and found {}", excerpt(&text))
                };
                let (vertices, edges) = problem(&text).ok_or_else(|| expected().on(line))?;
                graph = Some((Arcs::numbered(vertices, line)?, edges));
            }
            // A vertex's weight or color.
            ([Some("n"), ..], _) => {}
            ([Some("e" | "a"), Some(from), Some(to)], Some((arcs, _))) => {
                arcs.push_numbered(from, to, line)?
            }
            ([Some(from), Some(to), None], Some((arcs, _))) if from.parse::<u64>().is_ok() => {
                arcs.push_numbered(from, to, line)?
            }
            _ => {
                return Err(malformed!("expected \"e U V\", and found {}", excerpt(&text)).on(line));
            }
        }
    }
    let Some((arcs, declared)) = graph else { return Ok(None) };
    let listed = arcs.pairs.len();
    // Files that list both directions count either the edges or the lines.
    if listed == declared {
        arcs.once(Format::Dimacs).or_else(|fault| {
            if arcs.is_symmetric() { arcs.both_ways(Format::Dimacs) } else { Err(fault) }
        })
    } else {
        let halved = arcs
            .both_ways(Format::Dimacs)
            .ok()
            .filter(|entry| entry.graph.edge_count() == declared);
        halved.ok_or_else(|| {
            malformed!("{declared} edges are declared, and {listed} are listed").on(arcs.line)
        })
    }
    .map(Some)
}
