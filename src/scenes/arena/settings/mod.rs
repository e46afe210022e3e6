//! How the arena starts, and the flags and link keys that set that.

use super::quiz::{Quiz, Round};
use super::{Arena, Director, Eye};
use crate::game::weapon::Weapon;
use crate::game::{Game, GameDef, Layout};
use crate::gibbing::{self, CutOptions, FigureModel, Inside};
use crate::model::{self, DebrisModel, Disk, Model, Progress};
use crate::playback::timeline::{Choices, Lineup, Recording};
use crate::scenes::shared::comparison::keys::{self, HasComparison};
use crate::scenes::shared::comparison::{ComparisonFlags, ComparisonSettings};
use crate::scenes::shared::cut_flags::{self, CutFlags};
use crate::scenes::shared::flags::{Invocation, Output};
use crate::scenes::shared::{Key, ModelUse, OwnFigure, OwnLevel, Viewpoint, values};
use crate::scenes::{Action, Control, Import, Scene, Settings, Task};
use crate::sim::{self, Mode};
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The values of the link key `play`.
const HANDS: [(&str, Option<Weapon>); 6] = [
    ("on", Some(Weapon::Machinegun)),
    ("off", None),
    ("machinegun", Some(Weapon::Machinegun)),
    ("shotgun", Some(Weapon::Shotgun)),
    ("rocket", Some(Weapon::Rocket)),
    ("blade", Some(Weapon::Blade)),
];

#[derive(Clone)]
pub struct ArenaSettings {
    pub(super) comparison: ComparisonSettings,
    pub(super) seed: u64,
    /// How many pieces to keep alive, in place of the usual show.
    pub(super) count: Option<usize>,
    pub(super) debris: Arc<DebrisModel>,
    pub(super) figure: Option<Arc<FigureModel>>,
    /// The model that the figure was cut from, and how.
    pub(super) character: Option<(Arc<Model>, CutOptions)>,
    /// How a link says that its model was cut.
    pub(super) linked_cut: Option<CutOptions>,
    /// With none, the scene is in the built-in room.
    pub(super) level: Option<OwnLevel>,
    /// If a link was made in a user's level, the metres in that level's unit.
    pub(super) linked_level_scale: Option<f32>,
    /// How far the figure's pieces are held apart to be looked at, up to 1. At 0 the show goes on.
    pub(super) apart: f32,
    /// What is in the visitor's hands, if they play.
    pub(super) weapon: Option<Weapon>,
    /// The modes that were on screen before the visitor took the gun.
    pub(super) lineup_of_show: Option<Lineup>,
    /// Whether the piece that was last hit shows in a corner, and whether a kill slows time.
    pub(super) shows_corner: bool,
    pub(super) slows_kills: bool,
    /// The round of the quiz that takes the place of the show, if there is one.
    pub(super) quiz: Option<Round>,
    pub(super) has_blood: bool,
    pub(super) director: Director,
    pub(super) follows: bool,
    pub(super) shows_close_up: bool,
    /// Where the user has moved the camera, if anywhere.
    pub(super) viewpoint: Option<Viewpoint>,
}

impl Default for ArenaSettings {
    fn default() -> Self {
        Self {
            comparison: ComparisonSettings::default(),
            seed: 1,
            count: None,
            debris: DebrisModel::standard(),
            figure: Some(FigureModel::soldier()),
            character: Some((gibbing::soldier_model().clone(), CutOptions::default())),
            linked_cut: None,
            level: None,
            linked_level_scale: None,
            apart: 0.0,
            weapon: None,
            lineup_of_show: None,
            shows_corner: true,
            slows_kills: true,
            quiz: None,
            has_blood: true,
            director: Director::On,
            follows: false,
            shows_close_up: true,
            viewpoint: None,
        }
    }
}

impl HasComparison for ArenaSettings {
    fn comparison(&self) -> &ComparisonSettings {
        &self.comparison
    }

    fn comparison_mut(&mut self) -> &mut ComparisonSettings {
        &mut self.comparison
    }
}

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    comparison: ComparisonFlags,
    /// The same seed gives the same run [default: 1]
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// Keeps about N pieces alive, up to 2000000
    #[arg(long, value_name = "N", value_parser = values::count)]
    count: Option<usize>,
    /// Throws the meshes of a .glb or .gltf file as gibs
    #[arg(long, value_name = "MODEL")]
    debris: Option<PathBuf>,
    /// Who is blown apart: builtin, none, or a .glb or .gltf file [default: builtin in the window without --count or --debris, else none]
    #[arg(long, value_name = "builtin|none|MODEL")]
    figure: Option<PathBuf>,
    #[command(flatten)]
    cut: CutFlags,
    /// Plays in the level of a .glb or .gltf file, in place of the built-in room
    #[arg(long, value_name = "FILE")]
    level: Option<PathBuf>,
    /// The metres in one of the level's units, such as 0.01 for centimetres [default: 1]
    #[arg(long, value_name = "X", requires = "level", value_parser = values::level_scale)]
    level_scale: Option<f32>,
    /// Holds the figure's pieces still and this far apart, from 0 to 1, to be looked at
    #[arg(long, value_name = "X", value_parser = share)]
    apart: Option<f32>,
    /// Puts a gun in your hands, as Enter does
    #[arg(long)]
    play: bool,
    /// Starts with blood off, which makes the soldier a robot
    #[arg(long)]
    no_blood: bool,
    /// Follows the featured piece, as F does
    #[arg(long)]
    follow: bool,
    /// Films each burst in slow motion; the window does so unless --count is given
    #[arg(long)]
    director: bool,
}

impl Settings for ArenaSettings {
    type Flags = Flags;

    const KEYS: &'static [Key<Self>] = &[
        // In the quiz these are only the modes to go back to, which would be mistaken for the answer.
        Key {
            write: |arena| (Key::MODES.write)(arena).filter(|_| arena.quiz.is_none()),
            ..Key::MODES
        },
        Key {
            name: "quiz",
            read: |arena, text| values::seed(text).map(|seed| arena.quiz = Some(Round::new(seed))),
            write: |arena| Some(arena.quiz.as_ref()?.seed.to_string()),
        },
        Key {
            name: "guesses",
            read: |arena, text| {
                arena.quiz.as_mut().ok_or("it needs the key quiz")?.read_guesses(text)
            },
            write: |arena| arena.quiz.as_ref()?.write_guesses(),
        },
        Key {
            name: "seed",
            read: |arena, text| values::seed(text).map(|seed| arena.seed = seed),
            // A link to a round is kept short, since it is meant to be passed round.
            write: |arena| {
                (arena.quiz.is_none() || arena.seed != 1).then(|| arena.seed.to_string())
            },
        },
        Key {
            name: "count",
            read: |arena, text| values::count(text).map(|count| arena.count = Some(count)),
            write: |arena| arena.count.map(|count| count.to_string()),
        },
        Key {
            name: "director",
            read: |arena, text| {
                values::switch(text).map(|is_on| arena.director = Director::new(is_on))
            },
            write: |arena| values::changed_switch(arena.director == Director::On, true),
        },
        Key {
            name: "finish",
            read: |arena, text| {
                let tick = values::between(text, 0, u32::MAX, "a whole number")?;
                arena.director = Director::Finishing(tick);
                Ok(())
            },
            write: |arena| match arena.director {
                Director::Finishing(tick) => Some(tick.to_string()),
                Director::On | Director::Off => None,
            },
        },
        Key {
            name: "blood",
            read: |arena, text| values::switch(text).map(|is_on| arena.has_blood = is_on),
            write: |arena| values::changed_switch(arena.has_blood, true),
        },
        Key {
            name: "follow",
            read: |arena, text| values::switch(text).map(|is_on| arena.follows = is_on),
            write: |arena| values::changed_switch(arena.follows, false),
        },
        Key {
            name: "close-up",
            read: |arena, text| values::switch(text).map(|is_on| arena.shows_close_up = is_on),
            write: |arena| values::changed_switch(arena.shows_close_up, true),
        },
        Key {
            name: "play",
            read: |arena, text| values::choice(&HANDS, text).map(|weapon| arena.weapon = weapon),
            write: |arena| values::name_of(&HANDS, arena.weapon).filter(|_| arena.weapon.is_some()),
        },
        Key {
            name: "corner",
            read: |arena, text| values::switch(text).map(|is_on| arena.shows_corner = is_on),
            write: |arena| values::changed_switch(arena.shows_corner, true),
        },
        Key {
            name: "slow-kills",
            read: |arena, text| values::switch(text).map(|is_on| arena.slows_kills = is_on),
            write: |arena| values::changed_switch(arena.slows_kills, true),
        },
        Key {
            name: "apart",
            read: |arena, text| share(text).map(|apart| arena.apart = apart),
            write: |arena| values::changed(arena.apart, 0.0),
        },
        // Written for every cut, so that a link with the default options still has a key of the cut.
        Key {
            name: "cut-seed",
            read: |arena, text| values::seed(text).map(|seed| arena.linked_cut_mut().seed = seed),
            write: |arena| Some(arena.cut()?.seed.to_string()),
        },
        Key {
            name: "cut-clip",
            read: |arena, text| place(text).map(|clip| arena.linked_cut_mut().clip = Some(clip)),
            write: |arena| Some(arena.cut()?.clip?.to_string()),
        },
        Key {
            name: "pieces",
            read: |arena, text| {
                cut_flags::pieces(text).map(|count| arena.linked_cut_mut().pieces = Some(count))
            },
            write: |arena| Some(arena.cut()?.pieces?.to_string()),
        },
        Key {
            name: "inside",
            read: |arena, text| {
                let inside = values::choice(&Inside::ALL, text)?;
                arena.linked_cut_mut().inside = Some(inside);
                Ok(())
            },
            write: |arena| values::name_of(&Inside::ALL, arena.cut()?.inside?),
        },
        Key {
            name: "cut-at",
            read: |arena, text| places(text).map(|nodes| arena.linked_cut_mut().cut_at = nodes),
            write: |arena| list_of_places(&arena.cut()?.cut_at),
        },
        Key {
            name: "vital",
            read: |arena, text| places(text).map(|nodes| arena.linked_cut_mut().vital = nodes),
            write: |arena| list_of_places(&arena.cut()?.vital),
        },
        Key {
            name: "leave-out",
            read: |arena, text| places(text).map(|nodes| arena.linked_cut_mut().leave_out = nodes),
            write: |arena| list_of_places(&arena.cut()?.leave_out),
        },
        Key {
            name: "keep-whole",
            read: |arena, text| places(text).map(|nodes| arena.linked_cut_mut().keep_whole = nodes),
            write: |arena| list_of_places(&arena.cut()?.keep_whole),
        },
        Key {
            name: "turn-round",
            read: |arena, text| {
                values::switch(text).map(|is_on| arena.linked_cut_mut().is_turned_round = is_on)
            },
            write: |arena| values::changed_switch(arena.cut()?.is_turned_round, false),
        },
        // After the keys of the cut, which it applies to the soldier.
        Key {
            name: "figure",
            read: |arena, text| {
                if values::choice(&[("builtin", true), ("none", false)], text)? {
                    return arena.cut_soldier_as_linked();
                }
                (arena.figure, arena.character) = (None, None);
                Ok(())
            },
            write: |arena| match arena.figure {
                Some(_) => arena.soldiers_cut().map(|_| "builtin".into()),
                None => Some("none".into()),
            },
        },
        Key {
            name: "level-scale",
            read: |arena, text| {
                values::level_scale(text).map(|scale| arena.linked_level_scale = Some(scale))
            },
            write: |arena| Some(arena.level_scale()?.to_string()),
        },
        Key::AXES,
        Key::STROBE,
        Key::CONVENTION,
        Key::law::<0>(),
        Key::law::<1>(),
        Key::law::<2>(),
        Key::law::<3>(),
        Key::AUTOPLAY,
        Key::ACTIONS,
    ];

    const CONTROLS: &'static [Control] = &[
        Control::key("Enter", Action::Play, "take the gun").in_legend(),
        Control::key("K", Action::Quiz, "quiz").in_legend(),
        keys::COMPARE.in_legend(),
        keys::NEXT_MODE,
        keys::SPLIT.in_legend(),
        Control::key("Space", Action::Explode, "burst").in_legend(),
        Control::key("C", Action::Direct, "director"),
        Control::key("1", Action::Fire(Weapon::Machinegun), "machinegun"),
        Control::key("2", Action::Fire(Weapon::Shotgun), "shotgun"),
        Control::key("3", Action::Fire(Weapon::Rocket), "rocket, in your hands"),
        Control::key("4", Action::Fire(Weapon::Blade), "blade, in your hands"),
        Control::key("N", Action::Mute, "sound on or off"),
        Control::key("F", Action::Follow, "follow a piece"),
        keys::AXES.in_legend(),
        keys::STROBE,
        Control::RESTART,
        Control::gesture("left click", "shoot it, or gibs there"),
        Control::gesture("right click", "select a piece"),
        Control::gesture("drag, wheel", "turn and zoom the camera"),
        Control::gesture("W A S D, arrows", "move the camera, or walk"),
    ];

    fn from_flags(flags: Flags, invocation: &mut Invocation) -> Result<Self> {
        // The window opens on the whole show, unless it is asked for a crowd.
        let is_show = invocation.output == Output::Window && flags.count.is_none();
        let defaults = Self::default();
        let debris = match &flags.debris {
            Some(path) => {
                let (debris, left_out) =
                    DebrisModel::from_model(&model::load(&Disk, path)?, &invocation.progress)?;
                left_out.iter().for_each(|warning| log::warn!("{warning}"));
                Arc::new(debris)
            }
            None => defaults.debris,
        };
        let has_figure = (is_show || flags.play) && flags.debris.is_none() || flags.apart.is_some();
        let (figure, character) = flags.load_figure(has_figure, invocation)?;
        let open_level = |path: PathBuf| {
            OwnLevel::open(&Disk, &[path], flags.level_scale.unwrap_or(1.0), &mut invocation.notes)
        };
        Ok(Self {
            level: flags.level.map(open_level).transpose()?,
            comparison: flags
                .comparison
                .settings(invocation.output, flags.count.is_some() || flags.play),
            seed: flags.seed.unwrap_or(defaults.seed),
            count: flags.count,
            debris,
            figure,
            character,
            weapon: flags.play.then_some(Weapon::Machinegun),
            has_blood: !flags.no_blood,
            apart: flags.apart.unwrap_or(0.0),
            director: Director::new(is_show || flags.director),
            follows: flags.follow,
            ..defaults
        })
    }

    fn take(&mut self, import: &Import) -> bool {
        match import {
            Import::Figure(OwnFigure { figure, model, options }) => {
                self.figure = Some(figure.clone());
                self.character = Some((model.clone(), options.clone()));
            }
            Import::Soldier => {
                Self { debris: self.debris, figure: self.figure, character: self.character, .. } =
                    Self::default();
            }
            Import::Debris(debris) => {
                self.debris = debris.clone();
                self.figure = None;
                self.character = None;
            }
            Import::Level(level) => {
                self.level = level.clone();
                self.linked_level_scale = None;
                self.viewpoint = None;
            }
            Import::Quiz(seed) => {
                self.quiz = seed.map(Round::new);
                self.return_to_show();
                return true;
            }
            Import::Text(_) | Import::Model(_) | Import::Lesson(..) => return false,
        }
        self.linked_cut = None;
        // The show starts again.
        self.comparison.recording = Recording::default();
        true
    }

    fn has_clock(&self) -> bool {
        self.quiz.is_none()
    }

    fn has_own_model(&self) -> bool {
        self.has_own_pieces() || self.level.is_some()
    }

    fn lacks_level(&self) -> bool {
        self.linked_level_scale.is_some() && self.level.is_none()
    }

    fn model(&self) -> Option<Arc<Model>> {
        self.own_character().map(|(model, _)| model.clone())
    }

    fn model_use(&self) -> ModelUse {
        if let Some(scale) = self.linked_level_scale.filter(|_| self.linked_cut.is_none()) {
            return ModelUse::Level(scale);
        }
        match self.figure {
            Some(_) => ModelUse::Cut(self.linked_cut.clone().unwrap_or_default()),
            None => ModelUse::Throw,
        }
    }

    fn task_for_link(&self) -> Option<Task> {
        if let (Some(level), Some(scale)) = (&self.level, self.linked_level_scale)
            && level.scale != scale
        {
            return Some(Task::ScaleLevel(level.model.clone(), scale));
        }
        let (model, options) = self.own_character()?;
        let linked = self.linked_cut.clone().filter(|linked| linked != options)?;
        Some(Task::Cut(model.clone(), linked))
    }

    fn inherit(&mut self, earlier: &Self) {
        self.has_blood &= earlier.has_blood;
        self.debris = earlier.debris.clone();
        if self.linked_level_scale.is_some() {
            self.level = earlier.level.clone();
        }
        if self.figure.is_some() && earlier.own_character().is_some() {
            self.figure = earlier.figure.clone();
            self.character = earlier.character.clone();
        }
    }

    fn is_directed(&self) -> bool {
        self.director == Director::On && self.weapon.is_none()
    }

    fn game(&self) -> Option<Game> {
        Some(self.new_game())
    }

    fn open(self) -> Box<dyn Scene> {
        match self.quiz.clone() {
            Some(round) => Box::new(Quiz::new(self, round)),
            None => Box::new(Arena::new(self)),
        }
    }
}

impl ArenaSettings {
    /// Starts again with the machinegun, in one wide view.
    pub(super) fn take_gun(&mut self) {
        self.return_to_show();
        self.weapon = Some(Weapon::Machinegun);
        let lineup = &mut self.comparison.choices.lineup;
        self.lineup_of_show = Some(*lineup);
        *lineup = Lineup::single(lineup.lead);
    }

    /// Starts the show again. It gets its panes back, unless the visitor has chosen other modes since.
    pub(super) fn return_to_show(&mut self) {
        let lineup = &mut self.comparison.choices.lineup;
        let earlier = self.lineup_of_show.take();
        *lineup =
            earlier.filter(|earlier| *lineup == Lineup::single(earlier.lead)).unwrap_or(*lineup);
        self.weapon = None;
        self.director = Director::new(self.count.is_none());
        self.comparison.recording = Recording::default();
        self.viewpoint = None;
        self.follows = false;
        self.apart = 0.0;
    }

    /// For one burst of the quiz, in the visitor's level and with their figure. The physics are the
    /// quiz's own, so that everybody's round is alike, and nothing is drawn that would show the `mode`.
    pub(super) fn for_burst(&self, seed: u64, mode: Mode) -> Self {
        let mut comparison = ComparisonSettings::default();
        comparison.choices.lineup = Lineup::single(mode);
        // Pieces fly about as high and as far as usual, but for longer, and so turn more on the way.
        comparison.choices.physics.gravity = 400.0;
        comparison.choices.physics.force = 0.7;
        Self {
            comparison,
            seed,
            figure: self.figure.clone(),
            character: self.character.clone(),
            level: self.level.clone(),
            weapon: Some(Weapon::Rocket),
            shows_corner: false,
            slows_kills: false,
            has_blood: self.has_blood,
            ..Self::default()
        }
    }

    /// Whether the figure or the debris is the user's.
    pub(super) fn has_own_pieces(&self) -> bool {
        self.own_character().is_some() || !Arc::ptr_eq(&self.debris, &DebrisModel::standard())
    }

    /// The metres in the unit of the user's level, or of the level that a link asks for.
    pub(super) fn level_scale(&self) -> Option<f32> {
        self.linked_level_scale.or(self.level.as_ref().map(|level| level.scale))
    }

    pub(super) fn new_eye(&self) -> Eye {
        match &self.level {
            Some(level) => Eye::in_level(self.figure.is_some(), level.layout.clone()),
            None => Eye::new(self.figure.is_some(), self.count),
        }
    }

    pub(super) fn layout(&self) -> Arc<Layout> {
        self.level.as_ref().map_or_else(Layout::arena, |level| level.layout.clone())
    }

    /// The model that the figure was cut from and how, if the user brought that model.
    fn own_character(&self) -> Option<&(Arc<Model>, CutOptions)> {
        self.character.as_ref().filter(|(model, _)| !gibbing::is_soldier(model))
    }

    /// How the soldier is cut, if he is the figure and those are not the default options.
    pub(super) fn soldiers_cut(&self) -> Option<&CutOptions> {
        let (model, options) = self.character.as_ref()?;
        (gibbing::is_soldier(model) && *options != CutOptions::default()).then_some(options)
    }

    /// The cut that a link gives: that of the figure, or of the user's model once it is opened.
    fn cut(&self) -> Option<&CutOptions> {
        let own = self.own_character().map(|(_, options)| options);
        own.or(self.soldiers_cut()).or(self.linked_cut.as_ref())
    }

    fn cut_soldier_as_linked(&mut self) -> Result<(), String> {
        let Some(mut options) = self.linked_cut.take() else { return Ok(()) };
        let model = gibbing::soldier_model();
        if options.drop_missing(model) {
            return Err("the soldier lacks a clip or a node that the link names".into());
        }
        let cut = gibbing::figure(model, &options, &Progress::default());
        self.figure = Some(Arc::new(cut.map_err(|cause| cause.to_string())?.0));
        self.character = Some((model.clone(), options));
        Ok(())
    }

    fn linked_cut_mut(&mut self) -> &mut CutOptions {
        self.linked_cut.get_or_insert_default()
    }

    /// For each of the game's bodies. With no figure, the visitor shoots at soldiers.
    pub(super) fn figures(&self) -> Vec<Arc<FigureModel>> {
        if self.weapon.is_none() {
            return Vec::from_iter(self.figure.clone());
        }
        let walkers = vec![
            self.figure.clone().unwrap_or_else(FigureModel::soldier);
            self.layout().range.rounds.len()
        ];
        [&walkers[..], gibbing::range_props()].concat()
    }

    /// As the recording starts.
    pub(super) fn new_game(&self) -> Game {
        self.game_with(self.comparison.first_choices())
    }

    pub(super) fn game_with(&self, Choices { lineup, physics }: Choices) -> Game {
        Game::new(GameDef {
            layout: self.layout(),
            mode: lineup.lead,
            debris: self.debris.clone(),
            seed: self.seed,
            crowd: self.count,
            figure: self.figures().first().cloned(),
            props: self.weapon.map(|_| gibbing::range_props().clone()),
            settings: sim::Settings { blood: self.has_blood, ..physics },
        })
    }
}

/// A figure if there is one, and the model that it was cut from with the options of that cut.
type FigureAndModel = (Option<Arc<FigureModel>>, Option<(Arc<Model>, CutOptions)>);

impl Flags {
    fn load_figure(
        &self,
        has_one_by_default: bool,
        invocation: &mut Invocation,
    ) -> Result<FigureAndModel> {
        let by_default = Some(Path::new("builtin")).filter(|_| has_one_by_default);
        let is = |path: &Path, word: &str| path.as_os_str().eq_ignore_ascii_case(word);
        let Some(path) = self.figure.as_deref().or(by_default).filter(|path| !is(path, "none"))
        else {
            if invocation.is_shown {
                self.cut.note_unused(&mut invocation.notes)?;
            }
            return Ok((None, None));
        };
        let defaults = ArenaSettings::default();
        // The flags for clips are then meant for the scene that is shown.
        if !invocation.is_shown && is(path, "builtin") {
            return Ok((defaults.figure, defaults.character));
        }
        let seed = self.seed.unwrap_or(defaults.seed);
        let (model, options) = self.cut.load(path, seed, !self.no_blood, &mut invocation.notes)?;
        // By default the soldier is cut only at joints, which no seed changes.
        if gibbing::is_soldier(&model) && options == (CutOptions { seed, ..CutOptions::default() })
        {
            return Ok((defaults.figure, defaults.character));
        }
        let (figure, notes) = gibbing::figure(&model, &options, &invocation.progress)?;
        invocation.notes.extend(notes.all());
        Ok((Some(Arc::new(figure)), Some((model, options))))
    }
}

fn share(text: &str) -> Result<f32, String> {
    values::between(text, 0.0, 1.0, "a number")
}

/// The index of a clip or a node.
fn place(text: &str) -> Result<usize, String> {
    values::between(text, 0, 1_000_000, "a whole number")
}

fn places(text: &str) -> Result<BTreeSet<usize>, String> {
    text.split(',').map(place).collect()
}

fn list_of_places(places: &BTreeSet<usize>) -> Option<String> {
    let list = Vec::from_iter(places.iter().map(usize::to_string)).join(",");
    Some(list).filter(|list| !list.is_empty())
}
