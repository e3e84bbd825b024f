//! `verify` accepts what the engines list, and refuses each kind of damage.

use crate::harness::Shell;

#[test]
fn what_every_engine_lists_is_accepted() {
    let shell = Shell::new();
    shell.ok("(tait graphs c60; echo :C_kQ; tait graphs petersen; tait graphs dyck) >graphs");
    for options in ["--engine paper", "--engine search --json", "--engine sweep", "--json"] {
        for (kind, total) in [("coloring", 3552), ("cycle", 1154)] {
            let script = format!(
                "tait list {kind}s graphs {options} | tait verify {kind} graphs --solutions -"
            );
            assert_eq!(shell.ok(&script), format!("{total} {kind}s verified\n"));
        }
    }
    for (draw, kind) in [
        ("sample cycles -n 200", "cycle"),
        ("sample colorings -n 200", "coloring"),
        ("find cycle", "cycle"),
    ] {
        let graphs = "-g foster -g gp:200,3 -g k4";
        shell.ok(&format!(
            "tait {draw} {graphs} | tait verify {kind} {graphs} --allow-repeats --solutions -"
        ));
    }
}

#[test]
fn damage_is_named() {
    let shell = Shell::new();
    shell.write("doubled", ":C_kQ");
    for (job, lines, fault) in [
        ("coloring -g k4", "1\trgbbg", "line 1: graph 1: there are 5 colors for 6 edges"),
        ("coloring -g k4", "1\trgbbgy", "'y' is not one of the colors"),
        ("coloring -g k4", "1\trgbbrg", "two edges at vertex 1 have the color r"),
        ("coloring -g k4", "1\trgbbgr\n1\tgbrrbg", "line 2: graph 1: it repeats line 1"),
        ("coloring -g k4", "2\trgbbgr", "the input has no graph 2"),
        ("coloring -g k4", "rgbbgr", "expected the number of a graph"),
        ("coloring -g k4", r#"{"graph":1,"cycle":[0,1,2,3]}"#, "expected a JSON object"),
        ("cycle -g cube", "1\t0 1 2 3", "vertex 4 is left out"),
        ("cycle -g cube", "1\t0 1 2 3 4 5 6 7 0", "vertex 0 comes twice"),
        ("cycle -g cube", "1\t0 1 2 3 4 5 6 8", "there is no vertex 8"),
        ("cycle -g cube", "1\t0 1 2 3 4 5 7 6", "no edge between 5 and 7"),
        ("cycle -g cube", "1\t0 1 2 3 4 7 6 5", "no edge between 5 and 0"),
        ("cycle -g k4", "1\t0 1 2 3\n\n1\t2 1 0 3", "line 3: graph 1: it repeats line 1"),
        ("cycle -g k4 --forbid 2-1", "1\t0 1 2 3", "it uses the forbidden edge 2-1"),
        (
            "cycle -g k4",
            r#"{"graph":1,"cycle":[0,1,2,3],"edges":[0,3,5,1]}"#,
            "the edge number between 3 and 0 is wrong",
        ),
        ("cycle doubled", "1\t0 1 3 2", "the edge numbers are needed"),
    ] {
        shell.write("solutions", lines);
        assert_eq!(shell.fails(&format!("tait verify {job} --solutions solutions"), 1, fault), "");
    }
}
