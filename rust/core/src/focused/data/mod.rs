//! The problem as ants see it, and the tools they share. Nothing here changes in a search.

pub mod criteria;
pub mod dice;
pub mod fleet;
pub mod lanes;
pub mod layout;
pub mod neighbours;
pub mod plane;
pub mod reach;
pub mod roads;
pub mod spatial;
pub mod table;
pub mod ticks;
pub mod world;
