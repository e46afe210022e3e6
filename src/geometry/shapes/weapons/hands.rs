//! The player's hands and forearms, in the soldier's gloves, bracers and sleeves.

use super::colours::{AMBER, BLACK};
use crate::geometry::{Builder, Colour, Station};
use glam::{Mat3, Quat, Vec2, Vec3};

const SKIN: Colour = Colour::hex(0xcc9068).with_alpha(0.15);
const GLOVE: Colour = Colour::hex(0x6b4a30).with_alpha(0.22);
const ARMOUR: Colour = Colour::hex(0xd8cfb2).with_alpha(0.3);
const SLEEVE: Colour = Colour::hex(0x6c7f45);
const FOLD: Colour = Colour::hex(0x566838);
const BLUE: Colour = Colour::glossy(0x2c7be5);
const FINGER_RADIUS: f32 = 0.92;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

/// A fist round a handle.
pub struct Hand {
    pub side: Side,
    /// The middle of the handle.
    pub centre: Vec3,
    /// From the fist's frame, in which the handle runs along Z towards the thumb, and the wrist is towards −X.
    pub rotation: Quat,
    /// Half the handle's size along the fist's X and Y.
    pub radii: Vec2,
    /// The direction from the wrist to the elbow.
    pub forearm: Vec3,
}

impl Hand {
    /// The right hand, on a pistol grip whose top leans forwards.
    pub fn on_pistol_grip(centre: Vec3) -> Self {
        Self {
            side: Side::Right,
            centre,
            rotation: Quat::from_rotation_y(0.3),
            radii: Vec2::new(2.1, 1.4),
            forearm: Vec3::new(-1.0, -0.3, -0.35),
        }
    }

    /// The left hand, under a fore-end with this half width and half height.
    pub fn under_fore_end(centre: Vec3, radii: Vec2) -> Self {
        Self {
            side: Side::Left,
            centre,
            rotation: Quat::from_rotation_x(-0.3)
                * Quat::from_mat3(&Mat3::from_cols(Vec3::NEG_Y, Vec3::NEG_Z, Vec3::X)),
            radii,
            forearm: Vec3::new(-0.66, 0.52, -0.54),
        }
    }

    pub fn add_to<'a>(&self, b: &'a mut Builder) -> &'a mut Builder {
        b.placed(self.rotation, self.centre.into(), |b| {
            self.add_palm(b);
            self.add_fingers(b);
            self.add_thumb(b)
        });
        self.add_forearm(b)
    }

    /// A point of the fist's frame, given for a right hand, whose back is towards −Y.
    fn sided(&self, point: Vec3) -> Vec3 {
        if self.side == Side::Left { point.with_y(-point.y) } else { point }
    }

    /// A point that is `lift` off the handle, at an `angle` in radians from its front towards the fingertips.
    fn round_handle(&self, angle: f32, lift: f32, z: f32) -> Vec3 {
        self.sided((Vec2::from_angle(angle) * (self.radii + lift)).extend(z))
    }

    fn wrist(&self) -> Vec3 {
        match self.side {
            Side::Left => self.round_handle(3.75, 2.6, -3.6),
            Side::Right => self.round_handle(3.55, 3.0, -1.1),
        }
    }

    /// Where the fingers start. On a fore-end that is far enough round for their tips to show over the top.
    fn knuckle_angle(&self) -> f32 {
        if self.side == Side::Left { -0.6 } else { -1.05 }
    }

    fn add_palm(&self, b: &mut Builder) {
        let knuckles = self.round_handle(self.knuckle_angle() + 0.1, 1.0, 0.0);
        let middle = self.round_handle(self.knuckle_angle().midpoint(-2.5), 1.3, -0.2);
        b.tube(
            10,
            &[
                Station::oval(self.wrist(), 1.7, 2.1, GLOVE),
                Station::oval(self.wrist().midpoint(middle), 1.8, 3.3, GLOVE),
                Station::oval(middle, 1.5, 3.8, GLOVE),
                Station::oval(knuckles, 1.15, 3.7, GLOVE),
            ],
        );
        b.blob(self.wrist().into(), [2.3; 3], 8, GLOVE);
    }

    fn add_fingers(&self, b: &mut Builder) {
        let radians_per_unit = 1.0 / (self.radii.element_sum() / 2.0 + FINGER_RADIUS);
        for (z, length) in [(2.75, 8.2), (0.92, 8.9), (-0.92, 8.4), (-2.7, 7.0)] {
            // The share of the finger's length, its thickness there, and what covers the next stretch.
            let stations = [
                (0.0, 1.2, GLOVE),
                (0.22, 1.12, GLOVE),
                (0.44, 1.04, SKIN),
                (0.72, 0.96, SKIN),
                (0.94, 0.84, SKIN),
                (1.0, 0.45, SKIN),
            ];
            let station = |(share, thickness, colour): (f32, f32, Colour)| {
                let angle = share * length * radians_per_unit + self.knuckle_angle();
                let centre = self.round_handle(angle, FINGER_RADIUS, z);
                Station::round(centre, thickness * FINGER_RADIUS, colour)
            };
            b.tube(6, &stations.map(station));
        }
    }

    fn add_thumb<'a>(&self, b: &'a mut Builder) -> &'a mut Builder {
        // The left thumb lies along the gun, and the right one closes over the first finger.
        let path = match self.side {
            Side::Left => [(3.25, 1.3, -0.6), (2.8, 1.0, 2.2), (2.5, 0.8, 5.8)],
            Side::Right => [(3.2, 1.4, 1.4), (2.4, 1.5, 3.2), (1.3, 2.2, 3.0)],
        };
        let [base, joint, tip] = path.map(|(angle, lift, z)| self.round_handle(angle, lift, z));
        b.tube(
            8,
            &[
                Station::round(self.wrist(), 1.7, GLOVE),
                Station::round(base, 1.85, GLOVE),
                Station::round(joint, 1.22, SKIN),
                Station::round(joint.lerp(tip, 0.5), 1.08, SKIN),
                Station::round(joint.lerp(tip, 0.88), 0.86, SKIN),
                Station::round(tip, 0.4, SKIN),
            ],
        )
    }

    /// It is long enough to leave the picture on an upright phone.
    fn add_forearm<'a>(&self, b: &'a mut Builder) -> &'a mut Builder {
        let marking = if self.side == Side::Left { AMBER } else { BLUE };
        let wrist = self.centre + self.rotation * self.wrist();
        // The distance from the wrist, the radius there, and what covers the next stretch.
        let stations = [
            (0.0, 2.15, GLOVE),
            (1.6, 2.3, BLACK),
            (2.8, 2.35, ARMOUR),
            (3.0, 2.85, ARMOUR),
            (4.6, 3.05, marking),
            (6.8, 3.3, ARMOUR),
            (10.0, 3.6, ARMOUR),
            (10.2, 3.2, FOLD),
            (11.2, 3.5, SLEEVE),
            (12.6, 4.1, SLEEVE),
            (14.4, 3.8, FOLD),
            (15.2, 3.8, SLEEVE),
            (17.0, 4.4, SLEEVE),
            (44.0, 5.0, SLEEVE),
        ];
        let station = |(distance, radius, colour): (f32, f32, Colour)| {
            Station::round(wrist + self.forearm.normalize() * distance, radius, colour)
        };
        b.tube(12, &stations.map(station))
    }
}
