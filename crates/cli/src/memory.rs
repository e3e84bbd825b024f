//! How much memory the process may use, and how much it has used.

use std::fs::read_to_string;
use std::path::Path;

/// The user's limit, or half of what the process may use; and never so much that it would be killed.
pub fn limit(chosen: Option<u64>) -> u64 {
    // Threads reserve far more address space than they use.
    let addressable = field("/proc/self/limits", "Max address space").map(|bytes| bytes / 2);
    let ceiling =
        [installed(), addressable, cgroup_limit()].into_iter().flatten().min().unwrap_or(8 << 30);
    chosen.map_or(ceiling / 2, |chosen| chosen.min(ceiling / 10 * 9))
}

#[cfg(target_os = "linux")]
fn installed() -> Option<u64> {
    field("/proc/meminfo", "MemTotal:").map(|kib| kib << 10)
}

#[cfg(not(target_os = "linux"))]
fn installed() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

/// The most that has been resident, in bytes, where the system tells.
pub fn peak() -> Option<u64> {
    field("/proc/self/status", "VmHWM:").map(|kib| kib << 10)
}

/// The number after a line's name.
fn field(file: &str, name: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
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
