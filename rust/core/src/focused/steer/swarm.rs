//! What Python asks of a generation.

use crate::focused::data::criteria::CRITERIA;
use crate::focused::data::dice::Dice;

#[derive(Clone, Copy)]
pub struct Swarm {
    /// Per thread.
    pub ants: usize,
    /// The size of each criterion's group.
    pub shares: [usize; CRITERIA.len()],
    /// At the first ant and at the last, in typical legs.
    pub temperature: (f64, f64),
    /// The share of routes that may break a rule at a time. While it is above 0, ants also look
    /// past the cost to what makes room for more customers.
    pub tolerance: f64,
    /// Whether every route must keep its rules all the same.
    pub strict: bool,
    /// How hard stops are drawn from small routes to large ones, in typical legs.
    pub crowding: f64,
}

impl Swarm {
    pub fn strict_unless(&self, lenient: bool) -> Self {
        Self { strict: self.strict || !lenient, ..*self }
    }

    #[inline(always)]
    pub fn draw_criterion(&self, dice: &mut Dice) -> usize {
        let (drawn, mut passed) = (dice.below(self.shares.iter().sum()), 0);
        let is_passed = |&&share: &&usize| {
            passed += share;
            passed <= drawn
        };
        self.shares.iter().filter(is_passed).count()
    }
}
