//! Palettes and weights in each command, with answers that are known by other means.

use roxmltree::Document;
use serde_json::{Value, json};

use crate::harness::{Shell, sorted};

/// Perfect matchings, each of whose edges weighs -1.5.
const MATCHINGS: &str = "# one edge at each vertex\nin out out\nweight: in -1.5\n";

fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Petersen's graph has six perfect matchings, 120 automorphisms, and 240 nowhere-zero 5-flows.
#[test]
fn counts_and_lists_have_the_known_size() {
    let shell = Shell::new();
    shell.write("matchings", MATCHINGS);
    for (job, count) in [
        ("-g cube --palette edge:3", 24),
        ("-g petersen --palette fulkerson", 720),
        ("-g petersen --palette petersen", 120),
        ("-g petersen --palette normal:5", 120),
        ("-g petersen --palette flow:5", 240),
        ("-g petersen --palette flow:4", 0),
        ("-g dodecahedron --palette-file matchings", 36),
    ] {
        for engine in ["auto", "sweep", "backtrack"] {
            let table = shell.ok(&format!("tait count {job} --engine {engine} | cut -f3"));
            assert_eq!(table, format!("colorings\n{count}\n"), "{job} {engine}");
        }
        for options in ["--json", "--engine sweep", "--engine backtrack", "--engine sat"] {
            let script = format!(
                "tait list colorings {job} {options} | tait verify coloring {job} --solutions -"
            );
            assert_eq!(shell.ok(&script), format!("{count} colorings verified\n"), "{script}");
        }
    }
    assert_eq!(
        shell.ok("tait count -g cube --palette edge:3 --what cycles,colorings,matchings"),
        "graph\tvertices\tcycles\tcolorings\tmatchings\n1\t8\t6\t24\t9\n"
    );
}

/// Any two of the six perfect matchings of Petersen's graph share one edge.
#[test]
fn counts_have_a_column_for_the_weight() {
    let shell = Shell::new();
    let count = |options: &str| shell.ok(&format!("tait count {options}")).replace('\t', " ");
    let header = "graph vertices weight colorings\n";
    let defect = "-g petersen --palette defect";
    assert_eq!(count(&format!("{defect} --min")), format!("{header}1 10 3 120\n"));
    assert_eq!(count(&format!("{defect} --max")), format!("{header}1 10 10 6\n"));
    assert_eq!(
        count(&format!("{defect} --by-weight")),
        format!("{header}1 10 3 120\n1 10 6 90\n1 10 10 6\n")
    );
    shell.write("matchings", MATCHINGS);
    shell.ok("for g in petersen k4 petersen; do tait graphs $g; done >graphs");
    assert_eq!(
        count("graphs --palette-file matchings --min --summary"),
        "vertices weight colorings graphs\n4 -3 3 1\n10 -7.5 6 2\n"
    );
    let none = "-g petersen -g k4 --palette edge:3";
    assert_eq!(count(&format!("{none} --min")), format!("{header}1 10 none 0\n2 4 0 6\n"));
    assert_eq!(count(&format!("{none} --by-weight")), format!("{header}2 4 0 6\n"));
    assert_eq!(
        count(&format!("{none} --max --json")),
        concat!(
            "{\"graph\":1,\"vertices\":10,\"weight\":null,\"colorings\":\"0\"}\n",
            "{\"graph\":2,\"vertices\":4,\"weight\":\"0\",\"colorings\":\"6\"}\n"
        )
    );
}

#[test]
fn the_best_colorings_come_with_their_weight() {
    let shell = Shell::new();
    let job = "-g petersen --palette defect";
    for (verb, lines) in [("list", 120), ("find", 1), ("sample -n 7", 7)] {
        let ran = shell.run(&format!("tait {verb} coloring {job} --min --json | tee found"));
        assert_eq!(ran.stderr, "tait: graph 1: the least weight is 3\n");
        let found = objects(&ran.stdout);
        assert!(found.len() == lines && found.iter().all(|line| line["weight"] == "3"));
        shell.ok(&format!("tait verify coloring {job} --solutions found --allow-repeats"));
    }
    let ran = shell.run(&format!("tait find coloring {job} --max"));
    assert_eq!(ran.stderr, "tait: graph 1: the greatest weight is 10\n");
    assert_eq!(sorted(&ran.stdout[2..].replace(' ', "\n")), [&["-"; 10][..], &["123"; 5]].concat());
    assert_eq!(shell.run(&format!("tait find coloring {job} --max -q")).stderr, "");
    assert_eq!(
        objects(&shell.fails(
            "tait find coloring -g petersen --palette edge:3 --min --json",
            1,
            ""
        )),
        [json!({"graph": 1, "coloring": null, "weight": null})]
    );
}

#[test]
fn a_palette_changes_three_invariants_and_no_other() {
    let shell = Shell::new();
    let what = "--what colorable,snark,colorings,resistance";
    assert_eq!(
        shell.ok(&format!("tait invariants -g petersen {what} --palette fulkerson | tail -1")),
        "1\t10\tyes\tyes\t720\t2\n"
    );
    // No coloring by this palette can close an odd cycle.
    shell.write("bipartite", "a a a\nb b b\nopposite: a b\n");
    let passing = |tests: &str| shell.ok(&format!("tait filter data/census.g6.gz {tests}"));
    let lines = |tests: &str| passing(tests).lines().count();
    let bipartite = passing("--palette-file bipartite --colorable");
    assert_eq!(bipartite, passing("--palette-file bipartite --colorings 2"));
    assert_eq!(bipartite, passing("--palette-file bipartite --uncolorable -v"));
    assert_eq!(
        lines("--palette-file bipartite --uncolorable") + bipartite.lines().count(),
        lines("")
    );
    assert_eq!(passing("--palette edge:3 --uncolorable"), passing("--uncolorable"));
    assert_eq!(passing("--palette edge:4 --colorable --snark"), passing("--snark"));
}

#[test]
fn a_range_takes_fractions() {
    let shell = Shell::new();
    let graphs = "-g k33 -g k4 -g flower:5 -g petersen";
    for (range, orders) in [("9/2", "20"), (":13/3", "6 4"), ("4:18/4", "4 20"), ("14/3:", "10")] {
        let script = format!(
            "tait filter {graphs} --circular-flow-number {range} | tait plan --json | cut -d, -f2 | cut -d: -f2"
        );
        assert_eq!(shell.ok(&script).trim().replace('\n', " "), orders, "{range}");
    }
    assert_eq!(
        objects(&shell.ok("tait invariants -g flower:5 --what circular-flow-number --json")),
        [json!({"graph": 1, "vertices": 20, "circular-flow-number": "9/2"})]
    );
    for (test, fault) in [
        ("--circular-flow-number 5:9/2", "the range is empty"),
        ("--circular-flow-number 1/0", "such as 9/2"),
        ("--circular-flow-number none", "such as 9/2"),
        ("--girth 9/2", "expected N"),
    ] {
        shell.fails(&format!("tait filter -g k4 {test}"), 2, fault);
    }
}

#[test]
fn no_option_is_ignored() {
    let shell = Shell::new();
    for (command, cause) in [
        ("count --palette nothing", "there is no palette \"nothing\""),
        ("count --palette edge:3 --palette-file f", "cannot be used with"),
        ("count --palette edge:3 --what cycles", "not to cycles"),
        ("count --palette edge:3 --per-edge", "--per-edge counts cycles"),
        ("count --palette edge:3 --require 0-1", "not to colorings"),
        ("count --palette defect --min --max", "cannot be used with"),
        ("count --palette defect --min --by-weight", "cannot be used with"),
        ("count --palette defect --by-weight --summary", "not with --by-weight"),
        ("count --palette defect --min --what colorings,cycles", "one kind at a time"),
        ("count --by-weight", "--by-weight needs weights"),
        ("plan --max", "--max needs weights"),
        ("list cycles --min", "--min needs weights"),
        ("list factors --palette edge:3", "not to factors"),
        ("find path --palette edge:3", "not to paths"),
        ("sample matchings --palette edge:3", "not to matchings"),
        ("verify cycle --palette edge:3 --solutions -", "not to cycles"),
        ("filter --snark --palette edge:3", "a palette changes only"),
        ("invariants --what girth --palette edge:3", "a palette changes only"),
        ("draw --min", "--min needs weights"),
        ("draw --palette edge:3 --show partition", "asks for the partition"),
        ("draw --palette edge:3 --show cycle", "not to cycles"),
        ("draw --palette defect --min --solution 1", "takes no --solution"),
        ("count --palette edge:3 --engine paper", "palette"),
    ] {
        assert_eq!(shell.fails(&format!("tait {command} -g k4"), 2, cause), "", "{command}");
    }
    shell.fails("tait count --palette normal:5 <<<Bw", 2, "cubic");
}

#[test]
fn a_palette_file_is_read_or_refused_and_never_overwritten() {
    let shell = Shell::new();
    let count = "tait count -g k4 --palette-file own";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        Vec::from_iter("\u{feff}é b b\r\n".encode_utf16().flat_map(order))
    };
    for bytes in ["\u{feff}é b b".into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        shell.write("own", bytes);
        assert!(shell.ok(count).ends_with("\t3\n"));
    }
    for (bytes, fault) in [
        (&b"a b c\na b\n"[..], "own: line 2: expected three colors"),
        (b"a b c\n\xe9 b c\n", "own: line 2: this is not UTF-8 text"),
        (b"a\0 \0b\0", "own: line 1: this is not UTF-8 text"),
        (b"\xff\xfea", "own: its UTF-16 text is damaged"),
        (b"", "own: there is no triple"),
    ] {
        shell.write("own", bytes);
        shell.fails(count, 2, fault);
    }
    shell.fails("tait count -g k4 --palette-file absent", 2, "cannot read absent");
    shell.write("1.cnf", MATCHINGS);
    for command in [
        "count -o 1.cnf",
        "filter --colorable -o ./1.cnf",
        "verify coloring --solutions - -o 1.cnf",
        "find coloring --proof .",
    ] {
        shell.fails(&format!("tait {command} -g k4 --palette-file 1.cnf"), 2, "cannot be both");
        assert_eq!(shell.read("1.cnf"), MATCHINGS.as_bytes());
    }
}

#[test]
fn the_names_of_colors_cannot_become_markup() {
    let shell = Shell::new();
    let names = ["\"a\\", "</text><script>", "é&"];
    shell.write("own", names.join(" "));
    let job = "-g k4 --palette-file own";
    let found = objects(&shell.ok(&format!("tait find coloring {job} --json")));
    assert!(
        names.iter().all(|&name| found[0]["coloring"].as_array().unwrap().contains(&json!(name)))
    );
    for json in ["", "--json"] {
        let list = format!("tait list colorings {job} {json}");
        let report = shell.ok(&format!("{list} | tait verify coloring {job} --solutions -"));
        assert_eq!(report, "6 colorings verified\n");
    }
    let svg = shell.ok(&format!("tait draw {job}"));
    let document = Document::parse(&svg).unwrap();
    let texts = || document.descendants().filter(|node| node.is_text());
    assert_eq!(names.map(|name| texts().filter(|node| node.text() == Some(name)).count()), [2; 3]);
    let dot = shell.ok(&format!("tait draw {job} -o k4.dot && cat k4.dot"));
    assert!(dot.contains(r#"label="\"a\\""#) && dot.contains("label=\"é&amp;\""));
}

#[test]
fn a_picture_has_arrows_where_the_ends_see_different_names() {
    let shell = Shell::new();
    let arrows = |job: &str| shell.ok(&format!("tait draw {job}")).matches("<polygon").count();
    assert_eq!(arrows("-g petersen --palette flow:5"), 15);
    assert_eq!(arrows("-g petersen --palette normal:5"), 0);
    // Only 2 is its own opposite modulo 4.
    assert_eq!(arrows("-g k4 --palette flow:4 --solution '1 2 1 3 2 1'"), 4);
    shell.fails("tait draw -g k4 --palette flow:4 --solution '1 1 1 1 1 1'", 2, "vertex 0 sees");
    shell.fails("tait draw -g petersen --palette flow:4", 2, "no colorings to draw");
    let job = "-g petersen --palette petersen";
    assert_eq!(
        shell.ok(&format!("tait draw {job} --solution \"$(tait find coloring {job} --json)\"")),
        shell.ok(&format!("tait draw {job}"))
    );
    let hues =
        format!("tait draw {job} | grep '<path' | grep -o 'stroke=\"[^ ]*' | sort -u | wc -l");
    assert_eq!(shell.ok(&hues).trim(), "15");
}
