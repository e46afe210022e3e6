//! What holds for any rotation and any text.

use super::*;
use crate::paste::Report;
use crate::text::list;
use glam::DVec4;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Every engine, plain and with each modifier that it takes, and with several at once.
fn conventions() -> Vec<Convention> {
    let modifiers = ",camera ,asset ,wxyz ,xyzw ,radians ,degrees ,transposed ,XYZ ,XZY ,YXZ ,YZX ,ZXY ,ZYX ,yxz ,camera,wxyz,radians,transposed,ZXY";
    let spelled = Convention::ALL.iter().flat_map(|engine| {
        modifiers.split(' ').chain([""]).map(|modifier| format!("{}{modifier}", engine.name()))
    });
    let conventions: Vec<Convention> = spelled.filter_map(|name| name.parse().ok()).collect();
    // Seven engines have no known frame for assets.
    assert_eq!(conventions.len(), 14 * 16 - 7);
    conventions
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

#[test]
fn a_convention_reads_back_from_its_name() {
    for convention in conventions().into_iter().chain([engine("bevy,XYZEx")]) {
        assert_eq!(engine(&convention.to_string()), convention);
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn what_is_printed_reads_back_in_every_convention(parts in prop::array::uniform4(-1.0..1.0)) {
        let q = DQuat::from_vec4(DVec4::from(parts).normalize());
        for convention in conventions() {
            let report = Report::new(q, &Convention::QUAKE, &convention);
            let rows = report.rows();
            let with_label = |index: usize| format!("{}  {}", rows[index].0, rows[index].1);
            let texts = [
                (report.paste_line(), None),
                (list(&report.quat, 7), Some(Form::Quat)),
                (list(&report.euler, 7), Some(Form::Euler)),
                (list(report.matrix.as_flattened(), 7), Some(Form::Matrix)),
                (format!("{} {}°", list(&report.axis, 7), report.degrees), Some(Form::AxisAngle)),
                (with_label(0), None),
                (with_label(1), None),
            ];
            for (text, form) in texts {
                let read = read(&text, form, &convention).unwrap_or_else(|error| panic!("{convention} {text}: {error}"));
                let back = convention.exact_convert(read.rotation, &Convention::QUAKE);
                // A rotator holds whole 65536ths of a turn.
                prop_assert!(exact_angle_between(back, q).to_degrees() < 0.01, "{convention} {text}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_mutated_text_panics_or_gives_a_broken_rotation(
        which in any::<[prop::sample::Index; 2]>(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize, 0..60_usize), 1..4),
    ) {
        const INSERTS: &str = "( ) [ ] { } < > , ; : = - + * / @ | . \" ' ° π 0 1e308 1e-320 9 x w é 𝟘 \n // .T nan";
        let texts: Vec<_> = texts::readable().collect();
        let (from, text) = *which[0].get(&texts);
        let donor: Vec<char> = which[1].get(&texts).1.chars().collect();
        let mut text: Vec<char> = text.chars().collect();
        for (at, removed, insert) in edits {
            let at = at.index(text.len() + 1);
            let new: Vec<char> = match INSERTS.split(' ').nth(insert) {
                Some(word) => word.chars().collect(),
                None => donor.iter().skip(at % donor.len()).take(insert - 30).copied().collect(),
            };
            text.splice(at..text.len().min(at + removed.saturating_sub(5)), new);
        }
        let text: String = text.into_iter().collect();
        match read(&text, None, &from) {
            Ok(read) => prop_assert!(read.rotation.is_normalized() && !read.tolerance.is_nan(), "{text}"),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
