//! Timing shared by the benchmarks.

use std::time::Instant;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Runs `round`, which times each of the things compared, several times, and gives each one's best
/// time. Other work on the machine only ever adds time, and taking turns exposes all to it alike.
pub fn best_of<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let faster = |best: [f64; N], times: [f64; N]| std::array::from_fn(|i| best[i].min(times[i]));
    (0..rounds).map(|_| round()).fold([f64::INFINITY; N], faster)
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("threads can be started")
        .install(work)
}
