//! Makes a figure of any glTF model.

use super::clips::{self, Entrance};
use super::cutting::cut;
use super::gait::Gait;
use super::surface::{Face, Piece, Skinned, faces_of, skinned};
use super::{Anatomy, FigureModel, Look};
use crate::geometry::Mesh;
use crate::geometry::shapes::gibs;
use crate::model::appearance::Surface;
use crate::model::debris::hull_of;
use crate::model::{Model, Placed, Placement, Progress};
use crate::sim::parade::Figure;
use crate::sim::{Pose, Shape, ShapeError};
use anyhow::{Context, Result, ensure};
use glam::{Affine3A, Quat};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

const MAX_TRIANGLES: usize = 500_000;
const MAX_NODES: usize = 4096;

impl FigureModel {
    /// It walks by `clip`, or else by the one whose name says so. Also gives a note of each guess.
    pub fn from_model(
        model: &Model,
        clip: Option<usize>,
        progress: &Progress,
    ) -> Result<(Self, Vec<String>)> {
        for (count, what, limit) in [
            (model.triangles(), "triangles", MAX_TRIANGLES),
            (model.nodes.len(), "nodes", MAX_NODES),
        ] {
            ensure!(count <= limit, "{} has {count} {what}; a figure can have {limit}", model.name);
        }
        progress.report("measuring its stride", 0.0);
        let (entrance, guess) =
            clip.map_or_else(|| clips::choose(model), |clip| (Entrance::Walks(Some(clip)), None));
        let empty = || format!("{} has no triangles to make a figure of", model.name);
        let gait = Gait::new(model, entrance).with_context(empty)?;
        let mut notes = Vec::from_iter(guess);
        if gait.is_turned {
            notes.push(format!(
                "by its feet, {} does not face the way its format says, so it was turned",
                model.name
            ));
        }

        let rest = model.pose(None);
        let nodes = model.place_nodes(&rest);
        let meshes: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
        let pieces = cut(
            meshes.iter().enumerate().flat_map(|(nth, placed)| faces_of(placed, nth, gait.fit)),
            &model.nodes,
            progress,
        );
        ensure!(!pieces.is_empty(), empty());

        let from_rest: Vec<Affine3A> =
            nodes.iter().map(|node| (gait.fit * *node).inverse()).collect();
        let bones_at = |tick| {
            let moves = gait
                .place_nodes(model, tick)
                .into_iter()
                .zip(&from_rest)
                .map(|(node, from_rest)| node * *from_rest);
            // A node with no size at rest has no way back from there.
            moves.map(|bone| if bone.is_finite() { bone } else { Affine3A::IDENTITY }).collect()
        };
        let bones: Vec<Vec<Affine3A>> = (0..gait.ticks).map(bones_at).collect();

        let mut shapes = Vec::new();
        let mut looks = [Vec::new(), Vec::new()];
        progress.report("weighing the pieces", 0.6);
        for made in
            pieces.par_iter().map(|piece| shape_and_looks(piece, &meshes)).collect::<Vec<_>>()
        {
            let (shape, [bloodless, bloody]) = made.with_context(empty)?;
            shapes.push(Arc::new(shape));
            looks[0].push(bloodless);
            looks[1].push(bloody);
        }
        let poses = |bones: &Vec<Affine3A>| {
            let bones = pieces.iter().map(|piece| &bones[piece.node as usize]);
            let pose = |(bone, shape): (&Affine3A, &Arc<Shape>)| Pose {
                position: bone.transform_point3(shape.centre()),
                orientation: Placement::new(bone).net_rotation(),
            };
            bones.zip(&shapes).map(pose).collect()
        };
        let stride = bones.iter().map(poses).collect();
        let at_rest = |(piece, shape): (&Piece, &Arc<Shape>)| {
            (piece.node as usize, Pose { position: shape.centre(), orientation: Quat::IDENTITY })
        };
        let names = model.nodes.iter().map(|node| {
            node.name
                .clone()
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("node {}", node.number))
        });
        let anatomy = Anatomy {
            to_model: gait.fit.inverse(),
            joints: names.zip(nodes.iter().copied()).collect(),
            pieces: pieces.iter().zip(&shapes).map(at_rest).collect(),
            appearance: model.appearance.clone(),
        };
        let figure = Arc::new(Figure { shapes, stride, walks: gait.walks });
        Ok((
            Self { name: model.name.clone(), figure, looks, bones, anatomy: anatomy.into() },
            notes,
        ))
    }
}

/// The looks are without blood and with it.
fn shape_and_looks(
    piece: &Piece,
    meshes: &[Placed],
) -> Result<(Shape, [Vec<Look>; 2]), ShapeError> {
    // The instances of one mesh share its material, and so can share a draw.
    let mut by_material: BTreeMap<Option<usize>, Vec<&Face>> = BTreeMap::new();
    for face in &piece.faces {
        by_material
            .entry(face.material.map(|index| Arc::as_ptr(&meshes[index].mesh).addr()))
            .or_default()
            .push(face);
    }
    let mut groups: Vec<Vec<&Face>> = by_material.into_values().collect();
    groups.sort_by_key(|faces| faces[0].material);
    let is_all_outline = groups.iter().all(|faces| faces[0].is_outline);
    let mut solid = Vec::new();
    let mut looks = [Vec::new(), Vec::new()];
    for faces in groups {
        let Face { material, is_outline, .. } = *faces[0];
        let placed = material.map(|index| &meshes[index]);
        // The model's own holes can now be seen into. An outline's near side would hide everything.
        let blank = placed.map_or_else(Mesh::default, |placed| Mesh {
            double_sided: !is_outline,
            ..placed.mesh.blank()
        });
        for Skinned { mesh, bones, second_uvs } in skinned(&faces, &blank) {
            let mesh = Arc::new(mesh);
            let bloodless =
                if placed.is_some() { mesh.clone() } else { Arc::new(gibs::bloodless(&mesh)) };
            let second_uvs = if placed.is_some_and(|placed| placed.surface.second_uv_set.is_some())
            {
                second_uvs.into()
            } else {
                Arc::default()
            };
            let surface = placed
                .map(|placed| Arc::new(Surface { second_uvs, ..Surface::clone(&placed.surface) }));
            solid.extend((is_all_outline || !is_outline).then(|| mesh.clone()));
            looks[0].push(Look::Skinned {
                mesh: bloodless,
                bones: bones.clone(),
                surface: surface.clone(),
            });
            looks[1].push(Look::Skinned { mesh, bones, surface });
        }
    }
    Ok((hull_of(solid.iter().map(|mesh| &**mesh))?, looks))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::shapes::props;
    use crate::model::{Disk, load};
    use crate::sim::shape::enclosed_mass;
    use glam::Vec3;

    /// The volume of each piece that is closed.
    fn volumes(figure: &FigureModel) -> Vec<Option<f32>> {
        let volume = |looks: &Vec<Look>| {
            let mut points: Vec<Vec3> = Vec::new();
            for look in looks {
                let Look::Skinned { mesh, .. } = look else {
                    unreachable!("a character is skinned")
                };
                points.extend(
                    mesh.triangles
                        .iter()
                        .flatten()
                        .map(|&index| mesh.vertices[index as usize].position),
                );
            }
            let triangles: Vec<[u32; 3]> =
                (0..points.len() as u32 / 3).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
            enclosed_mass(&points, &triangles).map(|mass| mass.mass())
        };
        figure.looks[1].iter().map(volume).collect()
    }

    #[test]
    fn a_single_mesh_is_cut_into_closed_chunks_that_add_up_to_it() {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/tree.gltf");
        let mut model = load(&Disk, &path).unwrap();
        model.nodes.truncate(1);
        model.nodes[0].rest.rotation = glam::Quat::IDENTITY;
        model.nodes[0].rest.scale = Vec3::ONE;
        let mesh = model.nodes[0].mesh.unwrap();
        model.meshes[mesh].truncate(1);
        model.meshes[mesh][0].mesh = Arc::new(props::coloured_box(Vec3::new(1.0, 4.0, 2.0)));
        let volumes =
            volumes(&FigureModel::from_model(&model, None, &Progress::default()).unwrap().0);
        assert_eq!(volumes.len(), 8);
        let total: f32 = volumes.into_iter().map(Option::unwrap).sum();
        // It is as tall as the soldier, a half as deep and a quarter as wide.
        assert!((total / (Figure::HEIGHT.powi(3) / 8.0) - 1.0).abs() < 1e-3, "{total}");
    }

    fn reference(name: &str) -> Model {
        load(
            &Disk,
            &std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("../shared/reference")
                .join(name),
        )
        .unwrap()
    }

    /// The direction in the model's own frame that the figure goes along, and its notes.
    fn front(model: &Model) -> (Vec3, Vec<String>) {
        let (figure, notes) = FigureModel::from_model(model, None, &Progress::default()).unwrap();
        (figure.anatomy.to_model.transform_vector3(Vec3::X).normalize().round(), notes)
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
        let parts = [body, shell].map(|mesh| crate::model::primitive::Primitive {
            mesh: mesh.into(),
            ..Default::default()
        });
        model.meshes[model.nodes[0].mesh.unwrap()] = parts.into();
        let figure = FigureModel::from_model(&model, None, &Progress::default()).unwrap().0;
        assert!(!figure.figure.walks && figure.figure.stride.len() == 1);
        for looks in &figure.looks[1] {
            let sides =
                |look: &Look| matches!(look, Look::Skinned { mesh, .. } if mesh.double_sided);
            assert_eq!(
                looks.iter().filter(|look| !look.is_cap()).map(sides).collect::<Vec<_>>(),
                [true, false]
            );
        }
    }

    #[test]
    #[ignore = "needs the characters in ../shared/reference"]
    fn reference_models_all_come_apart_in_6_to_20_pieces() {
        let folder =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference/characters");
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let models: Vec<Model> = paths.filter_map(|path| load(&Disk, &path).ok()).collect();
        assert_eq!(models.len(), 13);
        for model in models {
            let volumes =
                volumes(&FigureModel::from_model(&model, None, &Progress::default()).unwrap().0);
            println!(
                "{}: {} pieces, {} closed",
                model.name,
                volumes.len(),
                volumes.iter().flatten().count()
            );
            assert!((6..=20).contains(&volumes.len()), "{}: {}", model.name, volumes.len());
            if ["Fox.glb", "RiggedFigure.glb"].contains(&model.name.as_str()) {
                assert!(volumes.iter().all(Option::is_some), "{}: {volumes:?}", model.name);
            }
        }
    }
}
