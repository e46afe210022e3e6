//! A round of ten bursts: what its seed decides, and the guesses so far.

use crate::sim::Mode;

pub const BURSTS: usize = 10;
/// The timescales of the first burst and of the last. Each burst is faster than the one before by the same factor.
const FIRST_TIMESCALE: f32 = 0.12;
const LAST_TIMESCALE: f32 = 0.6;
/// How a link writes each guess.
const LETTERS: [(char, Mode); 2] = [('e', Mode::Euler), ('q', Mode::Quaternion)];

#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub seed: u64,
    /// One for each burst that has been answered.
    pub guesses: Vec<Mode>,
}

impl Round {
    pub fn new(seed: u64) -> Self {
        Self { seed, guesses: Vec::new() }
    }

    /// The secret of a burst. Each is a fair coin of its own, so counting the earlier bursts is no help.
    pub fn mode(&self, burst: usize) -> Mode {
        if self.random(2 * burst) >> 63 == 0 { Mode::Euler } else { Mode::Quaternion }
    }

    /// The seed of the game in which a burst is shot.
    pub fn game_seed(&self, burst: usize) -> u64 {
        self.random(2 * burst + 1)
    }

    pub fn timescale(burst: usize) -> f32 {
        let progress = burst as f32 / (BURSTS - 1) as f32;
        FIRST_TIMESCALE * (LAST_TIMESCALE / FIRST_TIMESCALE).powf(progress)
    }

    /// Whether a burst was guessed correctly, if it has been answered.
    pub fn is_right(&self, burst: usize) -> Option<bool> {
        self.guesses.get(burst).map(|&guess| guess == self.mode(burst))
    }

    pub fn score(&self) -> usize {
        (0..BURSTS).filter(|&burst| self.is_right(burst) == Some(true)).count()
    }

    pub fn is_over(&self) -> bool {
        self.guesses.len() == BURSTS
    }

    /// The chance that tossing a coin would score at least as much.
    pub fn chance_by_luck(&self) -> f32 {
        let outcomes = 0..1_u32 << BURSTS;
        let as_good = outcomes.clone().filter(|coins| coins.count_ones() as usize >= self.score());
        as_good.count() as f32 / outcomes.len() as f32
    }

    /// The `nth` output of SplitMix64 from the round's seed. A library's generator could change in a
    /// later release, and links must go on giving the same ten.
    fn random(&self, nth: usize) -> u64 {
        let state = self.seed.wrapping_add(0x9e37_79b9_7f4a_7c15_u64.wrapping_mul(nth as u64 + 1));
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// The value of the link key `guesses`, unless there are none.
    pub fn write_guesses(&self) -> Option<String> {
        let letter_of = |guess: &Mode| LETTERS.into_iter().find(|(_, mode)| mode == guess);
        let text: String = self.guesses.iter().filter_map(letter_of).map(|pair| pair.0).collect();
        Some(text).filter(|text| !text.is_empty())
    }

    pub fn read_guesses(&mut self, text: &str) -> Result<(), String> {
        let mode_of = |typed: char| {
            let found = LETTERS.into_iter().find(|(letter, _)| typed.eq_ignore_ascii_case(letter));
            found.map(|(_, mode)| mode)
        };
        let guesses: Option<Vec<Mode>> = text.chars().map(mode_of).collect();
        self.guesses = guesses
            .filter(|guesses| guesses.len() <= BURSTS)
            .ok_or(format!("expected at most {BURSTS} letters, each of them e or q"))?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_gives_the_same_ten_in_every_release() {
        // The first output of Vigna's splitmix64.c for this seed.
        assert_eq!(Round::new(0).random(0), 0xe220_a839_7b1d_cdaf);
        let round = Round::new(1);
        let perfect = Round { guesses: (0..BURSTS).map(|nth| round.mode(nth)).collect(), ..round };
        assert_eq!(perfect.write_guesses().unwrap(), "qqeqeeeeqq");
        assert_eq!((perfect.score(), perfect.chance_by_luck()), (10, 1.0 / 1024.0));
    }

    #[test]
    fn each_burst_is_a_fair_coin_whatever_came_before() {
        for burst in 1..BURSTS {
            let count =
                |test: &dyn Fn(&Round) -> bool| (0..4000).map(Round::new).filter(test).count();
            let eulers = count(&|round| round.mode(burst) == Mode::Euler);
            let repeats = count(&|round| round.mode(burst) == round.mode(burst - 1));
            assert!(eulers.abs_diff(2000) < 120 && repeats.abs_diff(2000) < 120, "{burst}");
        }
    }
}
