//! The demo's game: figures, weapons, the show and the shooting range.
//!
//! A [`Game`] owns a [`World`] and drives it through `sim`'s public API alone, as any other game would.

mod blade;
mod body;
mod carryover;
mod cluster;
mod combat;
mod damage;
mod event;
mod gunplay;
mod layout;
mod loose;
pub mod parade;
mod range;
mod show;
mod support;
#[cfg(test)]
pub mod tests;
pub mod weapon;
mod wound;

pub use blade::Stroke;
pub use body::{Body, Flinch, Stance};
pub use carryover::{Carryover, Condition};
pub use event::{GameEvent, Happening};
pub use gunplay::Rocket;
pub use layout::Layout;
pub use loose::{LONGEST_LIFE, Loose};
pub use show::{Barrel, Burst};
pub use wound::{Wound, WoundKind};

use crate::gibbing::{FigureModel, Inside, SliceableDebris};
use crate::model::DebrisModel;
use crate::sim::{Command, Debris, Gun, Impact, Mode, Pose, Settings, ShapeId, Throws, World};
use combat::Combat;
use loose::LooseList;
use parade::Parade;
use range::RangeTarget;
use std::sync::Arc;
use weapon::{Trigger, Weapon};

/// What a game starts with.
#[derive(Clone, Debug)]
pub struct GameDef {
    pub layout: Arc<Layout>,
    pub debris: Arc<DebrisModel>,
    pub mode: Mode,
    pub seed: u64,
    /// How many pieces to keep alive, in place of the regular explosions.
    pub crowd: Option<usize>,
    pub figure: Option<Arc<FigureModel>>,
    /// The two props of the shooting range. With these and a figure, the game starts at the range.
    pub props: Option<[Arc<FigureModel>; 2]>,
    pub settings: Settings,
}

impl Default for GameDef {
    fn default() -> Self {
        Self {
            layout: Layout::arena(),
            debris: DebrisModel::standard(),
            mode: Mode::Quaternion,
            seed: 1,
            crowd: None,
            figure: None,
            props: None,
            settings: Settings::default(),
        }
    }
}

/// What a game does by itself, with no input from the user.
#[derive(Clone, Debug)]
enum Program {
    /// Nothing is thrown: the world has only the pieces that it came with.
    Idle,
    /// Explosions throw gibs and two guns eject cases, as in `Throws::play`. There are no figures.
    Article,
    /// Figures walk in and are shot to pieces.
    Show(Box<Parade>),
    /// Targets wait for the player's gun.
    Range(Vec<RangeTarget>),
}

#[derive(Clone, Debug)]
pub struct Game {
    world: World,
    throws: Throws,
    program: Program,
    rockets: Vec<Rocket>,
    debris: Option<Arc<SliceableDebris>>,
    loose: LooseList,
    seed: u64,
    /// How many times the user has thrown, fired or sliced.
    actions: u32,
    events: Vec<GameEvent>,
    last_burst: Option<Burst>,
    last_impact: Option<Impact>,
}

impl Game {
    pub fn new(def: GameDef) -> Self {
        let layout = &def.layout;
        let mut throws = Throws::new(def.debris.debris.clone(), def.seed);
        throws.crowd = def.crowd;
        if let Some(ground) = &layout.article {
            throws.explosions = ground.explosions;
            throws.shooters = ground.shooters;
            throws.crowd_origins = ground.crowd_origins.clone();
        }
        let mut world = throws.new_world(layout.level.clone(), def.mode);
        world.apply(Command::Configure(def.settings));
        let program = match (&def.figure, &def.props) {
            (Some(figure), Some(props)) => {
                Program::Range(range::targets(&layout.range, figure, props))
            }
            (Some(figure), None) => {
                Program::Show(Box::new(Parade::new(Body::new(figure, 0), layout.parade)))
            }
            (None, _) => Program::Article,
        };
        let mut game = Self {
            throws,
            program,
            debris: Some(Arc::new(SliceableDebris::new(def.debris))),
            seed: def.seed,
            ..Self::idle(world)
        };
        game.play();
        game
    }

    /// A game that only steps the pieces which are in `world` already.
    pub fn idle(world: World) -> Self {
        Self {
            world,
            throws: Throws::new(Debris::standard(), 0),
            program: Program::Idle,
            rockets: Vec::new(),
            debris: None,
            loose: LooseList::default(),
            seed: 0,
            actions: 0,
            events: Vec::new(),
            last_burst: None,
            last_impact: None,
        }
    }

    pub fn step(&mut self) {
        self.events.clear();
        self.world.step();
        self.loose.forget_dead(&self.world);
        self.play();
    }

    /// Carries out a command now, between two steps.
    pub fn apply(&mut self, command: Command) {
        let has_debris = !matches!(self.program, Program::Idle);
        match command {
            Command::Explode(origin) if has_debris => {
                self.begin_action();
                self.throws.explode(&mut self.world, origin);
            }
            Command::Fire(gun) if has_debris => {
                self.begin_action();
                if self.throws.pull_trigger(&mut self.world, gun) {
                    self.report_shot(gun);
                }
            }
            Command::Shoot(shot) => {
                self.last_impact = self.world.shoot(&shot).or(self.last_impact);
            }
            _ => self.world.apply(command),
        }
    }

    /// Fires the player's weapon. It ejects cartridge cases only in the shooting range.
    pub fn fire(&mut self, trigger: &Trigger) {
        self.begin_action();
        let rocket = self.combat().pull(trigger);
        self.rockets.extend(rocket);
        self.end_walk();
        if let Program::Range(_) = self.program {
            self.combat().eject_cases(trigger);
        }
    }

    /// Draws the player's blade across the view.
    pub fn slice(&mut self, stroke: &Stroke) {
        self.begin_action();
        let mut combat = self.combat();
        combat.report(stroke.eye, Happening::Fired { weapon: Weapon::Blade, is_players: true });
        combat.slice(stroke);
        self.end_walk();
    }

    /// Counts a user's action and reseeds the random numbers from the count, so that a
    /// [`Carryover`] need not hold the generator's state.
    fn begin_action(&mut self) {
        self.actions = self.actions.wrapping_add(1);
        self.throws.reseed(self.seed.rotate_left(32) ^ u64::from(self.actions));
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.world.set_mode(mode);
    }

    /// Flies the rockets, and runs the game's `Program` for the present tick.
    fn play(&mut self) {
        let mut rockets = std::mem::take(&mut self.rockets);
        rockets.retain_mut(|rocket| self.combat().fly(rocket));
        self.rockets = rockets;
        self.end_walk();
        match &mut self.program {
            Program::Idle => {}
            Program::Article => self.play_article(),
            Program::Show(_) => self.play_show(),
            Program::Range(targets) => {
                targets.iter_mut().for_each(|target| target.recover(self.world.tick()));
                self.throws.top_up(&mut self.world);
            }
        }
    }

    fn combat(&mut self) -> Combat<'_> {
        let time = self.time(0.0);
        let bodies = match &mut self.program {
            Program::Idle | Program::Article => Vec::new(),
            Program::Show(parade) => {
                Vec::from_iter(parade.stance(time).map(|stance| (stance, &mut parade.body)))
            }
            Program::Range(targets) => {
                targets.iter_mut().map(|target| (target.stance(time), &mut target.body)).collect()
            }
        };
        Combat {
            world: &mut self.world,
            throws: &mut self.throws,
            debris: self.debris.as_deref(),
            loose: &mut self.loose,
            events: &mut self.events,
            last_impact: &mut self.last_impact,
            bodies,
        }
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// What happened in the latest step and since, oldest first. Drawing and sound both read this.
    pub fn events(&self) -> &[GameEvent] {
        &self.events
    }

    /// The moment `lag` steps before the latest, in ticks.
    pub fn time(&self, lag: f32) -> f64 {
        f64::from(self.world.tick()) - f64::from(lag)
    }

    pub fn parade(&self) -> Option<&Parade> {
        match &self.program {
            Program::Show(parade) => Some(parade),
            Program::Idle | Program::Article | Program::Range(_) => None,
        }
    }

    /// The range's targets. There are none during the show.
    pub fn targets(&self) -> &[RangeTarget] {
        match &self.program {
            Program::Range(targets) => targets,
            Program::Idle | Program::Article | Program::Show(_) => &[],
        }
    }

    /// Whether the game keeps a crowd of pieces alive, whose throws depend on all that came before.
    pub fn has_crowd(&self) -> bool {
        self.throws.crowd.is_some()
    }

    pub fn rockets(&self) -> &[Rocket] {
        &self.rockets
    }

    /// The show's figure or the range's targets, each with where it is `lag` steps ago, if it is there.
    pub fn bodies(&self, lag: f32) -> impl Iterator<Item = (&Body, Option<Stance>)> {
        let time = self.time(lag);
        let walking = self.parade().map(|parade| (&parade.body, parade.stance(time)));
        let targets =
            self.targets().iter().map(move |target| (&target.body, Some(target.stance(time))));
        walking.into_iter().chain(targets)
    }

    /// What has come off the bodies and is still there, oldest first.
    pub fn loose(&self) -> &[Loose] {
        self.loose.all()
    }

    /// The remnant (a part that came off a body) that has this `shape`. An explosion's gibs and the
    /// cartridge cases are not remnants.
    pub fn find_loose(&self, shape: ShapeId) -> Option<&Loose> {
        self.loose.find(shape)
    }

    /// What a gib of this `shape` is made of, with blood on.
    pub fn inside(&self, shape: ShapeId) -> Inside {
        self.find_loose(shape).map_or(Inside::Flesh, |loose| loose.remnant.inside)
    }

    /// How many times a loose piece has been broken, sliced or wounded. The outcome depends on the
    /// piece's orientation, and so on the spin mode.
    pub fn divisions(&self) -> u32 {
        self.loose.divisions
    }

    /// The pose of a mounted gun's shooter, `lag` steps ago.
    pub fn shooter(&self, gun: Gun, lag: f32) -> Pose {
        match self.parade() {
            Some(parade) => parade.aim(gun, self.time(lag)),
            None => self.throws.shooters[gun as usize],
        }
    }

    /// The tick at which a mounted gun last fired.
    pub fn last_shot(&self, gun: Gun) -> Option<u32> {
        self.throws.last_shot(gun)
    }

    /// What the latest bullet that struck a piece did to it.
    pub fn last_impact(&self) -> Option<&Impact> {
        self.last_impact.as_ref()
    }
}
