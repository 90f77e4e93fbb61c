//! Counts the steps that rules take on this thread.
//!
//! An ant may take a microsecond or, on a long route with many rules, a tenth of a second. Loops
//! pace themselves by this count, which unlike the clock is the same in every run.

use std::cell::Cell;

thread_local! {
    static DONE: Cell<usize> = const { Cell::new(0) };
}

/// A step takes some tens of nanoseconds.
pub fn add(steps: usize) {
    DONE.set(DONE.get().wrapping_add(steps));
}

/// Measures the work done from its start on.
pub struct Meter(usize);

impl Meter {
    pub fn start() -> Self {
        Self(DONE.get())
    }

    pub fn steps(&self) -> usize {
        DONE.get().wrapping_sub(self.0)
    }

    /// Whether a few milliseconds' work has been done since this last said so.
    pub fn lap(&mut self) -> bool {
        let due = self.steps() > 100_000;
        if due {
            *self = Self::start();
        }
        due
    }
}
