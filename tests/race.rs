//! The start of a list: the race writes the first solutions, and the plan the rest.

use std::collections::HashSet;

use crate::harness::Shell;

/// Lists that begin with a race and end with a plan, with their lengths.
const LISTS: [(&str, usize); 4] = [
    ("cycles -g c60 --list-turn 2us", 1090),
    ("colorings -g c60 --list-turn 2us", 3190),
    ("paths -g dodecahedron --list-turn 200ns", 1620),
    ("cycles data/structured/subdivided-294.s6 --list-turn 20us", 1523),
];

#[test]
fn a_plan_passes_over_what_the_race_has_written() {
    let shell = Shell::new();
    for (list, length) in LISTS {
        let ran = shell.run(&format!("tait list {list} --explain -j1"));
        assert!(
            ran.stderr.contains("takes over") && ran.stderr.ends_with(", quick\n"),
            "{}",
            ran.stderr
        );
        let lines = Vec::from_iter(ran.stdout.lines());
        assert_eq!(
            (lines.len(), HashSet::<_>::from_iter(&lines).len()),
            (length, length),
            "{list}"
        );
        // Neither the threads nor the limit change the order.
        for limit in [1, 2, 30, 1000, length] {
            let start = shell.ok(&format!("tait list {list} --limit {limit} -j2"));
            assert!(start.lines().eq(lines[..limit].iter().copied()), "{list} --limit {limit}");
        }
    }
}

/// Runs `list` with a checkpoint, and stops it when its explanation has said `words`. Then it changes the first
/// byte of the output, which a run that began anew would write over, and lets the list run to its end.
fn assert_resumes(shell: &Shell, list: &str, words: &str) {
    let saved = format!("{list} -o resumed --checkpoint saved");
    let stop = format!("exec 3<told; grep -q '{words}' <&3; kill $!; wait $!; echo $?");
    let status = shell.ok(&format!("mkfifo told; {saved} --explain 2>told & {stop}"));
    assert_eq!(status, "143\n", "{list} was not stopped at {words}");
    shell.ok(&format!("printf X | dd of=resumed conv=notrunc status=none; {saved}"));
    let whole = format!("X{}", &shell.ok(list)[1..]);
    assert!(whole.as_bytes() == shell.read("resumed"), "{list}, stopped at {words}");
}

#[test]
fn a_list_resumes_in_its_race_and_after_it() {
    assert_resumes(&Shell::new(), "tait list cycles -g gp:100,9 --limit 5000", "solutions, paused");
    assert_resumes(&Shell::new(), "tait list cycles -g tutte-12 --limit 100000 -j1", "takes over");
}

/// The plan of the second graph is one task, which is long in giving its first solution.
#[test]
fn a_stream_resumes_between_a_race_and_the_first_solution_of_its_plan() {
    let shell = Shell::new();
    shell.ok("(echo ':CcKI'; cat data/structured/trunc-120.s6) > two.s6");
    assert_resumes(&shell, "tait list matchings two.s6 --limit 3000 -j1", "takes over");
}

/// On a long, narrow graph, fixing edges multiplies the tasks and hardly shortens them.
#[test]
fn a_sweep_that_is_split_in_vain_leaves_a_list_to_the_searches() {
    let shell = Shell::new();
    for list in [
        "paths -g gp:146,6 --shard 0/2",
        "cycles -g gp:300,8 --shard 0/2",
        "colorings -g gp:146,6 --shard 0/2",
    ] {
        let ran = shell.run(&format!("tait list {list} --limit 20 --explain --timeout 60s"));
        assert!(ran.stderr.ends_with("answered by sat\n"), "{}", ran.stderr);
        assert_eq!(ran.stdout.lines().count(), 20);
    }
}

#[test]
fn the_checkpoint_of_a_race_lends_no_plan() {
    let shell = Shell::new();
    let list = "tait list cycles -g c60 --list-turn 2us";
    shell.ok(&format!("{list} --limit 1 -o one --checkpoint saved"));
    let shards = format!("for i in 0 1; do {list} --shard $i/2 --plan saved; done 2>/dev/null");
    assert_eq!(shell.ok(&format!("{shards} | sort")), shell.ok(&format!("{list} | sort")));
}

/// `backtrack` guesses that it is quick on any graph with a vertex of degree 2. On these it would never end.
#[test]
fn a_guess_is_tried_before_a_job_that_cannot_begin_anew() {
    let shell = Shell::new();
    for job in [
        "sample cycles --shape tree",
        "list cycles --shape tree",
        "list cycles --list-turn 100us",
        "count --what cycles --shape tree --shard 0/2 --checkpoint saved",
    ] {
        let told = shell
            .run(&format!("tait {job} data/structured/hanoi-8.s6 --explain --timeout 60s"))
            .stderr;
        assert!(told.contains("ran out of budget in its trial"), "{job}");
        assert!(told.contains("\nanswered by") && !told.contains("answered by backtrack"), "{job}");
    }
}

#[test]
fn paths_have_no_tree_and_are_then_swept_along_an_order() {
    let ran = Shell::new().run("tait list paths -g dodecahedron --shape tree --explain");
    assert!(ran.stderr.ends_with("answered by sweep\n") && ran.stdout.lines().count() == 1620);
}
