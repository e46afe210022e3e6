//! Does a scene's tasks in the background, one after another, so that the window stays alive.

use super::Player;
use super::awaited::{AwaitedModel, WantedModel};
use crate::app::Notice;
use crate::app::platform::{self, Job};
use crate::export::Export;
use crate::gibbing::{self, CutOptions};
use crate::model::{self, DebrisModel, Files, Model, Progress};
use crate::scenes::shared::{ModelUse, OwnFigure, OwnLevel};
use crate::scenes::{Import, Scene, Task};
use crate::sim::Level;
use anyhow::Result;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

/// How far a task has got. The files are read first, and only then are a scene's settings taken
/// to open it again, so that what the user changes meanwhile is kept.
enum Stage {
    Cancelled,
    /// With what to tell the user.
    Saved(String),
    Chosen(Vec<PathBuf>),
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

#[derive(Default)]
pub struct Loader {
    job: Option<Job<Stage>>,
    /// What that job has last said of itself.
    progress: Arc<Mutex<Option<String>>>,
    /// Tasks that came while it ran, each with where its files are.
    waiting: VecDeque<(Task, Arc<dyn Files>)>,
    /// What the tasks before it had to tell the user.
    said: Option<Notice>,
    /// If the latest file dialog was for a level, the metres in that level's unit.
    level_scale: Option<f32>,
}

impl Loader {
    /// What to do with the files that were chosen in the latest dialog.
    fn task_for_chosen(&self, paths: Vec<PathBuf>) -> Task {
        match self.level_scale {
            Some(scale) => Task::OpenLevel(paths, scale),
            None => Task::Open(paths),
        }
    }

    fn progress(&self) -> Progress {
        let slot = self.progress.clone();
        Progress::new(move |stage, share| {
            if let Ok(mut slot) = slot.lock() {
                *slot = Some(format!("Loading: {stage}, {:.0}%", 100.0 * share));
            }
        })
    }
}

impl Player {
    /// Starts a task, once those before it are done. If it fails, the scene stays as it is.
    pub(super) fn start(&mut self, task: Task) {
        self.loader.waiting.push_back((task, self.files.clone()));
        if !self.is_loading() {
            self.start_next();
        }
    }

    /// Opens files that were dropped together, as the scene sees fit.
    pub fn open_files(&mut self, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.start(Task::Open(paths));
        }
    }

    /// Opens files that were chosen in the page's dialog, for whichever button opened that.
    #[cfg(target_family = "wasm")]
    pub fn open_chosen(&mut self, paths: Vec<PathBuf>) {
        self.start(self.loader.task_for_chosen(paths));
    }

    pub fn is_loading(&self) -> bool {
        self.loader.job.is_some()
    }

    pub(super) fn continue_loading(&mut self) {
        let result = self.loader.job.as_mut().and_then(|job| job());
        if let Some(text) = self.loader.progress.lock().ok().and_then(|mut slot| slot.take()) {
            self.notice = Some(Notice::new(text));
        }
        let Some(result) = result else { return };
        self.loader.job = None;
        self.notice = match result {
            Ok(Stage::Cancelled) => None,
            Ok(Stage::Saved(text)) => Some(Notice::new(text)),
            Ok(Stage::Chosen(paths)) => {
                return self.begin(self.loader.task_for_chosen(paths), self.files.clone());
            }
            Ok(Stage::Read { imports, notes }) => return self.open_scene_with(imports, notes),
            Ok(Stage::Opened { index, scene, notes }) => {
                self.show_opened(index, scene);
                notes.iter().for_each(|note| log::info!("{note}"));
                (!notes.is_empty()).then(|| Notice::new(notes.join("; ")))
            }
            Err(error) => {
                self.report_error(&error);
                self.notice.take()
            }
        };
        if let Some(said) = self.loader.said.take() {
            let notice = self.notice.get_or_insert(Notice::new(""));
            notice.text = format!("{}\n{}", said.text, notice.text).trim_end().into();
            notice.is_error |= said.is_error;
        }
        if !self.loader.waiting.is_empty() {
            self.loader.said = self.notice.take();
            self.start_next();
        }
    }

    fn start_next(&mut self) {
        if let Some((task, files)) = self.loader.waiting.pop_front() {
            self.begin(task, files);
        }
    }

    fn open_scene_with(&mut self, mut imports: Vec<Import>, notes: Vec<String>) {
        let last = imports.pop().expect("a task brings something");
        for import in &imports {
            let (index, settings) = self.deliver(import);
            if index == self.index {
                self.show_opened(index, settings.open());
            }
        }
        let (index, settings) = self.deliver(&last);
        let open = move || Ok(Stage::Opened { index, scene: settings.open(), notes });
        self.loader.job = Some(platform::in_background(open));
    }

    fn begin(&mut self, task: Task, files: Arc<dyn Files>) {
        let progress = self.loader.progress();
        let (text, job) = match task {
            Task::Open(paths) => {
                let host = Host {
                    model: self.scene.model(),
                    cut_options: self.scene.cut_options(),
                    wanted: self.slots[self.index].awaited.as_ref().map(AwaitedModel::wanted),
                };
                let open = move || open(&*files, &paths, host, &progress);
                ("Loading…", platform::in_background(open))
            }
            Task::Choose => self.choose_files(None),
            Task::ChooseLevel(scale) => self.choose_files(Some(scale)),
            Task::OpenLevel(paths, scale) => {
                let open =
                    move || read_level(|notes| OwnLevel::open(&*files, &paths, scale, notes));
                ("Loading the level…", platform::in_background(open))
            }
            Task::ScaleLevel(model, scale) => {
                let scale = move || read_level(|notes| OwnLevel::new(model, scale, notes));
                ("Loading the level…", platform::in_background(scale))
            }
            Task::Cut(model, options) => {
                let options = self.linked_cut_of(&model).unwrap_or(options);
                let cut = move || {
                    let mut notes = Vec::new();
                    Ok(Stage::Read {
                        imports: vec![cut_up(model, options, &mut notes, &progress)?],
                        notes,
                    })
                };
                ("Loading…", platform::in_background(cut))
            }
            Task::ThrowModel(model) => {
                let throw = move || {
                    let mut notes = Vec::new();
                    let imports = vec![debris_of(&model, &mut notes, &progress)?];
                    Ok(Stage::Read { imports, notes })
                };
                ("Loading…", platform::in_background(throw))
            }
            Task::TakeHome { export, target, recut } => {
                // A browser must save during the click, so the export cannot wait for the scene's cut.
                if let Some((model, options)) = recut.clone() {
                    self.loader.waiting.push_front((Task::Cut(model, options), files));
                }
                let make_export = move || {
                    let Some((model, options)) = recut else { return Ok(export) };
                    let (figure, _) = gibbing::figure(&model, &options, &progress)?;
                    Ok(Export { figure: Arc::new(figure), ..export })
                };
                let save = platform::save_export(make_export, target);
                let finish = move || {
                    let mut notes = Vec::new();
                    let Some(place) = save(&mut notes)? else { return Ok(Stage::Cancelled) };
                    notes.insert(0, format!("Saved {place}"));
                    Ok(Stage::Saved(notes.join("; ")))
                };
                ("Saving…", platform::in_background(finish))
            }
        };
        self.notice = Some(Notice::new(text));
        self.loader.job = Some(job);
    }

    /// Opens the file dialog. With a `level_scale`, it is for a level.
    fn choose_files(&mut self, level_scale: Option<f32>) -> (&'static str, Job<Stage>) {
        self.loader.level_scale = level_scale;
        let wait_for_choice = platform::choose_files();
        let choose = move || Ok(wait_for_choice()?.map_or(Stage::Cancelled, Stage::Chosen));
        ("Choose a model in the dialog…", platform::in_background(choose))
    }

    /// How `model` is to be cut, if a link is waiting for it as a figure.
    fn linked_cut_of(&self, model: &Model) -> Option<CutOptions> {
        let wanted = self.slots.iter().filter_map(|slot| Some(slot.awaited.as_ref()?.wanted()));
        wanted.filter(|wanted| wanted.is(model)).find_map(|wanted| match wanted.model_use {
            ModelUse::Cut(options) => Some(options),
            ModelUse::Look | ModelUse::Throw | ModelUse::Level(_) => None,
        })
    }
}

/// The scene that files are opened in.
struct Host {
    /// The model that the scene has open.
    model: Option<Arc<Model>>,
    /// The options of the scene's present cut, if the scene cuts models up.
    cut_options: Option<CutOptions>,
    /// The model that a link to the scene is waiting for.
    wanted: Option<WantedModel>,
}

impl Host {
    fn use_of(self, model: &Model, notes: &mut Vec<String>) -> ModelUse {
        match self.wanted {
            Some(wanted) if wanted.is(model) => return wanted.model_use,
            Some(_) => notes.push(format!(
                "{} differs from the model that the link was made with, so it starts afresh",
                model.name
            )),
            None => {}
        }
        let Some(options) = self.cut_options else { return ModelUse::Look };
        // The model that is open keeps its cut when it is given other clips.
        let identity = |model: &Model| (model.name.clone(), model.nodes.len(), model.triangles());
        if self.model.as_deref().map(identity) == Some(identity(model)) {
            ModelUse::Cut(CutOptions { clip: None, ..options })
        } else {
            ModelUse::Cut(CutOptions::default())
        }
    }
}

fn open(files: &dyn Files, paths: &[PathBuf], host: Host, progress: &Progress) -> Result<Stage> {
    let mut notes = Vec::new();
    let max_triangles = match &host.wanted {
        Some(WantedModel { model_use: ModelUse::Level(_), .. }) => Level::MAX_TRIANGLES,
        _ if host.cut_options.is_some() => gibbing::MAX_TRIANGLES,
        _ => usize::MAX,
    };
    let shown = host.model.as_deref();
    let model = Arc::new(model::open_together(files, paths, shown, max_triangles, &mut notes)?);
    let mut imports = vec![Import::Model(model.clone())];
    // A skeleton has nothing to cut or throw, and is looked at instead.
    if !model.is_only_clips() {
        match host.use_of(&model, &mut notes) {
            ModelUse::Look => {}
            ModelUse::Cut(options) => imports.push(cut_up(model, options, &mut notes, progress)?),
            ModelUse::Level(scale) => {
                imports.push(Import::Level(Some(OwnLevel::new(model, scale, &mut notes)?)))
            }
            ModelUse::Throw => imports.push(debris_of(&model, &mut notes, progress)?),
        }
    }
    Ok(Stage::Read { imports, notes })
}

fn read_level(make: impl FnOnce(&mut Vec<String>) -> Result<OwnLevel>) -> Result<Stage> {
    let mut notes = Vec::new();
    let imports = vec![Import::Level(Some(make(&mut notes)?))];
    Ok(Stage::Read { imports, notes })
}

fn debris_of(model: &Model, notes: &mut Vec<String>, progress: &Progress) -> Result<Import> {
    let (debris, left_out) = DebrisModel::from_model(model, progress)?;
    notes.extend(left_out);
    Ok(Import::Debris(Arc::new(debris)))
}

fn cut_up(
    model: Arc<Model>,
    mut options: CutOptions,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Import> {
    if options.drop_missing(&model) {
        notes.push(format!("the link names a clip or a node that {} does not have", model.name));
    }
    let (figure, of_cut) = gibbing::figure(&model, &options, progress)?;
    notes.extend(of_cut.all());
    // Here, so that the window does not wait for them.
    figure.looks();
    Ok(Import::Figure(OwnFigure { figure: Arc::new(figure), model, options }))
}
