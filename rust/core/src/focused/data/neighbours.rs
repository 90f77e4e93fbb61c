//! Each customer's nearest others, in space and time.

use super::layout::Layout;
use super::spatial::Tree;

/// Neighbours kept per customer.
const KEPT: usize = 64;
/// On a huge day fewer are kept, down to this, to keep the lists this long in all.
const FEWEST_KEPT: usize = 20;
const MOST_IN_ALL: usize = 5_000_000;
/// What a tick of waiting, and of lateness, counts for beside a tick of travel.
const WAITING: f32 = 0.05;
const LATENESS: f32 = 0.3;

pub struct Neighbours {
    first: usize,
    width: usize,
    lists: Vec<u32>,
}

impl Neighbours {
    pub fn new(layout: &Layout, tree: &Tree) -> Self {
        let customers = layout.customers();
        let room = (MOST_IN_ALL / customers.len().max(1)).clamp(FEWEST_KEPT, KEPT);
        let width = room.min(customers.len().saturating_sub(1));
        let mut lists = Vec::with_capacity(width * customers.len());
        let (mut nearby, mut ranked) = (Vec::new(), Vec::new());
        for customer in customers.clone().filter(|_| width > 0) {
            // One integer sorts by remoteness and then by number.
            let rank = |other: usize| (remoteness(layout, customer, other) << 24) | other as u64;
            ranked.clear();
            if layout.roads.lengths.is_some() || customers.len() <= 2_200 {
                ranked.extend(customers.clone().filter(|&other| other != customer).map(rank));
            } else {
                tree.nearest(customer - customers.start, width + 1, &mut nearby);
                let others = nearby.iter().map(|&(_, index)| customers.start + index);
                ranked.extend(others.filter(|&other| other != customer).map(rank));
            }
            ranked.select_nth_unstable(width - 1);
            ranked[..width].sort_unstable();
            lists.extend(ranked[..width].iter().map(|rank| (rank & 0xff_ffff) as u32));
        }
        Self { first: customers.start, width, lists }
    }

    /// Nearest first.
    #[inline]
    pub fn of(&self, customer: usize) -> &[u32] {
        &self.lists[(customer - self.first) * self.width..][..self.width]
    }
}

/// Travel plus the least waiting and lateness of serving two customers in a row, in the better
/// order (after Vidal et al. 2013).
fn remoteness(layout: &Layout, a: usize, b: usize) -> u64 {
    let in_order = |from: usize, to: usize, duration: i32| {
        let (first, second) = (layout.windows[from], layout.windows[to]);
        let gap = (first.service + duration) as f32;
        let wait = (second.ready as f32 - first.due as f32 - gap).max(0.0);
        let late = (first.ready as f32 + gap - second.due as f32).max(0.0);
        duration as f32 + WAITING * wait + LATENESS * late
    };
    let there = layout.roads.leg(a, b).1;
    let back = if layout.roads.is_simple { there } else { layout.roads.leg(b, a).1 };
    in_order(a, b, there).min(in_order(b, a, back)) as u64
}
