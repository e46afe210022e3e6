//! Tosses a brick in each mode with no window, and prints its pose as Unity would write it.
//!
//! Run it with `cargo run --example toss`.

use tumble::rotation::{Convention, Vec3};
use tumble::sim::{Launch, Level, Material, Mode, RATE, Shape, ShapeError, World};

fn main() -> Result<(), ShapeError> {
    let corners = (0..8).map(|i| Vec3::new((i & 1) as f32, (i >> 1 & 1) as f32, (i >> 2) as f32));
    let brick = Shape::from_points(
        &corners.map(|corner| corner * Vec3::new(20.0, 10.0, 5.0)).collect::<Vec<_>>(),
    )?;

    for mode in [Mode::Euler, Mode::Quaternion, Mode::Rigid] {
        let mut world = World::new(Level::arena(), mode);
        let shape = world.add_shape(brick.clone(), Material::new(0.4, 0.6));
        let spin = Vec3::new(3.0, 4.0, 5.0);
        world.launch(
            shape,
            Launch::new(Vec3::new(-100.0, 0.0, 30.0), Vec3::new(60.0, 0.0, 400.0), spin),
        );
        for _ in 0..RATE / 2 {
            world.step();
        }
        for brick in world.fragments() {
            let in_unity = Convention::QUAKE.convert(brick.orientation, &Convention::UNITY);
            let [x, y, z] = Convention::UNITY.to_angles(in_unity);
            let stray = brick.spin.angle_between(spin).to_degrees();
            println!(
                "{:>10}: Quaternion.Euler({x:.1}f, {y:.1}f, {z:.1}f); the axis strayed {stray:.0}°",
                mode.name()
            );
        }
    }
    Ok(())
}
