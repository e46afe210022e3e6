use super::*;
use glam::EulerRot;

fn assert_reads(text: &str, form: Form, convention: Convention, expected: DQuat) {
    let read = parse(text, form, &convention).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert!(read.rotation.dot(expected).abs() > 1.0 - 1e-12, "{text} gave {}", read.rotation);
}

fn degrees(order: EulerRot, outer: f64, middle: f64, inner: f64) -> DQuat {
    DQuat::from_euler(order, outer.to_radians(), middle.to_radians(), inner.to_radians())
}

#[test]
fn angles_are_read_however_they_are_pasted() {
    for text in [
        "30 -40 50",
        "30,-40,50",
        "[30; -40; 50]",
        "30,0; -40,0; 50,0",
        "30.0f, -40.f, 5e1",
        "30° −40° 50 °",
        "\u{feff}30\u{a0}-40\t+50\r\n",
        "new Vector3(30, -40, 50);",
        "core::vector3df(30,-40,50)",
        "(Pitch=30,Yaw=-40,Roll=50)",
        "R=50 P=30 Y=-40",
        "ROLL: 50, 30, -40",
        r#"{"yaw": -40, "pitch": 30, "roll": 50}"#,
        "X=50 Y=30 Z=-40",
    ] {
        assert_reads(text, Form::Euler, Convention::QUAKE, degrees(EulerRot::ZYX, -40., 30., 50.));
    }
}

#[test]
fn named_angles_and_units_follow_the_engine() {
    let expected = degrees(EulerRot::YXZ, 40.0, 30.0, 50.0);
    assert_reads("yaw=40 roll=50 pitch=30", Form::Euler, Convention::UNITY, expected);
    assert_reads("40° 30deg 50 degrees", Form::Euler, Convention::XNA, expected);
    assert_reads("0 0 2 1.5rad", Form::AxisAngle, Convention::XNA, DQuat::from_rotation_z(1.5));
}

#[test]
fn quaternions_are_normalised_with_a_note() {
    let expected = DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize();
    for text in [
        "(0.1, 0.2, 0.3, 0.9)",
        "0.1,0.2,0.3,0.9",
        "w: 0.9 x: 0.1 y: 0.2 z: 0.3",
        "<Quaternion (w=0.9, x=0.1, y=0.2, z=0.3)>",
        "0,1;0,2;0,3;0,9",
        "1e-3 2e-3 3E-3 9e-3",
        "1e300 2e300 3e300 9e300",
    ] {
        assert_reads(text, Form::Quat, Convention::UNITY, expected);
        assert!(
            parse(text, Form::Quat, &Convention::UNITY).unwrap().notes[0].contains("normalised")
        );
    }
    assert!(parse("0 0 0.7071 0.7071", Form::Quat, &Convention::UNITY).unwrap().notes.is_empty());
}

#[test]
fn matrices_are_read_by_rows() {
    let expected = DQuat::from_rotation_z(45_f64.to_radians());
    for text in ["0.71 -0.71 0 0.71 0.71 0 0 0 1", "[0.71,-0.71,0; 0.71,0.71,0; 0,0,1]"] {
        assert_reads(text, Form::Matrix, Convention::QUAKE, expected);
    }
}

#[test]
fn bad_input_names_its_cause() {
    for (text, form, cause) in [
        ("0,1 0,2 0,3 0,9", Form::Quat, "decimal comma"),
        ("0,1,0,2,0,3,0,9", Form::Quat, "decimal comma"),
        ("30,5 40", Form::Euler, "decimal comma"),
        ("0 0 0 0", Form::Quat, "zero quaternion"),
        ("0 0 0 90", Form::AxisAngle, "zero axis"),
        ("NaN 0 0", Form::Euler, "NaN is not a finite"),
        ("0 -inf 0", Form::Euler, "not a finite"),
        ("1e999 0 0", Form::Euler, "not a finite"),
        ("1 2", Form::Euler, "expected 3 numbers (pitch yaw roll) but found 2"),
        ("", Form::Quat, "found 0"),
        ("x=1 x=2 3", Form::Euler, "already given"),
        ("w=1 2 3", Form::Euler, "does not fit"),
        ("1 2 3 apples", Form::Euler, "apples"),
        ("1/2 0 0", Form::Euler, "\"/\""),
        ("0 0 0 1°", Form::Quat, "only an angle"),
        ("-1 0 0 0 1 0 0 0 1", Form::Matrix, "mirrored"),
        ("2 0 0 0 1 0 0 0 1", Form::Matrix, "far from orthogonal"),
    ] {
        let error = parse(text, form, &Convention::QUAKE).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
