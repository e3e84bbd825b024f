//! `find --proof` writes proofs that `verify --proof` accepts, and that refuses each kind of damage.

use crate::harness::Shell;

#[test]
fn each_graph_without_a_solution_gets_a_proof() {
    let shell = Shell::new();
    for (kind, graphs, files) in [
        ("coloring", "-g petersen -g tutte -g szekeres -g flower:51", "1 3 4"),
        ("cycle", "-g petersen -g tutte -g k4 -g szekeres -g flower:7", "1 2 4 5"),
        ("cycle", "-g cube --require 0-1 --require 1-2 --require 2-3 --require 0-3", "1"),
        ("coloring", "data/structured/snark-in-1000.s6", "1"),
    ] {
        shell.fails(&format!("rm -rf p; tait find {kind} {graphs} --proof p >found"), 1, "");
        let names =
            String::from_iter(files.split(' ').map(|graph| format!("{graph}.cnf\n{graph}.drat\n")));
        assert_eq!(shell.ok("ls p"), names);
        let report = shell.ok(&format!("tait verify {kind} {graphs} --proof p --solutions found"));
        assert!(report.ends_with(&format!("\n{} proofs verified\n", files.split(' ').count())));
    }
}

#[test]
fn a_damaged_proof_is_refused() {
    let shell = Shell::new();
    // This keeps the header right, so that only the clause is at fault.
    let add = |lines: &str| {
        format!(
            r"awk '/^p/ {{ $4 += 1 }} 1' good/1.cnf >p/1.cnf; printf '%b\n' '{lines}' >>p/1.cnf"
        )
    };
    let foreign = "does not follow from the graph";
    for (kind, damage, fault) in [
        ("coloring", add("-1 -44 0"), foreign),
        ("coloring", add("-1 0"), foreign),
        ("coloring", add("43 0"), foreign),
        ("coloring", add("1 -2 0"), foreign),
        ("coloring", add("0"), foreign),
        ("cycle", add("1 0"), foreign),
        ("cycle", add("-1 -2 0"), foreign),
        ("cycle", add(r"c cut 0 1\n2 3 0"), foreign),
        ("cycle", add(r"c cut\n0"), "neither empty nor everything"),
        ("cycle", add(r"c cut 0 1 2 3 4 5 6 7 8 9\n0"), "neither empty nor everything"),
        ("cycle", add(r"c cut 10\n0"), "there is no vertex \"10\""),
        ("cycle", "sed -i '$d' p/1.cnf".into(), "not as many as a header says"),
        ("cycle", "sed -i '$d' p/1.drat".into(), "1.drat: it ends before the empty clause"),
        ("cycle", "echo 0 >p/1.drat".into(), "1.drat: line 1: this clause does not follow"),
        ("cycle", r"printf 'a\2\0' >p/1.drat".into(), "the file must be text"),
        ("cycle", "rm p/1.drat".into(), "1.drat is missing"),
        ("cycle", "cp p/1.cnf p/2.cnf".into(), "the input has no graph 2"),
    ] {
        shell.fails(&format!("tait find {kind} -g petersen --proof good"), 1, "");
        shell.ok(&format!("rm -rf p; cp -r good p; {damage}"));
        assert_eq!(shell.fails(&format!("tait verify {kind} -g petersen --proof p"), 1, fault), "");
    }
}

#[test]
fn a_proof_is_for_one_graph_and_one_question() {
    let shell = Shell::new();
    shell.fails("tait find cycle -g petersen --proof p >found", 1, "");
    shell.fails("tait verify cycle -g prism:5 --proof p", 1, "does not follow from the graph");
    shell.fails("tait verify cycle -g tutte --proof p", 1, "has 69 variables");
    shell.fails("tait verify coloring -g petersen --proof p", 1, "has 45 variables");
    shell.fails("tait find cycle -g k4 --forbid 0-1 --forbid 0-2 --proof q", 1, "");
    shell.fails(
        "tait verify cycle -g k4 --forbid 0-1 --proof q",
        1,
        "does not follow from the graph",
    );
    shell.fails(
        "mkdir e; tait verify cycle -g petersen --proof e --solutions found",
        1,
        "has no proof",
    );
    shell.fails("tait verify cycle -g petersen --proof e", 1, "the folder has no proof");
    shell.fails(
        "tait verify cycle -g petersen -g k4 --proof p --solutions found",
        1,
        "1 of 2 graphs have no line",
    );
    shell.fails("tait find cycle p/1.cnf --proof p", 2, "both an input and a proof");
    assert_eq!(shell.ok("tait find cycle -g k4 --proof p >/dev/null; ls p"), "");
    shell.fails("tait verify cycle -g petersen --proof absent", 2, "cannot read absent");
    shell.fails("tait find cycle -g petersen --proof found", 2, "cannot create found");
}
