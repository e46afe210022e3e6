//! Opens files on another thread, so that the window stays alive.

use crate::model::{DebrisModel, FigureModel, gltf};
use crate::scenes::{Options, Request, SCENES, Scene, index_of};
use anyhow::{Result, ensure};
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Nobody cancels a dialog sooner, so then there was none.
const SHORTEST_DIALOG: Duration = Duration::from_millis(400);

pub struct Loaded {
    pub options: Options,
    pub scene: Box<dyn Scene>,
    pub notes: Vec<String>,
}

/// It gives nothing if the user cancels.
pub fn start(request: Request, options: Options) -> JoinHandle<Result<Option<Loaded>>> {
    if !matches!(request, Request::Choose) {
        return std::thread::spawn(move || load(request, options));
    }
    // macOS needs the dialog made on this thread, though another may wait for it.
    let opened = Instant::now();
    let dialog = rfd::AsyncFileDialog::new()
        .set_title("Open a glTF model")
        .add_filter("glTF", &["glb", "gltf", "GLB", "GLTF"]);
    let chosen = dialog.add_filter("All files", &["*"]).pick_file();
    std::thread::spawn(move || match pollster::block_on(chosen) {
        Some(file) => load(Request::Open(file.path().into()), options),
        None => {
            ensure!(
                opened.elapsed() > SHORTEST_DIALOG,
                "no file dialog opened; install xdg-desktop-portal or zenity, or type the file's path"
            );
            Ok(None)
        }
    })
}

fn load(request: Request, mut options: Options) -> Result<Option<Loaded>> {
    let mut notes = Vec::new();
    let name = match request {
        Request::Choose => return Ok(None),
        Request::Open(path) => {
            options.model = Some(Arc::new(gltf::load(&path)?));
            options.clip = None;
            "tree"
        }
        Request::OpenFigure(path) => {
            let model = Arc::new(gltf::load(&path)?);
            (options.model, options.clip) = (Some(model.clone()), None);
            return load(Request::WalkModel(model, None), options);
        }
        Request::WalkModel(model, clip) => {
            let (figure, note) = FigureModel::from_model(&model, clip)?;
            options.figure = Some(Arc::new(figure));
            notes.extend(note);
            "arena"
        }
        Request::ThrowModel(model) => {
            let (debris, left_out) = DebrisModel::from_model(&model)?;
            options.debris = Arc::new(debris);
            options.figure = None;
            notes = left_out;
            "arena"
        }
    };
    options.scene = index_of(name).expect("both scenes are in the table");
    Ok(Some(Loaded { scene: (SCENES[options.scene].open)(&options), options, notes }))
}

/// A .gltf comes with its buffers and textures. With no model among them it is the first, whose
/// error will say what is wrong.
pub fn model_among(paths: &[PathBuf]) -> Option<&PathBuf> {
    let by_name = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("glb") || end.eq_ignore_ascii_case("gltf"))
    };
    let by_contents = |path: &&PathBuf| {
        let mut start = [0; 4];
        path.is_file()
            && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && (start == *b"glTF" || start[0] == b'{')
    };
    paths.iter().find(by_name).or_else(|| paths.iter().find(by_contents)).or(paths.first())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_is_taken_from_among_dropped_files() {
        let folder = tempfile::tempdir().unwrap();
        let paths =
            ["a.png", "b.bin", "download", "c.GLTF", "d.png"].map(|name| folder.path().join(name));
        std::fs::write(&paths[2], "glTF").unwrap();
        assert_eq!(
            [5, 3, 2].map(|count| model_among(&paths[..count])),
            [3, 2, 0].map(|index| Some(&paths[index]))
        );
    }
}
