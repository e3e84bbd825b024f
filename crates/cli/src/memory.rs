//! How much memory the process may use, and how much it has used.

use std::fmt;
use std::fs::read_to_string;
use std::num::NonZeroUsize;
use std::path::Path;

/// The limits of `ulimit` that count reserved memory: the name of each in `/proc/self/limits`, that of
/// its present use in `/proc/self/status`, and its option.
const ULIMITS: [[&str; 3]; 2] =
    [["Max address space", "VmSize:", "ulimit -v"], ["Max data size", "VmData:", "ulimit -d"]];

/// What each thread may reserve beside the tables: a stack of 2 MiB, and the text of a list that waits.
const PER_THREAD: u64 = 16 << 20;

/// An estimate of the memory that would do is seldom more than this many times too high.
const MOST_OVERESTIMATE: u64 = 100;

/// What the process may use.
pub struct Resources {
    /// The threads that were asked for, or as many as `ulimit` has room for.
    pub threads: NonZeroUsize,
    /// The limit for the tables: the user's, or else half of the tightest bound. It is at most `most`.
    pub limit: u64,
    /// The highest limit that leaves room for the rest of the process, and what sets that.
    most: u64,
    source: &'static str,
    /// The bytes that the source allows in all.
    whole: u64,
}

impl Resources {
    pub fn new(mut threads: NonZeroUsize, chosen: Option<u64>) -> Self {
        let limits = read_to_string("/proc/self/limits").unwrap_or_default();
        let ulimits = ULIMITS.map(|[name, in_use, source]| {
            let bytes = field(&limits, name)?;
            let room = bytes.saturating_sub(status_bytes(in_use).unwrap_or(0));
            Some((bytes, room, source))
        });
        // The threads get at most a third of the room.
        for (_, room, _) in ulimits.into_iter().flatten() {
            let fitting = usize::try_from(room / 3 / PER_THREAD).unwrap_or(usize::MAX);
            threads = threads.min(NonZeroUsize::new(fitting).unwrap_or(NonZeroUsize::MIN));
        }
        let for_threads = PER_THREAD * threads.get() as u64;
        let ulimits = ulimits
            .into_iter()
            .flatten()
            .map(|(bytes, room, source)| (bytes, room.saturating_sub(for_threads), source));
        let physical = [(installed(), "the machine"), (cgroup_limit(), "the control group")];
        let physical =
            physical.into_iter().filter_map(|(bytes, source)| Some((bytes?, bytes?, source)));
        let bounds = physical
            .chain(ulimits)
            .map(|(bytes, room, source)| (room.min(bytes / 10 * 9), bytes, source));
        let (most, bytes, source) =
            bounds.min().unwrap_or((7 << 30, 8 << 30, "a machine of unknown size"));
        Self { threads, limit: chosen.unwrap_or(bytes / 2).min(most), most, source, whole: bytes }
    }

    /// The tightest bound on the whole process, in words.
    pub fn bound(&self) -> String {
        format!("{} allows {}M in all", self.source, self.whole >> 20)
    }

    /// What to do about work that does not fit, and for which so many bytes should be enough.
    pub fn advice(&self, enough: u64) -> String {
        let (enough, most) = (enough.div_ceil(1 << 20), self.most >> 20);
        if enough <= most {
            format!("--memory {enough}M should do")
        } else if self.limit >> 20 < most && enough <= MOST_OVERESTIMATE * most {
            format!("--memory {most}M may do, and {self}")
        } else {
            format!("{enough}M should do, but {self}")
        }
    }
}

impl fmt::Display for Resources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} allows at most {}M", self.source, self.most >> 20)
    }
}

/// glibc reserves 64 MiB of address space for each thread that allocates, which `ulimit -v` counts.
/// Only a variable that it reads at the start turns that off, so the program starts again with it.
/// If that fails, it goes on as it is.
pub fn restart_if_address_space_is_limited() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::os::unix::process::CommandExt;
        const ARENAS: &str = "MALLOC_ARENA_MAX";

        let limits = read_to_string("/proc/self/limits").unwrap_or_default();
        if field(&limits, ULIMITS[0][0]).is_some()
            && std::env::var_os(ARENAS).is_none()
            && let Ok(program) = std::env::current_exe()
        {
            // The program may be Python, which finds its virtual environment by its first argument.
            let (mut command, mut arguments) =
                (std::process::Command::new(program), std::env::args_os());
            _ = command
                .arg0(arguments.next().unwrap_or_default())
                .args(arguments)
                .env(ARENAS, "1")
                .exec();
        }
    }
}

#[cfg(target_os = "linux")]
fn installed() -> Option<u64> {
    field(&read_to_string("/proc/meminfo").ok()?, "MemTotal:").map(|kib| kib << 10)
}

#[cfg(not(target_os = "linux"))]
fn installed() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

/// The most that has been resident, in bytes, where the system tells.
pub fn peak() -> Option<u64> {
    status_bytes("VmHWM:")
}

fn status_bytes(name: &str) -> Option<u64> {
    field(&read_to_string("/proc/self/status").ok()?, name).map(|kib| kib << 10)
}

/// The number after a line's name.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The lowest limit on the process's control group or on one above it, as Slurm and containers set.
fn cgroup_limit() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    lowest_limit(&groups, |file| read_to_string(file).ok())
}

fn lowest_limit(groups: &str, read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let files =
            Path::new(group).ancestors().map(|group| Path::new(root).join(group).join(file));
        files.filter_map(|file| read(&file)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_above_the_own_group_counts() {
        let read = |file: &Path| match file.to_str()? {
            "/sys/fs/cgroup/slurm/job/step/memory.max" => Some("max\n".into()),
            "/sys/fs/cgroup/slurm/job/memory.max" => Some("1000\n".into()),
            "/sys/fs/cgroup/memory/memory.limit_in_bytes" => Some("700\n".into()),
            _ => None,
        };
        assert_eq!(lowest_limit("0::/slurm/job/step\n", read), Some(1000));
        assert_eq!(lowest_limit("5:cpu:/a\n4:memory:/a\n", read), Some(700));
        assert_eq!(lowest_limit("0::/\n", read), None);
    }
}
