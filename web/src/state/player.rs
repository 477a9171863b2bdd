//! Moving through a run.

use super::State;

/// Each speed's name, and how many milliseconds it stays on a step.
pub const SPEEDS: [(&str, u32); 5] = [("½×", 3600), ("1×", 1800), ("2×", 900), ("4×", 450), ("16×", 110)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Player {
    pub is_playing: bool,
    /// A position in [`SPEEDS`].
    pub speed: usize,
    /// Whether to move from answer to answer, and not from message to message.
    pub is_coarse: bool,
}

impl Default for Player {
    fn default() -> Self {
        Self { is_playing: false, speed: 1, is_coarse: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    First,
    Back,
    Forward,
    Last,
    To(u64),
}

impl State {
    /// The step asked for and the last step. The scene may lag behind the first, and quick presses must all count.
    pub fn position(&self) -> (u64, u64) {
        let last = self.scene().map_or(0, |scene| scene.steps);
        (self.document.cue.step.unwrap_or(last).max(1).min(last), last)
    }

    pub(super) fn go(&mut self, to: Move) {
        let ((step, last), Some(scene)) = (self.position(), self.scene()) else { return };
        let mut milestones = scene.milestones.iter().copied();
        let target = match (to, self.player.is_coarse) {
            (Move::First, _) => 1,
            (Move::Last, _) => last,
            (Move::To(target), _) => target,
            (Move::Back, false) => step.saturating_sub(1),
            (Move::Forward, false) => step + 1,
            (Move::Back, true) => milestones.rfind(|&it| it < step).unwrap_or(1),
            (Move::Forward, true) => milestones.find(|&it| it > step).unwrap_or(last),
        };
        self.document.cue.step = Some(target.max(1)).filter(|&target| target < last);
    }

    pub(super) fn toggle_play(&mut self) {
        let (step, last) = self.position();
        self.player.is_playing = !self.player.is_playing && last > 1;
        if self.player.is_playing && step == last {
            self.go(Move::First);
        }
    }

    pub(super) fn tick(&mut self) {
        if self.player.is_playing {
            self.go(Move::Forward);
            self.player.is_playing = self.document.cue.step.is_some();
        }
    }
}
