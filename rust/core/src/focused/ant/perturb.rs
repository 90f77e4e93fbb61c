//! What an ant may do to the plan beside taking up jobs and placing them again.

use super::Ant;
use super::placing::Placing;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::focused::plan::draft::FIRST_BLANK;

/// No ant scatters more customers than this.
const TINY: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Perturbation {
    None,
    /// Swap the tails of two ruined routes.
    SwapTails,
    /// Give a ruined route another vehicle type.
    Retype,
    /// Give the first job in line a route of its own.
    OpenRoute,
    /// Take up a whole neighbourhood of optional jobs that are left out.
    Gather,
    /// Place the jobs at random.
    Scatter,
}

/// The share of ants that make each perturbation on this day. The rest make none.
pub fn table(world: &World) -> Vec<(Perturbation, f64)> {
    let layout = &world.layout;
    let rows = [
        (Perturbation::OpenRoute, 0.01, true),
        (Perturbation::Gather, 0.01, layout.has_prizes),
        (Perturbation::Retype, 0.1, layout.fleet.len() > 1),
        (Perturbation::Scatter, 0.4, layout.customers().len() <= TINY),
        (Perturbation::SwapTails, world.settings.tail_swaps, true),
    ];
    rows.into_iter()
        .filter(|row| row.2)
        .map(|(perturbation, share, _)| (perturbation, share))
        .collect()
}

impl Ant {
    #[inline(always)]
    pub fn draw_perturbation(&mut self) -> Perturbation {
        let mut left = self.dice.unit();
        let drawn = self.perturbations.iter().find(|(_, share)| {
            left -= share;
            left < 0.0
        });
        drawn.map_or(Perturbation::None, |&(perturbation, _)| perturbation)
    }

    /// Makes the perturbations that change the ruined routes.
    #[inline(always)]
    pub fn reshape(&mut self, layout: &Layout, perturbation: Perturbation) {
        match perturbation {
            Perturbation::SwapTails => self.swap_tails(layout),
            Perturbation::Retype => self.shuffle_types(layout),
            _ => {}
        }
    }

    /// Returns whether a vehicle was free for the first job in line, which would seldom choose one.
    pub fn open_route(&mut self, layout: &Layout) -> bool {
        let Some(&ticket) = self.queue.first() else { return false };
        let placing = Placing::new(layout.jobs.of(ticket as u32 as usize), [0; 2]);
        let type_id = self.dice.below(layout.fleet.len());
        placing.apply(&self.draft.tours[FIRST_BLANK + type_id], &mut self.stops[0]);
        let opens = self.draft.spare[type_id] > 0
            && self.may_open()
            && layout.admits(type_id, &self.stops[0]);
        if opens {
            self.draft.insert(layout, FIRST_BLANK + type_id, placing.visits(), None);
        }
        opens
    }
}
