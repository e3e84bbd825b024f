//! The output of each command, to the letter.

use serde_json::Value;

use crate::harness::Shell;

/// Each script, and its first lines.
#[track_caller]
fn assert_prints(shell: &Shell, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        let printed = shell.run(script).stdout;
        assert_eq!(
            printed.lines().take(expected.lines().count()).collect::<Vec<_>>().join("\n"),
            *expected,
            "{script}"
        );
        for line in printed.lines().filter(|_| script.contains("--json")) {
            serde_json::from_str::<Value>(line).expect(script);
        }
    }
}

#[test]
fn counts() {
    assert_prints(
        &Shell::new(),
        &[
            ("tait count -g cube", "graph\tvertices\tcolorings\tcycles\n1\t8\t4\t6"),
            (
                "tait count -g cube --json",
                r#"{"graph":1,"vertices":8,"colorings":"4","cycles":"6"}"#,
            ),
            (
                "tait count -g cube --what matchings,cycles,cycles",
                "graph\tvertices\tmatchings\tcycles\n1\t8\t9\t6",
            ),
            ("tait count -g cube --require 0-1 --forbid 3-2", "graph\tvertices\tcycles\n1\t8\t1"),
            (
                "tait count -g cube --per-edge --what cycles",
                "graph\tfrom\tto\tcycles\n1\t0\t1\t4\n1\t0\t3\t4",
            ),
            (
                "tait count -g cube -g k4 -g cube --summary",
                "vertices\tcolorings\tcycles\tgraphs\n4\t1\t3\t1\n8\t4\t6\t2",
            ),
            (
                "tait count -g cube --summary --json",
                r#"{"vertices":8,"colorings":"4","cycles":"6","graphs":1}"#,
            ),
            (
                "echo :Ab | tait count --per-edge --what matchings --json",
                r#"{"graph":1,"vertices":2,"matchings":"2","per_edge":[{"edge":[0,1],"matchings":"1"},{"edge":[0,1],"matchings":"1"}]}"#,
            ),
            ("tait count </dev/null; echo $?", "graph\tvertices\tcolorings\tcycles\n0"),
        ],
    );
}

#[test]
fn solutions() {
    assert_prints(
        &Shell::new(),
        &[
            (
                "tait list colorings -g cube --engine paper --json",
                r#"{"graph":1,"coloring":"rgbgbrbbrggr"}"#,
            ),
            (
                "tait list factors -g cube --engine paper",
                "1\trgbgbrbbrggr\trg\t0 1 2 3 | 4 5 6 7\n1\trgbgbrbbrggr\trb\t0 1 6 7 | 2 3 4 5\n1\trgbgbrbbrggr\tgb\t0 3 4 7 | 1 2 5 6",
            ),
            (
                "tait list factors -g cube --engine paper --json",
                r#"{"graph":1,"coloring":"rgbgbrbbrggr","colors":"rg","components":[[0,1,2,3],[4,5,6,7]]}"#,
            ),
            (
                "tait list cycles -g cube --json | sort",
                r#"{"graph":1,"cycle":[0,1,2,3,4,5,6,7],"edges":[0,3,5,7,8,10,11,2]}"#,
            ),
            ("echo :A_ | tait list cycles | sort", "1\t0 1\t0 1\n1\t0 1\t0 2\n1\t0 1\t1 2"),
            ("tait list cycles -g c60 -g cube --limit 2 | cut -f1 | xargs", "1 1 2 2"),
            ("tait list cycles -g c60 -g cube --limit 0; echo $?", "0"),
            ("tait find cycle -g petersen; echo $?", "1\tnone\n1"),
            ("tait find cycle -g petersen --json", r#"{"graph":1,"cycle":null,"edges":null}"#),
            (
                "tait find coloring -g petersen -g k4 --json",
                "{\"graph\":1,\"coloring\":null}\n{\"graph\":2,\"coloring\":\"rgbbgr\"}",
            ),
            ("tait sample colorings -g k4 -g petersen -n 2; echo $?", "1\trgbbgr\n1\trgbbgr\n1"),
        ],
    );
}

#[test]
fn filters() {
    assert_prints(
        &Shell::new(),
        &[
            (
                r"printf '\xef\xbb\xbf>>graph6<<IheA@GUAo\r\nC~\r\n:Ab\r\n' | tait filter --hamiltonian",
                ">>graph6<<C~\n:Ab",
            ),
            (r"printf 'Bw\n;f\n' | tait filter --non-hamiltonian", ":BoN"),
            (r"printf 'a b\nb c\nc a\n' | tait filter --colorable", ":BcN"),
            (
                "tait filter -g k4 -g cube -g k33 -g c60 --cycles 4:6 --colorings :3 | tait count | cut -f2",
                "vertices\n6",
            ),
            (
                "tait filter -g k4 -g cube --cycles 4: --require 0-1 | tait count | cut -f2",
                "vertices\n8",
            ),
        ],
    );
}

#[test]
fn labels_stay_text() {
    let shell = Shell::new();
    shell.write("odd.csv", "\"a\tb\",7\n7,\"\x1b[31m\"\n\"\x1b[31m\",Köln\nKöln,\"a\tb\"\n");
    assert_prints(
        &shell,
        &[
            ("tait list cycles odd.csv", "1\t\"a\\tb\" 7 \"\\u001b[31m\" Köln"),
            (
                "tait find cycle odd.csv --json",
                r#"{"graph":1,"cycle":["a\tb",7,"\u001b[31m","Köln"],"edges":[0,2,3,1]}"#,
            ),
            ("tait count odd.csv --per-edge", "graph\tfrom\tto\tcycles\n1\t\"a\\tb\"\t7\t1"),
            (r#"tait count odd.csv --forbid '7-"a\tb"'"#, "graph\tvertices\tcycles\n1\t4\t0"),
            (
                "tait list cycles odd.csv | tait verify cycle odd.csv --solutions -",
                "1 cycles verified",
            ),
        ],
    );
    assert!(!shell.ok("tait plan odd.csv; tait plan odd.csv --json").contains(['\x1b', '\t']));
}

#[test]
fn no_label_becomes_a_formula() {
    let shell = Shell::new();
    shell.write("odd.csv", "=1+1,+a\n+a,-b\n-b,@c\n@c,-1.5\n-1.5,-2\n-2,a=b\na=b,=1+1\n");
    assert_prints(
        &shell,
        &[
            (
                "tait list cycles odd.csv | cut -f2",
                r#""\u003d1+1" "\u002ba" "\u002db" "\u0040c" "-1.5" "-2" "a=b""#,
            ),
            ("tait count --per-edge odd.csv | tail -n +2", "1\t\"\\u003d1+1\"\t\"\\u002ba\"\t1"),
            (
                "tait list cycles odd.csv | tait verify cycle odd.csv --solutions -",
                "1 cycles verified",
            ),
        ],
    );
}

#[test]
fn plan_has_the_filar_coordinates() {
    let plan: Value = serde_json::from_str(&Shell::new().ok("tait plan -g k4 --json")).unwrap();
    // The eigenvalues of K4, over 3, are 1 and three times -1/3.
    let mean_of_exp = |scale: f64| (scale.exp() + 3.0 * (-scale / 3.0).exp()) / 4.0;
    assert!((plan["filar"]["mean"].as_f64().unwrap() - mean_of_exp(1.0)).abs() < 1e-9);
    assert!(
        (plan["filar"]["variance"].as_f64().unwrap() - mean_of_exp(2.0) + mean_of_exp(1.0).powi(2))
            .abs()
            < 1e-8
    );
}

#[test]
fn threads_split_depth_and_lanes_change_no_byte() {
    let shell = Shell::new();
    let lanes = ["avx512", "avx2", "neon"]
        .into_iter()
        .filter(|simd| shell.run(&format!("tait graphs --simd {simd}")).status == 0);
    let mut settings =
        vec!["-j3 --split-depth 0".to_owned(), "-j2 --split-depth 9 --simd portable".to_owned()];
    settings.extend(lanes.map(|simd| format!("-j5 --simd {simd}")));
    for job in [
        "list colorings -g cube -g c60 -g dyck --engine paper",
        "list factors -g c60 -g cube --engine search",
        "list cycles -g harries -g k4 -g harries --engine search",
        "list cycles -g harries -g k4 -g harries --engine sweep",
        "list colorings -g horton -g horton --limit 30000",
        "list colorings -g horton --engine search --limit 30000",
        "list cycles data/census.g6.gz --limit 2",
        "find cycle data/census.g6.gz",
        "sample cycles -g foster -g c60 -n 50 --seed 3",
        "count --per-edge -g harries -g c80",
    ] {
        let expected = shell.run(&format!("tait {job} -j1")).stdout;
        assert!(expected.len() > 1000, "{job}");
        for setting in &settings {
            assert!(
                shell.run(&format!("tait {job} {setting}")).stdout == expected,
                "{job} {setting}"
            );
        }
    }
}

#[test]
fn the_paper_engine_takes_the_same_steps_however_it_is_split() {
    let shell = Shell::new();
    let steps = |options: &str| {
        shell.ok(&format!("tait count --engine paper --stats {options} 2>&1 | grep steps"))
    };
    // The paper's four colorings take 12, 4, 7 and 9 new edges, and one more edge leads to a conflict.
    assert_eq!(steps("-g cube"), "steps: 33\n");
    assert_eq!(steps("-g c60 --split-depth 0"), steps("-g c60 --split-depth 12 -j3"));
}
