//! The mistakes are planted with glam alone, in Unity's convention.

use super::*;
use crate::rotation::read::read;
use glam::{DVec4, EulerRot};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use std::f64::consts::FRAC_PI_2;

type Plant = fn(DQuat) -> DQuat;

fn through_angles(q: DQuat, change: fn([f64; 3]) -> [f64; 3]) -> DQuat {
    let (y, x, z) = q.to_euler(EulerRot::YXZ);
    let [x, y, z] = change([x, y, z]);
    DQuat::from_euler(EulerRot::YXZ, y, x, z)
}

const PLANTS: [(&str, Plant); 15] = [
    ("w-order", |q| DQuat::from_xyzw(q.w, q.x, q.y, q.z)),
    ("w-order", |q| DQuat::from_xyzw(q.y, q.z, q.w, q.x)),
    ("inverse", DQuat::inverse),
    ("angle-unit", |q| through_angles(q, |angles| angles.map(f64::to_radians))),
    ("angle-unit", |q| through_angles(q, |angles| angles.map(f64::to_degrees))),
    ("euler-order", |q| through_angles(q, |[x, y, z]| [y, x, z])),
    ("euler-order", |q| {
        let (y, x, z) = q.to_euler(EulerRot::YXZ);
        DQuat::from_euler(EulerRot::XYZ, x, y, z)
    }),
    ("euler-order", |q| {
        let (z, y, x) = q.to_euler(EulerRot::ZYX);
        DQuat::from_euler(EulerRot::YXZ, y, x, z)
    }),
    ("angle-sign", |q| through_angles(q, |[x, y, z]| [-x, y, z])),
    ("axes", |q| DQuat::from_xyzw(-q.x, -q.z, -q.y, q.w)),
    ("axes", |q| DQuat::from_xyzw(-q.x, -q.y, q.z, q.w)),
    ("offset", |q| q * DQuat::from_rotation_x(-FRAC_PI_2)),
    ("offset", |q| DQuat::from_rotation_y(PI) * q),
    ("half-angle", |q| q * q),
    ("half-angle", |q| DQuat::from_scaled_axis((q * q.w.signum()).to_scaled_axis() / 2.0)),
];

fn random(rng: &mut Pcg32) -> DQuat {
    let in_ball =
        std::iter::repeat_with(|| DVec4::from([0; 4].map(|_| rng.random_range(-1.0..1.0))))
            .find(|v| v.length() < 1.0);
    DQuat::from_vec4(in_ball.unwrap().normalize())
}

fn of_texts(from: &str, texts: &[[&str; 2]]) -> Diagnosis {
    let from = from.parse().unwrap();
    let pair = |texts: &[&str; 2]| {
        let [expected, got] = texts.map(|text| read(text, None, &from).unwrap());
        Pair { expected, got }
    };
    diagnose(&texts.iter().map(pair).collect::<Vec<_>>(), &from)
}

fn of(pairs: &[[DQuat; 2]], decimals: usize) -> Diagnosis {
    let texts: Vec<_> = pairs.iter().map(|pair| pair.map(|q| format!("{q:.decimals$}"))).collect();
    of_texts(
        "unity",
        &texts.iter().map(|pair| pair.each_ref().map(String::as_str)).collect::<Vec<_>>(),
    )
}

fn ids(diagnosis: &Diagnosis) -> Vec<String> {
    let joined = |cause: &Cause| {
        let mut ids = cause.mistakes.clone();
        ids.sort_unstable();
        ids.join("+")
    };
    diagnosis.causes.iter().map(joined).collect()
}

#[test]
fn each_planted_mistake_is_found_alone() {
    let rng = &mut Pcg32::seed_from_u64(1);
    for (id, plant) in PLANTS {
        for decimals in [7, 7, 7, 5, 5, 4] {
            let q = random(rng);
            let found = ids(&of(&[[q, plant(q)]], decimals));
            assert!(found.contains(&id.into()) && found.len() <= 2, "{id} at {q}: {found:?}");
        }
    }
}

#[test]
fn two_planted_mistakes_are_found_together() {
    let rng = &mut Pcg32::seed_from_u64(2);
    for (i, (first, plant_first)) in PLANTS.into_iter().enumerate() {
        for (second, plant_second) in
            PLANTS.into_iter().skip(i % 2).step_by(2).filter(|(id, _)| *id != first)
        {
            let q = random(rng);
            let found = ids(&of(&[[q, plant_second(plant_first(q))]], 9));
            let planted = [first.min(second), first.max(second)].join("+");
            let is_simpler = !found.is_empty() && found.iter().all(|ids| !ids.contains('+'));
            assert!(
                found.contains(&planted) || is_simpler,
                "{first} then {second} at {q}: {found:?}"
            );
            assert!(
                found.iter().all(|ids| found.iter().filter(|other| *other == ids).count() == 1)
            );
        }
    }
}

#[test]
fn unrelated_rotations_get_no_cause() {
    let rng = &mut Pcg32::seed_from_u64(3);
    for decimals in [7, 5, 3, 2, 1].repeat(16) {
        let pair = [random(rng), random(rng)];
        assert_eq!(ids(&of(&[pair], decimals)), [""; 0], "{pair:?}");
    }
    let pairs = [(); 2].map(|()| [random(rng), random(rng)]);
    assert_eq!(ids(&of(&pairs, 5)), [""; 0]);
}

#[test]
fn the_tolerance_follows_the_digits() {
    assert_eq!(
        ids(&of_texts("unity", &[["0.18 0.37 0.55 0.73", "-0.18 -0.36 -0.55 0.73"]])),
        ["inverse"]
    );
    assert_eq!(
        ids(&of_texts(
            "unity",
            &[["0.18000 0.37001 0.55000 0.73000", "-0.18000 -0.36001 -0.55000 0.73000"]]
        )),
        [""; 0]
    );
    assert_eq!(ids(&of_texts("unity", &[["10 33 70", "10 35 70"]])), [""; 0]);
}

#[test]
fn the_same_rotation_written_differently_is_a_cause_with_no_mistakes() {
    for (pair, how) in
        [(["0 0.6 0 0.8", "0 -0.6 0 -0.8"], "−q"), (["10 20 30", "170 200 210"], "triple")]
    {
        let diagnosis = of_texts("unity", &[pair]);
        assert!(ids(&diagnosis) == [""] && diagnosis.causes[0].explanation.contains(how));
    }
}

#[test]
fn several_pairs_find_any_fixed_turn() {
    let rng = &mut Pcg32::seed_from_u64(4);
    let offset = DQuat::from_rotation_x(0.3) * DQuat::from_rotation_y(0.5);
    let pairs = [(); 2].map(|()| random(rng)).map(|q| [q, q * offset]);
    assert_eq!(ids(&of(&pairs[..1], 5)), [""; 0]);
    assert_eq!(ids(&of(&[pairs[0]; 2], 5)), [""; 0]);
    assert_eq!(ids(&of(&pairs, 5)), ["offset"]);
    assert!(
        ids(&of(&pairs.map(|[q, _]| [q, offset * q.inverse()]), 5))
            .contains(&"inverse+offset".into())
    );
}

#[test]
fn the_suggested_rotation_tells_causes_apart() {
    let first = ["0 30 0", "0 -30 0"];
    let unclear = of_texts("unity", &[first]);
    assert_eq!(ids(&unclear), ["inverse", "angle-sign", "axes"]);
    let [x, y, z] = unclear.test_angles.unwrap();
    let clear = of_texts("unity", &[first, [&format!("{x} {y} {z}"), &format!("{x} {} {z}", -y)]]);
    assert_eq!((ids(&clear), clear.test_angles), (vec!["angle-sign".into()], None));
}

#[test]
fn other_axes_name_their_engines() {
    let diagnosis = of_texts("unity", &[["0.1 0.5 0.7 0.5000001", "-0.1 -0.7 -0.5 0.5000001"]]);
    assert!(
        diagnosis.causes.iter().any(|cause| cause.explanation.contains("from 3dsmax or blender"))
    );
}

/// Fills in each mend's variables with what the faulty program had, and reads the line.
#[test]
fn every_mend_gives_the_expected_rotation_in_every_engine() {
    let expected = DQuat::from_euler(EulerRot::ZYX, 0.4, -0.3, 0.7);
    for engine in Convention::ALL
        .iter()
        .copied()
        .chain(["bevy,ZYX", "threejs,YXZ"].map(|name| name.parse().unwrap()))
    {
        let habits = engine.habits();
        let is_radians =
            habits.shows_degrees_for_radians || ["irrlicht", "opencv"].contains(&engine.name());
        let per_radian = if is_radians { 1.0 } else { engine.unit().per_turn() / TAU };
        for mistake in Mistake::all(&engine) {
            let got = mistake.apply(State::exact(expected), &engine);
            let mut line = mend::lines(&Guess::of(&[mistake]), expected, &engine)
                .trim_start_matches("q = ")
                .to_owned();
            for (part, value) in habits.parts.into_iter().zip(got.rotation.to_array()) {
                line = line.replace(part, &format!("({value:.9})"));
            }
            let mut text = format!("q = {};\n", habits.quaternion_literal(got.rotation));
            if !line.split(|c: char| !c.is_alphanumeric()).any(|word| word == "q") {
                text.clear();
            }
            match got.written {
                Written::Angles { radians, .. } => {
                    let names = engine.angle_names().into_iter().zip(radians);
                    let is_used = |(name, _): &(&str, f64)| {
                        line.split(|c: char| !c.is_alphanumeric()).any(|word| word == *name)
                    };
                    names.filter(is_used).for_each(|(name, value)| {
                        text += &format!("{name} = {:.9};\n", value * per_radian)
                    });
                }
                Written::AxisAngle { axis, radians }
                    if line.contains(" axis") || line.contains("(axis") =>
                {
                    let angle =
                        if habits.is_degrees_then_axis { radians.to_degrees() } else { radians };
                    text += &format!("axis = {axis:.9};\nangle = {angle:.9};\n");
                }
                _ => {}
            }
            let text = text + &line;
            let mended = read(&text, None, &engine.plain())
                .unwrap_or_else(|error| panic!("{engine} {text}: {error}"));
            assert!(
                exact_angle_between(mended.rotation, expected) < 2e-4,
                "{engine} {mistake:?}: {text}"
            );
        }
    }
}
