//! Building the shipped binary, giving it graphs, and timing it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use tait_core::Graph;
use tait_formats::{Reader, to_sparse6};
use tempfile::TempDir;

const STATUS_FOR_NO_SOLUTION: [(&str, i32); 3] =
    [("tait find", 1), ("tait sample", 1), ("cadical", 20)];

pub fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Builds the shipped binary, and returns its path.
pub fn build_release() -> Result<PathBuf> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .current_dir(root())
        .args("build --release -p tait --message-format json-render-diagnostics".split(' '));
    let built = cargo.stderr(Stdio::inherit()).output()?;
    ensure!(built.status.success(), "the build failed");
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let binary = messages
        .flatten()
        .filter_map(|message| message["executable"].as_str().map(PathBuf::from))
        .last();
    binary.context("cargo built no binary")
}

/// The release binary, and a scratch folder in which commands run.
pub struct Sandbox {
    pub binary: PathBuf,
    folder: TempDir,
}

/// One run of a whole process.
#[derive(Clone)]
pub struct Timed {
    pub seconds: f64,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Result<Self> {
        Ok(Self { binary: build_release()?, folder: TempDir::new()? })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A command in the scratch folder, from words that are separated by spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = match words.next().unwrap_or_default() {
            "tait" => Command::new(&self.binary),
            program => Command::new(program),
        };
        command.args(words).current_dir(self.folder.path()).stdin(Stdio::null());
        command
    }

    /// Runs a command once. Its output goes to a file, so that no reader competes for a core.
    pub fn time(&self, line: &str) -> Result<Timed> {
        let (mut command, stdout) = (self.command(line), self.path("stdout"));
        command.stdout(fs::File::create(&stdout)?);
        let began = Instant::now();
        let ended = command.output().with_context(|| format!("cannot run `{line}`"))?;
        let (seconds, stderr) =
            (began.elapsed().as_secs_f64(), String::from_utf8_lossy(&ended.stderr).into_owned());
        let is_none = STATUS_FOR_NO_SOLUTION
            .iter()
            .any(|&(start, status)| line.starts_with(start) && ended.status.code() == Some(status));
        ensure!(
            ended.status.success() || is_none,
            "`{line}` ended with {}: {stderr}",
            ended.status
        );
        Ok(Timed { seconds, stdout: fs::read_to_string(stdout)?, stderr })
    }

    /// The median run of each command. They take turns, so that a noisy spell slows all alike; each
    /// runs up to nine times, or until it has had a few seconds.
    pub fn time_in_turn<const N: usize>(&self, lines: [&str; N]) -> Result<[Timed; N]> {
        let mut runs: [Vec<Timed>; N] = std::array::from_fn(|_| Vec::new());
        for _ in 0..9 {
            for (line, runs) in lines.iter().zip(&mut runs) {
                if runs.iter().map(|run| run.seconds).sum::<f64>() < 4.0 {
                    runs.push(self.time(line)?);
                }
            }
        }
        Ok(runs.map(|mut runs| {
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            runs.swap_remove((runs.len() - 1) / 2)
        }))
    }

    /// Writes a graph of the tests' table under random labels, and returns the name of its file.
    pub fn shuffled(&self, name: &str) -> Result<String> {
        let source = fs::File::open(root().join(format!("tests/data/graphs/{name}.s6")))?;
        let graph = Reader::new(name, source).next().context("no graph")??.graph;
        let mut labels: Vec<u32> = graph.vertices().map(|vertex| vertex.0).collect();
        labels.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(1));
        let edges = graph.edges().map(|edge| graph.ends(edge).map(|end| labels[end]).into());
        let file = format!("{name}.s6");
        fs::write(self.path(&file), to_sparse6(&Graph::from_edges(labels.len(), edges)?) + "\n")?;
        Ok(file)
    }
}

impl Timed {
    /// A number that `--stats` printed.
    pub fn stat(&self, name: &str) -> Result<f64> {
        let value =
            self.stderr.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        Ok(value
            .and_then(|value| value.split(' ').next())
            .with_context(|| format!("no {name} in the statistics"))?
            .parse()?)
    }

    /// The engines that `--stats` names.
    pub fn engines(&self) -> &str {
        self.stderr.lines().find_map(|line| line.strip_prefix("engine: ")).unwrap_or("-")
    }

    /// The peak memory, for a table. Not every system tells it.
    pub fn memory(&self) -> String {
        self.stat("peak memory").map_or("-".into(), |mib| format!("{mib:.0} MiB"))
    }

    /// The counts in the last row of a table.
    pub fn counts(&self) -> Vec<&str> {
        self.stdout.lines().last().unwrap_or_default().split('\t').skip(2).collect()
    }

    /// Fails unless the counts are those of the tests' table, in these of its columns.
    pub fn check(&self, name: &str, kinds: &[&str]) -> Result<()> {
        let table = known("counts.tsv")?;
        let row = table.iter().find(|row| row[0] == name).context("no such graph in the table")?;
        let known = kinds.iter().filter_map(|kind| {
            Some(row[table[0].iter().position(|column| column == kind)?].as_str())
        });
        ensure!(known.eq(self.counts()), "wrong count for {name}: {}", self.stdout);
        Ok(())
    }
}

/// The rows of a table of the tests' answers, its header first.
pub fn known(file: &str) -> Result<Vec<Vec<String>>> {
    let table = fs::read_to_string(root().join("tests/data").join(file))?;
    Ok(table.lines().map(|row| row.split('\t').map(String::from).collect()).collect())
}

/// Seconds, to about three digits.
pub fn seconds(value: f64) -> String {
    match value {
        ..0.1 => format!("{:.1} ms", value * 1e3),
        ..1.0 => format!("{:.0} ms", value * 1e3),
        ..10.0 => format!("{value:.2} s"),
        _ => format!("{value:.1} s"),
    }
}

/// Begins a Markdown table.
pub fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// Prints a row of a Markdown table.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { println!("| {} |", [$($cell.to_string()),+].join(" | ")) };
}
pub(crate) use row;
