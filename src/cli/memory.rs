//! Finding out before a run whether its memory can be had: an allocation that fails later ends the process.

use std::path::Path;

use super::Failure;
use crate::case::Case;

/// The peak of a run, fitted to laminar, two-equation and Reynolds-stress runs on 480,000 cells.
const BYTES_PER_CELL: usize = 400;
const BYTES_PER_UNKNOWN: usize = 95;

/// Refuses cases of which the largest needs more memory than the process can have.
pub fn check<'a>(cases: impl IntoIterator<Item = &'a Case>) -> Result<(), Failure> {
    let Some(case) = cases.into_iter().max_by_key(|case| needed(case)) else { return Ok(()) };
    let bytes = needed(case);
    let limit = match available() {
        Some(free) if free < bytes => format!("only {} is free", in_words(free)),
        _ if !can_reserve(bytes) => "the process may not take that much".into(),
        _ => return Ok(()),
    };
    Err(Failure::other(format!(
        "solving on {} cells needs about {} of memory, but {limit}\nhelp: use fewer cells, as with --refine 0.5, or raise the limit",
        case.problem.mesh.cell_count(),
        in_words(bytes)
    )))
}

fn needed(case: &Case) -> usize {
    let problem = &case.problem;
    let of_scalar = problem.scalar.as_ref().map_or(0, |scalar| if scalar.flux.is_some() { 4 } else { 1 });
    let unknowns = 3 + problem.closure.fields().len() + of_scalar;
    problem.mesh.cell_count().saturating_mul(BYTES_PER_CELL + unknowns * BYTES_PER_UNKNOWN)
}

/// Reserving touches no page, but meets any limit on the address space.
fn can_reserve(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    is_granted
}

/// On Linux, the least of the free memory with swap, and the limits of a container or a batch job.
fn available() -> Option<usize> {
    let read = |path: &Path| std::fs::read_to_string(path).ok();
    let statistics = read("/proc/meminfo".as_ref())?;
    let kibibytes = |key: &str| statistics.split_once(key)?.1.split_whitespace().next()?.parse::<usize>().ok();
    let free = (kibibytes("MemAvailable:")? + kibibytes("SwapFree:").unwrap_or(0)).saturating_mul(1024);
    let groups = read("/proc/self/cgroup".as_ref()).unwrap_or_default();
    let own = Path::new(groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default());
    let limit = |group| read(&Path::new("/sys/fs/cgroup").join(group).join("memory.max"))?.trim().parse().ok();
    own.ancestors().filter_map(limit).chain([free]).min()
}

fn in_words(bytes: usize) -> String {
    if bytes < 1_000_000_000 { format!("{} MB", bytes / 1_000_000) } else { format!("{:.1} GB", bytes as f64 / 1e9) }
}
