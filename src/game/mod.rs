//! The demo's game: figures, weapons, the show and the shooting range.
//!
//! A [`Game`] owns a [`World`] and drives it through `sim`'s public API alone, as any other game would.

mod body;
mod event;
mod gunplay;
mod layout;
pub mod parade;
mod range;
mod show;
pub mod weapon;

pub use body::{Body, Stance};
pub use event::{GameEvent, Happening};
pub use gunplay::Rocket;
pub use layout::Layout;
pub use show::{Barrel, Burst};

use crate::gibbing::FigureModel;
use crate::sim::{Command, Debris, Gun, Impact, Mode, Pose, Settings, ShapeId, Throws, World};
use gunplay::Combat;
use parade::Parade;
use range::Target;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use weapon::Trigger;

/// What a game starts with.
#[derive(Clone, Debug)]
pub struct GameDef {
    pub layout: Arc<Layout>,
    pub debris: Arc<Debris>,
    pub mode: Mode,
    pub seed: u64,
    /// How many pieces to keep alive, in place of the regular explosions.
    pub crowd: Option<usize>,
    pub figure: Option<Arc<FigureModel>>,
    /// The two props of the shooting range. With these and a figure, the visitor plays.
    pub props: Option<[Arc<FigureModel>; 2]>,
    pub settings: Settings,
}

impl Default for GameDef {
    fn default() -> Self {
        Self {
            layout: Layout::arena(),
            debris: Debris::standard(),
            mode: Mode::Quaternion,
            seed: 1,
            crowd: None,
            figure: None,
            props: None,
            settings: Settings::default(),
        }
    }
}

/// What happens in a game without the user's doing.
#[derive(Clone, Debug)]
enum Program {
    /// Nothing is thrown: the world has only the pieces that it came with.
    Idle,
    /// The article's explosions and guns.
    Article,
    /// Figures walk in and are shot to pieces.
    Show(Parade),
    /// Targets wait for the visitor's gun.
    Range(Vec<Target>),
}

/// The body that a shape is a piece of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner {
    /// An index into [`Game::bodies`].
    pub body: usize,
    /// An index into that body's pieces.
    pub piece: usize,
}

#[derive(Clone, Debug)]
pub struct Game {
    world: World,
    throws: Throws,
    program: Program,
    rockets: Vec<Rocket>,
    owners: Arc<FxHashMap<ShapeId, Owner>>,
    events: Vec<GameEvent>,
    last_burst: Option<Burst>,
    last_impact: Option<Impact>,
}

impl Game {
    pub fn new(def: GameDef) -> Self {
        let layout = &def.layout;
        let mut throws = Throws::new(def.debris, def.seed);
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
                Program::Range(range::targets(&mut world, &layout.range, figure, props))
            }
            (Some(figure), None) => {
                Program::Show(Parade::new(Body::new(&mut world, figure, 0), layout.parade))
            }
            (None, _) => Program::Article,
        };
        let mut game = Self { throws, program, ..Self::idle(world) };
        let mut owners = FxHashMap::default();
        for (body, (Body { shapes, .. }, _)) in game.bodies(0.0).enumerate() {
            owners.extend(shapes.iter().zip(0..).map(|(&id, piece)| (id, Owner { body, piece })));
        }
        game.owners = Arc::new(owners);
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
            owners: Arc::default(),
            events: Vec::new(),
            last_burst: None,
            last_impact: None,
        }
    }

    pub fn step(&mut self) {
        self.events.clear();
        self.world.step();
        self.play();
    }

    /// Carries out a command now, between two steps.
    pub fn apply(&mut self, command: Command) {
        let has_debris = !matches!(self.program, Program::Idle);
        match command {
            Command::Explode(origin) if has_debris => self.throws.explode(&mut self.world, origin),
            Command::Fire(gun) if has_debris => {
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

    /// The visitor fires. In the show that is a click, from a gun that has no cases.
    pub fn fire(&mut self, trigger: &Trigger) {
        let rocket = self.combat().pull(trigger);
        self.rockets.extend(rocket);
        self.end_walk();
        if let Program::Range(_) = self.program {
            self.combat().eject_cases(trigger);
        }
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.world.set_mode(mode);
    }

    /// Plays the program's part of the present tick.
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

    /// There are targets only while the visitor plays.
    pub fn targets(&self) -> &[Target] {
        match &self.program {
            Program::Range(targets) => targets,
            Program::Idle | Program::Article | Program::Show(_) => &[],
        }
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

    /// The body that pieces of this `shape` come off. Gibs and cases have none.
    pub fn owner(&self, shape: ShapeId) -> Option<Owner> {
        self.owners.get(&shape).copied()
    }

    /// The frame of whoever holds a mounted gun, `lag` steps ago.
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
