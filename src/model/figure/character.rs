//! Makes a figure of any glTF model.

use super::cutting::cut;
use super::gait::{Gait, walk_clip};
use super::surface::{Face, Piece, faces_of, skinned};
use super::{FigureModel, Look};
use crate::geometry::Mesh;
use crate::geometry::shapes::gibs;
use crate::model::debris::hull_of;
use crate::model::{Model, Placed, Placement};
use crate::sim::parade::Figure;
use crate::sim::{Pose, Shape};
use anyhow::{Context, Result, ensure};
use glam::Affine3A;
use std::collections::BTreeMap;
use std::sync::Arc;

const MAX_TRIANGLES: usize = 500_000;
const MAX_NODES: usize = 4096;

impl FigureModel {
    /// It walks by `clip`, or else by the one whose name says so. There is a note if none does.
    pub fn from_model(model: &Model, clip: Option<usize>) -> Result<(Self, Option<String>)> {
        for (count, what, limit) in [
            (model.triangles(), "triangles", MAX_TRIANGLES),
            (model.nodes.len(), "nodes", MAX_NODES),
        ] {
            ensure!(count <= limit, "{} has {count} {what}; a figure can have {limit}", model.name);
        }
        let named = clip.or_else(|| walk_clip(model));
        let guess = model.default_clip().filter(|_| named.is_none());
        let note = guess.map(|clip| format!("no clip's name says that it is a walk, so the figure plays {}; choose another with --clip", model.clip_label(clip)));
        let empty = || format!("{} has no triangles to make a figure of", model.name);
        let gait = Gait::new(model, named.or(guess)).with_context(empty)?;

        let rest = model.pose(None);
        let nodes = model.place_nodes(&rest);
        let meshes: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
        let pieces = cut(faces_of(&meshes, gait.fit), &model.nodes);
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
        for piece in &pieces {
            let outline = skinned(&piece.faces.iter().collect::<Vec<_>>(), &Mesh::default());
            let outline: Vec<Mesh> = outline.into_iter().map(|(mesh, _)| mesh).collect();
            shapes.push(Arc::new(hull_of(&outline).with_context(empty)?));
            let [bloodless, bloody] = look_of(piece, &meshes);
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
        Ok((
            Self {
                name: model.name.clone(),
                figure: Arc::new(Figure { shapes, stride }),
                looks,
                bones,
            },
            note,
        ))
    }
}

/// Without blood and with it.
fn look_of(piece: &Piece, meshes: &[Placed]) -> [Vec<Look>; 2] {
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
    let mut looks = [Vec::new(), Vec::new()];
    for faces in groups {
        let material = faces[0].material.map(|index| &meshes[index].mesh);
        // The model's own holes can now be seen into.
        let blank =
            material.map_or_else(Mesh::default, |mesh| Mesh { double_sided: true, ..mesh.blank() });
        for (mesh, bones) in skinned(&faces, &blank) {
            let mesh = Arc::new(mesh);
            let bloodless =
                if material.is_some() { mesh.clone() } else { Arc::new(gibs::bloodless(&mesh)) };
            looks[0].push(Look::Skinned { mesh: bloodless, bones: bones.clone() });
            looks[1].push(Look::Skinned { mesh, bones });
        }
    }
    looks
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
        let volumes = volumes(&FigureModel::from_model(&model, None).unwrap().0);
        assert_eq!(volumes.len(), 8);
        let total: f32 = volumes.into_iter().map(Option::unwrap).sum();
        // It is as tall as the soldier, a half as deep and a quarter as wide.
        assert!((total / (Figure::HEIGHT.powi(3) / 8.0) - 1.0).abs() < 1e-3, "{total}");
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
            let volumes = volumes(&FigureModel::from_model(&model, None).unwrap().0);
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
