//! The WGSL modules. WGSL has no includes, so each is several files joined.

macro_rules! join {
    ($($file:literal),*) => {
        concat!($(include_str!(concat!("../../shaders/", $file, ".wgsl"))),*)
    };
}

pub const INSTANCE: &str = join!("quaternion", "colour", "view", "instance", "mesh", "level");
pub const PART: &str = join!("quaternion", "colour", "view", "part", "mesh", "level");
pub const SKIN: &str = join!("quaternion", "colour", "view", "part", "mesh", "skin");
pub const STROKE: &str = join!("colour", "view", "stroke");
pub const SKY: &str = join!("colour", "view", "sky");
pub const FILM: &str = join!("colour", "film");
pub const OVERLAY: &str = join!("colour", "overlay");
