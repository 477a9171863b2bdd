//! The steps on either side of the one shown. The worker prepares them while it is idle, so a key is answered at once.

use semnet_scene::{Cue, FullScene, Scene};

use crate::state::Job;

/// Beyond these a scene may be slow, and a guess would keep the user's own job waiting.
const MOST_STEPS: u64 = 20_000;
const LONGEST_TEXT: usize = 50_000;

#[derive(Default)]
pub(super) struct Ahead {
    /// The likelier is last.
    guesses: Vec<Job>,
    ready: Vec<(Job, Box<FullScene>)>,
}

impl Ahead {
    pub(super) fn around(job: &Job, scene: &Scene) -> Self {
        // With the cursor in the text, the next key is an edit.
        let is_worthwhile =
            scene.steps <= MOST_STEPS && job.script.text.len() <= LONGEST_TEXT && job.cue.cursor.is_none();
        let steps = [scene.step.saturating_sub(1), scene.step + 1].into_iter();
        let at = |step| {
            let cue = Cue { step: Some(step).filter(|&step| step < scene.steps), ..job.cue.clone() };
            Job { script: job.script.clone(), cue }
        };
        let guesses = steps.filter(|step| is_worthwhile && (1..=scene.steps).contains(step)).map(at).collect();
        Self { guesses, ready: Vec::new() }
    }

    pub(super) fn next_guess(&mut self) -> Option<Job> {
        self.guesses.pop()
    }

    pub(super) fn keep(&mut self, job: Job, scene: Box<FullScene>) {
        self.ready.push((job, scene));
    }

    pub(super) fn take(&mut self, job: &Job) -> Option<Box<FullScene>> {
        let at = self.ready.iter().position(|(ready, _)| ready == job)?;
        Some(self.ready.swap_remove(at).1)
    }
}

#[cfg(test)]
mod tests {
    use semnet_scene::Stage;

    use super::Ahead;
    use crate::document::Document;
    use crate::state::{Message, Move, State};

    #[test]
    fn each_step_forward_and_back_was_guessed() {
        let text = "(subtype Canary Bird) (type tweety Canary) (ask (Bird tweety))";
        let (mut state, mut stage) = (State::default(), Stage::new(text, None));
        state.apply(Message::Open(Document::new(text)));
        let mut ahead = None::<Ahead>;
        for to in [Move::Back, Move::Back, Move::Forward, Move::Forward, Move::Last] {
            let job = state.job().unwrap();
            let scene = Box::new(stage.show_in_full(&job.cue, None));
            if let Some(mut ahead) = ahead.replace(Ahead::around(&job, &scene)) {
                assert_eq!(ahead.take(&job).as_ref(), Some(&scene));
            }
            while let Some(guess) = ahead.as_mut().unwrap().next_guess() {
                let prepared = Box::new(stage.show_in_full(&guess.cue, None));
                ahead.as_mut().unwrap().keep(guess, prepared);
            }
            state.apply(Message::Shown(job, scene));
            state.apply(Message::Go(to));
        }
    }
}
