//! For each reviewed engine: how to recognise its scripts, which functions run every frame, and the code of its fixes.

use crate::paste::engines::{self, unsupported_library_in};
use crate::paste::names::is_listed;
use crate::paste::vocabulary::Library;
use crate::rotation::Convention;
use std::collections::HashMap;

/// One engine's scripting conventions. A field that holds several names separates them with spaces.
pub struct Dialect {
    pub convention: Convention,
    pub endings: &'static str,
    /// Strings that show that a script is for this engine.
    markers: &'static [&'static str],
    /// The functions that run in every drawn frame, and the calls or events that register such a function.
    pub drawn: &'static str,
    /// The functions, calls and events that run code at a fixed timestep.
    pub fixed: &'static str,
    /// The lessons' code for this engine as TOML, and whether `./scripts/engines` runs that code.
    lines: &'static str,
    is_run: bool,
    /// Phrases for a fix's text: the engine's delta time, its call that turns about an axis, and its uniform random rotation.
    pub frame_time: &'static str,
    pub turn_call: &'static str,
    pub random: &'static str,
}

const FOUR_NORMALS: &str =
    "Draw a quaternion's four parts from a normal distribution, and normalise it.";

pub static DIALECTS: [Dialect; 6] = [
    Dialect {
        convention: Convention::UNITY,
        endings: "cs",
        markers: &[
            "UnityEngine",
            "MonoBehaviour",
            "transform.Rotate",
            "ulerAngles",
            "Quaternion.Euler",
            "Time.deltaTime",
            "Quaternion.Slerp",
            "Quaternion.Lerp",
            "transform.localRotation",
            "Input.Get",
            "void Update",
        ],
        drawn: "Update LateUpdate",
        fixed: "FixedUpdate",
        lines: include_str!("../../assets/lessons/unity.toml"),
        is_run: false,
        frame_time: "Time.deltaTime",
        turn_call: "transform.Rotate, with an axis and Space.World",
        random: "Use Random.rotationUniform.",
    },
    Dialect {
        convention: Convention::UNREAL,
        endings: "cpp h hpp cc inl",
        markers: &[
            "FRotator",
            "FQuat",
            "ActorRotation",
            "ActorLocalRotation",
            "UCLASS",
            "FMath::",
            "Super::",
        ],
        drawn: "Tick TickComponent NativeTick",
        fixed: "AsyncPhysicsTickActor AsyncPhysicsTickComponent",
        lines: include_str!("../../assets/lessons/unreal.toml"),
        is_run: false,
        frame_time: "DeltaTime",
        turn_call: "AddActorWorldRotation, with an FQuat of an axis and an angle",
        random: FOUR_NORMALS,
    },
    Dialect {
        convention: Convention::GODOT,
        endings: "gd cs",
        markers: &[
            "using Godot",
            "Node3D",
            "extends ",
            "func _",
            "rotation_degrees",
            "deg_to_rad",
            "rotate_object_local",
            "@export",
            "_Process(",
        ],
        drawn: "_process",
        fixed: "_physics_process _integrate_forces",
        lines: include_str!("../../assets/lessons/godot.toml"),
        is_run: true,
        frame_time: "delta",
        turn_call: "global_rotate",
        random: "Draw a Quaternion's four parts with randfn(), and normalise it.",
    },
    Dialect {
        convention: Convention::THREEJS,
        endings: "js mjs cjs jsx ts tsx html vue svelte",
        markers: &[
            "THREE.",
            "'three",
            "\"three",
            "@react-three",
            "setAnimationLoop",
            "renderer.render",
            "requestAnimationFrame",
            ".quaternion.",
            "Math.PI",
            ".rotation.set",
        ],
        drawn: "requestAnimationFrame setAnimationLoop useFrame animate",
        fixed: "setInterval",
        lines: include_str!("../../assets/lessons/threejs.toml"),
        is_run: true,
        frame_time: "the seconds since the last frame",
        turn_call: "rotateOnWorldAxis",
        random: "Use quaternion.random().",
    },
    Dialect {
        convention: Convention::BEVY,
        endings: "rs",
        markers: &["bevy", "Query<", "Quat::", "&mut Transform", "EulerRot", "delta_secs", "Res<"],
        drawn: "Update PreUpdate PostUpdate",
        fixed: "FixedUpdate FixedPreUpdate FixedPostUpdate",
        lines: include_str!("../../assets/lessons/bevy.toml"),
        is_run: true,
        frame_time: "time.delta_secs()",
        turn_call: "rotate_axis",
        random: FOUR_NORMALS,
    },
    Dialect {
        convention: Convention::ROBLOX,
        endings: "lua luau",
        markers: &[
            "CFrame",
            "game:GetService",
            "Vector3.new",
            "workspace",
            "script.Parent",
            "RunService",
            ".Orientation",
        ],
        drawn: "RenderStepped PreRender Heartbeat Stepped PostSimulation BindToRenderStep",
        fixed: "",
        lines: include_str!("../../assets/lessons/roblox.toml"),
        is_run: false,
        frame_time: "the dt that the event gives",
        turn_call: "CFrame.fromAxisAngle",
        random: FOUR_NORMALS,
    },
];

impl Dialect {
    pub fn of(convention: &Convention) -> Option<&'static Self> {
        DIALECTS.iter().find(|dialect| dialect.name() == convention.name())
    }

    /// The engines whose scripts can have this file `ending`, or every engine if there is no ending.
    pub fn by_ending(ending: Option<&str>) -> impl Iterator<Item = &'static Self> {
        DIALECTS
            .iter()
            .filter(move |dialect| ending.is_none_or(|ending| is_listed(ending, dialect.endings)))
    }

    /// The engine with the most markers in `text`, among those that fit the `ending`. A tie gives `None`.
    pub fn detect(text: &str, ending: Option<&str>) -> Option<&'static Self> {
        let count = |dialect: &Self| {
            dialect.markers.iter().filter(|marker| text.contains(**marker)).count()
        };
        let mut scores: Vec<_> =
            Self::by_ending(ending).map(|dialect| (count(dialect), dialect)).collect();
        scores.sort_by_key(|(count, _)| *count);
        let (best, dialect) = scores.pop()?;
        let is_clear = best > scores.pop().map_or(0, |(count, _)| count);
        (is_clear && unsupported_library_in(text).is_none()).then_some(dialect)
    }

    pub fn name(&self) -> &'static str {
        self.convention.name()
    }

    pub fn library(&self) -> &'static Library {
        engines::of(&self.convention).libraries[0]
    }

    /// The text of a fix: a `sentence`, followed by the lines of the lessons' code that have these `names`.
    pub fn cure(&self, sentence: &str, names: &[&str]) -> String {
        let lines: HashMap<String, String> =
            toml::from_str(self.lines).expect("the built-in lines are valid");
        let caveat = if self.is_run {
            String::new()
        } else {
            ", which has not been run in the engine".into()
        };
        let code: Vec<&str> = names.iter().map(|name| lines[*name].as_str()).collect();
        format!("{sentence} The lesson has this{caveat}:\n{}", code.join("\n"))
    }
}
