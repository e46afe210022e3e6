//! Opens files in the background, so that the window stays alive.

use super::{Notice, Player};
use crate::app::platform::{self, Job};
use crate::model::{self, DebrisModel, FigureModel, Files, Model, Progress};
use crate::scenes::{Import, Request, Scene};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

/// How far loading has got. The files are read first, and only then are a scene's settings taken
/// to open it again, so that what the user changes meanwhile is kept.
pub enum Stage {
    Cancelled,
    /// With what to tell the user.
    Saved(String),
    Read {
        /// The scene that takes the last of them is shown.
        imports: Vec<Import>,
        notes: Vec<String>,
    },
    Opened {
        index: usize,
        scene: Box<dyn Scene>,
        notes: Vec<String>,
    },
}

impl Player {
    /// Starts loading. If it fails, the scene stays as it is.
    pub fn request(&mut self, request: Request) {
        let text = match request {
            Request::Pause => return self.pause(),
            Request::Choose => "Choose a model in the dialog…",
            Request::TakeHome(..) => "Saving…",
            _ => "Loading…",
        };
        self.notice = Some(Notice { text: text.into(), is_error: false });
        // A job that this one replaces keeps the old slot, and so is no longer heard.
        self.progress = Arc::new(Mutex::new(None));
        let slot = self.progress.clone();
        let progress = Progress::new(move |stage, share| {
            if let Ok(mut slot) = slot.lock() {
                *slot = Some(format!("Loading: {stage}, {:.0}%", 100.0 * share));
            }
        });
        self.loading = Some(start(request, self.scene.model(), self.files.clone(), progress));
    }

    fn pause(&mut self) {
        self.clock.is_paused = true;
        self.destination = None;
    }

    /// Opens the model among files that were dropped together, as the scene sees fit.
    pub fn open_among(&mut self, paths: &[PathBuf]) {
        if let Some(path) = model_among(&*self.files, paths) {
            self.request(self.scene.request_for_drop(path.clone()));
        }
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub(super) fn continue_loading(&mut self) {
        let result = self.loading.as_mut().and_then(|job| job());
        if let Some(text) = self.progress.lock().ok().and_then(|mut slot| slot.take()) {
            self.notice = Some(Notice { text, is_error: false });
        }
        let Some(result) = result else { return };
        self.loading = None;
        match result {
            Ok(Stage::Cancelled) => self.notice = None,
            Ok(Stage::Saved(text)) => self.notice = Some(Notice { text, is_error: false }),
            Ok(Stage::Read { mut imports, notes }) => {
                let last = imports.pop().expect("a request brings something");
                for import in &imports {
                    let (index, settings) = self.deliver(import);
                    if index == self.index {
                        self.show_opened(index, settings.open());
                    }
                }
                let (index, settings) = self.deliver(&last);
                let open = move || Ok(Stage::Opened { index, scene: settings.open(), notes });
                self.loading = Some(platform::in_background(open));
            }
            Ok(Stage::Opened { index, scene, notes }) => {
                self.show_opened(index, scene);
                self.notice =
                    (!notes.is_empty()).then(|| Notice { text: notes.join("; "), is_error: false });
            }
            Err(error) => self.report_error(&error),
        }
    }
}

/// `shown` is the model that the scene has open.
fn start(
    request: Request,
    shown: Option<Arc<Model>>,
    files: Arc<dyn Files>,
    progress: Progress,
) -> Job<Stage> {
    let load = move |path: PathBuf| onto(shown, model::load(&*files, &path)?);
    let look_at = |(model, notes)| Stage::Read { imports: vec![Import::Model(model)], notes };
    match request {
        Request::Pause => unreachable!("it takes no time"),
        Request::Open(path) => platform::in_background(move || load(path).map(look_at)),
        Request::Choose => {
            let wait_for_choice = platform::choose_model();
            platform::in_background(move || match wait_for_choice()? {
                Some(path) => load(path).map(look_at),
                None => Ok(Stage::Cancelled),
            })
        }
        Request::OpenFigure(path) => platform::in_background(move || {
            let (model, mut notes) = load(path)?;
            let mut imports = vec![Import::Model(model.clone())];
            // A skeleton has nothing to cut, and is looked at instead.
            if !model.is_only_clips() {
                imports.push(cut_up(model, None, &mut notes, &progress)?);
            }
            Ok(Stage::Read { imports, notes })
        }),
        Request::WalkModel(model, clip) => platform::in_background(move || {
            let mut notes = Vec::new();
            Ok(Stage::Read { imports: vec![cut_up(model, clip, &mut notes, &progress)?], notes })
        }),
        Request::ThrowModel(model) => platform::in_background(move || {
            let (debris, notes) = DebrisModel::from_model(&model, &progress)?;
            Ok(Stage::Read { imports: vec![Import::Debris(Arc::new(debris))], notes })
        }),
        Request::Lesson(lesson, engine) => platform::in_background(move || {
            Ok(Stage::Read { imports: vec![Import::Lesson(lesson, engine)], notes: Vec::new() })
        }),
        Request::TakeHome(export, target) => {
            let save = platform::save_export(export, target);
            platform::in_background(move || {
                let mut notes = Vec::new();
                let Some(place) = save(&mut notes)? else { return Ok(Stage::Cancelled) };
                notes.insert(0, format!("Saved {place}"));
                Ok(Stage::Saved(notes.join("; ")))
            })
        }
    }
}

/// A file of clips alone plays on the model that is `shown`. Any other file takes its place. Also
/// gives what to tell the user.
fn onto(shown: Option<Arc<Model>>, opened: Model) -> Result<(Arc<Model>, Vec<String>)> {
    let Some(shown) = shown.filter(|shown| opened.is_only_clips() && shown.vertices() > 0) else {
        return Ok((Arc::new(opened), Vec::new()));
    };
    let (model, note) = shown.with_clips_of(&opened)?;
    let warnings = model.warnings.iter().filter(|warning| !shown.warnings.contains(warning));
    let notes = [note].into_iter().chain(warnings.cloned()).collect();
    Ok((Arc::new(model), notes))
}

fn cut_up(
    model: Arc<Model>,
    clip: Option<usize>,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Import> {
    let (figure, guesses) = FigureModel::from_model(&model, clip, progress)?;
    notes.extend(guesses);
    Ok(Import::Figure(Arc::new(figure), model))
}

/// Finds the model among files that came together, such as a .gltf with its textures. If none is a
/// model it gives the first, so that loading it says what is wrong.
fn model_among<'a>(files: &dyn Files, paths: &'a [PathBuf]) -> Option<&'a PathBuf> {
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
