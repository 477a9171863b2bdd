//! Predicting: the student picks the next step from among some of the run's own steps, and is told why or why not.

use std::ops::Range;

use semnet::{KnowledgeBase, Run};

use crate::diagram::Emphasis;
use crate::director::{Director, directed};
use crate::moment::{Drawing, Narration};
use crate::phrase::say;
use crate::{Action, Control, Cue, Panel, Phrase, Row, View};

/// The option that holds the step that was guessed, after the step at which it was: `12.15`.
const GUESS: &str = "guess";
/// The other choices, by their distance from the step shown. The first few that say something else are used.
const DECOYS: [i64; 8] = [3, 7, -2, 2, 4, 12, -1, -4];
const CHOICES: usize = 3;
/// How far back to look for where a fact first came up.
const MEMORY: u64 = 500;

struct Script<'a> {
    kb: &'a KnowledgeBase,
    run: &'a Run<'a>,
}

fn step_number(step: u64) -> Phrase {
    Phrase::words(format!("step {step}"))
}

impl Script<'_> {
    fn told(&self, step: u64) -> Option<Narration> {
        directed!(self.run, it => it.narrate(self.kb, step))
    }

    /// The next step among some others, in an order that does not give it away.
    fn choices(&self, now: u64) -> Option<Vec<(u64, Phrase)>> {
        let mut choices = vec![(now + 1, self.told(now + 1)?.sentence)];
        for step in DECOYS.iter().filter_map(|&by| now.checked_add_signed(by)) {
            let decoy =
                self.told(step).map(|told| told.sentence).filter(|it| choices.iter().all(|(_, other)| other != it));
            choices.extend(decoy.filter(|_| choices.len() < CHOICES).map(|sentence| (step, sentence)));
        }
        let turn = (now.wrapping_mul(0x9e37_79b9) >> 13) as usize % choices.len();
        choices.rotate_right(turn);
        Some(choices)
    }

    /// Why the step that was guessed is not the next one.
    fn difference(&self, now: u64, guess: u64) -> Phrase {
        if guess <= now {
            return say!("Not that: it has happened already, at {}, and no work is done twice.", step_number(guess));
        }
        let earlier = now.saturating_sub(MEMORY).max(1)..guess;
        let first_met =
            |fact: &String| earlier.clone().find(|&step| self.told(step).is_some_and(|it| it.facts.contains(fact)));
        let facts = self.told(guess).map(|told| told.facts).unwrap_or_default();
        match facts.iter().find_map(|fact| Some((fact.clone(), first_met(fact).filter(|&step| step > now)?))) {
            Some((fact, step)) => say!(
                "Not yet: that needs {}, which first comes up at {}. It happens at {}.",
                fact,
                step_number(step),
                step_number(guess)
            ),
            None => say!("Not yet: that happens at {}, after the work that is ahead of it.", step_number(guess)),
        }
    }

    fn question(&self, now: u64, cue: &Cue) -> Option<Panel> {
        let choices = self.choices(now)?;
        let guess = cue.option(GUESS).and_then(|it| it.strip_prefix(&format!("{now}."))?.parse::<u64>().ok());
        let guess = guess.filter(|guess| choices.iter().any(|(step, _)| step == guess));
        let row = |(step, sentence): (u64, Phrase)| match guess {
            None => Row { action: Some(Action::set(GUESS, format!("{now}.{step}"))), ..Row::new(sentence) },
            Some(_) if step == now + 1 => {
                let verdict = say!(if guess == Some(step) { "Right." } else { "This is what happens." });
                Row { is_active: true, detail: Some(verdict), ..Row::new(sentence) }
            }
            Some(guess) => Row {
                is_struck: guess == step,
                detail: (guess == step).then(|| self.difference(now, guess)),
                ..Row::new(sentence)
            },
        };
        let label = if guess.is_some() { "Take the step" } else { "Skip" }.to_owned();
        let next = Control::Button { label, action: Action::All(vec![Action::clear(GUESS), Action::Step(now + 1)]) };
        Some(Panel {
            title: say!("What happens next?"),
            rows: choices.into_iter().map(row).collect(),
            controls: vec![next],
        })
    }
}

/// The steps that a question at this step may tell of.
pub(crate) fn steps_needed(step: u64) -> Range<u64> {
    let farthest = DECOYS.into_iter().fold(1, i64::max).unsigned_abs();
    step.saturating_sub(MEMORY).max(1)..step + farthest + 1
}

/// Asks for the next step, and hides what would give it away. `run` has kept the steps that are needed.
pub(crate) fn offer(kb: &KnowledgeBase, run: &Run<'_>, cue: &Cue, (step, view): (u64, View), drawing: &mut Drawing) {
    let ended = || {
        let text = "Nothing: the run has no more steps.";
        let again = Control::Button { label: "Start again".to_owned(), action: Action::Step(1) };
        Panel { title: say!("What happens next?"), rows: vec![Row::new(say!(text))], controls: vec![again] }
    };
    drawing.panels.insert(0, Script { kb, run }.question(step, cue).unwrap_or_else(ended));
    if view == View::Proof {
        let diagram = &mut drawing.diagram;
        let all = diagram
            .nodes
            .values_mut()
            .map(|it| &mut it.emphasis)
            .chain(diagram.edges.values_mut().map(|it| &mut it.emphasis));
        all.filter(|emphasis| **emphasis == Emphasis::Faded).for_each(|emphasis| *emphasis = Emphasis::Hidden);
    }
}
