//! Shards add up to the whole, and `merge` accepts nothing less.

use crate::harness::{Shell, sorted};

#[test]
fn counts_add_up() {
    for (job, counts) in [
        ("-g cube --engine paper", &[1, 2, 9][..]),
        ("-g c60 --engine search", &[3, 20]),
        ("-g c60 --engine sweep --what colorings,cycles,matchings", &[2, 20]),
        ("-g foster", &[5]),
        ("-g gp:50,3 --forbid 0-1", &[4]),
        ("data/census.g6.gz --summary --shard-by graph", &[3]),
    ] {
        let shell = Shell::new();
        let whole = shell.ok(&format!("tait count {}", job.replace(" --shard-by graph", "")));
        for count in counts {
            for index in 0..*count {
                // A shard holds the same on any machine.
                let machine = ["-j1 --memory 1M", "-j3 --simd portable --split-depth 3"][index % 2];
                let printed = shell.ok(&format!("tait count {job} --shard {index}/{count} --checkpoint {count}.{index} {machine}"));
                assert_eq!(printed.is_empty(), !job.contains("--summary"));
            }
            assert_eq!(shell.ok(&format!("tait merge {count}.*")), whole, "{job} in {count}");
        }
    }
}

#[test]
fn lists_are_disjoint_and_complete() {
    let shell = Shell::new();
    for job in ["colorings -g dyck", "cycles -g c60", "cycles -g cube -g c60"] {
        for (engine, unit) in
            [("paper", "work"), ("search", "work"), ("sweep", "work"), ("auto", "graph")]
        {
            let whole = shell.ok(&format!("tait list {job}"));
            for count in [1, 2, 13] {
                let shard = |index| {
                    shell.ok(&format!("tait list {job} --engine {engine} --shard {index}/{count} --shard-by {unit}"))
                };
                assert_eq!(
                    sorted(&(0..count).map(shard).collect::<String>()),
                    sorted(&whole),
                    "{job} {engine} {count}"
                );
            }
        }
    }
}

#[test]
fn merge_names_what_is_wrong() {
    let shell = Shell::new();
    shell.ok("for i in 0 1 2; do tait count -g c60 --engine sweep --shard $i/3 --checkpoint $i; done; cp 1 copy
        tait count -g c80 --engine sweep --shard 2/3 --checkpoint other-graph
        tait count -g c60 --engine paper --shard 2/3 --checkpoint other-plan
        tait count -g c60 --engine sweep --shard 2/4 --checkpoint other-number
        tait list cycles -g c60 --shard 2/3 --checkpoint list -o out");
    shell.fails(
        "tait count -g c240 --engine paper --shard 2/3 --checkpoint begun --timeout 200ms",
        3,
        "resume",
    );
    for (files, message) in [
        ("0 2", "missing: shard 1/3"),
        ("0 1 2 copy", "shard 1/3 is repeated: 1 and copy"),
        ("0 1 begun", "shard 2/3 is unfinished: begun"),
        ("0 1 other-graph", "other-graph is foreign"),
        ("0 1 other-plan", "other-plan is foreign"),
        ("0 1 other-number", "other-number is foreign"),
        ("0 1 list", "list is from `list cycles --shard 2/3`"),
        ("0 1 out", "out: it is not a checkpoint"),
    ] {
        assert_eq!(shell.fails(&format!("tait merge {files}"), 2, message), "");
    }
    assert_eq!(shell.ok("tait merge 2 0 1 --json"), shell.ok("tait count -g c60 --json"));
}
