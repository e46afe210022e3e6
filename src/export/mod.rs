//! Writes a figure's pieces as glTF, with scripts that throw and spin them in another engine.

mod adapters;
mod bones;
mod burst;
mod character;
mod glb;
mod hulls;
#[cfg(not(target_family = "wasm"))]
mod manifest;
mod materials;
mod palette;
mod parts;
mod pieces;
mod pieces_h;
mod primitive;
mod rig;
#[cfg(not(target_family = "wasm"))]
pub mod save;
mod skinned;
mod sounds;
mod sources;
mod table;
mod targets;
mod vertices;

pub use targets::{TARGETS, Target};

use crate::gibbing::FigureModel;
use crate::sim::{Mode, Settings};
use bones::Bones;
use pieces::PieceNode;
use sources::Sources;
use std::sync::Arc;
use table::Table;

/// The version of the data in the exported files' glTF `extras`. The scripts refuse pieces of any other
/// version.
const FORMAT_VERSION: u32 = 2;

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

/// The pieces of `gibs.glb`, `generic.glb` and `casings.glb`, and the table that describes `gibs.glb`.
struct Contents {
    gibs: Vec<PieceNode>,
    table: Table,
    generic: Vec<PieceNode>,
    casings: Vec<PieceNode>,
}

impl Export {
    /// A .glb of rigid pieces that needs no other file. A note is added to `notes` for each material
    /// feature that is left out.
    pub fn pieces(&self, notes: &mut Vec<String>) -> Vec<u8> {
        pieces::rigid(self, &pieces::describe(self), notes)
    }

    /// The files of a folder for `target`.
    pub fn project(&self, target: &Target, notes: &mut Vec<String>) -> Vec<File> {
        let has_blood = self.physics.blood;
        let gibs = pieces::describe(self);
        let sources = Sources::new(&self.figure.anatomy, has_blood);
        let parts = parts::of(&sources, &gibs, self.figure.figure.is_prop);
        let bones = Bones::new(&sources, &parts);
        let table = Table::new(self, &sources, &gibs, &parts, &bones);
        let mut contents = Contents {
            gibs,
            table,
            generic: pieces::generic(has_blood),
            casings: pieces::casings(),
        };
        let adapted = (target.adapt)(&mut contents);
        let mut files = vec![
            File {
                name: "gibs.glb",
                bytes: skinned::gibs(self, &sources, &contents, &parts, &bones),
            },
            File { name: "character.glb", bytes: character::copy(self, &sources, notes) },
            File { name: "generic.glb", bytes: pieces::loose(&contents.generic, has_blood) },
            File { name: "casings.glb", bytes: pieces::loose(&contents.casings, true) },
        ];
        if self.mode == Mode::Rigid {
            notes.push("the script has no rigid mode, so it starts with quaternions; the clip burst is rigid".into());
        }
        files.extend(target.texts(self, &contents.table).chain(adapted).chain(sounds::files(self)));
        files
    }
}
