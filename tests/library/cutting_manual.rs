//! Runs the code of `docs/cutting-in-rust.md`.

#[test]
#[rustfmt::skip]
fn the_cutting_pages_example_runs() -> Result<(), Box<dyn std::error::Error>> {
    use tumble::cut::{Asset, Body, CutDef, Gib, Gltf, Mesh};

    let gltf = Gltf::load("assets/soldier.glb")?;
    let asset = gltf.asset();

    let whole = Body::dismember(asset, &CutDef::default())?;
    let mut body = whole.clone();

    let walk = gltf.clips().position(|name| name == "walk");
    let matrices = gltf.matrices(walk, 0.25);

    let muzzle = [5.0, 1.35, 0.0];
    let direction = [-1.0, 0.0, 0.0];
    let (piece, _distance) = body.cast_ray(muzzle, direction, &matrices)?.ok_or("the shot missed")?;

    let limb = body.sever(piece, &matrices)?;
    if let Some(stump) = limb.stump {
        println!("blood spurts from {:?}, towards {:?}", stump.position, stump.normal);
    }
    if limb.is_vital {
        println!("the soldier falls");
    }
    assert!(limb.pieces.len() == 2 && limb.stump.is_some() && !limb.is_vital);

    let remaining = body.remaining().ok_or("nothing is left")?;
    let mesh = remaining.mesh();
    for submesh in &mesh.submeshes {
        let triangles = &mesh.triangles[submesh.triangles.clone()];
        match submesh.role.mesh() {
            Some(index) => println!("draw {} triangles with material {index}", triangles.len()),
            None => println!("draw {} triangles as flesh", triangles.len()),
        }
    }
    assert!(mesh.submeshes.iter().any(|submesh| submesh.role.mesh().is_none()));

    let origin = mesh.origins[0];
    let red = origin.blend(|vertex| gltf.colour(origin.mesh as usize, vertex)[0]);
    assert!((0.0..=1.0).contains(&red));

    use tumble::sim::Mode;
    use tumble::sim::native::{Gibs, Space, Toss};

    let floor = [[-20.0, 0.0, -20.0], [20.0, 0.0, -20.0], [20.0, 0.0, 20.0], [-20.0, 0.0, 20.0]];
    let mut gibs = Gibs::new(&floor, &[[0, 2, 1], [0, 3, 2]], Space::METRES_Y_UP, Mode::Rigid)?;

    let (bounce, friction) = (0.45, 0.4);
    let shape = gibs.add_shape(&limb.gib.hull()?, bounce, friction)?;
    let (velocity, spin) = ([1.0, 2.0, 0.0], [1.0, 2.0, -5.0]);
    gibs.launch(shape, Toss::new([0.0; 3], velocity, spin));
    gibs.drop_shape(shape);

    for _frame in 0..120 {
        gibs.advance(1.0 / 60.0);
        for arm in gibs.pieces() {
            println!("draw the arm at {:?}, turned by {:?}", arm.position, arm.orientation);
        }
    }
    assert_eq!(gibs.pieces().count(), 1);
    assert!(gibs.pieces().all(|arm| arm.position[0] > 0.5));

    use tumble::cut::Part;

    let is_bust = |&index: &usize| matches!(whole.pieces()[index].part, Part::Trunk | Part::Head);
    let chosen: Vec<usize> = (0..whole.pieces().len()).filter(is_bust).collect();
    let bust = whole.join(&chosen).ok_or("no piece was chosen")?.posed(&matrices)?;
    assert!(chosen.len() >= 3 && bust.lumps().len() == 1);

    let posed = remaining.posed(&matrices)?;
    let [_above, below] = posed.slice([0.0, 0.4, 0.0], [0.0, 1.0, 0.0])?;
    let shins = below.ok_or("the plane missed")?.lumps();
    assert_eq!(shins.len(), 2);

    let rock = Gib::new(&Asset::from(Mesh {
        positions: vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        triangles: vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]],
        ..Mesh::default()
    }))?;
    let (impact, seed) = ([0.0, 1.0, 0.0], 7);
    let shards = rock.shatter(24, Some(impact), seed)?;
    assert!((20..=24).contains(&shards.len()));
    Ok(())
}

#[test]
fn the_example_above_is_the_cutting_pages_with_only_assertions_added() {
    let lines = |text: &'static str| text.lines().map(str::trim).filter(|line| !line.is_empty());
    let after_fences = include_str!("../../docs/cutting-in-rust.md").split("```rust").skip(1);
    let snippets = after_fences.filter_map(|rest| rest.split("```").next());
    let tested = lines(include_str!("cutting_manual.rs"))
        .skip_while(|line| !line.starts_with("use "))
        .take_while(|&line| line != "Ok(())")
        .filter(|line| !line.starts_with("assert"));
    assert_eq!(Vec::from_iter(snippets.flat_map(lines)), Vec::from_iter(tested));
}
