//! Runs the Rust code of the README, `docs/library.md` and `docs/method.md`.

#[test]
#[rustfmt::skip]
fn the_manuals_example_runs() -> Result<(), Box<dyn std::error::Error>> {
    use tumble::sim::Mode;
    use tumble::sim::native::{Gibs, Space, Toss};

    let vertices = [[-10.0, 0.0, -10.0], [10.0, 0.0, -10.0], [10.0, 0.0, 10.0], [-10.0, 0.0, 10.0]];
    let triangles = [[0, 1, 2], [0, 2, 3]];
    let mut gibs = Gibs::new(&vertices, &triangles, Space::METRES_Y_UP, Mode::Quaternion)?;

    let corners = [[0.0, 0.0, 0.0], [0.2, 0.0, 0.0], [0.0, 0.2, 0.0], [0.0, 0.0, 0.2]];
    let chunk = gibs.add_shape(&corners, 0.4, 0.6)?;

    let mut toss = Toss::new([0.0, 1.5, 0.0], [2.0, 3.0, 0.0], [3.0, 4.0, 5.0]);
    toss.lifetime = 20.0;
    let id = gibs.launch(chunk, toss);

    for _frame in 0..300 {
        for landing in gibs.advance(1.0 / 60.0) {
            println!("piece {} hit {:?} at {} m/s", landing.id, landing.point, landing.speed);
        }
        for piece in gibs.pieces() {
            println!("draw {} at {:?}, turned by {:?}", piece.id, piece.position, piece.orientation);
        }
    }
    assert!(gibs.pieces().all(|piece| piece.resting));

    gibs.shoot([0.0, 0.05, 5.0], [0.0, 0.0, -8.0]);
    gibs.blast([0.0, 0.2, 0.0], 8.0, 10.0);
    assert!(gibs.pieces().all(|piece| !piece.resting));

    gibs.drop_shape(chunk);
    assert!(gibs.remove(chunk, id));
    Ok(())
}

#[test]
#[rustfmt::skip]
fn the_readmes_example_runs() -> Result<(), Box<dyn std::error::Error>> {
    let level_vertices = [[-10.0, 0.0, -10.0], [10.0, 0.0, -10.0], [0.0, 0.0, 10.0]];
    let level_triangles = [[0, 1, 2]];
    let chunk_vertices = [[0.0, 0.0, 0.0], [0.2, 0.0, 0.0], [0.0, 0.2, 0.0], [0.0, 0.0, 0.2]];
    let position = [0.0, 1.5, 0.0];
    let velocity = [0.0, 3.0, 0.0];
    let spin = [3.0, 4.0, 5.0];
    let delta_seconds = 0.1;
    let mut drawn = Vec::new();
    let mut draw = |_shape, position: [f32; 3], _orientation: [f32; 4]| drawn.push(position);

    use tumble::sim::Mode;
    use tumble::sim::native::{Gibs, Space, Toss};

    let mut gibs = Gibs::new(&level_vertices, &level_triangles, Space::METRES_Y_UP, Mode::Rigid)?;
    let chunk = gibs.add_shape(&chunk_vertices, 0.4, 0.6)?; // Its bounce and its friction.
    gibs.launch(chunk, Toss::new(position, velocity, spin));

    // In every frame:
    gibs.advance(delta_seconds);
    for piece in gibs.pieces() {
        draw(piece.shape, piece.position, piece.orientation);
    }

    assert!(drawn.len() == 1 && drawn[0][1] > position[1]);
    Ok(())
}

#[test]
fn the_methods_step_is_the_simulations() {
    use tumble::rotation::{Quat, Vec3};

    let omega = Vec3::new(3.0, 4.0, 5.0);
    let dt = 0.01;
    let mut q = Quat::from_rotation_x(1.0);
    let expected = tumble::sim::spin::quaternion_step(q, omega, dt);
    q = (Quat::from_scaled_axis(omega * dt) * q).normalize();
    assert!(q.abs_diff_eq(expected, 1e-6));
}

#[test]
fn the_examples_above_are_the_manuals() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for page in [
        include_str!("../../README.md"),
        include_str!("../../docs/library.md"),
        include_str!("../../docs/method.md"),
    ] {
        let after_fences = page.split("```rust").skip(1);
        let code: String = after_fences.filter_map(|rest| rest.split("```").next()).collect();
        assert!(!code.is_empty());
        assert!(words(include_str!("manual.rs")).contains(&words(&code)), "{code}");
    }
}
