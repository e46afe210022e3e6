//! Rigid mode against rapier3d: the same throws in the same level, on one thread.
//!
//! Rapier's instruction set is fixed when it is built, so run this with `--config scripts/avx2.toml`.

mod support;

use glam::{Quat, Vec3};
use rapier3d::prelude::*;
use support::{held_to_simd, medians, on_threads, seconds};
use tumble::sim::{Command, Fragment, Kind, Launch, Level, Material, Mode, RATE, STEP, World};

const BODIES: usize = 10_000;
/// Long enough to fly, land, tumble and, for most, to stop.
const STEPS: u32 = 3 * RATE;
const BOUNCE: f32 = 0.6;
const FRICTION: f32 = 0.7;

fn gibs(world: &World) -> impl Iterator<Item = Fragment> {
    world.fragments().filter(|fragment| fragment.kind == Kind::Gib)
}

fn ours(throws: &World, level: Level, gravity: f32) -> World {
    let mut world = World::new(level, Mode::Rigid);
    let mut settings = *world.settings();
    settings.gravity = gravity;
    world.apply(Command::Configure(settings));
    let mut shapes = std::collections::HashMap::new();
    for gib in gibs(throws) {
        let add =
            || world.add_shape(throws.shape(gib.shape).clone(), Material::new(BOUNCE, FRICTION));
        let shape = *shapes.entry(gib.shape).or_insert_with(add);
        world.launch(shape, Launch::new(gib.position, gib.velocity, gib.spin));
    }
    world
}

fn theirs(start: &World) -> (PhysicsWorld, Vec<RigidBodyHandle>) {
    let mut world = PhysicsWorld::new();
    world.gravity = Vec3::NEG_Z * start.settings().gravity;
    world.integration_parameters.dt = STEP;
    // Rapier's tolerances are in metres, and a metre is about 32 Quake units.
    world.integration_parameters.length_unit = 32.0;
    let surface = |collider: ColliderBuilder, member: Group, meets: Group| {
        let groups = InteractionGroups::new(member, meets, InteractionTestMode::And);
        collider.restitution(BOUNCE).friction(FRICTION).collision_groups(groups)
    };
    let (min, max) = start.level().bounds();
    let walls = Vec3::AXES.into_iter().flat_map(|axis| [-axis, axis]).map(|outward| {
        let half = (max - min) / 2.0 + 50.0 * (1.0 - outward.abs());
        ColliderBuilder::cuboid(half.x, half.y, half.z)
            .translation(min.midpoint(max) + outward * (max - min))
    });
    let solids = start.level().solid_corners().map(|corners| {
        let (low, high) =
            corners.iter().fold((Vec3::MAX, Vec3::MIN), |(a, b), &c| (a.min(c), b.max(c)));
        let (half, centre) = ((high - low) / 2.0, low.midpoint(high));
        // A cuboid is faster than the same box as a hull.
        match corners.iter().all(|&corner| (corner - centre).abs().abs_diff_eq(half, 0.01)) {
            true => ColliderBuilder::cuboid(half.x, half.y, half.z).translation(centre),
            false => ColliderBuilder::convex_hull(&corners).expect("solids have volume"),
        }
    });
    for collider in walls.chain(solids) {
        world.insert_collider(surface(collider, Group::GROUP_1, Group::GROUP_2), None);
    }
    let mut hulls = std::collections::HashMap::new();
    let insert = |gib: Fragment| {
        let shape = start.shape(gib.shape);
        let hull = hulls.entry(gib.shape).or_insert_with(|| {
            SharedShape::convex_hull(&shape.corners().collect::<Vec<_>>())
                .expect("gibs have volume")
        });
        let [x, y, _] = shape.inertia().axes();
        let frame = Quat::from_mat3(&glam::Mat3::from_cols(x, y, x.cross(y)));
        let mass = MassProperties::with_principal_inertia_frame(
            Vec3::ZERO,
            1.0,
            shape.inertia().moments(),
            frame,
        );
        let collider = surface(ColliderBuilder::new(hull.clone()), Group::GROUP_2, Group::GROUP_1)
            .mass_properties(mass);
        let body = RigidBodyBuilder::dynamic()
            .translation(gib.position)
            .linvel(gib.velocity)
            .angvel(gib.spin);
        world.insert(body.gyroscopic_forces_enabled(true), collider).0
    };
    let handles = start.fragments().map(insert).collect();
    (world, handles)
}

fn speed(throws: &World) {
    let start = ours(throws, Level::arena(), 800.0);
    let mut awake = [0; 2];
    let [our_time, their_time] = medians(3, || {
        let (mut world, (mut rapier, handles)) = (held_to_simd(&start), theirs(&start));
        let times = [
            seconds(|| (0..STEPS).for_each(|_| world.step())),
            seconds(|| (0..STEPS).for_each(|_| rapier.step())),
        ];
        awake = [
            world.moving_len(),
            handles.iter().filter(|&&body| !rapier.bodies[body].is_sleeping()).count(),
        ];
        times
    });
    let [our_ns, their_ns] =
        [our_time, their_time].map(|time| time * 1e9 / (BODIES as f64 * f64::from(STEPS)));
    println!(
        "ns per body per step: tumble {our_ns:.0}, rapier {their_ns:.0}; awake at the end: {awake:?}"
    );
    println!("ratio rigid_vs_rapier {:.2}", their_time / our_time);
}

/// Contacts lose energy by design, so the error is measured in free flight.
fn energy_error(throws: &World) {
    let start = ours(throws, Level::room(Vec3::splat(-1e4), Vec3::splat(1e4)), 0.0);
    let (mut world, (mut rapier, handles)) = (start.clone(), theirs(&start));
    for _ in 0..10 * RATE {
        world.step();
        rapier.step();
    }
    let mut errors = [0.0; 2];
    for ((first, last), handle) in start.fragments().zip(world.fragments()).zip(handles) {
        let energy =
            |q: Quat, spin: Vec3| start.shape(first.shape).inertia().momentum(q, spin).dot(spin);
        let body = &rapier.bodies[handle];
        let ends = [energy(last.orientation, last.spin), energy(*body.rotation(), body.angvel())];
        for (error, end) in errors.iter_mut().zip(ends) {
            *error += 100.0 * (end / energy(first.orientation, first.spin) - 1.0).abs()
                / start.len() as f32;
        }
    }
    println!(
        "mean error in spin energy after 10 s of flight: tumble {:.4}%, rapier {:.4}%",
        errors[0], errors[1]
    );
}

fn main() {
    if cfg!(all(target_arch = "x86_64", not(target_feature = "avx2"))) {
        eprintln!(
            "Rapier was built without AVX2, which is unfair. Add --config scripts/avx2.toml."
        );
        std::process::exit(2);
    }
    on_threads(1, || {
        speed(&World::crowded_arena(Mode::Rigid, 1, BODIES));
        energy_error(&World::crowded_arena(Mode::Rigid, 1, 400));
    });
}
