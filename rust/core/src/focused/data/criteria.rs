//! The orders in which an ant may place the customers it took up.

use super::dice::Dice;
use super::layout::Layout;

/// The paper's four, then those that pay here. Ants come in one group per criterion.
pub const CRITERIA: [&str; 7] = ["demand", "ready", "due", "distance", "far", "window", "random"];
pub const DEMAND: usize = 0;
pub const READY: usize = 1;
pub const FAR: usize = 4;
pub const RANDOM: usize = 6;

/// Each customer's rank under each criterion but the last. Equal customers share a rank.
pub struct Criteria {
    ranks: Vec<[u32; RANDOM]>,
}

impl Criteria {
    pub fn new(layout: &Layout) -> Self {
        let keys = |customer: usize| {
            let window = layout.windows[customer];
            let size = layout.per_load.iter().enumerate();
            let demand: f64 = size.map(|(d, per_load)| layout.demand(customer, d) * per_load).sum();
            let from_depots =
                (0..layout.problem.depots).map(|depot| layout.roads.leg(depot, customer).0);
            let distance = f64::from(from_depots.min().unwrap_or(0));
            let (ready, due) = (f64::from(window.ready), f64::from(window.due));
            [-demand, ready, -due, distance, -distance, due - ready]
        };
        let keys: Vec<_> = layout.customers().map(keys).collect();
        let mut ranks = vec![[0; RANDOM]; layout.customers().end];
        for criterion in 0..RANDOM {
            let mut sorted: Vec<(f64, usize)> =
                keys.iter().map(|key| key[criterion]).zip(layout.customers()).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let mut rank = 0;
            for equals in sorted.chunk_by(|a, b| a.0 == b.0) {
                equals.iter().for_each(|&(_, customer)| ranks[customer][criterion] = rank);
                rank += equals.len() as u32;
            }
        }
        Self { ranks }
    }

    /// A number that sorts `customer` by `criterion`, ties at random, and holds it in its low half.
    #[inline]
    pub fn ticket(&self, criterion: usize, customer: u32, dice: &mut Dice) -> u64 {
        let rank = self.ranks[customer as usize].get(criterion).copied().unwrap_or(0);
        (u64::from(rank) << 44) | ((dice.below(1 << 12) as u64) << 32) | u64::from(customer)
    }
}
