//! A clock that is the same on every machine.

use std::cell::Cell;
use std::rc::Rc;

use crate::Watch;

/// How many calls of their watches some runs may still make.
///
/// ```
/// let fuel = semnet_network::Fuel::new(3);
/// let watch = fuel.watch(1);
/// assert_eq!([watch(0), watch(0), watch(0)], [true, true, false]);
/// ```
pub struct Fuel(Rc<Cell<u64>>);

impl Fuel {
    pub fn new(calls: u64) -> Self {
        Self(Rc::new(Cell::new(calls)))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }

    /// A watch that burns one at each call, and ends its run when no more than `spare` were left.
    pub fn watch(&self, spare: u64) -> Watch {
        let left = self.0.clone();
        Rc::new(move |_| left.replace(left.get().saturating_sub(1)) > spare)
    }
}
