//! Runs that are killed and resumed, and checkpoints that must be refused.

use std::time::Duration;

use rand::{Rng, SeedableRng};

use crate::harness::{Shell, wait_until};

/// Jobs of a fraction of a second each, for every engine and for streams.
const JOBS: [&str; 13] = [
    "count -g gp:24,4 --engine paper --what colorings",
    "count -g gp:44,6 --engine search",
    "count -g biggs-smith",
    "count -g gp:100,5",
    "count -g c180 --what cycles",
    "count -g gp:60,5 --engine sweep --shape tree",
    "count -g foster --what cycles --engine backtrack --require 0-1",
    "list cycles data/structured/nested-3000.s6 --limit 3000 -o out",
    "list cycles -g foster --limit 100000 -o out",
    "list colorings -g cube -g ellingham-horton-78 -g c60 --engine search --limit 200000 -o out",
    "count data/census.g6.gz data/graphs/foster.s6 data/census.g6.gz -o out",
    "count data/census.g6.gz data/graphs/biggs-smith.s6 data/census.g6.gz --summary",
    "filter --colorable --cycles 9: data/census.g6.gz data/graphs/foster.s6 data/census.g6.gz -o out",
];

/// `TAIT_KILLS` sets the number of kills for each job.
#[test]
fn killed_runs_end_in_the_same_bytes() {
    let wanted = std::env::var("TAIT_KILLS").map_or(3, |kills| kills.parse().unwrap());
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for job in JOBS {
        let shell = Shell::new();
        let expected = (shell.ok(&format!("tait {job}")), shell.read("out"));
        let mut kills = 0;
        while kills < wanted {
            shell.ok("rm -f out saved");
            let resume = |threads| {
                format!("exec tait {job} --checkpoint saved --checkpoint-every 5ms -j{threads}")
            };
            while kills < wanted {
                let mut child = shell.command(&resume(random.random_range(1..4))).spawn().unwrap();
                wait_until(|| shell.path("saved").exists());
                std::thread::sleep(Duration::from_micros(random.random_range(0..60_000)));
                child.kill().unwrap();
                match child.wait().unwrap().code() {
                    None => kills += 1,
                    Some(0) => break,
                    Some(status) => panic!("`{job}` ended with {status}"),
                }
            }
            // The second time, the checkpoint is finished.
            for threads in [2, 1] {
                assert!((shell.ok(&resume(threads)), shell.read("out")) == expected, "{job}");
            }
        }
    }
}

#[test]
fn one_long_task_goes_on_from_where_it_was_stopped() {
    goes_on_from_its_tables("tait count -g gp:3000,4 --what cycles --stats -j1 --shape order");
    goes_on_from_its_tables("tait count -g gp:60,5 --what cycles --stats --shape tree");
}

fn goes_on_from_its_tables(job: &str) {
    let shell = Shell::new();
    let steps = |stats: &str| {
        stats.lines().find_map(|line| line.strip_prefix("steps: ")?.parse::<u64>().ok()).unwrap()
    };
    let whole = shell.run(job);
    // A run that ends before it is killed shows nothing, so it is made again.
    wait_until(|| {
        shell.ok("rm -f saved");
        let script = format!("exec {job} --checkpoint saved --checkpoint-every 1ms");
        let mut child = shell.command(&script).spawn().unwrap();
        // The plan alone is smaller than this, and a save with a table is larger.
        let has_table = || shell.read("saved").len() > 50_000;
        wait_until(|| has_table() || child.try_wait().unwrap().is_some());
        child.kill().and_then(|()| child.wait()).unwrap();
        has_table()
    });
    let resumed = shell.run(&format!("{job} --checkpoint saved"));
    assert_eq!(resumed.stdout, whole.stdout);
    assert!((1..steps(&whole.stderr)).contains(&steps(&resumed.stderr)));
}

#[test]
fn an_unfit_checkpoint_is_refused_and_left_alone() {
    let shell = Shell::new();
    shell.ok("tait count -g c60 --checkpoint good");
    let good = shell.read("good");
    let changed = |place: usize| [&good[..place], &[good[place] ^ 2], &good[place + 1..]].concat();
    for (bytes, job, reason) in [
        (Vec::new(), "count -g c60", "truncated"),
        (good[..good.len() / 2].into(), "count -g c60", "truncated"),
        (changed(good.len() / 2), "count -g c60", "checksum"),
        (
            [&good[..8], &[99], &good[9..]].concat(),
            "count -g c60",
            "format version 99, which is newer",
        ),
        (b"my thesis, all of it".into(), "count -g c60", "not a checkpoint"),
        (good.clone(), "count -g c80", "another graph"),
        (
            good.clone(),
            "count -g c60 --what cycles",
            "it belongs to `count --what colorings,cycles`",
        ),
        (good.clone(), "count -g c60 --shard 0/2", "it belongs to"),
        (good.clone(), "list cycles -g c60 -o out", "it belongs to"),
    ] {
        shell.write("saved", &bytes);
        assert_eq!(shell.fails(&format!("tait {job} --checkpoint saved"), 2, reason), "");
        assert_eq!(shell.read("saved"), bytes);
    }
}

#[test]
fn a_stream_and_its_output_must_be_the_same() {
    let shell = Shell::new();
    let job = "tait filter --hamiltonian graphs --checkpoint saved -o out";
    shell.write("graphs", "C~\nBw\nbad\n");
    shell.fails(job, 2, "graph 3");
    for other in ["C~\nA_\nBw\n", "C~\n"] {
        shell.write("graphs", other);
        shell.fails(job, 2, "a stream that begins differently");
    }
    shell.write("graphs", "C~\nBw\n:Ab\n");
    shell.write("out", "something else\n");
    shell.fails(job, 2, "out does not begin with the 6 bytes");
    assert_eq!(shell.read("out"), b"something else\n");
    shell.write("out", "C~\nBw\nhalf a li");
    shell.ok(job);
    assert_eq!(shell.read("out"), b"C~\nBw\n:Ab\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_the_last_good_checkpoint() {
    let shell = Shell::new();
    let job = "tait count graphs --summary --checkpoint saved";
    shell.ok(&format!("echo C~ >graphs; {job}; echo Bw >>graphs; ln -s /dev/full saved.new"));
    let before = shell.read("saved");
    shell.fails(job, 2, "cannot save the checkpoint saved: No space left");
    assert_eq!(shell.read("saved"), before);
    assert_eq!(shell.ok(job), shell.ok("tait count graphs --summary"));
}
