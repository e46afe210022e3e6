use image::RgbImage;
use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output};

/// `words` is split at spaces, so paths go in with `arg`.
pub fn tumble(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tumble"));
    command.args(words.split_whitespace()).env_remove("RUST_LOG");
    command
}

fn finished(command: &mut Command, status: i32) -> Output {
    let output = command.output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

/// Standard output and standard error of a run that must succeed.
pub fn succeeds(command: &mut Command) -> (String, String) {
    let output = finished(command, 0);
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

pub fn json(command: &mut Command) -> Value {
    serde_json::from_str(&succeeds(command).0).unwrap()
}

/// It must print one error that names the `cause`, and nothing on standard output.
#[track_caller]
pub fn fails(command: &mut Command, status: i32, cause: &str) {
    let output = finished(command, status);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        errors.contains(cause) && errors.matches("error: ").count() == 1,
        "{command:?}: {errors}"
    );
    assert!(output.stdout.is_empty());
}

#[track_caller]
pub fn assert_close(actual: &Value, expected: &[f64], tolerance: f64) {
    let numbers = numbers(actual);
    let is_close = numbers.len() == expected.len()
        && numbers.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_close, "{actual} is not {expected:?}");
}

pub fn numbers(array: &Value) -> Vec<f64> {
    array.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// Runs a `render` command into a new PNG.
pub fn rendered(command: &mut Command) -> RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    succeeds(command.arg("--out").arg(&path));
    image::open(path).unwrap().into_rgb8()
}

/// Adapters differ along edges and in rounding, so this compares structure and colour, in tiles
/// small enough that one piece turned the wrong way fails its tile.
pub fn difference(actual: &RgbImage, expected: &RgbImage) -> (f32, RgbImage) {
    let [actual, expected] = [actual, expected].map(|picture| image::imageops::blur(picture, 1.0));
    let map = image_compare::rgb_hybrid_compare(&actual, &expected)
        .unwrap()
        .image
        .to_color_map()
        .into_rgb8();
    let tiles = image::imageops::thumbnail(&map, map.width() / 24, map.height() / 24);
    (f32::from(tiles.into_raw().into_iter().max().unwrap()) / 255.0, map)
}

pub const SAME_PICTURE: f32 = 0.12;

/// With `TUMBLE_BLESS=1` it writes the reference image instead. Look at it before committing it.
#[track_caller]
pub fn assert_matches_reference(name: &str, actual: &RgbImage) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/images/{name}.png"));
    if std::env::var_os("TUMBLE_BLESS").is_some() {
        actual.save(&path).unwrap();
    }
    let (worst, map) = difference(actual, &image::open(&path).unwrap().into_rgb8());
    if worst > SAME_PICTURE {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
        actual.save(folder.join(format!("{name}.png"))).unwrap();
        map.save(folder.join(format!("{name}-difference.png"))).unwrap();
        panic!("{name} differs from its reference by {worst}; see {}", folder.display());
    }
}
