//! What all ants share and none changes.

use std::sync::Arc;

use super::criteria::Criteria;
use super::fleet::ScaledType;
use super::layout::Layout;
use super::neighbours::Neighbours;
use super::reach::hopeless;
use super::spatial::Tree;
use super::ticks::NO_ROAD;
use crate::problem::Problem;

/// More ticks than any rule charges a route.
const DEAREST_QUOTE: f64 = 1e17;
const MOST_BOUNDS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Settings {
    /// Customers that an ant takes up, on average.
    pub removed: f64,
    /// The most consecutive customers taken from one route.
    pub string_length: usize,
    /// The chance that an ant overlooks a slot.
    pub blink: f64,
    /// The share of ants that first swap the tails of two routes.
    pub tail_swaps: f64,
    /// Whether ants may empty a route on purpose.
    pub elimination: bool,
    /// Whether the walk may pass through late or overloaded plans.
    pub penalties: bool,
    /// Whether to use vector instructions where the processor has them.
    pub vectors: bool,
}

pub struct World {
    pub layout: Layout,
    pub neighbours: Neighbours,
    pub criteria: Criteria,
    pub settings: Settings,
    pub slots_per_blink: f64,
    /// Per customer, a lower bound on what a route for its job alone costs.
    pub alone: Vec<f32>,
    /// What leaving out a required customer costs: more than any way of serving it.
    pub forfeit: f64,
    /// What a long way round and a stay at the end of it cost.
    pub detour: f64,
    losses: Vec<f64>,
    /// The load dimensions in which the required customers nearly fill the fleet, or overfill it.
    scarce: Vec<usize>,
    /// The number of required customers that no vehicle can serve.
    pub hopeless: usize,
}

impl World {
    pub fn new(problem: Arc<Problem>, settings: Settings) -> Self {
        let tree = Tree::new(&problem);
        let mut layout = Layout::new(problem, tree.order());
        layout.hopeless = hopeless(&layout);
        let forfeit = forfeit(&layout);
        let rank = layout.customers().len() as f64 + 1.0;
        let loss = |customer: usize| match layout.is_required(customer) {
            true => forfeit * (1.0 + rank * layout.priority(customer) as f64),
            false => layout.prize[customer],
        };
        let service = layout.windows.iter().map(|window| window.service).max().unwrap_or(0);
        let detour = |v: &ScaledType| {
            (v.length_cost + v.standing_cost)
                * 2.0
                * (layout.ticks.longest_leg + f64::from(service))
        };
        let job_loss = |node: usize| match layout.jobs.is_first(node) {
            true => layout.jobs.of(node).visits().map(loss).sum(),
            false => 0.0,
        };
        Self {
            alone: (0..layout.customers().end).map(|node| alone(&layout, node) as f32).collect(),
            losses: (0..layout.customers().end).map(job_loss).collect(),
            forfeit,
            detour: layout.fleet.iter().map(detour).fold(0.0, f64::max),
            scarce: (0..layout.per_load.len()).filter(|&d| layout.fullness(d) > 0.9).collect(),
            hopeless: layout
                .customers()
                .filter(|&c| layout.hopeless[c] && layout.prize[c].is_infinite())
                .count(),
            neighbours: Neighbours::new(&layout, &tree),
            criteria: Criteria::new(&layout),
            slots_per_blink: 1.0 / settings.blink,
            layout,
            settings,
        }
    }

    /// How much of the scarce loads `customer` takes, in mean demands.
    #[inline]
    pub fn bulk(&self, customer: usize) -> f64 {
        self.scarce.iter().map(|&d| self.layout.demand(customer, d) * self.layout.per_load[d]).sum()
    }

    /// What leaving out the job that starts at `customer` costs.
    #[inline]
    pub fn loss(&self, customer: usize) -> f64 {
        self.losses[customer]
    }
}

fn alone(layout: &Layout, customer: usize) -> f64 {
    let job = layout.jobs.of(customer);
    // With very many types a bound would take longer to find than it saves.
    if layout.fleet.len() * layout.customers().len() > MOST_BOUNDS {
        return layout.fleet.iter().map(|scaled| scaled.fixed_cost).fold(f64::INFINITY, f64::min);
    }
    let costs = layout.fleet.iter().map(|scaled| {
        let length =
            scaled.roads.leg(scaled.start, job.first).0 + scaled.roads.leg(job.last, scaled.end).0;
        scaled.fixed_cost + scaled.length_cost * f64::from(length)
    });
    costs.fold(f64::INFINITY, f64::min)
}

/// A power of two, so that sums of forfeits cancel exactly.
fn forfeit(layout: &Layout) -> f64 {
    let route = |v: &ScaledType| {
        v.fixed_cost.abs() + (v.length_cost + v.standing_cost) * f64::from(NO_ROAD)
    };
    // Nothing simple bounds what the quoted rules may charge.
    let least = if layout.quoted.is_empty() { 1.0 } else { DEAREST_QUOTE };
    let dearest = layout.fleet.iter().map(route).fold(least, f64::max);
    let prizes: f64 = layout.customers().map(|c| layout.prize[c]).filter(|p| p.is_finite()).sum();
    (64.0 * dearest + prizes).log2().ceil().exp2()
}
