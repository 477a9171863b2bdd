//! Where the coarse stepper stops, anywhere in a run. Beyond the steps that the whole run keeps, the run is taken again
//! for one stretch of steps at a time, and only the stops are remembered.

use std::collections::BTreeMap;
use std::ops::Range;

use semnet::Run;

use crate::director::{Director, directed};
use crate::moment::KEPT_STEPS;

const STRETCH: u64 = 100_000;
/// How many stretches are searched each way. If they hold no stop, the stepper stops where the search did.
const MOST_STRETCHES: usize = 10;
/// How many stops each way a scene holds. Quick presses may run this far ahead of it.
const MOST_STOPS: usize = 50;
/// How many stretches are remembered.
const REMEMBERED: usize = 4 * MOST_STRETCHES;

/// The stops of each stretch that has been searched.
#[derive(Default)]
pub(crate) struct Milestones(BTreeMap<u64, Vec<u64>>);

fn steps_of(stretch: u64) -> Range<u64> {
    let start = |stretch: u64| stretch.checked_sub(1).map_or(0, |before| KEPT_STEPS + before * STRETCH) + 1;
    start(stretch)..start(stretch + 1)
}

fn stretch_of(step: u64) -> u64 {
    step.saturating_sub(KEPT_STEPS).div_ceil(STRETCH)
}

impl Milestones {
    /// The nearest stops before and after `step`, in order. `again` runs the query to the end of some steps, and keeps them.
    pub(crate) fn around<'k>(&mut self, step: u64, whole: &Run<'k>, again: &dyn Fn(Range<u64>) -> Run<'k>) -> Vec<u64> {
        if self.0.len() > REMEMBERED {
            self.0.clear();
        }
        let (own, last) = (stretch_of(step), stretch_of(whole.steps()));
        let mut search = |stretches: &mut dyn Iterator<Item = u64>, is_wanted: &dyn Fn(&u64) -> bool| {
            for (count, stretch) in stretches.enumerate() {
                if count == MOST_STRETCHES {
                    return vec![steps_of(stretch).start];
                }
                let stops = self.0.entry(stretch).or_insert_with(|| match stretch {
                    0 => directed!(whole, it => it.milestones()),
                    _ => directed!(again(steps_of(stretch)), it => it.milestones()),
                });
                if stops.iter().any(is_wanted) {
                    return stops.iter().copied().filter(is_wanted).collect();
                }
            }
            Vec::new()
        };
        let before = search(&mut (0..=own.min(last)).rev(), &|&it| it < step);
        let after = search(&mut (own..=last), &|&it| it > step);
        let is_stop = self.0.get(&own).is_some_and(|stops| stops.contains(&step));
        let before = &before[before.len().saturating_sub(MOST_STOPS)..];
        before.iter().copied().chain(is_stop.then_some(step)).chain(after.into_iter().take(MOST_STOPS)).collect()
    }
}
