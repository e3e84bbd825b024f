//! Runs that are killed and resumed, and checkpoints that must be refused.

use std::time::Duration;

use rand::{Rng, SeedableRng};

use crate::harness::{Shell, wait_until};

/// Jobs of a fraction of a second each, for every engine and for streams.
const JOBS: [&str; 10] = [
    "count -g harries --engine paper --what colorings",
    "count -g foster --engine search",
    "count -g biggs-smith",
    "count -g gp:200,5",
    "count -g c180 --what cycles",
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
    let shell = Shell::new();
    let job = "tait count -g gp:3000,4 --what cycles --stats -j1";
    let steps = |stats: &str| {
        stats.lines().find_map(|line| line.strip_prefix("steps: ")?.parse::<u64>().ok()).unwrap()
    };
    let whole = shell.run(job);
    let mut child = shell
        .command(&format!("exec {job} --checkpoint saved --checkpoint-every 1ms"))
        .spawn()
        .unwrap();
    wait_until(|| shell.path("saved").exists());
    let planned = shell.read("saved").len();
    wait_until(|| {
        shell.read("saved").len() > planned + 1000 || child.try_wait().unwrap().is_some()
    });
    child.kill().and_then(|()| child.wait()).unwrap();
    let resumed = shell.run(&format!("{job} --checkpoint saved"));
    assert_eq!(resumed.stdout, whole.stdout);
    assert!(steps(&resumed.stderr) < steps(&whole.stderr));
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
        (changed(8), "count -g c60", "format version 3, which is newer"),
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

/// These files were written by the first release. They must never be changed.
#[test]
fn checkpoints_of_format_1_open() {
    for row in crate::harness::table("checkpoints/jobs.tsv") {
        let ([name, state, job, expected], shell) =
            (<[String; 4]>::try_from(row).unwrap(), Shell::new());
        shell.ok(&format!("cat data/checkpoints/{name}.tait >{name}.tait"));
        // Not every job has an output file.
        shell.run(&format!("gzip -dc data/checkpoints/{name}.out.gz >{name}.out"));
        let resumed = shell.run(&format!("tait {job} --checkpoint {name}.tait"));
        assert_eq!(resumed.status, 0, "{name}: {}", resumed.stderr);
        let is_unchanged = shell.read(&format!("{name}.tait"))
            == shell.read(&format!("data/checkpoints/{name}.tait"));
        assert_eq!(is_unchanged, state == "finished", "{name}");
        shell.write("stdout", resumed.stdout);
        assert_eq!(shell.ok(&format!("cat stdout {name}.out | cksum")).trim(), expected, "{name}");
    }
    let merged = Shell::new().ok("tait merge data/checkpoints/shard-?.tait | tail -1");
    assert_eq!(merged, "1\t90\t1471968\t954432\n");
}
