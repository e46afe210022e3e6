//! Writes a figure's pieces as glTF, and the method as a script for another engine.

mod anchors;
mod burst;
mod glb;
#[cfg(not(target_family = "wasm"))]
mod manifest;
mod materials;
mod palette;
mod pieces;
#[cfg(not(target_family = "wasm"))]
pub mod save;
mod sounds;
mod stand_in;
mod tables;
mod targets;
mod vertices;

pub use targets::{TARGETS, Target};

use crate::gibbing::{FigureModel, Look};
use crate::sim::{Mode, Settings};
use pieces::PieceNode;
use std::sync::Arc;

/// Of the `extras` in the files, and of a folder's manifest.
const FORMAT_VERSION: u32 = 1;

/// All that an export is made from.
#[derive(Clone, Debug)]
pub struct Export {
    pub figure: Arc<FigureModel>,
    pub mode: Mode,
    pub seed: u64,
    pub physics: Settings,
}

pub struct File {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

/// The pieces of each file of them in a folder.
struct Sets {
    gibs: Vec<PieceNode>,
    generic: Vec<PieceNode>,
    casings: Vec<PieceNode>,
}

impl Export {
    /// A .glb. What could not be kept is added to `notes`.
    pub fn pieces(&self, notes: &mut Vec<String>) -> Vec<u8> {
        pieces::gibs(self, &self.cut().0, notes)
    }

    /// The files of a folder for `target`.
    pub fn project(&self, target: &Target, notes: &mut Vec<String>) -> Vec<File> {
        let has_blood = self.physics.blood;
        let (gibs, cut_meshes) = self.cut();
        let mut sets =
            Sets { gibs, generic: pieces::generic(has_blood), casings: pieces::casings() };
        let adapted = (target.adapt)(&mut sets);
        let mut files = vec![
            File { name: "gibs.glb", bytes: pieces::gibs(self, &sets.gibs, notes) },
            File {
                name: "character.glb",
                bytes: stand_in::character(self, &sets.gibs, &cut_meshes),
            },
            File { name: "generic.glb", bytes: pieces::loose(&sets.generic, has_blood) },
            File { name: "casings.glb", bytes: pieces::loose(&sets.casings, true) },
        ];
        if self.mode == Mode::Rigid {
            notes.push("the script has no rigid mode, so it starts with quaternions; the clip burst is rigid".into());
        }
        files.extend(target.texts(self).chain(adapted).chain(sounds::files(self)));
        files
    }

    /// The figure's pieces, and the meshes of its stand-in.
    fn cut(&self) -> (Vec<PieceNode>, stand_in::CutMeshes) {
        let mut pieces = pieces::describe(self);
        let meshes = stand_in::cut_meshes(self, &pieces);
        anchors::add(&self.figure.anatomy, &meshes, &mut pieces);
        (pieces, meshes)
    }

    /// Pieces are tagged from this number up. Its thousands differ from one cut to another, so that a
    /// script can tell a stand-in that does not belong to its pieces. Every tag is exact in a float.
    fn first_tag(&self) -> u32 {
        let triangles = |look: &Look| look.origins.triangles.len();
        let counts =
            self.figure.looks().iter().map(|[looks, _]| looks.iter().map(triangles).sum::<usize>());
        // The modulus is a prime.
        1000 * counts.fold(1, |hash, count| (hash * 131 + count % 15_991) % 15_991) as u32
    }
}
