//! Ant colonies for vehicle routing with time windows.
//!
//! [`judge`] is the one place that decides what is feasible and what it costs. The colonies
//! price moves with faster, incremental arithmetic, but every plan they report is judged there.

pub mod crew;
pub mod focused;
pub mod judge;
pub mod paper;
pub mod problem;
pub mod proposer;
pub mod rules;
pub mod travel;
pub mod watch;
pub mod work;

// Lets the unit tests share the other tests' random problems.
#[cfg(test)]
extern crate self as acofast_core;
