//! Steps and budgets. A reasoner reports each step as it takes it, and the report is what can stop it.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::{Bound, Reached};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Complete,
    AnswerLimit,
    StepLimit,
    TimeLimit,
    MemoryLimit,
}

impl Stop {
    /// As the report spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::AnswerLimit => "answer-limit",
            Self::StepLimit => "step-limit",
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
        }
    }
}

/// Called now and then with the number of steps so far. It owns the clock, and returns `false` when time is up.
pub type Watch = Rc<dyn Fn(u64) -> bool>;

/// What a run may spend, and which of its steps to keep.
#[derive(Clone)]
pub struct Budget {
    pub steps: u64,
    /// As the reasoners estimate it, which keeps the limit the same on every machine.
    pub bytes: usize,
    pub watch: Option<Watch>,
    /// The steps to keep, numbered from 1. Runs are deterministic, so any others can be had by running again.
    pub keep: Range<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: 500_000_000, bytes: 1 << 30, watch: None, keep: 0..0 }
    }
}

/// How much work passes between calls of the watch.
const WATCH_EVERY: u64 = 1 << 14;

pub struct Trace<S> {
    budget: Budget,
    count: u64,
    /// The next step that needs more than counting.
    next_pause: u64,
    work: u64,
    bytes: usize,
    steps: Vec<S>,
    reached: Reached,
}

impl<S> Trace<S> {
    pub fn new(budget: Budget) -> Self {
        Self { budget, count: 0, next_pause: 0, work: 0, bytes: 0, steps: Vec::new(), reached: Reached::default() }
    }

    /// Reports a step that has just been taken. `describe` runs only if the step is kept.
    #[inline(always)]
    pub fn step<T: Into<S>>(&mut self, describe: impl FnOnce() -> T) -> Result<(), Stop> {
        self.count += 1;
        if self.count < self.next_pause { Ok(()) } else { self.attend(describe) }
    }

    #[cold]
    #[inline(never)]
    fn attend<T: Into<S>>(&mut self, describe: impl FnOnce() -> T) -> Result<(), Stop> {
        if self.budget.keep.contains(&self.count) {
            self.steps.push(describe().into());
        }
        self.pause()
    }

    #[cold]
    fn pause(&mut self) -> Result<(), Stop> {
        let (next, keep) = (self.count + 1, &self.budget.keep);
        let next_kept = if next < keep.end { next.max(keep.start) } else { u64::MAX };
        self.next_pause = next.next_multiple_of(WATCH_EVERY).min(next_kept).min(self.budget.steps);
        if self.count >= self.budget.steps {
            Err(Stop::StepLimit)
        } else if self.count.is_multiple_of(WATCH_EVERY) {
            self.watch()
        } else {
            Ok(())
        }
    }

    /// Reports work that is too small to be a step, so that the time limit still holds.
    #[inline(always)]
    pub fn work(&mut self, amount: usize) -> Result<(), Stop> {
        self.work += amount as u64;
        if self.work < WATCH_EVERY {
            return Ok(());
        }
        self.work = 0;
        self.watch()
    }

    #[inline(never)]
    fn watch(&self) -> Result<(), Stop> {
        if self.budget.watch.as_ref().is_none_or(|watch| watch(self.count)) { Ok(()) } else { Err(Stop::TimeLimit) }
    }

    /// Reports memory that the run will hold until it ends.
    #[inline(always)]
    pub fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > self.budget.bytes { Err(Stop::MemoryLimit) } else { Ok(()) }
    }

    /// Reports that a bound may have hidden something from the search at hand.
    #[cold]
    pub fn reach(&mut self, bound: Bound) {
        self.reached.insert(bound);
    }

    /// The bounds that were reached since they were last taken.
    pub fn reached(&self) -> Reached {
        self.reached
    }

    pub fn take_reached(&mut self) -> Reached {
        std::mem::take(&mut self.reached)
    }

    /// The memory that has been reported.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many steps have been taken.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The step with this number, if it was kept.
    pub fn get(&self, step: u64) -> Option<&S> {
        self.steps.get(usize::try_from(step.checked_sub(self.budget.keep.start.max(1))?).ok()?)
    }

    /// The steps that were kept, with their numbers.
    pub fn kept(&self) -> impl DoubleEndedIterator<Item = (u64, &S)> {
        let first = self.budget.keep.start.max(1);
        self.steps.iter().enumerate().map(move |(at, step)| (first + at as u64, step))
    }
}
