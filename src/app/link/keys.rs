//! The keys of a link that belong to no one scene. docs/browser.md describes each.

use crate::app::start::{Common, ModelCounts};
use crate::render::Quality;
use crate::scenes::SCENES;
use crate::scenes::shared::{Key, Viewpoint, values};
use crate::sim::Level;
use crate::text::decimal;
use glam::Vec3;

const VERSION: &str = "1";
const QUALITIES: [(&str, Quality); 2] = [("low", Quality::Low), ("high", Quality::High)];

pub const SCENE: Key<Common> = Key {
    name: "scene",
    read: |common, text| {
        let names: Vec<_> = SCENES.iter().map(|entry| entry.name).zip(0..).collect();
        values::choice(&names, text).map(|scene| common.scene = scene)
    },
    write: |common| Some(SCENES[common.scene].name.into()),
};

/// These are written only for a scene that has a clock.
pub const CLOCK: [Key<Common>; 3] = [
    Key {
        name: "time",
        read: |common, text| values::seconds(text).map(|time| common.time = time),
        // Down to a microsecond. Rounding up could land in the next step.
        write: |common| Some(((common.time * 1e6 + 1e-3).floor() / 1e6).to_string()),
    },
    Key {
        name: "pause",
        read: |common, text| values::switch(text).map(|is_on| common.is_paused = is_on),
        write: |common| common.is_paused.then(|| "on".into()),
    },
    Key {
        name: "timescale",
        read: |common, text| values::timescale(text).map(|x| common.timescale = Some(x)),
        write: |common| common.timescale.map(|x| x.to_string()),
    },
];

pub const LAST: [Key<Common>; 6] = [
    Key {
        name: "camera",
        read: |common, text| {
            let [yaw, pitch, distance, x, y, z] = values::numbers(text, Level::MAX_COORDINATE)?;
            let (yaw, pitch, target) = (yaw.to_radians(), pitch.to_radians(), Vec3::new(x, y, z));
            common.viewpoint = Some(Viewpoint { target, distance, yaw, pitch });
            Ok(())
        },
        write: |common| {
            let Viewpoint { target, distance, yaw, pitch } = common.viewpoint?;
            let yaw = yaw.to_degrees() % 360.0;
            let numbers = [yaw, pitch.to_degrees(), distance, target.x, target.y, target.z];
            Some(numbers.map(|number| decimal(number.into(), 2)).join(","))
        },
    },
    Key {
        name: "model",
        read: |common, text| {
            values::choice(&[("own", true)], text).map(|own| common.has_own_model = own)
        },
        write: |common| common.has_own_model.then(|| "own".into()),
    },
    Key {
        name: "model-counts",
        read: |common, text| {
            let counts: Result<Vec<usize>, _> = text.split(',').map(str::parse).collect();
            let Ok(&[nodes, triangles, clips]) = counts.as_deref() else {
                return Err("expected three whole numbers with commas between them".into());
            };
            common.model_counts = Some(ModelCounts { nodes, triangles, clips });
            Ok(())
        },
        write: |common| {
            let ModelCounts { nodes, triangles, clips } = common.model_counts?;
            Some(format!("{nodes},{triangles},{clips}"))
        },
    },
    Key {
        name: "quality",
        read: |common, text| {
            values::choice(&QUALITIES, text).map(|quality| common.graphics.quality = Some(quality))
        },
        write: |common| values::name_of(&QUALITIES, common.graphics.quality?),
    },
    Key {
        name: "webgl",
        read: |common, text| values::switch(text).map(|is_on| common.graphics.forces_webgl = is_on),
        write: |common| common.graphics.forces_webgl.then(|| "on".into()),
    },
    // At the very end, so that a link never ends in a comma or a full stop, which a forum would drop.
    Key {
        name: "v",
        read: |_, text| match text {
            VERSION => Ok(()),
            _ => Err(format!("this Tumble reads version {VERSION}, and may show something else")),
        },
        write: |_| Some(VERSION.into()),
    },
];

pub fn find(name: &str) -> Option<&'static Key<Common>> {
    std::iter::once(&SCENE).chain(&CLOCK).chain(&LAST).find(|key| key.name == name)
}
