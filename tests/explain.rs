//! `--explain`, and that `plan` and `--stats` agree with it.

use crate::harness::Shell;

fn after<'a>(text: &'a str, start: &str) -> Vec<&'a str> {
    text.lines().filter_map(|line| line.trim_start().strip_prefix(start)).collect()
}

#[test]
fn the_plan_the_statistics_and_the_explanation_agree() {
    let shell = Shell::new();
    for (job, method) in [
        ("-g dodecahedron --what cycles", "sweep"),
        ("-g dodecahedron --what cycles --engine paper", "paper"),
        ("-g c60 --what colorings --engine search", "search"),
        ("-g tutte-12 --what cycles", "sweep"),
        ("data/structured/halin-5000.s6 --what cycles", "sweep"),
        ("data/structured/subdivided-239.s6 --what cycles", "backtrack"),
        ("data/structured/c500.s6 --what matchings", "pfaffian"),
        ("data/structured/odd-801.s6 --what colorings", "reduction"),
        ("data/structured/odd-801.s6 --what matchings", "reduction"),
    ] {
        for saved in ["", "--checkpoint saved"] {
            let told = shell
                .run(&format!("rm -f saved; tait count {job} {saved} --explain --stats"))
                .stderr;
            assert_eq!(after(&told, "answered by "), [method], "{job}");
            assert_eq!(after(&told, "engine: "), [method], "{job}");
        }
        let plan = shell.ok(&format!("tait plan {job}"));
        assert!(after(&plan, "engine:")[0].trim().starts_with(&format!("{method},")), "{job}");
    }
}

#[test]
fn each_verb_ends_with_what_answered() {
    let shell = Shell::new();
    for (job, methods) in [
        ("find cycle -g c60", "quick"),
        ("find coloring data/structured/snark-in-1000.s6", "sat"),
        ("find path data/structured/hanoi-8.s6", "sweep"),
        ("filter --non-hamiltonian -g petersen", "sweep"),
        ("list cycles -g gp:100,10 --limit 1", "quick"),
        ("list matchings -g c60", "sweep"),
        ("sample cycles -g c60", "sweep"),
        ("count --per-edge -g c60", "sweep"),
        ("invariants --what girth -g c60", "direct"),
    ] {
        let told = shell.run(&format!("tait {job} --explain --stats -q")).stderr;
        let last = told.lines().take_while(|line| !line.starts_with("graphs:")).last();
        assert_eq!(last, Some(&*format!("answered by {methods}")), "{job}");
        assert_eq!(after(&told, "engine: "), [methods], "{job}");
    }
}

#[test]
fn each_graph_of_a_stream_is_explained_in_order_and_alike_on_any_threads() {
    let shell = Shell::new();
    let job = "tait filter --non-hamiltonian -g cube -g petersen -g horton -g tutte-12";
    let [one, two] = [1, 2].map(|threads| shell.run(&format!("{job} --explain -j{threads}")));
    assert_eq!(after(&one.stderr, "graph "), ["1", "2", "3", "4"]);
    assert_eq!(after(&one.stderr, "answered by ").len(), 4);
    assert_eq!((one.stdout, one.stderr), (shell.ok(job), two.stderr));
}

#[test]
fn a_plan_names_the_method_of_each_kind() {
    let (shell, job) =
        (Shell::new(), "data/structured/c500.s6 --what matchings,colorings --reduce none");
    let plan = shell.ok(&format!("tait plan {job} --planning 10ms"));
    assert_eq!(
        after(&plan, "engine:")[0].trim(),
        "sweep, to count colorings; pfaffian, to count matchings"
    );
}
