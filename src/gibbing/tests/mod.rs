mod anatomy;
mod measures;
mod soldier;

use super::*;
use crate::geometry::shapes::props;
use crate::geometry::{Builder, Colour, Mesh};
use crate::model::{Disk, Primitive, load, sample_arm};
use glam::Vec3;
use measures::Shell;

fn cut(model: &Model, pieces: Option<usize>) -> FigureModel {
    figure(model, &CutOptions { pieces, ..CutOptions::default() }, &Progress::default()).unwrap().0
}

fn is_cap(look: &Look) -> bool {
    matches!(look, Look { material: Material::Cap(..), .. })
}

fn shells(figure: &FigureModel) -> Vec<Shell> {
    (0..figure.figure.shapes.len()).map(|piece| Shell::of(figure, piece)).collect()
}

/// The volume of all the pieces, in the model's units.
fn volume(figure: &FigureModel) -> f32 {
    shells(figure).iter().map(Shell::volume).sum::<f32>()
        * figure.anatomy.to_model.matrix3.determinant()
}

fn prop(mesh: Mesh) -> Model {
    Model::of_mesh("a prop", mesh)
}

#[test]
fn a_box_shatters_into_as_many_closed_shards_as_asked_which_add_up_to_it() {
    let model = prop(props::coloured_box(Vec3::new(1.0, 4.0, 2.0)));
    for count in [2, 24, 128] {
        let figure = cut(&model, Some(count));
        assert_eq!((figure.figure.shapes.len(), figure.inside), (count, Inside::Plain));
        assert!(shells(&figure).iter().all(Shell::is_closed));
        assert!((volume(&figure) / 64.0 - 1.0).abs() < 1e-3, "{}", volume(&figure));
    }
    let centres = |seed| {
        let options = CutOptions { seed, ..CutOptions::default() };
        figure(&model, &options, &Progress::default()).unwrap().0.anatomy.pieces
    };
    assert!(centres(1) == centres(1) && centres(1) != centres(2));
}

#[test]
fn what_is_hollow_stays_hollow() {
    let mut cavity = props::coloured_box(Vec3::splat(0.9));
    cavity.triangles.iter_mut().for_each(|triangle| triangle.reverse());
    let mut chest = prop(props::coloured_box(Vec3::ONE));
    chest.meshes[0].push(Primitive { mesh: cavity.into(), ..Primitive::default() });
    assert!((volume(&cut(&chest, None)) / (8.0 - 1.8_f32.powi(3)) - 1.0).abs() < 1e-3);

    // A single sheet, open at one end, gets a thin wall.
    let profile =
        [(0.0, 0.0), (0.0, 1.0), (3.0, 1.0)].map(|(x, radius)| (x, radius, Colour::WHITE));
    let mut barrel = Builder::default().lathe(16, &profile).finish();
    let vertices = barrel.vertices.clone();
    barrel
        .triangles
        .retain(|triangle| triangle.iter().any(|&index| vertices[index as usize].position.x < 2.9));
    let figure = cut(&prop(barrel), None);
    assert!(shells(&figure).iter().all(Shell::is_closed));
    assert!(
        (0.02..0.15).contains(&(volume(&figure) / (3.0 * std::f32::consts::PI))),
        "{}",
        volume(&figure)
    );
}

#[test]
fn an_arm_is_cut_flat_at_its_joints_with_skin_and_bone_at_an_even_scale() {
    let figure = cut(&sample_arm(), Some(3));
    assert_eq!(figure.figure.parents, [None, Some(0), Some(1)]);
    let caps = figure
        .parts(1, true)
        .into_iter()
        .find(|part| matches!(part.material, Material::Cap(..)))
        .unwrap();
    let Material::Cap(Inside::Flesh, ranges) = &caps.material else { panic!("it is not flesh") };
    let scale = figure.anatomy.to_model.matrix3.x_axis.length() * Inside::TILE;
    for (range, (meets, joint)) in ranges.iter().zip([(0, 1.0), (2, 2.0)]) {
        // The areas of muscle, skin and bone.
        let mut areas = [0.0; 3];
        for triangle in &caps.mesh.triangles[range.triangles.clone()] {
            let [a, b, c] = triangle.map(|index| caps.mesh.vertices[index as usize]);
            // Within 7° of square to the arm. The thumb tilts the hand's axis a little.
            assert!(range.meets == meets && (a.position.x - joint).abs() < 0.03, "{}", a.position);
            assert!((a.uv.distance(b.uv) * scale - a.position.distance(b.position)).abs() < 1e-4);
            let band = [Inside::MUSCLE_END, 0.875].iter().filter(|&&end| a.uv.y > end).count();
            areas[band] += (b.position - a.position).cross(c.position - a.position).length() / 2.0;
        }
        // The sleeve has 24 sides, and a radius of 0.24.
        let section = 12.0 * 0.24 * 0.24 * 15_f32.to_radians().sin();
        assert!((areas.iter().sum::<f32>() / section - 1.0).abs() < 0.01, "{areas:?}");
        assert!(
            areas[0] > 0.5 * section && areas[1] > 0.05 * section && areas[2] > 0.01 * section,
            "{areas:?}"
        );
    }
    assert_eq!(ranges.len(), 2);
}

fn reference_figures() -> Vec<Model> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference");
    let mut folders = ["characters", "clips", "game"].map(|name| folder.join(name)).to_vec();
    // More models can be measured, from a folder of one's own.
    folders.extend(std::env::var_os("TUMBLE_MODELS").map(Into::into));
    let mut paths: Vec<_> = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let is_model = |path: &&std::path::PathBuf| {
        let has_ending = path
            .extension()
            .is_some_and(|it| ["glb", "gltf", "vrm"].iter().any(|known| it == *known));
        // minversion.gltf asks for a later version of glTF, and is there to be refused.
        has_ending && !path.ends_with("minversion.gltf")
    };
    let models = paths.iter().filter(is_model).map(|path| load(&Disk, path).unwrap());
    let models: Vec<Model> =
        models.filter(|model| (1..=MAX_TRIANGLES).contains(&model.triangles())).collect();
    assert!(models.len() >= 28);
    models
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_have_no_open_cut_and_few_pieces_in_parts_or_to_be_seen_into() {
    let (mut pieces, mut in_parts, mut seen_into) = (0, 0, 0);
    for model in reference_figures() {
        let figure = cut(&model, None);
        let shells = shells(&figure);
        let count = |is: fn(&Shell) -> bool| shells.par_iter().filter(|shell| is(shell)).count();
        let [open, parts, backs] =
            [|shell: &Shell| !shell.is_closed(), Shell::is_in_parts, Shell::shows_its_back]
                .map(count);
        println!(
            "{}: {} pieces, {open} open, {parts} in parts, {backs} seen into",
            model.name,
            shells.len()
        );
        assert_eq!(open, 0, "{}", model.name);
        let parents = &figure.figure.parents;
        let roots = (0..shells.len()).map(|piece| {
            std::iter::successors(Some(piece), |&below| parents[below]).take(200).last()
        });
        assert_eq!(roots.collect::<BTreeSet<_>>().len(), 1, "{}", model.name);
        pieces += shells.len();
        in_parts += parts;
        seen_into += backs;
    }
    println!("{pieces} pieces: {in_parts} in parts, {seen_into} seen into");
    assert!(100 * in_parts <= pieces && 100 * seen_into <= 3 * pieces);
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_that_are_closed_add_up_and_meet_any_count() {
    for name in ["game/Trex.glb", "characters/Fox.glb", "characters/RiggedFigure.glb"] {
        let model = reference(name);
        let pose = model.pose(None);
        let whole: Vec<Mesh> = model
            .place_meshes(&pose, &model.place_nodes(&pose))
            .map(|placed| placed.baked())
            .collect();
        let expected = Shell::of_meshes(whole.iter()).volume();
        for count in [None, Some(2), Some(40), Some(128)] {
            let figure = cut(&model, count);
            assert!(
                (volume(&figure) / expected - 1.0).abs() < 0.01
                    && shells(&figure).iter().all(Shell::is_closed),
                "{name}"
            );
        }
    }
    for name in [
        "game/Swat.glb",
        "game/RobotExpressive.glb",
        "game/Crate.glb",
        "game/Barrel.glb",
        "characters/Knight.glb",
        "game/Trex.glb",
    ] {
        for asked in [2, 5, 13, 50, 128] {
            let count = cut(&reference(name), Some(asked)).figure.shapes.len();
            assert!(10 * count.abs_diff(asked) <= asked, "{name}: {count} for {asked}");
        }
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_lose_no_triangle_of_what_is_worn_or_kept_whole() {
    let model = reference("characters/Knight.glb");
    let node = |name: &str| nodes_named(&model, name).unwrap()[0];
    let options = CutOptions {
        pieces: Some(100),
        leave_out: [node("2H_Sword")].into(),
        keep_whole: [node("Knight_LegLeft"), node("upperarm.r")].into(),
        ..CutOptions::default()
    };
    let figure = figure(&model, &options, &Progress::default()).unwrap().0;
    // For each piece with triangles that the named node moves, the piece and the number of those triangles.
    let moved_by = |name: &str| {
        let count = |piece: usize| {
            let parts = figure.parts(piece, true);
            let of_part = |part: &crate::gibbing::PiecePart| {
                let mover = |triangle: &[u32; 3]| {
                    let origin = part.origins.vertices[triangle[0] as usize];
                    let placed = &figure.anatomy.meshes[origin.mesh as usize];
                    let (vertex, _) = origin.shares().next().unwrap();
                    placed.bones[placed.weights(vertex).next().unwrap().0].node
                };
                part.mesh.triangles[..part.origins.triangles.len()]
                    .iter()
                    .filter(|triangle| mover(triangle) == node(name))
                    .count()
            };
            parts.iter().map(of_part).sum::<usize>()
        };
        (0..figure.figure.shapes.len())
            .map(count)
            .enumerate()
            .filter(|&(_, count)| count > 0)
            .collect::<Vec<_>>()
    };
    for name in ["1H_Sword_Offhand", "Knight_Helmet"] {
        let triangles = model.parts(&model.nodes[node(name)])[0].mesh.triangles.len();
        assert!(
            matches!(moved_by(name)[..], [(_, count)] if count == triangles),
            "{name}: {:?}",
            moved_by(name)
        );
    }
    assert_eq!(moved_by("2H_Sword"), []);
    assert_eq!(moved_by("1H_Sword")[0].0, moved_by("lowerarm.r")[0].0);
    assert!(
        moved_by("foot.l").len() == 1 && moved_by("foot.l")[0].0 == moved_by("lowerleg.l")[0].0
    );
}

fn reference(name: &str) -> Model {
    load(
        &Disk,
        &std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference").join(name),
    )
    .unwrap()
}

/// The direction in the model's own frame that the figure goes along, and its notes.
fn front(model: &Model) -> (Vec3, Vec<String>) {
    let (figure, notes) = figure(model, &CutOptions::default(), &Progress::default()).unwrap();
    (figure.anatomy.to_model.transform_vector3(Vec3::X).normalize().round(), notes.of_walk)
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_face_as_their_format_says_unless_their_feet_deny_it() {
    for name in [
        "clips/Triceratops.glb",
        "clips/Character_Gun.glb",
        "clips/Bee.glb",
        "characters/Knight.glb",
    ] {
        assert_eq!(front(&reference(name)), (Vec3::Z, Vec::new()), "{name}");
    }
    assert_eq!(front(&reference("characters/CesiumMan.glb")).0, Vec3::X);
    assert_eq!(front(&reference("clips/cryptovoxels.vrm")).0, Vec3::NEG_Z);
    for facing in [Vec3::X, Vec3::NEG_Z] {
        let mut fox = reference("characters/Fox.glb");
        for root in fox.nodes.iter_mut().filter(|node| node.parent.is_none()) {
            root.rest.rotation =
                Quat::from_rotation_y(facing.x.atan2(facing.z)) * root.rest.rotation;
        }
        let (front, notes) = front(&fox);
        assert!(front == facing && notes[0].contains("by its feet"), "{front} {notes:?}");
    }
}

#[test]
fn a_figure_with_no_clip_stands_and_its_outline_is_drawn_only_from_behind() {
    let mut model =
        load(&Disk, &std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/tree.gltf"))
            .unwrap();
    model.nodes.truncate(1);
    model.clips.clear();
    let body = props::coloured_box(Vec3::ONE);
    let mut shell = props::coloured_box(Vec3::splat(1.1));
    shell.triangles.iter_mut().for_each(|triangle| triangle.reverse());
    let parts = [body, shell].map(|mesh| Primitive { mesh: mesh.into(), ..Default::default() });
    model.meshes[model.nodes[0].mesh.unwrap()] = parts.into();
    let figure = cut(&model, None);
    assert!(!figure.figure.walks && figure.gait.ticks == 1);
    for [_, looks] in figure.looks() {
        let sides = |look: &Look| matches!(look, Look { mesh, .. } if mesh.double_sided);
        assert_eq!(
            looks.iter().filter(|look| !is_cap(look)).map(sides).collect::<Vec<_>>(),
            [true, false]
        );
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_with_much_hair_or_a_far_joint_give_few_triangles_and_pieces_of_their_own_size()
{
    for name in ["hard-cuts/hair-strands.glb", "hard-cuts/far-joint.gltf"] {
        let model = reference(name);
        let figure = cut(&model, None);
        let parts = (0..figure.figure.shapes.len()).flat_map(|piece| figure.parts(piece, true));
        let triangles: usize = parts.map(|part| part.mesh.triangles.len()).sum();
        assert!(triangles < 3 * model.triangles().max(1000), "{name}: {triangles}");
        let radii = Vec::from_iter(figure.figure.shapes.iter().map(|shape| shape.outer_radius()));
        assert!(radii.iter().all(|&radius| radius < Figure::HEIGHT), "{name}: {radii:?}");
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_shatter_a_windows_pane_and_keep_its_frame_whole() {
    let figure = cut(&reference("hard-cuts/Window.glb"), None);
    let (panes, frames): (Vec<usize>, Vec<usize>) =
        (0..figure.insides.len()).partition(|&piece| figure.insides[piece] == Inside::Glass);
    assert_eq!((figure.inside, panes.len(), frames.len()), (Inside::Glass, 23, 1));
    assert!(!figure.look(frames[0], true).iter().any(is_cap));
}

#[test]
fn a_stray_vertex_does_not_shrink_the_figure() {
    let mut model = sample_arm();
    let size = |model: &Model| cut(model, None).anatomy.to_model.matrix3.x_axis.length();
    let usual = size(&model);
    Arc::make_mut(&mut model.meshes[0][0].mesh).vertices[0].position.z = 1e4;
    assert!((size(&model) / usual - 1.0).abs() < 0.05);
}
