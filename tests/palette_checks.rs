//! `verify` with a palette: of colorings, and of proofs that there is none.

use crate::harness::Shell;

/// A vertex with one edge, the same edge at a vertex with a loop, and a vertex with no edge.
const LOLLIPOP: &str = "p edge 3 2\ne 1 2\ne 2 2\n";

#[test]
fn a_wrong_coloring_is_refused() {
    let shell = Shell::new();
    for (palette, line, fault) in [
        ("edge:3", "1\t1 2 3 3 2", "there are 5 colors for 6 edges"),
        ("edge:3", "1\t1 2 3 3 2 4", "\"4\" is no color"),
        ("edge:3", "1\t1 2 3 2 3 1", "vertex 2 sees the colors `2 2 1`"),
        ("edge:3", "1\t1 2 3 3 2 1\n1\t2 1 3 3 1 2\n1\t1 2 3 3 2 1", "it repeats line 1"),
        ("edge:3", "1\t1 2 3 3 2 1\n1\tnone", "line 1 has one"),
        ("flow:4", "1\t1 2 1 1 2 1", "vertex 1 sees the colors `3 1 2`"),
        ("normal:5", "1\t1 2 3 3 2 4", "does not suit the colors around it"),
        ("edge:3", r#"{"graph":1,"coloring":"123321"}"#, "expected a JSON object"),
        (
            "resistance",
            r#"{"graph":1,"coloring":["1","2","3","3","2","-"],"weight":"0"}"#,
            "its weight is 1, and not 0",
        ),
    ] {
        shell.write("found", line);
        let verify = format!("tait verify coloring -g k4 --palette {palette} --solutions found");
        shell.fails(&verify, 1, fault);
    }
}

#[test]
fn a_loop_shows_both_its_ends_and_a_free_end_any_color_of_a_triple() {
    let shell = Shell::new();
    shell.write("graph", LOLLIPOP);
    shell.write("own", "a b c\nd d d\nopposite: a b\nopposite: c d\n");
    let verify = "tait verify coloring graph --palette-file own --solutions -";
    let is_coloring =
        |colors: &String| shell.run(&format!("{verify} <<<'1\t{colors}'")).status == 0;
    let all =
        "abcd".chars().flat_map(|edge| "abcd".chars().map(move |own| format!("{edge} {own}")));
    assert_eq!(Vec::from_iter(all.filter(is_coloring)), ["d a", "d b"]);
    assert_eq!(shell.ok("tait list colorings graph --palette-file own | sort"), "1\td a\n1\td b\n");
    shell.fails("tait verify coloring graph --palette normal:5 --solutions - <<<''", 2, "cubic");
}

#[test]
fn each_graph_without_a_coloring_gets_a_proof() {
    let shell = Shell::new();
    shell.write("lollipop", LOLLIPOP);
    shell.write("bridged", "0 1\n0 1\n0 2\n1 2\n2 3\n3 4\n3 5\n4 5\n4 5\n");
    shell.write("bipartite", "a a a\nb b b\nopposite: a b\n");
    for job in [
        "-g petersen -g k4 --palette edge:3",
        "-g flower:5 --palette cdc:4",
        "-g petersen --palette cover:4",
        "-g petersen --palette flow:9/2",
        "-g petersen --palette normal:4",
        "-g k4 --palette flow:2",
        "-g k4 --palette flow:70/18",
        "-g k4 -g cube --palette-file bipartite",
        "bridged --palette petersen",
        "bridged --palette normal:6",
        "lollipop --palette fulkerson",
    ] {
        shell.fails(&format!("rm -rf p; tait find coloring {job} --proof p >found"), 1, "");
        let report = shell.ok(&format!("tait verify coloring {job} --proof p --solutions found"));
        assert!(report.ends_with("\n1 proofs verified\n"), "{job}");
    }
}

/// K4 has colorings, so no formula is refuted. One that is accepted fails only at its empty refutation.
#[test]
fn a_clause_must_hold_at_one_vertex() {
    let shell = Shell::new();
    shell.ok("mkdir p; : >p/1.drat");
    let (accepted, foreign) = ("ends before the empty clause", "does not follow from the graph");
    let turn = "c symmetry 1 2 0\n";
    let all = "c symmetry 1 2 0\nc symmetry 1 0 2\nc first 0\n";
    for (palette, comments, clause, verdict) in [
        ("edge:3", "", "1 2 3", accepted),
        ("edge:3", "", "-1 -5 9", accepted),
        ("edge:3", "", "1 2", foreign),
        ("edge:3", "", "", foreign),
        ("edge:3", "", "1 2 3 16", foreign),
        ("edge:3", "", "1 2 3 19", foreign),
        ("edge:3", turn, "1", foreign),
        ("edge:3", "c first 0\n", "1", foreign),
        ("edge:3", &format!("{turn}c first 0\n"), "1", accepted),
        ("edge:3", &format!("{turn}c first 0\n"), "5", foreign),
        ("edge:3", all, "5", accepted),
        ("edge:3", all, "2", foreign),
        ("edge:3", all, "16", foreign),
        ("edge:3", "c first 0\nc first 1\n", "1", "only one vertex"),
        ("edge:3", "c first 4\n", "1", "there is no vertex"),
        ("edge:3", "c symmetry 0 0 1\n", "1", "no permutation"),
        ("edge:3", "c symmetry 1 0 2 x\n", "1", "no permutation"),
        ("flow:4", "c symmetry 1 0 2\n", "1", "no symmetry"),
        ("flow:4", "", "-1 -4 8", accepted),
        ("flow:4", "", "-1 -12 14", accepted),
        ("flow:4", "", "-1 -12 13", foreign),
    ] {
        shell.write("p/1.cnf", format!("{comments}p cnf 18 1\n{clause} 0\n"));
        shell.fails(
            &format!("tait verify coloring -g k4 --palette {palette} --proof p"),
            1,
            verdict,
        );
    }
    // With 33 colors, 199 says that edge 0 has at most color 0.
    for (clause, verdict) in [
        ("-199 200", accepted),
        ("-200 1 2", accepted),
        ("231", accepted),
        ("-200 199", foreign),
        ("230", foreign),
    ] {
        shell.write("p/1.cnf", format!("p cnf 396 1\n{clause} 0\n"));
        shell.fails("tait verify coloring -g k4 --palette circular:33/11 --proof p", 1, verdict);
    }
    // The swap keeps the one triple, but not the opposites.
    shell.write("own", "a b c\nopposite: a b\n");
    shell.write("p/1.cnf", "c symmetry 0 2 1\n");
    shell.fails("tait verify coloring -g k4 --palette-file own --proof p", 1, "no symmetry");
}

#[test]
fn a_proof_is_for_one_palette_and_needs_its_symmetries() {
    let shell = Shell::new();
    let verify =
        |palette| format!("tait verify coloring -g petersen --palette {palette} --proof p");
    shell.fails("tait find coloring -g petersen --palette edge:3 --proof p", 1, "");
    shell.fails(&verify("edge:4"), 1, "no permutation of the 4 colors");
    shell.fails(&verify("flow:4"), 1, "no symmetry");
    shell.ok("sed -i '/^c /d' p/1.cnf");
    shell.fails(&verify("edge:4"), 1, "has 60 variables");
    shell.fails(&verify("edge:3"), 1, "does not follow from the graph");
    shell.fails(&verify("flow:4"), 1, "does not follow from the graph");
}

#[test]
fn no_proof_is_offered_for_a_best_weight() {
    let job = "tait find coloring -g petersen --palette defect --min --proof proofs";
    Shell::new().fails(job, 2, "cannot show that a weight is the best");
}
