//! Runs the code of `docs/library.md`.

#[test]
#[rustfmt::skip]
fn the_manuals_example_runs() -> Result<(), Box<dyn std::error::Error>> {
    use tumble::sim::Mode;
    use tumble::sim::native::{Gibs, Space, Toss};

    let vertices = [[-10.0, 0.0, -10.0], [10.0, 0.0, -10.0], [10.0, 0.0, 10.0], [-10.0, 0.0, 10.0]];
    let triangles = [[0, 1, 2], [0, 2, 3]];
    let mut gibs = Gibs::new(&vertices, &triangles, Space::METRES_Y_UP, Mode::Quaternion)?;
    gibs.set_gravity(9.81);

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
fn the_example_above_is_the_manuals() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let after_fences = include_str!("../../docs/library.md").split("```rust").skip(1);
    let code: String = after_fences.filter_map(|rest| rest.split("```").next()).collect();
    assert!(code.contains("Gibs::new") && words(include_str!("manual.rs")).contains(&words(&code)));
}
