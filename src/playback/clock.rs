//! How fast simulated time runs against the wall clock.

/// The speeds that `[` and `]` step through.
const SPEEDS: [f32; 9] = [0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0];
/// The most real seconds that one frame counts for, so that the simulation does not race to catch up
/// after a stall.
const LONGEST_FRAME: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// The speed that the user chose, from [`Clock::SLOWEST`] to [`Clock::FASTEST`].
    pub own_speed: f32,
    /// The speed that the automatic camera director asks for. While set, it overrides `own_speed`.
    pub directed_speed: Option<f32>,
    pub is_reversed: bool,
    pub is_paused: bool,
    /// The speed that slow motion returns to.
    slow_speed: f32,
}

impl Clock {
    pub const SLOWEST: f32 = SPEEDS[0];
    pub const FASTEST: f32 = SPEEDS[SPEEDS.len() - 1];

    pub fn new(timescale: f32) -> Self {
        Self {
            own_speed: timescale.abs(),
            directed_speed: None,
            is_reversed: timescale < 0.0,
            is_paused: false,
            slow_speed: 0.5,
        }
    }

    pub fn speed(&self) -> f32 {
        self.directed_speed.unwrap_or(self.own_speed)
    }

    pub fn timescale(&self) -> f32 {
        self.direction() * self.speed()
    }

    /// The direction of time: 1 forwards, or −1 in reverse.
    pub fn direction(&self) -> f32 {
        if self.is_reversed { -1.0 } else { 1.0 }
    }

    /// The simulated seconds that a frame of `real_seconds` is worth.
    pub fn simulated(&self, real_seconds: f64) -> f64 {
        if self.is_paused {
            0.0
        } else {
            real_seconds.min(LONGEST_FRAME) * f64::from(self.timescale())
        }
    }

    /// Keeps the director's speed as the user's own, to the nearest tenth, for them to change.
    pub fn take_over(&mut self) {
        if let Some(speed) = self.directed_speed.take() {
            self.own_speed = (speed * 10.0).round() / 10.0;
        }
    }

    pub fn toggle_slow_motion(&mut self) {
        if self.own_speed < 1.0 {
            self.slow_speed = std::mem::replace(&mut self.own_speed, 1.0);
        } else {
            self.own_speed = self.slow_speed;
        }
    }

    pub fn slow_down(&mut self) {
        self.own_speed =
            SPEEDS.into_iter().rfind(|&speed| speed < self.own_speed).unwrap_or(Self::SLOWEST);
    }

    pub fn speed_up(&mut self) {
        self.own_speed =
            SPEEDS.into_iter().find(|&speed| speed > self.own_speed).unwrap_or(Self::FASTEST);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_motion_starts_at_a_half_and_remembers_its_speed() {
        let mut clock = Clock::new(1.0);
        let (toggle, down) =
            (Clock::toggle_slow_motion as fn(&mut Clock), Clock::slow_down as fn(&mut Clock));
        let speeds = [toggle, down, toggle, toggle].map(|press| {
            press(&mut clock);
            clock.own_speed
        });
        assert_eq!(speeds, [0.5, 0.25, 1.0, 0.25]);
    }

    #[test]
    fn speed_and_catch_up_are_capped() {
        let mut clock = Clock::new(-0.3);
        (0..20).for_each(|_| clock.slow_down());
        assert_eq!(clock.timescale(), -0.01);
        (0..20).for_each(|_| clock.speed_up());
        assert_eq!(clock.simulated(60.0), -0.4);
    }
}
