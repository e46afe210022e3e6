use glam::{Quat, Vec3};
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeMap;
use tumble::rotation::angle_between;
use tumble::sim::{Command, Fragment, Launch, Level, Material, Mode, RATE, Settings, Shape, World};

pub const MODES: [Mode; 3] = [Mode::Euler, Mode::Quaternion, Mode::Rigid];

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

pub fn cuboid(half: Vec3) -> Shape {
    let sign = |i: usize, bit: usize| if i >> bit & 1 == 1 { 1.0 } else { -1.0 };
    let corners = (0..8).map(|i| half * Vec3::new(sign(i, 0), sign(i, 1), sign(i, 2)));
    Shape::from_points(&corners.collect::<Vec<_>>()).unwrap()
}

pub fn configure(world: &mut World, change: impl FnOnce(&mut Settings)) {
    let mut settings = *world.settings();
    change(&mut settings);
    world.apply(Command::Configure(settings));
}

pub fn with_gravity(mut world: World, gravity: f32) -> World {
    configure(&mut world, |settings| settings.gravity = gravity);
    world
}

pub fn run(world: &mut World, seconds: f32) -> &World {
    (0..(seconds * RATE as f32).round() as u32).for_each(|_| world.step());
    world
}

/// The one piece in the world.
#[track_caller]
pub fn only(world: &World) -> Fragment {
    assert_eq!(world.len(), 1);
    world.fragments().next().unwrap()
}

pub fn by_id(world: &World) -> BTreeMap<u64, Fragment> {
    world.fragments().map(|fragment| (fragment.id, fragment)).collect()
}

/// A large empty room whose floor is at zero.
pub fn hall() -> Level {
    Level::room(Vec3::new(-900.0, -900.0, 0.0), Vec3::splat(900.0))
}

/// A world with one piece in it.
pub fn thrown(level: Level, mode: Mode, shape: Shape, material: Material, launch: Launch) -> World {
    let mut world = World::new(level, mode);
    let shape = world.add_shape(shape, material);
    world.launch(shape, launch);
    world
}
