//! `invariants`, and the tests of `filter`, against tables that were computed apart from this project.

use std::collections::BTreeMap;

use crate::harness::{Shell, table};

/// The 4,681 connected cubic graphs on up to 16 vertices.
const CENSUS: &str = "gzip -dc data/census.g6.gz | sed -n 1,4681p";

#[test]
fn the_census() {
    let shell = Shell::new();
    let mut expected: BTreeMap<String, String> = BTreeMap::new();
    for row in table("invariants.tsv") {
        let lines =
            row[2].split(' ').map(|pair| format!("{}\t{}\n", row[1], pair.replace(':', "\t")));
        expected.entry(row[0].clone()).or_default().extend(lines);
    }
    for (name, rows) in expected {
        assert_eq!(
            shell.ok(&format!("{CENSUS} | tait invariants --what {name} --summary | tail -n +2")),
            rows,
            "{name}"
        );
    }
}

#[test]
fn the_snarks_on_up_to_28_vertices() {
    let shell = Shell::new();
    for (tests, expected) in [
        ("--snark", [1, 2, 6, 20, 38, 280, 2900]),
        ("--cyclic-connectivity 5:", [1, 0, 1, 2, 2, 10, 75]),
        ("--hypohamiltonian", [1, 2, 1, 2, 0, 95, 31]),
        ("--k2-hypohamiltonian", [1, 0, 1, 2, 0, 6, 14]),
        ("--critical", [1, 2, 1, 2, 0, 111, 33]),
        ("--bicritical", [1, 2, 1, 2, 0, 111, 33]),
        ("--cocritical", [1, 2, 1, 2, 2, 113, 35]),
        ("--defect 5", [0, 0, 0, 0, 0, 0, 1]),
        ("--defect 3 --invert", [0, 0, 0, 0, 0, 0, 1]),
        ("--circumference 26", [0, 0, 0, 0, 0, 0, 3]),
    ] {
        let passed = shell.ok(&format!("tait filter {tests} data/snarks-10-28.g6.gz"));
        let of_order =
            |order: u8| passed.lines().filter(|line| line.as_bytes()[0] == 63 + order).count();
        assert_eq!([10, 18, 20, 22, 24, 26, 28].map(of_order), expected, "{tests}");
    }
}

#[test]
fn large_graphs() {
    let shell = Shell::new();
    let row = |line: &str| shell.ok(&format!("tait invariants {line} | tail -n +2"));
    assert_eq!(row("--what oddness --summary data/oddness4-44.g6"), "44\t4\t31\n");
    assert_eq!(
        row("--what hypohamiltonian,bicritical,oddness -g flower:51"),
        "1\t204\tyes\tyes\t2\n"
    );
    assert_eq!(row("--what hypohamiltonian -g gp:101,2 -g gp:100,2"), "1\t202\tyes\n2\t200\tno\n");
}

/// Each takes a moment, and by the plain method for its invariant from minutes to years.
#[test]
fn easy_answers_do_not_stall() {
    let shell = Shell::new();
    // Ten Petersen graphs, side by side.
    let copies = "for i in $(seq 0 9); do tait count -g petersen --per-edge | tail -n +2 | \
                  while read -r _ u v _; do echo $i$u $i$v; done; done";
    shell.ok(&format!("{copies} > ten.txt"));
    for (job, expected) in [
        ("cyclic-connectivity -g prism:20000", "4"),
        ("snark -g flower:5001", "yes"),
        ("traceable data/structured/hanoi-8.s6", "yes"),
        ("hamiltonian-connected -g tutte-12", "no"),
        ("hamiltonian-connected data/structured/odd-801.s6", "no"),
        ("perfect-colorings -g horton", "0"),
        ("oddness,defect,matching-index --format edges ten.txt", "20\t30\t5"),
        ("defect,matching-index -g flower:501", "3\t4"),
    ] {
        let script = format!("tait invariants --what {job} | tail -n +2 | cut -f 3-");
        assert_eq!(shell.ok(&script).trim_end(), expected, "{job}");
    }
    assert_eq!(shell.fails("tait find path -g tutte-12 --end 0 --end 2", 1, ""), "1\tnone\n");
    shell.fails("tait invariants -g gp:120,2 --what kempe-classes", 3, "should do, but");
}

/// The tests of `tait-core` confirm these values by brute force.
#[test]
fn the_three_kinds_of_criticality_differ() {
    let graphs = r"printf 'J?AB?qQTEA?\nFCZbO\nIheA@GUAo\n'";
    let what = "--what critical,cocritical,bicritical";
    assert_eq!(
        Shell::new().ok(&format!("{graphs} | tait invariants {what} | tail -n +2 | cut -f 3-")),
        "yes\tno\tno\nno\tyes\tno\nyes\tyes\tyes\n"
    );
}

#[test]
fn json_has_the_type_of_each_value() {
    let printed = Shell::new().ok(
        "tait invariants -g k4 --json --what girth,snark,cyclic-connectivity,kempe-classes,girth",
    );
    let expected = r#"{"graph":1,"vertices":4,"girth":3,"snark":false,"cyclic-connectivity":null,"kempe-classes":"1"}"#;
    assert_eq!(printed.trim_end(), expected);
}

#[test]
fn an_undefined_value_is_in_no_range() {
    let shell = Shell::new();
    assert_eq!(shell.ok("echo C~ | tait filter --cyclic-connectivity 0:"), "");
    assert_eq!(shell.ok("echo C~ | tait filter --cyclic-connectivity 0: -v"), "C~\n");
    assert_eq!(
        shell.ok("printf 'C~\nC~\nIheA@GUAo\nC~\n' | tait filter -v --non-hamiltonian"),
        "C~\nC~\nC~\n"
    );
    shell.fails(
        "tait filter -g k4 --snark --hamiltonian --require 0-1",
        2,
        "do not apply to --snark",
    );
    shell.fails("tait filter -g k4 --traceable --paths 0", 2, "no graph can pass");
}

#[test]
fn summaries_are_saved_and_merged() {
    let shell = Shell::new();
    shell.ok(&format!("{CENSUS} > all.g6"));
    let job = "tait invariants all.g6 --summary --what snark,oddness,paths";
    let shard = |index| {
        shell.ok(&format!("{job} --shard {index}/2 --shard-by graph --checkpoint {index}.tait"))
    };
    let first = [0, 1].map(shard);
    assert_eq!([0, 1].map(shard), first);
    assert_eq!(shell.ok("tait merge 0.tait 1.tait"), shell.ok(job));
}
