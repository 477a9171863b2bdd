//! Budgets for the runs that are made again at each keystroke.

use std::cell::Cell;
use std::rc::Rc;

use semnet::Budget;

const MOST_BYTES: usize = 64 << 20;

pub(crate) struct Allowance {
    /// What one run may take.
    steps: u64,
    /// What all may still spend, counted in runs and in calls of their watch, so that it is the same everywhere.
    fuel: Rc<Cell<u32>>,
}

impl Allowance {
    pub(crate) fn new(steps: u64, fuel: u32) -> Self {
        Self { steps, fuel: Rc::new(Cell::new(fuel)) }
    }

    pub(crate) fn budget(&self) -> Budget {
        let fuel = self.fuel.clone();
        let burn = move |_| fuel.replace(fuel.get().saturating_sub(1)) > 0;
        let steps = if burn(0) { self.steps } else { 1 };
        Budget { steps, bytes: MOST_BYTES, watch: Some(Rc::new(burn)), ..Budget::default() }
    }
}
