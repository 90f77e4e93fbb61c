//! A first plan for a large day without windows, by savings (Clarke and Wright 1964).
//!
//! Only near ends of routes are joined. Customers enter in bands, the farthest first, and a
//! join waits while one in a later band might save more. A route thus never runs out of near ends.

use crate::focused::data::fleet::ScaledType;
use crate::focused::data::layout::Layout;
use crate::focused::data::spatial::Tree;
use crate::judge::Route;
use crate::problem::with_slack;

const NEAR_ENDS: usize = 24;
const BANDS: usize = 300;
const NONE: u32 = u32::MAX;

/// Routes as chains with no direction. Only a chain's two ends hold its figures.
struct Chains<'a> {
    layout: &'a Layout,
    type_id: Vec<u32>,
    links: Vec<[u32; 2]>,
    other_end: Vec<u32>,
    stops: Vec<usize>,
    /// The ticks of service and of driving between the stops.
    busy: Vec<i64>,
    /// A row per node.
    loads: Vec<f64>,
}

/// Routes for the required customers, the longest first. There may be more than vehicles.
pub fn routes(layout: &Layout, go_on: &dyn Fn() -> bool) -> Vec<Route> {
    let mut chains = Chains::new(layout);
    let mut waiting: Vec<usize> = chains.ends().collect();
    waiting.sort_by_cached_key(|&node| chains.out_and_back(node));
    let (band, mut ends) = (waiting.len().div_ceil(BANDS), Vec::new());
    while !waiting.is_empty() && go_on() {
        ends.extend(waiting.drain(waiting.len().saturating_sub(band)..));
        let least = waiting.last().map_or(i64::MIN, |&next| chains.out_and_back(next));
        while chains.join_near(&mut ends, least) && waiting.is_empty() && go_on() {}
    }
    let firsts = chains.ends().filter(|&end| end <= chains.other_end[end] as usize);
    let mut routes: Vec<Route> = firsts.map(|first| chains.route_from(first)).collect();
    routes.sort_by_key(|route| std::cmp::Reverse(route.stops.len()));
    routes
}

impl<'a> Chains<'a> {
    fn new(layout: &'a Layout) -> Self {
        let (nodes, dimensions) = (layout.customers().end, layout.per_load.len());
        let home = |node: usize| {
            let wanted = layout.customers().contains(&node)
                && layout.is_required(node)
                && !layout.hopeless[node]
                && !layout.jobs.of(node).is_pair();
            let suits = |&(type_id, v): &(usize, &ScaledType)| {
                let fits = (0..dimensions).all(|d| layout.demand(node, d) <= v.capacity[d]);
                wanted && fits && layout.may_serve(type_id, node)
            };
            let rank = |(_, v): &(usize, &ScaledType)| {
                (v.roads.leg(v.start, node).0, -v.capacity[0] as i64)
            };
            let best = layout.fleet.iter().enumerate().filter(suits).min_by_key(rank);
            best.map_or(NONE, |(type_id, _)| type_id as u32)
        };
        Self {
            layout,
            type_id: (0..nodes).map(home).collect(),
            links: vec![[NONE; 2]; nodes],
            other_end: (0..nodes as u32).collect(),
            stops: vec![1; nodes],
            busy: layout.windows.iter().map(|window| window.service.into()).collect(),
            loads: (0..nodes)
                .flat_map(|node| (0..dimensions).map(move |d| layout.demand(node, d)))
                .collect(),
        }
    }

    fn ends(&self) -> impl Iterator<Item = usize> {
        self.layout
            .customers()
            .filter(|&node| self.type_id[node] != NONE && self.links[node][1] == NONE)
    }

    fn out_and_back(&self, node: usize) -> i64 {
        let (layout, vehicle) = (self.layout, &self.layout.fleet[self.type_id[node] as usize]);
        i64::from(layout.roads.leg(vehicle.start, node).0)
            + i64::from(layout.roads.leg(node, vehicle.end).0)
    }

    /// Makes the joins among `ends` that save at least `least`. Returns whether there were any.
    fn join_near(&mut self, ends: &mut Vec<usize>, least: i64) -> bool {
        let layout = self.layout;
        ends.retain(|&end| self.links[end][1] == NONE && self.has_room(end));
        let tree = Tree::of(&layout.problem, ends.iter().map(|&end| (layout.original[end], end)));
        let (ends, mut nearby, mut savings) =
            (tree.order().collect::<Vec<_>>(), Vec::new(), Vec::new());
        let trips: Vec<i64> = ends.iter().map(|&end| self.out_and_back(end)).collect();
        for (index, &a) in ends.iter().enumerate() {
            tree.nearest(index, NEAR_ENDS + 1, &mut nearby);
            for b in nearby.iter().map(|&(_, index)| ends[index]).filter(|&b| self.may_join(a, b)) {
                let saving =
                    (trips[index] + self.out_and_back(b)) / 2 - i64::from(layout.roads.leg(a, b).0);
                if saving >= least {
                    savings.push((-saving, a as u32, b as u32));
                }
            }
        }
        savings.sort_unstable();
        let mut joined = false;
        for (a, b) in savings.into_iter().map(|(_, a, b)| (a as usize, b as usize)) {
            if self.may_join(a, b) {
                self.join(a, b);
                joined = true;
            }
        }
        joined
    }

    /// Whether the chain could take a customer of mean size.
    fn has_room(&self, end: usize) -> bool {
        let (vehicle, per_load) =
            (&self.layout.fleet[self.type_id[end] as usize], &self.layout.per_load);
        let fits = |(d, load): (usize, &f64)| {
            *load == 0.0 || (vehicle.capacity[d] - load) * per_load[d] >= 0.5
        };
        self.stops[end] < vehicle.max_stops && self.load(end).iter().enumerate().all(fits)
    }

    fn load(&self, end: usize) -> &[f64] {
        let dimensions = self.layout.per_load.len();
        &self.loads[end * dimensions..][..dimensions]
    }

    fn may_join(&self, a: usize, b: usize) -> bool {
        let vehicle = &self.layout.problem.fleet[self.type_id[a] as usize];
        let loads = self.load(a).iter().zip(self.load(b));
        (self.links[a][1], self.links[b][1]) == (NONE, NONE)
            && (a != b && self.other_end[a] as usize != b && self.type_id[a] == self.type_id[b])
            && self.stops[a] + self.stops[b] <= vehicle.max_stops
            && loads.zip(&vehicle.capacity).all(|((a, b), &most)| a + b <= with_slack(most))
            && (!self.layout.is_timed() || self.is_in_time(a, b))
    }

    fn is_in_time(&self, a: usize, b: usize) -> bool {
        let vehicle = &self.layout.problem.fleet[self.type_id[a] as usize];
        let breaks: f64 = vehicle.breaks.iter().map(|pause| pause.length).sum();
        let hours = vehicle.max_duration.min(vehicle.latest - vehicle.earliest) - breaks;
        let ends = [a, b].map(|end| self.out_and_back(self.other_end[end] as usize));
        (self.busy_joined(a, b) + (ends[0] + ends[1]) / 2) as f64
            <= hours * self.layout.ticks.per_time
    }

    fn busy_joined(&self, a: usize, b: usize) -> i64 {
        self.busy[a] + self.busy[b] + i64::from(self.layout.roads.leg(a, b).1)
    }

    fn join(&mut self, a: usize, b: usize) {
        let (first, last) = (self.other_end[a] as usize, self.other_end[b] as usize);
        for (end, next) in [(a, b), (b, a)] {
            let free = usize::from(self.links[end][0] != NONE);
            self.links[end][free] = next as u32;
        }
        (self.other_end[first], self.other_end[last]) = (last as u32, first as u32);
        let (stops, dimensions) = (self.stops[a] + self.stops[b], self.layout.per_load.len());
        let busy = self.busy_joined(a, b);
        (self.stops[first], self.stops[last]) = (stops, stops);
        (self.busy[first], self.busy[last]) = (busy, busy);
        for d in 0..dimensions {
            let load = self.load(a)[d] + self.load(b)[d];
            (self.loads[first * dimensions + d], self.loads[last * dimensions + d]) = (load, load);
        }
    }

    fn route_from(&self, first: usize) -> Route {
        let onward = |&(before, here): &(u32, u32)| {
            let mut links = self.links[here as usize].into_iter();
            links.find(|&next| next != before && next != NONE).map(|next| (here, next))
        };
        let chain = std::iter::successors(Some((NONE, first as u32)), onward);
        Route {
            type_id: self.type_id[first] as usize,
            stops: chain.map(|(_, node)| node as usize).collect(),
        }
    }
}
