//! The default engine. A focused ant starts from the current plan, takes up a few
//! neighbouring customers and places them again (Christiaens and Vanden Berghe 2020).

mod ant;
mod data;
mod line;
mod plan;
mod steer;

pub use data::criteria::CRITERIA;
pub use data::world::Settings;
pub use plan::part::Part;
pub use steer::engine::remote::{Helper, Region};
pub use steer::engine::shares::Share;
pub use steer::engine::{Engine, Facts};
pub use steer::penalties::Units;
pub use steer::swarm::Swarm;
