//! Graphs that are built from pieces: reductions, trees of cuts, and the engines for special graphs.

use serde_json::{Value, json};
use tait_core::BigUint;

use crate::harness::{Shell, sorted, table};

/// Two cages side by side. Each is too wide to be counted while planning.
const TWO_CAGES: &str = "edges() { tait graphs $1 | tait count --per-edge | tail -n +2 | cut -f2,3; }; \
                         (edges foster | sed 's/[0-9]\\+/a&/g'; edges biggs-smith) >cages";

fn last_count(table: &str) -> &str {
    table.trim_end().rsplit('\t').next().unwrap()
}

fn stat<'a>(stats: &'a str, name: &str) -> &'a str {
    stats.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap()
}

#[test]
fn the_counts_are_the_known_ones() {
    let shell = Shell::new();
    for row in table("structured.tsv") {
        for (what, known) in ["colorings", "cycles", "matchings"].into_iter().zip(&row[2..]) {
            if known == "?" {
                continue;
            }
            let printed =
                shell.ok(&format!("tait count data/structured/{}.s6 --what {what}", row[0]));
            let count: BigUint = last_count(&printed).parse().unwrap();
            let found = match known.starts_with('%') {
                true => format!("%{}", count % ((1u64 << 61) - 1)),
                false => count.to_string(),
            };
            assert_eq!(&found, known, "{what} of {}", row[0]);
        }
    }
}

#[test]
fn solutions_keep_the_vertices_and_edges_of_the_input() {
    let shell = Shell::new();
    for (name, kind) in
        [("nested-3000", "coloring"), ("planar-2000", "cycle"), ("trunc-120", "cycle")]
    {
        let file = format!("data/structured/{name}.s6");
        let verify = format!("tait verify {kind} {file} --solutions -");
        assert_eq!(
            shell.ok(&format!("tait list {kind}s {file} --limit 50 | {verify}")),
            format!("50 {kind}s verified\n")
        );
    }
    let file = "data/structured/planar-2000.s6";
    let samples =
        format!("tait sample colorings {file} -n 20 | tait verify coloring {file} --solutions -");
    assert_eq!(shell.ok(&samples), "20 colorings verified\n");
    // Its one cycle is forced from the corners.
    assert_eq!(shell.ok("tait list cycles data/structured/hanoi-8.s6 | wc -l").trim(), "1");
}

#[test]
fn every_way_gives_the_same_cycles() {
    let shell = Shell::new();
    let ways =
        ["--engine backtrack", "--engine sweep --shape order", "--engine backtrack --reduce none"];
    for verb in ["list cycles", "count --per-edge"] {
        let run = |way| shell.ok(&format!("tait {verb} data/structured/subdivided-294.s6 {way}"));
        let expected = run("");
        ways.into_iter()
            .for_each(|way| assert!(sorted(&run(way)) == sorted(&expected), "{verb} {way}"));
    }
}

#[test]
fn costly_components_are_counted_apart() {
    let shell = Shell::new();
    shell.ok(TWO_CAGES);
    let one = |name| {
        last_count(&shell.ok(&format!("tait count -g {name} --what colorings")))
            .parse::<u128>()
            .unwrap()
    };
    let both = shell.ok("tait count cages --what colorings");
    assert_eq!(last_count(&both), (6 * one("foster") * one("biggs-smith")).to_string());
}

#[test]
fn a_search_that_overruns_hands_over() {
    let shell = Shell::new();
    // A prism has far more colorings than a random graph, so the estimate of its search is far too low.
    let ran = shell.run("tait count -g prism:22 --reduce none --stats --explain");
    assert_eq!((last_count(&ran.stdout), stat(&ran.stderr, "engine")), ("24", "sweep"));
    let overran = |line: &str| line.starts_with("  search:") && line.contains("ran out of budget");
    assert!(ran.stderr.lines().any(overran));
    assert!(stat(&ran.stderr, "steps").parse::<u64>().unwrap() < 10_000);
    let plan: Value =
        serde_json::from_str(&shell.ok("tait plan -g prism:22 --reduce none --json")).unwrap();
    assert_eq!(plan["engine"], "sweep");
}

#[test]
fn a_tree_is_split_by_memory_and_by_shards() {
    let shell = Shell::new();
    let job = "tait count -g gp:60,5 --what cycles --shape tree --engine sweep";
    let ran = shell.run(&format!("{job} --memory 4M --stats"));
    assert_eq!(last_count(&ran.stdout), "38688382");
    assert_ne!(stat(&ran.stderr, "tasks"), "1");
    let merged = shell.ok(&format!(
        "for i in 0 1 2; do {job} --shard $i/3 --checkpoint part.$i; done; tait merge part.?"
    ));
    assert_eq!(last_count(&merged), "38688382");
}

#[test]
fn a_plan_shows_its_reductions_and_its_tree() {
    let shell = Shell::new();
    let kind = |job: &str| {
        serde_json::from_str::<Value>(&shell.ok(&format!("tait plan --json {job}"))).unwrap()["kinds"][0].take()
    };
    let truncated = kind("data/structured/trunc-120.s6 --what cycles");
    // The graph that was truncated had one triangle of its own.
    assert_eq!(
        (&truncated["pieces"], &truncated["vertices"]),
        (&json!([0, 0, 0, 118]), &json!(118))
    );
    let refuted = kind("data/structured/odd-801.s6 --what colorings");
    assert!(
        refuted["engine"].is_null()
            && refuted["obstruction"].as_str().unwrap().contains("odd order")
    );
    assert_eq!(kind("data/structured/c500.s6 --what matchings")["engine"], "pfaffian");
    let tree = kind("data/structured/halin-5000.s6 --what cycles");
    let merges = tree["tree"].as_array().unwrap();
    assert_eq!((merges.len(), &merges[4998]["cut"]), (4999, &json!(0)));
    assert!(tree["width"].as_u64().unwrap() <= 4);
}
