//! A seeded slice of `cargo xtask crosscheck`, and proof that it notices faults.

#[path = "../xtask/src/crosscheck/mod.rs"]
mod checker;

use std::path::Path;

use clap::Parser;

use crate::harness::Shell;

const TAIT: &str = env!("CARGO_BIN_EXE_tait");
/// Paths take far longer than the other kinds, and no reductions.
const BUT_PATHS: &str = "--kind colorings,cycles,matchings";

fn crosscheck(binary: impl AsRef<Path>, options: &str) -> checker::Report {
    let words = ["crosscheck", "--batch", "0"].into_iter().chain(options.split(' '));
    checker::run(binary.as_ref(), &checker::Options::parse_from(words), None).unwrap()
}

/// A folder with the program `faulty`, which is `tait` with its output put through a filter.
fn with_faulty_tait(filter: &str) -> Shell {
    let shell = Shell::new();
    let script = format!("#!/usr/bin/env bash\nset -o pipefail\n'{TAIT}' \"$@\" | {filter}\n");
    shell.write("script", script);
    // Another process makes the program, because one that is open for writing here could not be run.
    shell.ok("install script faulty");
    shell
}

#[test]
fn every_verb_and_engine_is_right_on_small_multigraphs() {
    let report = crosscheck(TAIT, "--family small,cubic --kind colorings,cycles");
    assert!(report.disagreements.is_empty(), "{}", report.disagreements.join("\n"));
    for check in ["count", "count-shards", "list", "list-shards", "find", "verify", "filter"] {
        for engine in ["auto", "paper", "search", "sweep", "order", "tree", "backtrack"] {
            assert!(report.answers_to(check, engine) > 0, "no {check} by {engine}");
        }
    }
    for check in ["list", "find", "exists", "proof"] {
        assert!(report.answers_to(check, "sat") > 0, "no {check} by sat");
    }
}

#[test]
fn so_are_those_for_matchings_and_paths() {
    let report =
        crosscheck(TAIT, "--family small --kind matchings,paths --engine auto,order,tree,sat");
    assert!(report.disagreements.is_empty(), "{}", report.disagreements.join("\n"));
    assert!(report.answers_to("list", "sat") > 0);
}

#[test]
fn every_engine_is_right_on_graphs_that_are_built_from_pieces() {
    let checks = "--check count,per-edge,list,list-shards,sample";
    let report = crosscheck(TAIT, &format!("--family glued,planar {BUT_PATHS} {checks}"));
    assert!(report.disagreements.is_empty(), "{}", report.disagreements.join("\n"));
    assert!(report.answers_to("count", "pfaffian") > 0);
}

#[test]
fn the_engines_count_large_multigraphs_alike() {
    let report = crosscheck(
        TAIT,
        &format!("--family components,large-cubic,large {BUT_PATHS} --check count"),
    );
    assert!(report.disagreements.is_empty(), "{}", report.disagreements.join("\n"));
}

#[test]
fn every_verb_and_engine_is_right_with_palettes() {
    let report = crosscheck(TAIT, "--family palette-cubic");
    assert!(report.disagreements.is_empty(), "{}", report.disagreements.join("\n"));
    for check in ["count", "by-weight", "weight-shards", "list", "list-shards", "find", "sample"] {
        for engine in ["auto", "sweep", "backtrack"] {
            let answers = report.answers_to(&format!("palette-{check}"), engine);
            assert!(answers > 0, "no {check} by {engine}");
        }
    }
    assert!(report.answers_to("palette-find", "sat") > 0);
    assert!(report.answers_to("palette-proof", "auto") > 0);
}

#[test]
fn a_coloring_that_is_not_the_best_is_noticed() {
    let shell = Shell::new();
    shell.write("script", format!("#!/usr/bin/env bash\n'{TAIT}' \"${{@/--min/--max}}\"\n"));
    shell.ok("install script faulty");
    let options = "--family palette-small --check palette-find --engine sweep";
    let report = crosscheck(shell.path("faulty"), options);
    assert!(report.disagreements.iter().any(|text| text.contains("is not of the best weight")));
}

#[test]
fn a_wrong_count_is_narrowed_to_a_script_for_one_graph() {
    // A triple edge has 2 vertices, 1 coloring, 3 cycles and 3 matchings.
    let shell = with_faulty_tait("sed 's/\t2\t1\t3\t3$/\t2\t1\t3\t4/'");
    let report = crosscheck(shell.path("faulty"), "--family cubic --check count --engine sweep");
    assert_eq!(report.disagreements.len(), 1);
    let lines: Vec<&str> = report.disagreements[0].lines().collect();
    assert_eq!(lines[1], r#"  graph :A_: expected "2\t1\t3\t3", found "2\t1\t3\t4""#);
    let repeated = shell.ok(&lines[2..].join("\n"));
    assert_eq!(repeated, "graph\tvertices\tcolorings\tcycles\tmatchings\n1\t2\t1\t3\t4\n");
}

#[test]
fn a_lost_line_is_noticed() {
    let shell = with_faulty_tait("sed '$d'");
    for check in ["summary", "per-edge", "list", "factors", "find", "sample", "verify", "filter"] {
        let options =
            format!("--family small --kind colorings,cycles --engine sweep --check {check}");
        assert!(!crosscheck(shell.path("faulty"), &options).disagreements.is_empty(), "{check}");
    }
}

#[test]
fn a_run_goes_on_from_the_batches_that_this_binary_has_passed() {
    // This `tait` logs its commands, and so shows which batches are run.
    let shell = Shell::new();
    let log = shell.path("log").display().to_string();
    let install = |filter: &str| {
        let run = format!("echo \"$@\" >> '{log}'; '{TAIT}' \"$@\" | {filter}");
        shell.write("script", format!("#!/usr/bin/env bash\nset -o pipefail\n{run}\n"));
        shell.ok("install script logged");
    };
    let run = |more: &str| {
        shell.write("log", "");
        let words = format!("crosscheck --family cubic --check summary --engine sweep {more}");
        let options = checker::Options::parse_from(words.split(' '));
        let report = checker::run(&shell.path("logged"), &options, Some(&shell.path("journals")));
        let report = report.unwrap();
        let was_run = shell.ok("cat log").contains("--summary");
        (report.graphs["cubic"], report.disagreements.is_empty(), was_run)
    };
    install("cat");
    assert_eq!(run("--batch 0"), (100, true, true));
    assert_eq!(run("--batch 1"), (100, true, true));
    assert_eq!(run("--batch 0,1"), (200, true, false));
    assert_eq!(run("--batch 0 --seed 1"), (100, true, true));
    assert_eq!(run("--batch 0 --afresh"), (100, true, true));
    install("sed 's/graphs$/rows/'");
    assert_eq!([run("--batch 0"), run("--batch 0")], [(100, false, true); 2]);
}
