//! TSPLIB's Hamiltonian cycle problems: `KEY : value` lines, then edges from 1, ended by -1.

use crate::arcs::Arcs;
use crate::error::{Fault, malformed};
use crate::labels::excerpt;
use crate::source::{Source, is_filler};
use crate::{Entry, Format};

const KEYS: [&str; 5] = ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_DATA_FORMAT"];

fn split(line: &str) -> (&str, &str) {
    let (key, value) = line.split_once(':').unwrap_or((line, ""));
    (key.trim(), value.trim())
}

/// Whether a line can begin a problem.
pub(crate) fn is_heading(line: &str) -> bool {
    line.contains(':') && KEYS.contains(&split(line).0)
}

/// Reads one graph. `is_astray` says that a fault has left the rest of the last one unread.
pub(crate) fn read(source: &mut Source, is_astray: bool) -> Result<Option<Entry>, Fault> {
    if is_astray {
        source.skip_to(is_heading)?;
    }
    let Some((mut arcs, has_lists)) = read_heading(source)? else { return Ok(None) };
    read_edges(source, has_lists, &mut arcs)?;
    while let Some((text, line)) = source.text_line()? {
        if is_heading(&text) {
            source.unread_line();
        } else if text.trim() != "EOF" && !is_filler(text.as_bytes()) {
            return Err(malformed!("expected EOF, and found {}", excerpt(&text)).on(line));
        } else if text.trim() != "EOF" {
            continue;
        }
        break;
    }
    if has_lists || arcs.is_symmetric() {
        arcs.consistent(Format::Hcp)
    } else {
        arcs.once(Format::Hcp)
    }
    .map(Some)
}

/// The empty graph, and whether its edges come as lists of neighbours. A fault does not stop the
/// reading, or the rest of the heading would seem to be another graph's.
fn read_heading(source: &mut Source) -> Result<Option<(Arcs, bool)>, Fault> {
    let (mut arcs, mut has_lists, mut first_line, mut fault) = (None, false, None, None);
    while let Some((text, line)) = source.text_line()? {
        match split(&text) {
            _ if is_filler(text.as_bytes()) => continue,
            ("EOF", _) if first_line.is_none() => continue,
            ("NAME" | "COMMENT", _) | ("TYPE", "HCP") => {}
            ("EDGE_DATA_FORMAT", kind @ ("EDGE_LIST" | "ADJ_LIST")) => {
                has_lists = kind == "ADJ_LIST"
            }
            ("DIMENSION", order) => {
                let not_a_number =
                    |_| malformed!("the DIMENSION {} is not a number", excerpt(order)).on(line);
                arcs = Some(
                    order
                        .parse()
                        .map_err(not_a_number)
                        .and_then(|order| Arcs::numbered(order, line)),
                );
            }
            ("EDGE_DATA_SECTION", _) if fault.is_none() => {
                let missing = || Err(malformed!("no DIMENSION comes before the edges").on(line));
                return Ok(Some((arcs.unwrap_or_else(missing)?, has_lists)));
            }
            _ => {
                fault.get_or_insert_with(|| {
                    malformed!("{} has no place in an HCP heading", excerpt(&text)).on(line)
                });
                if !text.contains(':') {
                    break;
                }
            }
        }
        first_line = first_line.or(Some(line));
    }
    fault
        .or(first_line.map(|line| malformed!("there is no EDGE_DATA_SECTION").on(line)))
        .map_or(Ok(None), Err)
}

fn read_edges(source: &mut Source, has_lists: bool, arcs: &mut Arcs) -> Result<(), Fault> {
    let mut from: Option<String> = None;
    while let Some((text, line)) = source.text_line()? {
        for word in text.split_whitespace().filter(|_| !is_filler(text.as_bytes())) {
            match (word, &from) {
                ("-1", None) => return Ok(()),
                ("EOF", None) => {
                    source.unread_line();
                    return Ok(());
                }
                ("-1", Some(_)) if has_lists => from = None,
                ("-1" | "EOF", Some(_)) => {
                    return Err(malformed!("the last edge has only one end").on(line));
                }
                (_, None) => from = Some(word.to_owned()),
                (_, Some(vertex)) => {
                    arcs.push_numbered(vertex, word, line)?;
                    from = from.filter(|_| has_lists);
                }
            }
        }
    }
    Err(malformed!("the file is cut short: the edges do not end with -1").on(source.line_number()))
}
