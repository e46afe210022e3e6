//! Timing shared by the benchmarks.

use std::time::Instant;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Runs `round`, which times each of the things compared, several times, and gives each one's
/// median. Taking turns spreads any change in the machine's speed over all of them.
pub fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let mut times: Vec<[f64; N]> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|i| {
        times.sort_by(|a, b| a[i].total_cmp(&b[i]));
        times[rounds / 2][i]
    })
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("threads can be started")
        .install(work)
}
