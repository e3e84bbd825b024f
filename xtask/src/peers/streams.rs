//! Streams of small graphs.

use std::collections::HashSet;
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use super::Peers;
use super::graphs::total_cycles;
use crate::sandbox::{Timed, heading, row, seconds};

/// A name, plantri's options, and how many of its graphs are filtered, and counted.
const PLANAR: [(&str, &str, [usize; 2]); 3] = [
    ("planar-24", "-d -g 14", [usize::MAX; 2]),
    ("planar-50", "-d -m5 -g 27", [50_000; 2]),
    ("barnette-44", "-d -b -g 24", [200_000, 5_000]),
];

pub fn run(peers: &Peers) -> Result<()> {
    let mut streams = Vec::new();
    for (name, options) in [("stream-30", "-S1 30 200000"), ("stream-50", "-S2 50 20000")] {
        peers.sandbox.time(&peers.nauty(&format!("genrang -q -g -r3 {options} random.g6")))?;
        peers.sandbox.time(&peers.nauty(&format!("pickg -q -c1: random.g6 {name}")))?;
        streams.push((name, usize::MAX));
    }
    for (name, options, [filtered, counted]) in PLANAR {
        let mut plantri = peers.sandbox.command(&format!("plantri {options}"));
        let Ok(mut plantri) = plantri.stdout(Stdio::piped()).stderr(Stdio::null()).spawn() else {
            println!("\n{name} is left out, as plantri is not on the path");
            continue;
        };
        let lines = BufReader::new(plantri.stdout.take().context("no output")?).lines();
        let text: String =
            lines.take(filtered).map(|line| Ok(line? + "\n")).collect::<Result<_>>()?;
        plantri.wait()?;
        fs::write(peers.sandbox.path(name), text)?;
        streams.push((name, counted));
    }
    streams.extend(write_snarks(peers)?.map(|name| (name, usize::MAX)));
    let columns = ["stream", "`tait`", "time", "peer", "its time", "ratio", "2 threads against 1"];
    heading("Streams", &columns);
    for (stream, counted) in streams {
        filters(peers, stream)?;
        if !peers.args.quick {
            count(peers, stream, counted)?;
        }
    }
    Ok(())
}

/// Unpacks the file of `--snarks`, if there is one, and returns its name.
pub fn write_snarks(peers: &Peers) -> Result<Option<&'static str>> {
    let Some(path) = &peers.args.snarks else { return Ok(None) };
    let (bytes, mut unpacked) = (fs::read(path)?, Vec::new());
    let is_packed =
        flate2::read::MultiGzDecoder::new(bytes.as_slice()).read_to_end(&mut unpacked).is_ok();
    fs::write(peers.sandbox.path("snarks-30"), if is_packed { unpacked } else { bytes })?;
    Ok(Some("snarks-30"))
}

fn filters(peers: &Peers, stream: &str) -> Result<()> {
    let jobs = ["filter --non-hamiltonian", "filter --uncolorable"];
    let [[a, a2], [b, b2]] = jobs.map(|job| on_one_thread_and_two(peers, job, stream));
    let [peer, a, a2, b, b2] = peers.sandbox.time_in_turn([
        &peers.nauty(&format!("cubhamg {stream}")),
        &a,
        &a2,
        &b,
        &b2,
    ])?;
    ensure!(a.stdout == peer.stdout, "the non-Hamiltonian graphs of {stream} differ");
    // A cubic graph with a Hamiltonian cycle has a coloring.
    let non_hamiltonian: HashSet<_> = peer.stdout.lines().collect();
    ensure!(
        b.stdout.lines().all(|graph| non_hamiltonian.contains(graph)),
        "a graph of {stream} is wrongly uncolorable"
    );
    report(stream, jobs[0], [&a, &a2], ("cubhamg", &peer))?;
    report(stream, jobs[1], [&b, &b2], ("cubhamg", &peer))
}

fn count(peers: &Peers, stream: &str, graphs: usize) -> Result<()> {
    let (all, job) = (fs::read_to_string(peers.sandbox.path(stream))?, "count --what cycles");
    fs::write(
        peers.sandbox.path("counted"),
        String::from_iter(all.split_inclusive('\n').take(graphs)),
    )?;
    let [one, two] = on_one_thread_and_two(peers, job, "counted");
    let [peer, one, two] =
        peers.sandbox.time_in_turn([&peers.nauty("cubhamg -c counted"), &one, &two])?;
    let counts =
        one.stdout.lines().filter_map(|line| line.rsplit('\t').next()?.parse::<u64>().ok());
    ensure!(
        counts.sum::<u64>().to_string() == total_cycles(&peer)?,
        "the cycles of {stream} differ"
    );
    report(stream, job, [&one, &two], ("cubhamg -c", &peer))
}

fn on_one_thread_and_two(peers: &Peers, job: &str, file: &str) -> [String; 2] {
    ["-j1", "-j2"].map(|threads| peers.tait(&format!("{job} {threads} {file}")))
}

fn report(
    stream: &str,
    job: &str,
    [one, two]: [&Timed; 2],
    (name, peer): (&str, &Timed),
) -> Result<()> {
    ensure!(one.stdout == two.stdout, "`{job}` depends on the threads");
    let [against_peer, against_one] =
        [peer.seconds / one.seconds, one.seconds / two.seconds].map(|ratio| format!("{ratio:.2}"));
    let (job, name) = (format!("`{job}`"), format!("`{name}`"));
    row!(stream, job, seconds(one.seconds), name, seconds(peer.seconds), against_peer, against_one);
    Ok(())
}
