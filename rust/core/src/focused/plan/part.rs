//! A plan at rest, as it passes between threads and generations.

use crate::focused::data::layout::Layout;
use crate::judge::Route;

/// A plan, or the part of one that a thread works on, in the layout's numbers.
#[derive(Clone, Default)]
pub struct Part {
    pub routes: Vec<Route>,
    pub unserved: Vec<usize>,
}

impl Part {
    /// A whole plan of those `routes`, in order, for which a vehicle is left.
    pub fn whole(layout: &Layout, mut routes: Vec<Route>) -> Self {
        let mut spare = Self::default().spare(layout);
        routes.retain(|route| {
            let serves = route.stops.iter().any(|&stop| !layout.problem.is_depot(stop));
            let fits = serves && spare[route.type_id] > 0;
            spare[route.type_id] -= usize::from(fits);
            fits
        });
        let mut served = vec![false; layout.customers().end];
        routes.iter().flat_map(|route| &route.stops).for_each(|&stop| served[stop] = true);
        let waits = |&customer: &usize| !served[customer] && !layout.hopeless[customer];
        Self { routes, unserved: layout.customers().filter(waits).collect() }
    }

    /// The vehicles of each type that a whole plan leaves unused.
    pub fn spare(&self, layout: &Layout) -> Vec<usize> {
        let mut spare: Vec<usize> =
            layout.problem.fleet.iter().map(|vehicle| vehicle.count).collect();
        self.routes.iter().for_each(|route| spare[route.type_id] -= 1);
        spare
    }
}
