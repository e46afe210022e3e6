//! The engines that an export can be made for, and their script templates in assets/export.
//!
//! In a template, `{{name}}` stands for numbers or a boolean. No text from a model ever goes into a template.

use super::table::Table;
use super::{Contents, Export, FORMAT_VERSION, File, adapters, pieces_h};
use crate::rotation::Convention;
use crate::sim::debris::{PRESETS, Preset};
use crate::sim::{
    Blast, FLAT_ENOUGH, HOP_SECONDS, Impact, METRES_PER_UNIT, Mode, REST_SPEED, SLIDING_FRICTION,
};
use crate::text::decimal;
use glam::{Affine3A, EulerRot, Mat3, Vec3};
use std::f32::consts::PI;

/// The constants that only the scripts have, in metres, seconds and radians. Each script says what they are for.
const SCRIPT_CONSTANTS: [(&str, f32); 21] = [
    ("sink_speed", 0.4),
    ("hit_speed", 7.0),
    ("reach", 0.1),
    ("chip_reach", 0.015),
    ("blast_radius", 3.0),
    ("second_life", 3.0),
    ("look_ahead", 0.1),
    ("short_look", 1.0 / 120.0),
    ("longest_frame", 0.25),
    ("ease_rate", 15.0),
    ("ease_seconds", 0.6),
    ("wedge_seconds", 0.1),
    ("first_tilt", 0.2),
    ("last_tilt", 0.01),
    ("tilt_decay", 0.75),
    ("aim_weight", 1.2),
    ("scatter", 0.3),
    ("touch_reach", 1.5),
    ("same_normal", 0.99),
    ("smallest_scale", 0.001),
    ("stale_share", 0.02),
];

#[derive(Debug)]
pub struct Target {
    /// The engine's name as a value of `--to`.
    pub name: &'static str,
    pub title: &'static str,
    /// Whether the exported folder includes a demo project that runs.
    pub has_demo: bool,
    /// Adapts the pieces to the engine's importers, and may return one more file to write.
    pub(super) adapt: fn(&mut Contents) -> Option<File>,
    axes: Convention,
    float_suffix: &'static str,
    templates: &'static [(&'static str, &'static str)],
}

macro_rules! templates {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../assets/export/", $folder, "/", $name)))),*]
    };
}

pub static TARGETS: [Target; 4] = [
    Target {
        name: "godot",
        title: "Godot",
        has_demo: true,
        adapt: adapters::for_godot,
        axes: Convention::GODOT,
        float_suffix: "",
        templates: templates!("godot": "GIBS.md" "gibs.gd" "wounds.gd" "blood.gd" "gibs_demo.gd" "gibs_demo.tscn" "project.godot"),
    },
    Target {
        name: "threejs",
        title: "three.js",
        has_demo: true,
        adapt: |_| None,
        axes: Convention::THREEJS,
        float_suffix: "",
        templates: templates!("threejs": "GIBS.md" "gibs.js" "wounds.js" "blood.js" "gibs-demo.js" "index.html"),
    },
    Target {
        name: "unity",
        title: "Unity",
        has_demo: false,
        adapt: adapters::for_unity,
        axes: Convention::UNITY,
        float_suffix: "f",
        templates: templates!("unity": "GIBS.md" "Gibs.cs" "Wounds.cs"),
    },
    Target {
        name: "c",
        title: "C",
        has_demo: false,
        adapt: pieces_h::write,
        axes: Convention::THREEJS,
        float_suffix: "f",
        templates: templates!("c": "GIBS.md" "gibs.h" "wounds.h"),
    },
];

impl Target {
    pub(super) fn texts(&self, export: &Export, table: &Table) -> impl Iterator<Item = File> {
        let values = self.values(export, table);
        self.templates.iter().map(move |&(name, template)| {
            let text = values.iter().fold(template.to_owned(), |text, (key, value)| {
                text.replace(&format!("{{{{{key}}}}}"), value)
            });
            File { name, bytes: text.into_bytes() }
        })
    }

    fn values(&self, export: &Export, table: &Table) -> Vec<(String, String)> {
        let physics = export.physics;
        let metres = |units: f32| self.numbers(&[units * METRES_PER_UNIT]);
        let anatomy = &export.figure.anatomy;
        // This makes the character as tall as it is in the arena, with its feet at the origin, facing +Z.
        let figure_to_demo =
            Mat3::from_rotation_y(PI) * Convention::QUAKE.axis_map(&Convention::THREEJS);
        let to_demo =
            Affine3A::from_mat3(figure_to_demo * METRES_PER_UNIT) * anatomy.to_model.inverse();
        let (scale, rotation, position) = to_demo.to_scale_rotation_translation();
        let mut values = vec![
            ("gravity".into(), metres(physics.gravity)),
            ("rest_speed".into(), metres(REST_SPEED)),
            ("flat_enough".into(), self.numbers(&[FLAT_ENOUGH])),
            ("sliding_friction".into(), self.numbers(&[SLIDING_FRICTION])),
            ("hop_seconds".into(), self.numbers(&[HOP_SECONDS])),
            ("is_euler".into(), (export.mode == Mode::Euler).to_string()),
            ("character.scale".into(), format!("{:?}", scale.x)),
            ("character.position".into(), self.numbers(&position.to_array())),
            ("character.yaw".into(), self.numbers(&[rotation.to_euler(EulerRot::YXZ).0])),
            ("character.walks".into(), export.figure.figure.walks.to_string()),
            ("max_spin".into(), self.numbers(&[Impact::MAX_SPIN])),
            ("blast_lift".into(), metres(Blast::LIFT)),
            ("has_blood".into(), physics.blood.to_string()),
            ("version".into(), FORMAT_VERSION.to_string()),
            ("bone_count".into(), table.bones.len().to_string()),
        ];
        values.extend(SCRIPT_CONSTANTS.map(|(name, value)| (name.into(), self.numbers(&[value]))));
        let kinds: [(&str, &Preset); 3] =
            [("gib", &PRESETS.gib), ("brass", &PRESETS.brass), ("shell", &PRESETS.shell)];
        for (kind, preset) in kinds {
            let corner = |end: usize| {
                Convention::QUAKE
                    .convert_vector(Vec3::from(preset.velocity.map(|range| range[end])), &self.axes)
            };
            let [low, high] = [corner(0).min(corner(1)), corner(0).max(corner(1))]
                .map(|corner| corner * physics.force * METRES_PER_UNIT);
            let fields = [
                ("bounce", self.numbers(&[physics.scaled_bounce(preset.material.bounce)])),
                ("rolling_radius", metres(preset.material.rolling_radius)),
                ("low", self.numbers(&low.to_array())),
                ("high", self.numbers(&high.to_array())),
                ("spin", self.numbers(&[preset.spin[1]])),
                ("life", self.numbers(&preset.lifetime.map(|seconds| seconds * physics.lifetime))),
            ];
            values.extend(fields.map(|(field, value)| (format!("{kind}.{field}"), value)));
        }
        values
    }

    /// The `values` as float literals with commas between. Each has a decimal point, so that no
    /// language takes it for an integer.
    fn numbers(&self, values: &[f32]) -> String {
        let literal = |&value: &f32| {
            let digits = decimal(value.into(), 5);
            format!("{digits}{}{}", if digits.contains('.') { "" } else { ".0" }, self.float_suffix)
        };
        values.iter().map(literal).collect::<Vec<_>>().join(", ")
    }
}
