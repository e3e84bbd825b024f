//! Graphs that are too wide to count: the `sat` engine, and its turns with the others.

use crate::harness::Shell;

const WIDE: &str = "data/structured/random-400.s6";

#[test]
fn a_small_piece_refutes_a_wide_graph() {
    let shell = Shell::new();
    for options in ["", "--engine sat", "--engine sat --reduce none"] {
        for (kind, graph) in [
            ("coloring", "snark-in-1000"),
            ("coloring", "petersen-in-200"),
            ("cycle", "tutte-in-1000"),
        ] {
            let script = format!("tait find {kind} data/structured/{graph}.s6 {options}");
            assert_eq!(shell.fails(&script, 1, ""), "1\tnone\n");
        }
    }
    let filter = "tait filter --uncolorable data/structured/snark-in-1000.s6 | wc -l";
    assert_eq!(shell.ok(filter).trim(), "1");
}

#[test]
fn the_sat_engine_does_not_count() {
    let shell = Shell::new();
    for job in ["count", "count --per-edge", "sample cycles", "filter --cycles 2:"] {
        shell.fails(&format!("tait {job} -g cube --engine sat"), 2, "cannot count");
    }
}

#[test]
fn limits_reach_into_the_solver() {
    let shell = Shell::new();
    let parity = "tait find coloring data/structured/odd-801.s6 --engine sat --reduce none";
    shell.fails(&format!("{parity} --timeout 200ms"), 3, "stopped by --timeout");
    shell.fails(&format!("{parity} --memory 1M"), 3, "does not fit in the memory limit");
    let proof = "tait find coloring data/structured/odd-801.s6 --proof p --progress always";
    shell.fails(&format!("{proof} --timeout 3s"), 3, "trying to write a proof");
    assert_eq!(shell.ok("ls p"), "");
}

#[test]
fn a_list_of_a_wide_graph_begins_and_is_the_same_on_any_threads() {
    let shell = Shell::new();
    for kind in ["colorings", "cycles"] {
        let list = |threads| shell.ok(&format!("tait list {kind} {WIDE} --limit 300 -j{threads}"));
        shell.write("list", list(1));
        assert_eq!(list(2).as_bytes(), shell.read("list"));
        let report = shell.ok(&format!("tait verify {kind} {WIDE} --solutions list"));
        assert_eq!(report, format!("300 {kind} verified\n"));
    }
    assert_eq!(shell.ok("tait list colorings data/structured/snark-in-1000.s6"), "");
}

/// The output is cut off by a limit on the size of files, so the run stops in its middle on any machine.
#[test]
fn such_a_list_resumes() {
    let shell = Shell::new();
    let list = format!("tait list cycles {WIDE} --limit 1000");
    let saved = format!("{list} -o resumed --checkpoint saved --checkpoint-every 0s");
    shell.fails(&format!("trap '' XFSZ; ulimit -f 1000; {saved}"), 2, "resumed");
    // A run that began anew would write over this change to the first line.
    shell.ok(&format!("printf X | dd of=resumed conv=notrunc status=none; {saved}"));
    assert_eq!(format!("X{}", &shell.ok(&list)[1..]).as_bytes(), shell.read("resumed"));
}
