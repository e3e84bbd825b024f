//! Running the binary in a scratch folder, and keeping a script that does the same again.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use rand::seq::IndexedRandom;
use tempfile::TempDir;

use super::Random;
use super::engines::{ENGINES, Engine, REFERENCE_OPTIONS};

const THREADS: &[&str] = &["-j1", "-j1", "-j2", "-j5"];
const SPLIT_DEPTHS: &[&str] = &["", "", "", "", " --split-depth 1", " --split-depth 4"];
const MEMORY_LIMITS_KIB: &[Option<u64>] = &[None, None, Some(1), Some(4096)];
/// Every graph here fits easily in this, so a stop at such a limit is a fault.
const AMPLE_MEMORY_KIB: u64 = 64 << 10;
/// This only turns a run that never ends into a report.
const TIMEOUT: &str = "10m";
/// A longer file stays on disk, and is not spelled out in a script.
const MOST_LINES_SHOWN: usize = 12;

/// Why a check did not pass.
pub enum Failure {
    /// The binary ended with status 2, as it does when an engine cannot do what is asked.
    Refused(String),
    Wrong(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Wrong(message)
    }
}

/// The binary under test.
pub struct Binary {
    pub path: PathBuf,
    /// The values of `--simd` that this processor can run.
    pub instruction_sets: Vec<&'static str>,
    /// An older release lacks some engines, `--reduce` and `--palette`.
    pub engines: Vec<&'static Engine>,
    pub reduces: bool,
    pub has_palettes: bool,
    /// The options whose counts stand in for the brute force.
    pub reference: &'static str,
}

impl Binary {
    pub fn new(path: &Path) -> Result<Self, String> {
        let cannot_run = |error| format!("cannot run {}: {error}", path.display());
        let path = path.canonicalize().map_err(cannot_run)?;
        Command::new(&path).arg("--version").output().map_err(cannot_run)?;
        // Any other failure than a refusal is left for the checks to report.
        let takes = |options: &str| {
            let mut command = Command::new(&path);
            command.arg("count").args(options.split(' ')).stdin(Stdio::null());
            command.output().is_ok_and(|probe| probe.status.code() != Some(2))
        };
        let has_lanes = |name: &&str| takes(&format!("--graph k4 --simd {name}"));
        Ok(Self {
            instruction_sets: ["portable", "avx2", "avx512", "neon"]
                .into_iter()
                .filter(has_lanes)
                .collect(),
            engines: ENGINES.iter().filter(|engine| takes(engine.options)).collect(),
            reduces: takes("--reduce all"),
            has_palettes: takes("--palette edge:3"),
            reference: REFERENCE_OPTIONS
                .iter()
                .find(|options| takes(options))
                .ok_or("there is no sweep")?,
            path,
        })
    }
}

pub struct Shell<'a> {
    pub binary: &'a Binary,
    folder: TempDir,
    pub random: Random,
    script: Vec<String>,
    /// Whether the script reads a file that it does not write itself.
    needs_folder: bool,
}

impl<'a> Shell<'a> {
    pub fn new(binary: &'a Binary, random: Random) -> Self {
        let folder = TempDir::with_prefix("crosscheck-").expect("cannot make a scratch folder");
        Self { binary, folder, random, script: Vec::new(), needs_folder: false }
    }

    /// No line may hold a single quote.
    pub fn write(&mut self, name: &str, lines: &[impl AsRef<str>]) {
        let text: String = lines.iter().flat_map(|line| [line.as_ref(), "\n"]).collect();
        std::fs::write(self.folder.path().join(name), text).expect("cannot write a scratch file");
        if lines.len() > MOST_LINES_SHOWN {
            self.needs_folder = true;
        } else {
            let quoted: String = lines.iter().map(|line| format!(" '{}'", line.as_ref())).collect();
            self.script.push(format!("printf '%s\\n'{quoted} > {name}"));
        }
    }

    /// The output of a command that must end with `status`.
    pub fn run(&mut self, arguments: &str, status: i32) -> Result<String, Failure> {
        expect_status(self.execute(arguments)?, status)
    }

    /// The same under random settings that must not change a byte of the output.
    pub fn run_varied(&mut self, arguments: &str, status: i32) -> Result<String, Failure> {
        let settings = self.settings();
        self.run(&format!("{arguments} {settings}"), status)
    }

    /// The same, and often under a tight memory limit too. The manual lets such a limit stop a run,
    /// so after a stop the limit is raised.
    pub fn run_limited(&mut self, arguments: &str, status: i32) -> Result<String, Failure> {
        let Some(mut limit) = self.choose(MEMORY_LIMITS_KIB) else {
            return self.run_varied(arguments, status);
        };
        let settings = self.settings();
        loop {
            let output = self.execute(&format!("{arguments} {settings} --memory {limit}K"))?;
            let lacks_memory = output.status.code() == Some(3)
                && String::from_utf8_lossy(&output.stderr).contains("memory");
            if !lacks_memory || limit >= AMPLE_MEMORY_KIB {
                return expect_status(output, status);
            }
            limit *= 4;
        }
    }

    pub fn choose<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.random).expect("there is nothing to choose from")
    }

    /// The commands so far, as lines for a shell.
    pub fn into_script(mut self) -> Vec<String> {
        if self.needs_folder {
            self.script.insert(0, format!("cd '{}'", self.folder.keep().display()));
        }
        self.script
    }

    fn settings(&mut self) -> String {
        let simd = self.choose(&self.binary.instruction_sets);
        format!("{} --simd {simd}{}", self.choose(THREADS), self.choose(SPLIT_DEPTHS))
    }

    fn execute(&mut self, arguments: &str) -> Result<Output, String> {
        let path = &self.binary.path;
        self.script.push(format!("'{}' {arguments}", path.display()));
        let mut command = Command::new(path);
        command.args(arguments.split_whitespace()).args(["-q", "--timeout", TIMEOUT]);
        command.current_dir(self.folder.path()).stdin(Stdio::null());
        command.output().map_err(|error| format!("cannot run {}: {error}", path.display()))
    }
}

fn expect_status(output: Output, status: i32) -> Result<String, Failure> {
    if output.status.code() == Some(status) {
        return Ok(String::from_utf8(output.stdout).map_err(|error| error.to_string())?);
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    let message = format!("expected status {status}, found {}: {}", output.status, stderr.trim());
    Err(if output.status.code() == Some(2) { Failure::Refused(message) } else { message.into() })
}
