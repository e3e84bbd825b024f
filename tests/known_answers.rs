//! Figures that were computed apart from this project, and the paper's example.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::harness::{Shell, sorted, table};

/// These take seconds each. `cargo xtask bench-peers engines` checks them.
const SLOW: [&str; 3] = ["tutte-12", "random-140", "c240"];

#[test]
fn the_cube_is_as_in_the_paper() {
    let shell = Shell::new();
    let plan: Value =
        serde_json::from_str(&shell.ok("tait plan -g cube --engine paper --json")).unwrap();
    assert_eq!((&plan["rigid"], &plan["soft"]), (&json!([0, 3, 5, 6, 7]), &json!([1, 2, 4])));
    let order = json!([
        [0, 1],
        [0, 3],
        [0, 7],
        [1, 2],
        [1, 6],
        [2, 3],
        [2, 5],
        [3, 4],
        [4, 5],
        [4, 7],
        [5, 6],
        [6, 7]
    ]);
    assert_eq!(
        (&plan["edges"], &plan["girth"], &plan["engine"]),
        (&order, &json!(4), &json!("paper"))
    );
    let colorings = "1\trgbgbrbbrggr\n1\trgbgbrbbgrrg\n1\trgbgbbrrbggr\n1\trgbbgrgbrgbr\n";
    assert_eq!(shell.ok("tait list colorings -g cube --engine paper"), colorings);
    let cycles = [
        "0 1 2 3 4 5 6 7",
        "0 1 2 5 6 7 4 3",
        "0 1 6 5 2 3 4 7",
        "0 1 6 7 4 5 2 3",
        "0 3 2 1 6 5 4 7",
        "0 3 4 5 2 1 6 7",
    ];
    for engine in ["paper", "search", "sweep"] {
        assert_eq!(
            sorted(&shell.ok(&format!("tait list cycles -g cube --engine {engine} | cut -f2"))),
            cycles
        );
    }
}

#[test]
fn counts_of_named_graphs() {
    let shell = Shell::new();
    for row in table("counts.tsv").iter().filter(|row| !SLOW.contains(&row[0].as_str())) {
        let (file, vertices) =
            (format!("data/graphs/{}.s6", row[0]), row[1].parse::<u32>().unwrap());
        let counted =
            shell.ok(&format!("tait count --what colorings,cycles,matchings {file} | tail -1"));
        assert_eq!(counted, format!("1\t{}\n", row[1..].join("\t")), "{}", row[0]);
        for (engine, _) in [("paper", 60), ("search", 96), ("sweep", 80)]
            .into_iter()
            .filter(|engine| vertices <= engine.1)
        {
            let counted = shell.ok(&format!("tait count --engine {engine} {file} | tail -1"));
            assert_eq!(counted, format!("1\t{}\n", row[1..4].join("\t")), "{} on {engine}", row[0]);
        }
    }
}

#[test]
fn built_in_graphs_have_the_labels_of_their_files() {
    let shell = Shell::new();
    let listed = shell.ok("tait graphs | cut -f1");
    for row in table("counts.tsv") {
        let name = &row[0];
        if let Some((family, parameters)) =
            name.split_once('-').filter(|(family, _)| ["gp", "flower", "prism"].contains(family))
        {
            let counted = shell
                .ok(&format!("tait count -g {family}:{} | tail -1", parameters.replace('-', ",")));
            assert_eq!(counted, format!("1\t{}\n", row[1..4].join("\t")));
        } else if !name.starts_with("random-") {
            assert!(listed.lines().any(|line| line == name));
            assert_eq!(
                shell.ok(&format!("tait graphs {name}")).as_bytes(),
                shell.read(&format!("data/graphs/{name}.s6"))
            );
        }
    }
    assert_eq!(
        shell.ok("tait count -g 'lcf:[5,-5]^7' -g moebius:4 | tail -2"),
        "1\t14\t8\t24\n2\t8\t3\t5\n"
    );
}

#[test]
fn census_of_connected_cubic_graphs() {
    let shell = Shell::new();
    let expected = table("census.tsv");
    for engine in ["auto", "paper", "search", "sweep"] {
        let mut totals: BTreeMap<u64, [u64; 5]> = BTreeMap::new();
        for line in shell
            .ok(&format!("tait count --summary --engine {engine} data/census.g6.gz"))
            .lines()
            .skip(1)
        {
            let row: Vec<u64> = line.split('\t').map(|cell| cell.parse().unwrap()).collect();
            let each = [1, (row[1] == 0).into(), (row[2] == 0).into(), row[1], row[2]];
            totals
                .entry(row[0])
                .or_default()
                .iter_mut()
                .zip(each)
                .for_each(|(total, each)| *total += each * row[3]);
        }
        let rows = totals.iter().map(|(order, totals)| {
            [order].into_iter().chain(totals).map(u64::to_string).collect::<Vec<_>>()
        });
        assert_eq!(rows.collect::<Vec<_>>(), expected, "{engine}");
    }
    for (test, column) in [("--uncolorable", 2), ("--non-hamiltonian", 3), ("--cycles 0", 3)] {
        let graphs: usize = expected.iter().map(|row| row[column].parse::<usize>().unwrap()).sum();
        assert_eq!(
            shell.ok(&format!("tait filter {test} data/census.g6.gz")).lines().count(),
            graphs,
            "{test}"
        );
    }
}

#[test]
fn loops_components_and_low_degrees() {
    let shell = Shell::new();
    for row in table("corners.tsv") {
        shell.write("corner", &row[1]);
        let counted =
            shell.ok("tait count --what colorings,cycles,matchings corner | tail -1 | cut -f3-");
        assert_eq!(counted.trim_end(), row[2..].join("\t"), "{}", row[0]);
        for (kind, count) in [("coloring", &row[2]), ("cycle", &row[3])] {
            let verified = shell
                .ok(&format!("tait list {kind}s corner | tait verify {kind} corner --solutions -"));
            assert_eq!(verified, format!("{count} {kind}s verified\n"), "{}", row[0]);
            for command in ["find", "sample"] {
                assert_eq!(
                    shell.run(&format!("tait {command} {kind} corner")).status,
                    i32::from(count == "0"),
                    "{}",
                    row[0]
                );
            }
        }
    }
}

#[test]
fn files_as_people_save_them() {
    let shell = Shell::new();
    let names = |folder: &str| shell.ok(&format!("ls data/formats/{folder}/*"));
    for file in names("good").lines() {
        for script in [
            format!("tait count {file}"),
            format!("cat {file} | tait count"),
            format!("gzip <{file} | tait count -"),
        ] {
            assert_eq!(
                shell.ok(&script),
                "graph\tvertices\tcolorings\tcycles\n1\t20\t10\t30\n",
                "{script}"
            );
        }
    }
    for file in names("bad").lines() {
        let place = if file.ends_with(".pc") { "byte" } else { "line" };
        let printed = shell.fails(&format!("tait count {file}"), 2, &format!("{file}: {place} "));
        assert_eq!(
            printed.lines().last(),
            file.ends_with("good-then-bad.g6").then_some("1\t20\t10\t30")
        );
    }
    let census = shell.ok("tait count --summary data/census.g6.gz | grep ^10");
    assert_eq!(
        shell.ok("tait count --summary data/formats/incremental-census-10.s6 | tail -n +2"),
        census
    );
}

/// A search fixes the colors of its first two edges. An order must not begin with a lone edge.
#[test]
fn a_component_of_one_edge_loses_no_coloring() {
    for engine in ["auto", "search", "sweep"] {
        let script = format!("echo 'K?E?p?_O_o?K' | tait count --what colorings --engine {engine}");
        assert_eq!(Shell::new().ok(&script), "graph\tvertices\tcolorings\n1\t12\t108\n");
    }
}

#[test]
fn symmetry_changes_no_count() {
    let shell = Shell::new();
    let count = |input: &str, reduce: &str| {
        let method = format!("--engine sweep --shape order --reduce {reduce}");
        shell.ok(&format!("tait count {input} --what colorings,cycles,matchings {method}"))
    };
    shell.ok("gzip -dc data/census.g6.gz | sed -n 1,621p > census");
    let names = "heawood pappus desargues nauru coxeter tutte-coxeter dyck harries gp:24,5 foster";
    let graphs = String::from_iter(names.split(' ').map(|name| format!(" -g {name}")));
    for input in ["census", &graphs] {
        assert_eq!(count(input, "symmetry"), count(input, "none"), "{input}");
    }
    let plan = shell.ok("tait plan -g foster --what cycles");
    assert!(plan.contains("one solution in 12 is counted"), "{plan}");
}
