//! Long runs with a palette: checkpoints, shards and the memory limit.

use std::time::Duration;

use tait_core::{Kind, Optimum, Options, Palette, Question, named};
use tait_parallel::Runner;

use crate::harness::{Shell, sorted, wait_until};

#[test]
fn killed_runs_with_a_palette_end_in_the_same_bytes() {
    for job in [
        "count -g gp:20,2 --palette defect --by-weight --engine sweep",
        "count data/snarks/superposed-5.s6 --palette oddness --min --engine sweep",
        "count -g gp:11,2 --palette defect --by-weight --engine backtrack",
        "count -g gp:24,3 --palette flow:5 --what colorings,cycles",
        "list colorings -g gp:12,3 --palette flow:5 --engine sweep -o out",
        "list colorings -g gp:12,3 --palette flow:5 --engine backtrack -o out",
        "list colorings -g flower:13 --palette resistance --min --json --limit 50000 -o out",
    ] {
        let shell = Shell::new();
        let expected = (shell.ok(&format!("tait {job}")), shell.read("out"));
        let resume = format!("exec tait {job} --checkpoint saved --checkpoint-every 2ms");
        shell.ok("rm -f out");
        for pause in [10, 25, 40] {
            let mut child = shell.command(&resume).spawn().unwrap();
            wait_until(|| shell.path("saved").exists());
            std::thread::sleep(Duration::from_millis(pause));
            child.kill().and_then(|()| child.wait()).unwrap();
        }
        // The second time, the checkpoint is finished.
        for _ in 0..2 {
            assert!((shell.ok(&resume), shell.read("out")) == expected, "{job}");
        }
    }
}

#[test]
fn a_checkpoint_is_for_one_palette_and_one_use_of_its_weights() {
    let shell = Shell::new();
    for command in
        ["count", "list colorings -o out", "filter --colorable -o out", "invariants -o out"]
    {
        let job = format!("tait {command} -g cube --checkpoint saved");
        shell.write("own", "a b b\nweight: a 1\n");
        shell.ok(&format!("rm -f saved out; {job} --palette-file own"));
        shell.write("copy", "# the same\na  b b\nweight: a 1.0\n");
        shell.ok(&format!("{job} --palette-file copy"));
        shell.write("own", "a b b\nweight: a 2\n");
        for other in ["--palette-file own", "--palette edge:3", ""] {
            shell.fails(&format!("{job} {other}"), 2, "it belongs to");
        }
    }
    let job = "tait count -g cube --palette defect --checkpoint least";
    shell.ok(&format!("{job} --min"));
    for other in ["--max", "--by-weight", ""] {
        let owner = "it belongs to `count --what colorings --palette defect --min`";
        shell.fails(&format!("{job} {other}"), 2, owner);
    }
}

#[test]
fn merged_shards_print_what_count_would() {
    let shell = Shell::new();
    shell.ok("gzip -dc data/census.g6.gz | sed -n 1,60p >graphs");
    for job in [
        "-g flower:5 --palette fulkerson",
        "-g flower:5 --palette cdc:5 --what matchings,colorings",
        "-g flower:5 --palette defect --min --engine sweep",
        "-g flower:5 --palette defect --min --engine backtrack",
        "-g flower:5 --palette oddness --max",
        "-g flower:5 --palette defect --by-weight --engine sweep",
        "-g flower:5 --palette defect --by-weight --engine backtrack",
        "-g petersen --palette edge:3 --min",
        "-g petersen --palette edge:3 --by-weight",
        "graphs --palette oddness --min --summary",
    ] {
        let unit = if job.contains("--summary") { "graph" } else { "work" };
        let shard = format!("tait count {job} --shard $i/3 --shard-by {unit} --checkpoint $i.tait");
        shell.ok(&format!("set -e; rm -f *.tait; for i in 0 1 2; do {shard}; done"));
        for json in ["", "--json"] {
            let whole = shell.ok(&format!("tait count {job} {json}"));
            assert_eq!(shell.ok(&format!("tait merge *.tait {json}")), whole, "{job}");
        }
    }
    let list = "tait list colorings -g flower:5 --palette defect --min";
    let parts = shell.ok(&format!("set -e; for i in 0 1 2; do {list} --shard $i/3; done"));
    assert_eq!(sorted(&parts), sorted(&shell.ok(list)));
}

#[test]
fn merge_knows_the_weights_of_the_librarys_counts() {
    let shell = Shell::new();
    let petersen = named::graph("petersen").unwrap();
    let defect = Question::new(Kind::Colorings).palette(&Palette::named("defect").unwrap());
    for (question, option) in [
        (defect.clone().optimum(Optimum::Min), "--min"),
        (defect.clone().optimum(Optimum::Max), "--max"),
        (defect.by_weight(), "--by-weight"),
    ] {
        let mut runner = Runner::new(Options::default()).unwrap();
        runner.count_with_checkpoint(&petersen, &question, shell.path("saved")).unwrap();
        let whole = shell.ok(&format!("tait count -g petersen --palette defect {option}"));
        assert_eq!(shell.ok("tait merge saved && rm saved"), whole);
    }
}

#[test]
fn a_memory_limit_changes_no_count() {
    let shell = Shell::new();
    let job = "tait count -g gp:12,3 --palette defect --by-weight --engine sweep";
    assert_eq!(shell.ok(&format!("{job} --memory 4M")), shell.ok(job));
}

#[test]
fn a_count_of_zero_does_not_wait_for_a_wide_plan() {
    let shell = Shell::new();
    for file in ["structured/petersen-in-200.s6", "snarks/inflated-200-3.s6"] {
        let job =
            format!("tait count data/{file} --palette edge:3 --timeout 60s | tail -1 | cut -f 3");
        assert_eq!(shell.ok(&job), "0\n", "{file}");
    }
}

#[test]
fn a_method_that_lacks_memory_leaves_the_race_to_the_others() {
    let (shell, large) = (Shell::new(), "--palette circular:150/1 --memory 10M");
    assert_eq!(shell.ok(&format!("tait find coloring -g cube {large} | wc -w")).trim(), "13");
    shell.fails(&format!("tait find coloring -g petersen {large}"), 3, "should do");
}

/// One subdivided edge leaves no 3-edge coloring, by parity, and the graph is too wide for a tree.
#[test]
fn a_measure_has_the_refutations_of_three_colors_in_a_graph_that_is_not_cubic() {
    let job = "tait find coloring data/structured/odd-801.s6 --palette resistance --min --json --timeout 60s";
    assert!(Shell::new().ok(job).contains(r#""weight":"1""#));
}
