//! Bad input, ambiguous input, and input without end.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use tait_formats::{Cause, Format, Reader};

use crate::as_people_write::CASES;
use crate::round_trips::seeded;
use crate::{invariants, outline, read_as};

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"C~\nD~{\n", "line 2: graph 2: vertex 4 has degree above 3"),
        (b"B~\n", "line 1: graph 1: the graph6 line has an edge in its padding"),
        (b":Fa@x~~~\n", "line 1: graph 1: the sparse6 line names a vertex beyond its 7"),
        (b";f\n", "line 1: graph 1: an incremental line needs a readable graph before it"),
        (b":~~??~~~~\n", "the limit is 100000 isolated vertices"),
        (b"x a\nx b\nx c\nd e\nx \x1bd\n", "line 5: graph 1: vertex x has degree above 3"),
        (b"0 1\n1 2\n2 3 4\n3 0\n", "line 3: graph 1: this row has 3 fields"),
        (b"0,1\n,2\n1,2\n", "line 2: graph 1: a label is empty"),
        (b"a,b\n\"b,c\nc,a\n", "line 2: graph 1: a quoted label does not end"),
        (b"1 2\n2 3\n3 01\n", "1 and 01 may or may not be one vertex"),
        (b"a 1,b\nb,c\nc,a\xa01\n", "may or may not be one vertex"),
        (b"#N/A,1\n1,2\n2,0\n", "line 1: graph 1: a spreadsheet's error value"),
        (b"u;v\n;1\n1;2\n2;0\n", "line 2: graph 1: a label is empty"),
        (b"u;v\nNaN;1\n1;2\n2;0\n", "line 2: graph 1: this row may be a title or an edge"),
        (b"hello world\n", "line 1: graph 1: no graph was recognised"),
        (b"3\n0 1\n1 3\n", "line 3: graph 1: vertex 3 is not among the 3 that are declared"),
        (
            b"4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n",
            "line 1: graph 1: 6 edges are declared, and 5 are listed",
        ),
        (b"0: 1 2\n1: 0 2\n2: 0\n", "line 2: graph 1: the edge from 1 to 2 is not matched"),
        (b"0: 1\n1: 2\n1: 3\n", "line 3: graph 1: vertex 1 has a second list"),
        (b"0 1 1 1\n1 0 1 1\n1 1 0 1\n", "line 3: graph 1: the matrix has 3 rows and 4 columns"),
        (b"[(0, 1), (1, 2)\n", "line 1: graph 1: the input ends inside brackets"),
        (b"(0, 0) (0, 1)\n", "expected one list of edges"),
        (b"p edge 3 3\ne 1 2\n", "line 1: graph 1: 3 edges are declared, and 1 are listed"),
        (
            b"TYPE: HCP\nDIMENSION: 2\nEDGE_DATA_SECTION\n1 2\n",
            "line 4: graph 1: the file is cut short",
        ),
        (
            b"TYPE: TSP\nDIMENSION: 2\nEDGE_DATA_SECTION\n1 2\n-1\n",
            "line 1: graph 1: \"TYPE: TSP\" has no place",
        ),
        (b"3 bc,ca,a\n", "vertices c and b do not list each other equally often"),
        (b">>planar_code<<\x02\x02\0\x07\0", "byte 16: graph 1: vertex 2 has the neighbour 7"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x73", "cannot read on"),
        (b"PK\x03\x04rest", "save it as CSV"),
    ];
    for (bytes, expected) in cases {
        let found = outline(bytes, None);
        assert!(
            found.contains("input: ") && found.contains(expected),
            "{} gave {found}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn two_readings_are_refused_and_a_format_settles_each() {
    let cases: &[(&str, &[(Format, &str)])] = &[
        ("0 1\n1 0\n", &[(Format::Matrix, "2: 0-1"), (Format::Edges, "2: 0-1 0-1")]),
        ("a b\nb a\n", &[(Format::Arcs, "2: a-b"), (Format::Edges, "2: a-b a-b")]),
        (
            "3 2\n0 1\n1 2\n",
            &[(Format::SizedEdges, "3: 0-1 1-2"), (Format::Edges, "4: 0-1 1-2 2-3")],
        ),
        ("1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n", &[(Format::Edges, "5: 1-2 1-5 2-3 3-4 4-5")]),
        ("Graph 1\n0 1\n1 2\n", &[(Format::Edges, "4: Graph-1 1-0 1-2")]),
        ("6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", &[(Format::Edges, "6: 0-1 0-2 0-3 1-2 1-3 2-3")]),
    ];
    for &(text, readings) in cases {
        let error = read_as(text, None).remove(0).expect_err(text);
        assert!(matches!(error.cause, Cause::Ambiguous(_)), "{error}");
        for &(format, expected) in readings {
            assert!(error.to_string().contains(&format!("--format {format}")), "{error}");
            assert_eq!(outline(text, Some(format)), expected);
        }
    }
}

#[test]
fn reading_goes_on_after_a_bad_graph() {
    let inputs: &[&[u8]] = &[
        b"A_\nA\nA_\n",
        b"p edge 2 1\ne 1 2\np edge 2 2\ne 1 9\ne 1 2\np edge 2 1\ne 1 2\n",
        b"DIMENSION: 2\nEDGE_DATA_SECTION\n-1\nDIMENSION: x\nTYPE: HCP\nEDGE_DATA_SECTION\n1 2\n-1\nDIMENSION: 2\nEDGE_DATA_SECTION\n-1\n",
        b"0: 1\n1: 0\n\n0: 1 1 1 1\n1:\n\n0: 1\n1: 0\n",
        b"011\n101\n110\n011\n101\n100\n011\n101\n110\n",
        b">>multi_code<<\x02\x02\0\x02\x09\0\x02\x02\0",
    ];
    for bytes in inputs {
        let are_good: Vec<_> = read_as(bytes, None).iter().map(Result::is_ok).collect();
        assert_eq!(are_good, [true, false, true], "{}", bytes.escape_ascii());
    }
}

/// Repeats some bytes for ever.
struct Endless(std::iter::Cycle<std::slice::Iter<'static, u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        buffer.iter_mut().zip(&mut self.0).for_each(|(byte, next)| *byte = *next);
        Ok(buffer.len())
    }
}

#[test]
fn endless_input_is_refused() {
    let cases = [
        ("", "A"),
        ("", "0 1\n"),
        ("[", "(0, 1),\n"),
        ("p edge 4 6\n", "e 1 2\n"),
        (">>planar_code<<\x04", "\x01"),
    ];
    for (start, repeated) in cases {
        let input = start.as_bytes().chain(Endless(repeated.as_bytes().iter().cycle()));
        assert!(Reader::new("input", input).next().unwrap().is_err(), "{repeated:?}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// The quick, seeded form of the fuzz target.
    #[test]
    fn damaged_input_breaks_nothing(
        (text, _) in select(CASES),
        prefix in select(&["", "", "", "", ">>planar_code<<", ">>multi_code be<<\0", "\x03\0"][..]),
        edits in prop::collection::vec((any::<Index>(), 0..3usize, prop_oneof![any::<u8>(), select(&b"0123 \n,:;~-\"[]()\0"[..])]), 1..5),
    ) {
        let mut bytes = [prefix, text, "\n"].concat().into_bytes();
        for (place, len, byte) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + len), [byte]);
        }
        Format::ALL.iter().copied().map(Some).chain([None]).for_each(|format| invariants::check(&bytes, format));
    }
}
