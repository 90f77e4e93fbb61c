//! Packs all required loads into the fleet, whatever the roads, as an exact cover (Knuth 2000).
//!
//! Where vehicles take few orders and must be filled almost exactly, no run of small changes
//! finds a packing. But then there are few enough ways to fill a vehicle to list them all.

use crate::focused::data::layout::Layout;
use crate::judge::Route;

const MOST_CUSTOMERS: usize = 400;
const MOST_FILLINGS: usize = 100_000;
/// A vehicle may waste this many times its share of the fleet's spare room.
const MOST_WASTE: f64 = 2.0;

/// One way to fill a vehicle.
#[derive(Clone)]
struct Filling {
    route: Route,
    waste: f64,
}

struct Packer<'a> {
    layout: &'a Layout,
    /// The dimension in which the fleet is fullest.
    scarce: usize,
    spare: Vec<usize>,
    steps_left: usize,
}

/// Routes in no useful order, or `None` if `steps` do not find any.
pub fn pack(layout: &Layout, steps: usize) -> Option<Vec<Route>> {
    let fuller = |a: &usize, b: &usize| layout.fullness(*a).total_cmp(&layout.fullness(*b));
    let scarce = (0..layout.per_load.len()).max_by(fuller)?;
    let mut customers: Vec<usize> =
        layout.due().filter(|&c| layout.demand(c, scarce) > 0.0).collect();
    let full = layout.fullness(scarce);
    if customers.len() > MOST_CUSTOMERS || layout.has_links() || !(0.9..=1.0).contains(&full) {
        return None;
    }
    let spare = layout.problem.fleet.iter().map(|vehicle| vehicle.count).collect();
    let mut packer = Packer { layout, scarce, spare, steps_left: steps };
    customers.sort_by(|&a, &b| packer.size(b).total_cmp(&packer.size(a)));
    let mut fillings = Vec::new();
    for (type_id, vehicle) in layout.fleet.iter().enumerate() {
        let mut empty = Filling {
            route: Route { type_id, stops: Vec::new() },
            waste: vehicle.capacity[scarce],
        };
        let allowed = MOST_WASTE * (1.0 - full) * empty.waste;
        packer.list(&mut empty, &customers, allowed, &mut fillings)?;
    }
    fillings.sort_by(|a, b| a.waste.total_cmp(&b.waste));
    // The margin is for rounding. The count of vehicles keeps a packing honest.
    let slack = layout.load_due(scarce) * (1.0 / full - 1.0 + 1e-9);
    packer.cover(&customers, &fillings.iter().collect::<Vec<_>>(), slack)
}

impl Packer<'_> {
    /// Lists each way to go on with some of `customers` until at most `allowed` is wasted.
    /// Returns `None` if there are too many.
    fn list(
        &mut self,
        filling: &mut Filling,
        customers: &[usize],
        allowed: f64,
        found: &mut Vec<Filling>,
    ) -> Option<()> {
        let room = filling.waste;
        if room <= allowed {
            found.push(filling.clone());
        }
        let first = customers.partition_point(|&customer| self.size(customer) > room);
        for (index, &customer) in customers.iter().enumerate().skip(first) {
            self.steps_left =
                self.steps_left.checked_sub(1).filter(|_| found.len() < MOST_FILLINGS)?;
            if self.fits(customer, &filling.route) {
                filling.route.stops.push(customer);
                filling.waste = room - self.size(customer);
                self.list(filling, &customers[index + 1..], allowed, found)?;
                filling.route.stops.pop();
            }
        }
        Some(())
    }

    /// Some of `fillings` that hold each of `customers` once. It branches on the rarest customer.
    fn cover(
        &mut self,
        customers: &[usize],
        fillings: &[&Filling],
        slack: f64,
    ) -> Option<Vec<Route>> {
        let mut counts = vec![0; self.layout.customers().end];
        fillings
            .iter()
            .flat_map(|filling| &filling.route.stops)
            .for_each(|&stop| counts[stop] += 1);
        let Some(rarest) = customers.iter().min_by_key(|&&customer| counts[customer]) else {
            return Some(Vec::new());
        };
        for &Filling { route, waste } in
            fillings.iter().filter(|filling| filling.route.stops.contains(rarest))
        {
            self.steps_left = self.steps_left.checked_sub(customers.len() + fillings.len())?;
            self.spare[route.type_id] -= 1;
            let waits = |customer: &usize| !route.stops.contains(customer);
            let is_open = |other: &&Filling| {
                self.spare[other.route.type_id] > 0
                    && other.waste <= slack - waste
                    && other.route.stops.iter().all(waits)
            };
            let open: Vec<_> = fillings.iter().copied().filter(is_open).collect();
            let waiting: Vec<_> = customers.iter().copied().filter(waits).collect();
            if let Some(mut routes) = self.cover(&waiting, &open, slack - waste) {
                routes.push(route.clone());
                return Some(routes);
            }
            self.spare[route.type_id] += 1;
        }
        None
    }

    fn size(&self, customer: usize) -> f64 {
        self.layout.demand(customer, self.scarce)
    }

    fn fits(&self, customer: usize, route: &Route) -> bool {
        let (layout, vehicle) = (self.layout, &self.layout.fleet[route.type_id]);
        let load =
            |d| route.stops.iter().chain([&customer]).map(|&c| layout.demand(c, d)).sum::<f64>();
        route.stops.len() < vehicle.max_stops
            && layout.may_serve(route.type_id, customer)
            && vehicle.capacity.iter().enumerate().all(|(d, &capacity)| load(d) <= capacity)
    }
}
