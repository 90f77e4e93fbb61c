//! What happens between ants: annealing, penalties, threads and the trail.

pub mod blend;
pub mod engine;
pub mod heats;
pub mod lines;
mod pace;
mod packing;
pub mod penalties;
pub mod regions;
pub mod savings;
pub mod seeds;
pub mod swarm;
pub mod trail;
pub mod walk;
