//! Budgets for the runs that are made again at each keystroke.

use semnet::Budget;
use semnet_network::Fuel;

const MOST_BYTES: usize = 64 << 20;

pub(crate) struct Allowance {
    /// What one run may take.
    steps: u64,
    /// What all may still spend, counted in runs and in calls of their watch.
    fuel: Fuel,
}

impl Allowance {
    pub(crate) fn new(steps: u64, fuel: u32) -> Self {
        Self { steps, fuel: Fuel::new(fuel.into()) }
    }

    pub(crate) fn budget(&self) -> Budget {
        let burn = self.fuel.watch(0);
        let steps = if burn(0) { self.steps } else { 1 };
        Budget { steps, bytes: MOST_BYTES, watch: Some(burn), ..Budget::default() }
    }
}
