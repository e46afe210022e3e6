//! How the arena starts. Its `flags` and the keys of a `link` set that.

mod flags;
mod link;

use super::quiz::{Quiz, Round};
use super::{Arena, Director, Eye};
use crate::game::weapon::Weapon;
use crate::game::{Game, GameDef, Layout};
use crate::gibbing::{self, CutOptions, FigureModel};
use crate::model::{DebrisModel, Model};
use crate::playback::timeline::{Choices, Lineup, Recording};
use crate::scenes::shared::comparison::ComparisonSettings;
use crate::scenes::shared::comparison::keys::{self, HasComparison};
use crate::scenes::shared::flags::Invocation;
use crate::scenes::shared::{Key, ModelUse, OwnFigure, OwnLevel, Viewpoint, values};
use crate::scenes::{Action, Control, Import, Scene, Settings, Task};
use crate::sim::{self, Mode};
use anyhow::Result;
use flags::Flags;
use std::sync::Arc;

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

impl Settings for ArenaSettings {
    type Flags = Flags;

    const KEYS: &'static [Key<Self>] = link::KEYS;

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
        flags.settings(invocation)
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

/// Reads how far the pieces are held apart.
fn distance_apart(text: &str) -> Result<f32, String> {
    values::between(text, 0.0, 1.0, "a number")
}
