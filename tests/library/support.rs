use glam::Quat;
use proptest::test_runner::{Config, RngSeed};
use tumble::rotation::angle_between;

/// The rows of a file in tests/data: its leading names, then its numbers.
pub fn rows(csv: &str, names: usize) -> Vec<(Vec<&str>, Vec<f32>)> {
    let cells = csv.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let numbers = |cells: &[&str]| cells.iter().map(|cell| cell.parse().unwrap()).collect();
    cells.map(|cells| (cells[..names].to_vec(), numbers(&cells[names..]))).collect()
}

#[track_caller]
pub fn assert_same_rotation(actual: Quat, expected: Quat, degrees: f32) {
    let apart = angle_between(actual, expected).to_degrees();
    assert!(actual.is_normalized() && apart <= degrees, "{actual} is {apart}° from {expected}");
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
