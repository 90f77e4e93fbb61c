//! The plan under search: its tours, and how changes to them are undone or kept.

pub mod draft;
pub mod keeper;
pub mod part;
pub mod tally;
pub mod tour;
