//! The corner's two views, against the two panes of a split view.

use super::*;
use crate::game::Stroke;
use crate::game::weapon::{Trigger, Weapon};
use crate::playback::timeline::Lineup;
use crate::scenes::shared::comparison::PieceHit;

fn range(lineup: Lineup) -> Arena {
    let mut settings = ArenaSettings { weapon: Some(Weapon::Rocket), ..ArenaSettings::default() };
    settings.comparison.choices.lineup = lineup;
    Arena { area: AREA, ..Arena::new(settings) }
}

fn step(arena: &mut Arena) {
    arena.seek(f64::from(arena.world().tick() + 1) / f64::from(RATE), None);
}

fn last_hit(arena: &Arena) -> Option<Arc<PieceHit>> {
    arena.comparison.hits.latest_at(arena.world().tick()).cloned()
}

/// Bursts a figure, and stops at the tick of the burst.
fn burst(arena: &mut Arena) {
    arena.fire_at_nearest_figure();
    while last_hit(arena).is_none() {
        assert!(arena.time() < 1.0);
        step(arena);
    }
}

/// `wide` and `split` must both be at the tick of the same hit. Returns how often the piece bounced.
#[track_caller]
fn assert_corner_matches_panes(wide: &mut Arena, split: &mut Arena) -> u32 {
    wide.update_corner();
    let (twins, hit) = (wide.twins.as_ref().unwrap(), last_hit(wide).unwrap());
    let mut bounces = 0;
    let mut largest_gap: f32 = 0.0;
    for age in 0..RATE {
        let games = &split.comparison.state().games;
        let in_panes =
            [0, 1].map(|side| games[side].world().fragments_of(hit.piece.shape).next().unwrap());
        if in_panes[0].resting {
            break;
        }
        for (side, in_pane) in in_panes.iter().enumerate() {
            let (samples, pose) = twins.flown(side, age.into());
            let closeness = pose.orientation.dot(in_pane.orientation).abs();
            assert!(closeness > 1.0 - 1e-5, "side {side} at {age}");
            assert!(samples[age as usize].fragment.spin.abs_diff_eq(in_pane.spin, 0.05));
        }
        largest_gap =
            largest_gap.max(in_panes[0].orientation.angle_between(in_panes[1].orientation));
        bounces = in_panes[0].bounces;
        step(split);
    }
    assert!(largest_gap > 0.2, "the two modes never differed");
    bounces
}

#[test]
fn the_corner_turns_a_burst_piece_as_the_two_panes_do_through_its_bounces() {
    for lead in PieceHit::MODES {
        let [mut wide, mut split] = [Lineup::single(lead), Lineup::split(lead)].map(range);
        burst(&mut wide);
        burst(&mut split);
        assert!(assert_corner_matches_panes(&mut wide, &mut split) > 0);
    }
}

#[test]
fn a_bullet_puts_a_loose_piece_in_the_corner_as_each_pane_has_turned_it() {
    let [mut shown, mut split] = [Lineup::split(Mode::Quaternion); 2].map(range);
    for arena in [&mut shown, &mut split] {
        burst(arena);
        (0..30).for_each(|_| step(arena));
        let pieces = gibs(arena.comparison.state().lead());
        let highest = pieces.iter().max_by(|a, b| a.position.z.total_cmp(&b.position.z)).unwrap();
        let eye = highest.position + Vec3::new(0.3, 0.0, 20.0);
        let shot = Trigger::new(Weapon::Machinegun, eye, Vec3::NEG_Z, Vec3::ZERO);
        arena.comparison.event(Event::Fire(shot));
        assert_eq!(last_hit(arena).unwrap().piece.id, highest.id);
    }
    assert_corner_matches_panes(&mut shown, &mut split);
}

#[test]
fn a_stroke_puts_a_half_in_the_corner_which_stays_after_that_half_has_gone() {
    let [mut wide, mut split] =
        [Lineup::single(Mode::Euler), Lineup::split(Mode::Euler)].map(range);
    for arena in [&mut wide, &mut split] {
        let feet = arena.comparison.state().lead().targets()[0].stance(0.0).frame.position;
        let eye = feet + Vec3::new(-70.0, 0.0, 45.0);
        let line = [Vec3::new(1.0, 0.5, 0.2), Vec3::new(1.0, -0.5, -0.2)].map(Vec3::normalize);
        arena.comparison.event(Event::Slice(Stroke::new(eye, line)));
    }
    assert_corner_matches_panes(&mut wide, &mut split);
    wide.seek(25.0, None);
    wide.update_corner();
    assert!(wide.world().is_empty() && wide.twins.is_some());
}
