//! Timing shared by the benchmarks.

use fearless_simd::Level;
use std::sync::LazyLock;
use std::time::Instant;
use tumble::sim::World;

/// The instruction set named on the command line: `avx2`, `best` or `baseline`. Most users have
/// AVX2, so that is the default where there is one.
pub static SIMD: LazyLock<Level> = LazyLock::new(|| {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let avx2 = best.as_avx2().map(Level::Avx2);
    #[cfg(not(target_arch = "x86_64"))]
    let avx2 = None;
    let is_named = |name: &str| std::env::args().any(|word| word == name);
    let level = if is_named("best") {
        best
    } else if is_named("baseline") {
        Level::baseline()
    } else if is_named("avx2") {
        avx2.expect("this processor has no AVX2")
    } else {
        avx2.unwrap_or(best)
    };
    println!("instructions: {level:?}");
    level
});

/// A copy of `world` that steps with [`SIMD`].
pub fn held_to_simd(world: &World) -> World {
    let mut world = world.clone();
    tumble::internal::use_instructions(&mut world, *SIMD);
    world
}

/// A real level, which is not in the repository. `LEVEL` can name another file.
#[allow(dead_code, reason = "not every benchmark has a level")]
pub fn level_path() -> std::path::PathBuf {
    std::env::var_os("LEVEL").map_or("../shared/reference/levels/zdm2.glb".into(), Into::into)
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Runs `round`, which times each of the things compared, several times, and gives each one's
/// median. Taking turns exposes them all alike to other work on the machine.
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
