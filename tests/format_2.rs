//! Checkpoints in format 2. The files must never be changed.

use crate::harness::Shell;

const FOLDER: &str = "data/checkpoints/format-2";

#[test]
fn a_tree_goes_on_from_its_tables() {
    let script = format!(
        "gzip -dc {FOLDER}/tree.tait.gz >tree; tait count -g gp:60,5 --what cycles --checkpoint tree | tail -1"
    );
    assert_eq!(Shell::new().ok(&script), "1\t120\t38688382\n");
}

/// The new shard fits the others only if the kernel is numbered, and the choices made, as they were.
#[test]
fn a_new_shard_fits_the_saved_ones() {
    for (name, graph, expected) in [
        ("kernel", "trunc-120", "1\t360\t10901683\n"),
        ("symmetry", "../graphs/foster", "1\t90\t954432\n"),
        ("backtrack", "subdivided-294", "1\t294\t1523\n"),
    ] {
        let (shell, saved) = (Shell::new(), format!("{FOLDER}/{name}"));
        let job = format!("count data/structured/{graph}.s6 --what cycles --shard 1/3");
        shell.ok(&format!("tait {job} --plan {saved}-0.tait --checkpoint new"));
        assert_eq!(shell.ok(&format!("tait merge new {saved}-[02].tait | tail -1")), expected);
    }
}

#[test]
fn paths_and_summaries_of_invariants_are_merged() {
    let merge = |name: &str| Shell::new().ok(&format!("tait merge {FOLDER}/{name}-[01].tait"));
    assert_eq!(merge("paths"), "graph\tvertices\tcycles\tpaths\n1\t20\t30\t1620\n");
    assert_eq!(merge("invariants"), "vertices\tsnark\toddness\tgraphs\n44\tyes\t4\t31\n");
}

#[test]
fn a_saved_plan_lists_in_the_same_order() {
    let list = |graph: &str, name: &str| {
        format!(
            "tait list cycles data/structured/{graph} --limit 3 --plan {FOLDER}/{name}-list.tait | cksum"
        )
    };
    let shell = Shell::new();
    assert_eq!(shell.ok(&list("planar-2000.s6", "tree")), "1335011907 26676\n");
    let script = list("trunc-120.s6 --shard 1/2", "kernel");
    assert_eq!(shell.fails(&script, 0, "plan fingerprint dfc7667a795d4ee3"), "758796179 3996\n");
}
