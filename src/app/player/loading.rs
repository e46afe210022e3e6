//! Opens files in the background, so that the window stays alive.

use crate::app::platform::{self, Job};
use crate::model::{self, DebrisModel, FigureModel, Files};
use crate::scenes::{Options, Request, SCENES, Scene, index_of};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Loaded {
    pub options: Options,
    pub scene: Box<dyn Scene>,
    pub notes: Vec<String>,
}

/// It gives nothing if the user cancels.
pub fn start(request: Request, options: Options) -> Job<Option<Loaded>> {
    if !matches!(request, Request::Choose) {
        return platform::in_background(move || load(request, options));
    }
    let wait_for_choice = platform::choose_model();
    platform::in_background(move || match wait_for_choice()? {
        Some(path) => load(Request::Open(path), options),
        None => Ok(None),
    })
}

fn load(request: Request, mut options: Options) -> Result<Option<Loaded>> {
    let mut notes = Vec::new();
    let name = match request {
        Request::Choose => return Ok(None),
        Request::Open(path) => {
            options.model = Some(Arc::new(model::load(&*options.files, &path)?));
            options.clip = None;
            "tree"
        }
        Request::OpenFigure(path) => {
            let model = Arc::new(model::load(&*options.files, &path)?);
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
pub fn model_among<'a>(files: &dyn Files, paths: &'a [PathBuf]) -> Option<&'a PathBuf> {
    let by_name = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("glb") || end.eq_ignore_ascii_case("gltf"))
    };
    let by_contents = |path: &&PathBuf| {
        files.read_start(path, 4).is_ok_and(|start| start == b"glTF" || start.starts_with(b"{"))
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
            [5, 3, 2].map(|count| model_among(&model::Disk, &paths[..count])),
            [3, 2, 0].map(|index| Some(&paths[index]))
        );
    }
}
