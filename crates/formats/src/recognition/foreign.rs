//! Files that people may well bring, but that are not read: what each is, and how to convert it.

use super::smiles;
use crate::error::{Cause, Fault, unreadable};
use crate::nauty::{self, DISPARSE6};
use crate::source::{content_lines, is_filler};
use crate::tables::brackets;

/// By their first bytes.
const BINARY: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\xfd7zXZ", "packed with xz; pipe it through xzcat"),
    (b"BZh91AY", "packed with bzip2; pipe it through bzcat"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; pipe it through zstdcat"),
    (b"\x1f\x8b\x08", "packed with gzip too many times"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b">>edge_code", "in edge_code; ask plantri for planar_code"),
    (b"\x93NUMPY", "an array of NumPy; save it with numpy.savetxt"),
    (b"MATLAB 5.0", "a workspace of MATLAB; save the matrix with writematrix"),
];

/// By the start of their first line.
const TEXT: &[(&str, &str)] = &[
    ("IGRAPH ", "igraph's summary of a graph; save the graph with write_graphml"),
    ("LEDA.GRAPH", "a graph of LEDA; save it as GML"),
    ("(tlp ", "a graph of Tulip; save it as GML"),
    ("nodedef>", "a graph in GDF; save it as GraphML"),
    ("DL n", "a graph of UCINET; save it in Pajek's format"),
    ("dl n", "a graph of UCINET; save it in Pajek's format"),
    ("graph TD", "a diagram of Mermaid; write one edge on each line"),
    ("graph LR", "a diagram of Mermaid; write one edge on each line"),
    ("flowchart ", "a diagram of Mermaid; write one edge on each line"),
    ("@<TRIPOS>", "a molecule in MOL2; convert it with: obabel -imol2 FILE -osdf"),
    ("{\"rdkitjson\"", "a molecule in RDKit's JSON; save it with Chem.MolToMolFile"),
    ("BIOGRF", "a molecule in BGF; convert it with: obabel -ibgf FILE -osdf"),
    ("InChI=", "a molecule as an InChI; convert it with: obabel -iinchi FILE -osdf"),
    ("ITEM: ", "a dump of LAMMPS; list its bonds as edges, or dump it as xyz with its elements"),
    (">>disparse6<<", DISPARSE6),
    ("<Compressed Sparse", "SciPy's summary of a matrix; save it with scipy.io.mmwrite"),
    ("<COOrdinate", "SciPy's summary of a matrix; save it with scipy.io.mmwrite"),
];

/// Whether a sample of a text is in some format.
type Test = fn(&str) -> bool;

/// By a test of their own.
const TESTED: &[(Test, &str)] = &[
    (is_pdb, "a molecule in PDB; convert it with: obabel -ipdb FILE -osdf"),
    (
        is_lammps_data,
        "a data file of LAMMPS; keep the last two columns of its Bonds, as a list of edges",
    ),
    (is_cif, "a structure in CIF; convert it with: obabel -icif FILE -osdf"),
    (is_chemical_json, "a molecule in Chemical JSON; export it from Avogadro as MOL or SDF"),
    (smiles::recognises, "SMILES; convert it with: obabel -ismi FILE -osdf"),
    (is_disparse6, DISPARSE6),
    (is_listg_summary, "the output of listg -s, which has no edges; run listg without -s"),
    (
        is_magma_or_gap,
        "code for Magma or GAP; keep just the list of edges or the matrix, \
         or give tait the file that listg was given",
    ),
    (is_double_code, "the output of plantri -T; run plantri without -T"),
    (is_lcf, "LCF notation; write out the edges, one on each line"),
    (is_trivial_graph_format, "the Trivial Graph Format; save it as GraphML"),
];

/// The names of the records of PDB.
const PDB_RECORDS: &str = "HEADER OBSLTE TITLE SPLIT CAVEAT COMPND SOURCE KEYWDS EXPDTA NUMMDL MDLTYP \
    AUTHOR REVDAT SPRSDE JRNL REMARK DBREF SEQADV SEQRES MODRES HET FORMUL HELIX SHEET SSBOND LINK CISPEP \
    SITE CRYST1 ORIGX SCALE MTRIX MODEL ATOM ANISOU TER ENDMDL CONECT MASTER END";

pub(super) fn check_bytes(opening: &[u8]) -> Result<(), Cause> {
    match BINARY.iter().find(|(magic, _)| opening.starts_with(magic)) {
        Some((_, advice)) => Err(unreadable!("this file is {advice}")),
        None => Ok(()),
    }
}

/// Checks a sample that comes after so many lines.
pub(super) fn check_text(sample: &str, lines_before: u64) -> Result<(), Fault> {
    let Some(first) = content_lines(sample).next() else { return Ok(()) };
    if is_bipartite_konect(sample) {
        let cause = unreadable!(
            "this looks like a bipartite network of KONECT, whose sides are both numbered from 1; \
             give the second column labels of its own, and delete the comment \"% bip\""
        );
        return Err(cause.on(lines_before + 1));
    }
    let by_start = TEXT.iter().find(|(start, _)| first.starts_with(start)).map(|row| row.1);
    let by_test = || TESTED.iter().find(|(fits, _)| fits(sample)).map(|row| row.1);
    let Some(advice) = by_start.or_else(by_test) else { return Ok(()) };
    let fillers = sample.lines().take_while(|line| is_filler(line.as_bytes())).count() as u64;
    Err(unreadable!("this looks like {advice}").on(lines_before + fillers + 1))
}

fn first_line(sample: &str) -> &str {
    content_lines(sample).next().unwrap_or_default()
}

/// Most lines begin with the name of a record, and one is an atom or the header, in the columns of PDB.
fn is_pdb(sample: &str) -> bool {
    let is_record = |line: &&str| PDB_RECORDS.split(' ').any(|name| line.starts_with(name));
    let is_own = |line: &str| {
        ["ATOM   ", "HETATM ", "HEADER    "].iter().any(|start| line.starts_with(start))
    };
    content_lines(sample).any(is_own)
        && 2 * content_lines(sample).filter(is_record).count() > content_lines(sample).count()
}

/// Its header has the lines `N atoms` and `N atom types`.
fn is_lammps_data(sample: &str) -> bool {
    let has_count_of = |what: &str| {
        content_lines(sample).filter_map(|line| line.split_once([' ', '\t'])).any(
            |(count, rest)| count.parse::<u64>().is_ok() && rest.trim_start().starts_with(what),
        )
    };
    has_count_of("atoms") && has_count_of("atom types")
}

fn is_chemical_json(sample: &str) -> bool {
    let has_key = |key: &str| sample.contains(&format!("\"{key}\""));
    sample.trim_start().starts_with('{')
        && (has_key("chemicalJson")
            || has_key("chemical json")
            || has_key("atoms") && has_key("coords"))
}

fn is_cif(sample: &str) -> bool {
    first_line(sample).starts_with("data_") && sample.contains("\n_")
}

fn is_disparse6(sample: &str) -> bool {
    nauty::is_disparse6(first_line(sample).as_bytes())
}

fn is_listg_summary(sample: &str) -> bool {
    let line = first_line(sample);
    line.starts_with("Graph 1 has ") && line.ends_with(" edges.")
}

/// An assignment with `:=`. Maple's matrix is one too, and is read.
fn is_magma_or_gap(sample: &str) -> bool {
    let line = first_line(sample);
    line.contains(" := ") && line.contains(['(', '[', '{', '<']) && !brackets::is_call(line)
}

/// The first comment names the kind of network and of its weights: `% bip unweighted`.
fn is_bipartite_konect(sample: &str) -> bool {
    let first = sample.trim_start().lines().next().and_then(|line| line.strip_prefix("% bip "));
    first.is_some_and(|weights| weights.split_whitespace().count() == 1)
}

/// A graph and its dual, each as a count and a word of edges for each vertex: `2 ACB BCA 3 AB CA BC`.
fn is_double_code(sample: &str) -> bool {
    let mut words = first_line(sample).split(' ');
    let mut skip_graph = || {
        let vertices = words.next().and_then(|count| count.parse::<usize>().ok());
        let is_edges = |word: &&str| word.bytes().all(|byte| byte >= b'A');
        vertices.is_some_and(|n| n > 0 && words.by_ref().take(n).filter(is_edges).count() == n)
    };
    skip_graph() && skip_graph() && words.next().is_none()
}

/// Chords in brackets, with a power or with some that go backwards: `[3,-2,2]^2` or `[5,-5]`.
fn is_lcf(sample: &str) -> bool {
    let line = first_line(sample);
    let Some((chords, power)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) else {
        return false;
    };
    let are_numbers = chords.split(',').all(|chord| chord.trim().parse::<i32>().is_ok());
    let is_power = power.trim_start_matches('^').parse::<u32>().is_ok();
    are_numbers && (is_power || power.is_empty() && chords.contains('-'))
}

/// Numbered nodes with their names, then a line `#`, then the edges.
fn is_trivial_graph_format(sample: &str) -> bool {
    let Some((nodes, _)) = sample.split_once("\n#\n") else { return false };
    let is_node = |line: &str| {
        let (id, name) = line.split_once(' ').unwrap_or((line, ""));
        id.parse::<u32>().is_ok() && (name == id || !name.starts_with(|c: char| c.is_ascii_digit()))
    };
    content_lines(nodes).count() > 1 && content_lines(nodes).all(is_node)
}
