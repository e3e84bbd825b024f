//! Recognising a family of formats from the start of an input.
//!
//! A first line that settles the matter is enough, so that a slow producer is not waited for.

use crate::error::{Cause, Fault};
use crate::source::{Source, is_filler};
use crate::{Entry, Format, Place, codes, dimacs, hcp, nauty, plantri_ascii};

/// How many bytes of DIMACS comments are looked past.
const MOST_COMMENTS: u64 = 1 << 20;

/// Files that people may well bring, by their first bytes, and what to do about them.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\xfd7zXZ", "packed with xz; pipe it through xzcat"),
    (b"BZh91AY", "packed with bzip2; pipe it through bzcat"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; pipe it through zstdcat"),
    (b"\x1f\x8b\x08", "packed with gzip too many times"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    (b">>edge_code", "in edge_code; ask plantri for planar_code"),
    (b"<?xml", "XML; save it as an edge list"),
];

/// `None` stands for the formats that are tables, which only their whole content tells apart.
pub(crate) fn sniff(source: &mut Source) -> Result<Option<Format>, Fault> {
    let opening = source.opening()?;
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| opening.starts_with(magic)) {
        return Err(Cause::Unreadable(format!("this file is {advice}")).at(Place::Byte(1)));
    }
    if let Some((format, ..)) = codes::header(opening) {
        return Ok(Some(format));
    }
    if opening.contains(&0) {
        source.is_binary = true;
        return codes::recognise(source).map(Some).map_err(|Fault { place, cause }| {
            Cause::Unreadable(format!(
                "this binary file is in no known format; as multi_code, {cause}"
            ))
            .at(place)
        });
    }
    source.skip_to(|line| !is_filler(line.as_bytes()))?;
    source.look_ahead(sniff_text)
}

fn sniff_text(source: &mut Source) -> Result<Option<Format>, Fault> {
    let Some(line) = source.line()? else { return Ok(None) };
    let (header, first) = nauty::split_header(line);
    if !header.is_empty() || nauty::decode(first, &mut Entry::default()).is_ok() {
        return Ok(Some(Format::Graph6));
    }
    if plantri_ascii::resembles(first) {
        return Ok(Some(Format::PlantriAscii));
    }
    // One word is a bad line of graph6, unless a table follows and it is the title.
    let is_word = is_one_word(first) && first != b"c";
    if !is_word {
        source.unread_line();
    }
    let end = source.offset() + MOST_COMMENTS;
    while source.offset() < end {
        let Some((text, _)) = source.text_line()? else { break };
        if dimacs::problem(&text).is_some() {
            return Ok(Some(Format::Dimacs));
        } else if hcp::is_heading(&text) {
            return Ok(Some(Format::Hcp));
        } else if !is_filler(text.as_bytes()) && !dimacs::is_comment(&text) {
            return Ok((is_word && is_one_word(text.trim().as_bytes())).then_some(Format::Graph6));
        }
    }
    Ok(is_word.then_some(Format::Graph6))
}

/// Whether a line has neither a separator nor a number at its start, as rows of tables have.
fn is_one_word(line: &[u8]) -> bool {
    let is_separator = |byte: &u8| b" \t,;:".contains(byte);
    let is_bracket = matches!(line, b"[" | b"{" | b"[]" | b"{}");
    line.split_first().is_some_and(|(first, rest)| {
        !first.is_ascii_digit() && !rest.iter().any(is_separator) && !is_bracket
    })
}
