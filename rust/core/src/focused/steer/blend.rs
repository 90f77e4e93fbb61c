//! Two ways to make one plan, the host, follow another, the donor, in places.
//!
//! The result may be late, overloaded or incomplete; the round that starts from it mends that.

use std::cmp::Reverse;

use crate::focused::data::dice::Dice;
use crate::focused::data::layout::Layout;
use crate::judge::Route;

/// No customer has this number.
const DEPOT: usize = 0;
const MOST_CHAINS: usize = 3;
const MOST_GRAFTS: usize = 8;

/// Each customer's successor and predecessor in one plan.
pub struct Arcs {
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Arcs {
    pub fn new(layout: &Layout, routes: &[Route]) -> Self {
        let none = vec![DEPOT as u32; layout.customers().end];
        let mut arcs = Self { next: none.clone(), previous: none };
        let pairs = routes.iter().flat_map(|route| route.stops.windows(2));
        for pair in pairs.filter(|pair| !layout.problem.is_depot(pair[0].min(pair[1]))) {
            (arcs.next[pair[0]], arcs.previous[pair[1]]) = (pair[1] as u32, pair[0] as u32);
        }
        arcs
    }

    /// The customers whose successor differs.
    pub fn differing(&self, other: &Self) -> impl Iterator<Item = usize> {
        (0..self.next.len()).filter(|&customer| self.next[customer] != other.next[customer])
    }

    /// How many customers' successors differ, not counting arcs that are only reversed.
    pub fn distance(&self, other: &Self) -> usize {
        let arcs = self.next.iter().zip(other.next.iter().zip(&other.previous));
        arcs.map(|(a, (b, c))| u32::from((a != b) & (a != c))).sum::<u32>() as usize
    }
}

/// Takes the donor's arcs along alternating chains, as in edge assembly (Nagata, Bräysy and
/// Dullaert 2010): giving a customer the donor's successor frees that successor's predecessor,
/// which takes the donor's successor in turn. Customers caught in a closed loop are left out.
pub fn follow_arcs(
    layout: &Layout,
    host: &Arcs,
    donor: &Arcs,
    differing: &[usize],
    dice: &mut Dice,
) -> Vec<Route> {
    let mut next = host.next.clone();
    let (mut opened, mut chains) = (0, 1 + dice.below(MOST_CHAINS));
    for _ in 0..differing.len() {
        let start = dice.pick(differing);
        if next[start] == donor.next[start] {
            continue;
        }
        let chain = chain_through(start, host, donor);
        let ends =
            |arcs: &Arcs| chain.iter().filter(|&&c| arcs.next[c] as usize == DEPOT).count() as i32;
        let opens = ends(donor) - ends(host);
        // Once enough is changed, only a chain that restores the number of routes is taken.
        if chains > 0 || opens * opened < 0 {
            chain.iter().for_each(|&customer| next[customer] = donor.next[customer]);
            (opened, chains) = (opened + opens, chains.saturating_sub(1));
        }
        if chains == 0 && (opened == 0 || dice.chance(0.05)) {
            break;
        }
    }
    let mut follows = vec![false; next.len()];
    next.iter().for_each(|&customer| follows[customer as usize] = true);
    let onward = |&customer: &usize| Some(next[customer] as usize).filter(|&next| next != DEPOT);
    let route =
        |first| Route { type_id: 0, stops: std::iter::successors(Some(first), onward).collect() };
    let routes = layout.customers().filter(|&customer| !follows[customer]).map(route);
    // A customer that a plan leaves out looks like a route of one.
    let mut routes: Vec<_> = routes.filter(|route| route.stops.len() > 1).collect();
    routes.sort_by_key(|route| Reverse(route.stops.len()));
    routes
}

fn chain_through(start: usize, host: &Arcs, donor: &Arcs) -> Vec<usize> {
    let mut chain = vec![start];
    for (gaining, losing) in [(donor, host), (host, donor)] {
        let mut customer = start;
        loop {
            customer = losing.previous[gaining.next[customer] as usize] as usize;
            match customer {
                DEPOT => break,
                _ if customer == start => return chain,
                _ => chain.push(customer),
            }
        }
    }
    chain
}

/// Some of the donor's routes near `centre`, and as many fewer of the host's: those that
/// overlap them least, without the shared stops.
pub fn graft_routes(
    layout: &Layout,
    host: &[Route],
    donor: &[Route],
    centre: usize,
    dice: &mut Dice,
) -> Vec<Route> {
    let mut near: Vec<&Route> = donor.iter().collect();
    near.sort_by_cached_key(|route| {
        let legs = route.stops.iter().map(|&stop| i64::from(layout.roads.leg(centre, stop).0));
        legs.clone().min().unwrap_or(0) + legs.sum::<i64>() / route.stops.len() as i64
    });
    near.truncate(1 + dice.below(MOST_GRAFTS.min(near.len() / 2)));
    let mut routes: Vec<Route> = near.into_iter().cloned().collect();
    let mut grafted = vec![false; layout.customers().end];
    routes.iter().flat_map(|route| &route.stops).for_each(|&stop| grafted[stop] = true);
    grafted[..layout.problem.depots].fill(false);
    let remainder = |route: &Route| {
        let stops: Vec<_> = route.stops.iter().copied().filter(|&stop| !grafted[stop]).collect();
        (1000 * stops.len() / route.stops.len(), Route { type_id: route.type_id, stops })
    };
    let mut rest: Vec<_> = host.iter().map(remainder).collect();
    rest.sort_by_key(|&(share_left, _)| Reverse(share_left));
    rest.truncate(host.len().saturating_sub(routes.len()));
    routes.extend(rest.into_iter().map(|(_, route)| route));
    routes
}
