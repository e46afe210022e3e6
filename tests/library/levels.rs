//! Levels of untidy triangles, in all three modes.

use crate::support::*;
use glam::{Quat, Vec2, Vec3};
use parry3d::query::PointQuery;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use tumble::sim::{
    Blast, Command, Debris, Launch, Level, LevelError, Material, Mode, RATE, Throws, World,
};

type Triangle = [Vec3; 3];

fn level_of(triangles: &[Triangle]) -> Level {
    let indices: Vec<[u32; 3]> =
        (0..triangles.len() as u32).map(|nth| [0, 1, 2].map(|corner| 3 * nth + corner)).collect();
    Level::from_triangles(triangles.as_flattened(), &indices).unwrap()
}

fn quad(corner: Vec3, along: Vec3, across: Vec3) -> [Triangle; 2] {
    [
        [corner, corner + along, corner + along + across],
        [corner, corner + across, corner + along + across],
    ]
}

fn cuboid_triangles(min: Vec3, max: Vec3) -> Vec<Triangle> {
    let edges = Vec3::AXES.map(|axis| axis * (max - min));
    let faces = |axis: usize| {
        [min, min + edges[axis]]
            .map(|corner| quad(corner, edges[(axis + 1) % 3], edges[(axis + 2) % 3]))
    };
    (0..3).flat_map(faces).flatten().collect()
}

/// A grid of `cells` by `cells` squares that reaches `half` from the origin.
fn terrain(half: f32, cells: u32, height: impl Fn(Vec2) -> f32) -> Vec<Triangle> {
    let at = |x: u32, y: u32| {
        let place = (Vec2::new(x as f32, y as f32) * 2.0 / cells as f32 - 1.0) * half;
        place.extend(height(place))
    };
    let cell = |(x, y)| {
        [[at(x, y), at(x + 1, y), at(x + 1, y + 1)], [at(x, y), at(x + 1, y + 1), at(x, y + 1)]]
    };
    (0..cells).flat_map(|x| (0..cells).map(move |y| (x, y))).flat_map(cell).collect()
}

fn random_vector(rng: &mut Pcg32, most: f32) -> Vec3 {
    Vec3::from([(); 3].map(|()| rng.random_range(-most..most)))
}

/// Triangles of every size and direction, with slivers, repeats and some that have no area.
fn clutter(rng: &mut Pcg32, count: usize) -> Vec<Triangle> {
    let mut triangles: Vec<Triangle> = Vec::new();
    for nth in 0..count {
        let a = random_vector(rng, 170.0);
        let size = rng.random_range(3.0..90.0);
        let [b, c] = [(); 2].map(|()| a + random_vector(rng, size));
        triangles.push(match nth % 8 {
            4 => [a, b, a.lerp(b, 0.4) + random_vector(rng, 0.02)],
            5 => [a, b, a.lerp(b, 0.5)],
            6 => [a, a, a],
            7 => triangles[nth - 4],
            _ => [a, b, c],
        });
    }
    triangles
}

/// Gibs and cases that live for ever, thrown from each of the `origins`.
fn throw_from(level: Level, mode: Mode, origins: impl Iterator<Item = Vec3>) -> World {
    let mut throws = Throws::new(Debris::standard(), 3);
    let shapes: Vec<_> =
        by_id(&World::arena(mode, 1)).into_values().map(|piece| piece.shape).collect();
    let mut world = throws.new_world(level, mode);
    for (origin, &shape) in origins.zip(shapes.iter().cycle()) {
        let mut launch = throws.gib_launch(origin, world.settings());
        launch.lifetime = f32::INFINITY;
        world.launch(shape, launch);
    }
    world
}

/// Whether the straight way between two points goes through a triangle, by Möller and Trumbore's test in f64.
fn crosses(from: Vec3, to: Vec3, triangle: &Triangle) -> bool {
    let [a, b, c] = triangle.map(|corner| corner.as_dvec3());
    let (way, offset) = (to.as_dvec3() - from.as_dvec3(), from.as_dvec3() - a);
    let normal = (b - a).cross(c - a);
    let turned = offset.cross(way) / -way.dot(normal);
    let (u, v, t) =
        ((c - a).dot(turned), -(b - a).dot(turned), offset.dot(normal) / -way.dot(normal));
    normal.length() > 1.0 && u > 0.0 && v > 0.0 && u + v < 1.0 && t > 0.0 && t < 1.0
}

#[test]
fn a_sweep_stops_where_parrys_distance_to_the_triangles_is_the_radius() {
    let rng = &mut Pcg32::seed_from_u64(1);
    let triangles: Vec<Triangle> =
        clutter(rng, 600).into_iter().step_by(2).filter(|[a, b, _]| a != b).collect();
    let level = level_of(&triangles);
    let distance = |point: Vec3| {
        let to = |&[a, b, c]: &Triangle| {
            parry3d::shape::Triangle::new(a, b, c).distance_to_local_point(point, true)
        };
        triangles.iter().map(to).fold(f32::MAX, f32::min)
    };
    let mut hits = 0;
    for nth in 0..600 {
        let radius = [0.0, 1.0, 9.0][nth % 3];
        let [from, to] = [(); 2].map(|()| random_vector(rng, 200.0));
        assert!((level.clearance(from) - distance(from)).abs() < 0.01);
        if distance(from) < radius + 0.1 {
            continue;
        }
        let hit = level.sweep(from, to, radius);
        let end = from.lerp(to, hit.map_or(1.0, |hit| hit.fraction));
        assert!(!triangles.iter().any(|triangle| crosses(from, end, triangle)));
        assert!((0..=60).all(|step| distance(from.lerp(end, step as f32 / 60.0)) > radius - 0.01));
        if let Some(hit) = hit {
            assert!((distance(end) - radius).abs() < 0.03, "{from} {to} {radius}");
            // A sweep that grazes an edge stops up to an eighth of a unit before it.
            assert!(distance(end - hit.normal * radius) < 0.13 && hit.normal.dot(to - from) <= 0.0);
            hits += 1;
        }
    }
    assert!(hits > 200, "{hits}");
}

#[test]
fn among_clutter_no_piece_passes_through_a_triangle_and_every_piece_rests() {
    for (mode, seed) in MODES.into_iter().zip(1..) {
        let rng = &mut Pcg32::seed_from_u64(seed);
        let mut triangles = clutter(rng, 240);
        triangles.extend(cuboid_triangles(Vec3::splat(-200.0), Vec3::splat(200.0)));
        let mut world =
            throw_from(level_of(&triangles), mode, (0..400).map(|_| random_vector(rng, 180.0)));
        let mut before = by_id(&world);
        for _ in 0..20 * RATE {
            world.step();
            for piece in world.fragments() {
                let old = before.insert(piece.id, piece).unwrap();
                // A ball that bounces round an edge within one step does not go in a straight line.
                let is_straight = mode == Mode::Rigid || old.bounces == piece.bounces;
                let passes = |triangle| crosses(old.position, piece.position, triangle);
                assert!(
                    old.resting || !is_straight || !triangles.iter().any(passes),
                    "{mode:?} {old:?} {piece:?}"
                );
            }
        }
        assert_eq!(
            (world.len(), world.moving_len()),
            (400, 0),
            "{mode:?} {:?}",
            world.fragments().find(|piece| !piece.resting)
        );
        assert!(world.fragments().all(|piece| piece.position.abs().max_element() < 200.0));
    }
}

#[test]
fn a_seamed_floor_is_the_same_as_a_whole_one() {
    let tilt = Quat::from_rotation_z(0.4) * Quat::from_rotation_y(0.9);
    let whole = quad(Vec3::new(-900.0, -900.0, 0.0), Vec3::X * 1800.0, Vec3::Y * 1800.0).to_vec();
    // A fine grid, a coarse grid over it, and boxes side by side whose tops are the floor.
    let boxes = (-18..18).flat_map(|nth| {
        let min = Vec3::new(nth as f32 * 50.0, -900.0, -40.0);
        cuboid_triangles(min, min + Vec3::new(50.0, 1800.0, 40.0))
    });
    let floors =
        [[terrain(900.0, 250, |_| 0.0), terrain(900.0, 7, |_| 0.0)].concat(), boxes.collect()];
    for mode in MODES {
        // A rigid piece slides on the flat. A ball would stop there, and so gets a steep slope.
        let turn = if mode == Mode::Rigid { Quat::IDENTITY } else { tilt };
        let slide = |floor: &[Triangle]| {
            let floor =
                Vec::from_iter(floor.iter().map(|corners| corners.map(|corner| turn * corner)));
            let mut launch = Launch::new(
                turn * Vec3::new(-500.0, 3.0, 2.1),
                turn * Vec3::new(230.0, 60.0, 0.0),
                Vec3::ZERO,
            );
            launch.orientation = turn * Quat::from_rotation_z(0.3);
            let block = cuboid(Vec3::new(9.0, 6.0, 2.0));
            only(run(
                &mut thrown(level_of(&floor), mode, block, Material::new(0.3, 0.1), launch),
                1.2,
            ))
        };
        let expected = slide(&whole);
        assert!(expected.velocity.length() > 100.0, "{mode:?} {expected:?}");
        for piece in floors.iter().map(|floor| slide(floor)) {
            assert!(
                piece.position.abs_diff_eq(expected.position, 0.5),
                "{mode:?} {piece:?} {expected:?}"
            );
            assert!(piece.spin.abs_diff_eq(expected.spin, 0.2), "{mode:?} {piece:?} {expected:?}");
        }
    }
}

#[test]
fn pieces_come_to_rest_on_hills_in_creases_and_in_a_funnel() {
    let grounds: [fn(Vec2) -> f32; 4] = [
        |at| 25.0 * (at.x / 30.0).sin() * (at.y / 45.0).cos(),
        |at| 6.0 * at.x.abs(),
        |at| 1.5 * at.x.abs() + 1.2 * at.y,
        |at| 4.0 * at.length(),
    ];
    for (mode, (nth, ground)) in MODES
        .into_iter()
        .flat_map(|mode| grounds.into_iter().enumerate().map(move |ground| (mode, ground)))
    {
        let mut triangles = terrain(200.0, 24, ground);
        triangles.extend(cuboid_triangles(
            Vec3::new(-200.0, -200.0, -300.0),
            Vec3::new(200.0, 200.0, 1500.0),
        ));
        let rng = &mut Pcg32::seed_from_u64(1);
        let origins = (0..130)
            .map(|_| random_vector(rng, 60.0).truncate())
            .map(|at| at.extend(ground(at) + 150.0));
        let mut world = throw_from(level_of(&triangles), mode, origins);
        assert_eq!(run(&mut world, 15.0).len(), 130);
        for piece in world.fragments() {
            let height = piece.position.z - ground(piece.position.truncate());
            let distance =
                world.level().clearance(piece.position) / world.shape(piece.shape).outer_radius();
            assert!(piece.resting && height > -3.0 && distance <= 1.01, "{mode:?} {nth} {piece:?}");
        }
    }
}

#[test]
fn a_piece_that_falls_off_the_level_is_dropped() {
    for mode in MODES {
        let shelf = level_of(&quad(Vec3::ZERO, Vec3::X * 50.0, Vec3::Y * 50.0));
        let mut world = World::new(shelf, mode);
        let cube = world.add_shape(cuboid(Vec3::ONE), Material::new(0.2, 0.5));
        let [stays, _] = [25.0, 60.0].map(|x| {
            world.launch(cube, Launch::new(Vec3::new(x, 25.0, 9.0), Vec3::ZERO, Vec3::ZERO))
        });
        assert_eq!(run(&mut world, 0.5).len(), 2);
        assert_eq!(only(run(&mut world, 2.0)).id, stays);
    }
}

#[test]
fn a_wall_shelters_a_piece_from_a_blast_and_a_kerb_does_not() {
    for (wall_height, is_thrown) in [(200.0, false), (8.0, true)] {
        let floor = quad(Vec3::new(-200.0, -200.0, 0.0), Vec3::X * 400.0, Vec3::Y * 400.0);
        let wall = quad(Vec3::new(0.0, -200.0, 0.0), Vec3::Y * 400.0, Vec3::Z * wall_height);
        let launch = Launch::new(Vec3::new(40.0, 0.0, 2.0), Vec3::ZERO, Vec3::ZERO);
        let mut world = thrown(
            level_of(&[floor, wall].concat()),
            Mode::Quaternion,
            cuboid(Vec3::ONE),
            Material::new(0.2, 0.5),
            launch,
        );
        assert!(only(run(&mut world, 1.0)).resting);
        world.apply(Command::Blast(Blast::new(Vec3::new(-20.0, 0.0, 2.0), 150.0, 400.0)));
        assert_eq!(!only(&world).resting, is_thrown);
    }
}

#[test]
fn bad_triangles_get_errors_that_name_the_cause() {
    let good = [Vec3::ZERO, Vec3::X, Vec3::Y];
    let error = |vertices: &[Vec3], triangles: &[[u32; 3]]| {
        Level::from_triangles(vertices, triangles).unwrap_err()
    };
    assert_eq!(error(&[Vec3::ZERO, Vec3::NAN, Vec3::Y], &[[0, 1, 2]]), LevelError::NotFinite(1));
    assert_eq!(error(&[Vec3::ZERO, Vec3::X, Vec3::Y * 1e30], &[[0, 1, 2]]), LevelError::TooFar(2));
    assert_eq!(error(&good, &[[0, 1, 2], [0, 1, 3]]), LevelError::MissingVertex(1));
    assert_eq!(error(&good, &[[0, 1, 1]]), LevelError::Empty);
    assert_eq!(error(&good, &[]), LevelError::Empty);
    let too_many = vec![[0, 1, 2]; Level::MAX_TRIANGLES + 1];
    let taken = allocation_counter::measure(|| {
        assert_eq!(error(&good, &too_many), LevelError::TooManyTriangles(2_000_001));
    });
    assert_eq!(taken.bytes_total, 0);
    // The hierarchy cannot tell these apart, and must still be built.
    let repeated = Level::from_triangles(&good, &too_many[..50_000]).unwrap();
    assert_eq!(repeated.clearance(Vec3::Z), 1.0);
}

#[test]
fn a_solid_can_be_added_to_triangles() {
    let floor = level_of(&terrain(100.0, 9, |_| 0.0));
    let level = floor.with_solid(Vec3::splat(-10.0), Vec3::splat(10.0), &[]);
    let drop_at =
        |x: f32| level.cast_ray(Vec3::new(x, 0.0, 50.0), Vec3::NEG_Z, f32::INFINITY).unwrap().0;
    assert!((drop_at(0.0) - 40.0).abs() < 0.02 && (drop_at(30.0) - 50.0).abs() < 0.02);
}

#[test]
fn a_hit_says_which_side_of_the_triangle_was_met() {
    let level = level_of(&[[Vec3::ZERO, Vec3::Y * 9.0, Vec3::X * 9.0]]);
    let is_front = |z: f32| {
        level.sweep(Vec3::new(1.0, 1.0, z), Vec3::new(1.0, 1.0, -z), 0.0).unwrap().is_front
    };
    assert!(is_front(-5.0) && !is_front(5.0));
    let from = Vec3::new(0.0, 0.0, 100.0);
    let rng = &mut Pcg32::seed_from_u64(1);
    assert!((0..200).all(|_| {
        Level::arena()
            .sweep(from, from + random_vector(rng, 1.0).normalize() * 900.0, 0.0)
            .unwrap()
            .is_front
    }));
}
