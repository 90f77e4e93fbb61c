//! Divides a plan into regions that threads can work on apart.

use crate::focused::data::dice::Dice;
use crate::focused::data::layout::Layout;
use crate::focused::plan::part::Part;
use crate::judge::Route;

/// A region smaller than this leaves its ants too little to choose from.
const LEAST_CUSTOMERS: usize = 200;
const LEAST_ROUTES: usize = 4;

/// The most regions worth making of a plan like this one; at least 1.
pub fn room_for_regions(routes: &[Route]) -> usize {
    let served: usize = routes.iter().map(|route| route.stops.len()).sum();
    (served / LEAST_CUSTOMERS).min(routes.len() / LEAST_ROUTES).max(1)
}

/// A route or an unserved customer.
struct Piece {
    route: Option<Route>,
    /// A customer that stands for its place.
    anchor: usize,
    side: i64,
}

impl Piece {
    fn size(&self) -> usize {
        self.route.as_ref().map_or(1, |route| route.stops.len())
    }
}

/// `count` parts of about equal size, along borders that differ from call to call.
pub fn divide(layout: &Layout, plan: Part, count: usize, dice: &mut Dice) -> Vec<Part> {
    let routes = plan.routes.into_iter().map(|route| Piece {
        anchor: dice.pick(&route.stops),
        route: Some(route),
        side: 0,
    });
    let mut pieces: Vec<Piece> = routes.collect();
    let jobs = plan.unserved.iter().filter(|&&customer| layout.jobs.is_first(customer));
    pieces.extend(jobs.map(|&anchor| Piece { route: None, anchor, side: 0 }));
    let mut parts = Vec::new();
    halve(layout, pieces, count, dice, &mut parts);
    parts
}

/// Sorts the pieces by which of two random poles is nearer, which needs no coordinates.
fn halve(
    layout: &Layout,
    mut pieces: Vec<Piece>,
    count: usize,
    dice: &mut Dice,
    parts: &mut Vec<Part>,
) {
    if count == 1 || pieces.is_empty() {
        let mut part = Part::default();
        for piece in pieces {
            match piece.route {
                Some(route) => part.routes.push(route),
                None => part.unserved.extend(layout.jobs.of(piece.anchor).visits()),
            }
        }
        return parts.extend(std::iter::repeat_n(part, count));
    }
    let poles = [(); 2].map(|()| pieces[dice.below(pieces.len())].anchor);
    let side = |&node: &usize| {
        i64::from(layout.roads.leg(poles[0], node).0 - layout.roads.leg(poles[1], node).0)
    };
    for piece in &mut pieces {
        let stops = piece.route.as_ref().map_or(std::slice::from_ref(&piece.anchor), |r| &r.stops);
        piece.side = stops.iter().map(side).sum::<i64>() / stops.len() as i64;
    }
    pieces.sort_by_key(|piece| piece.side);
    let mut room = pieces.iter().map(Piece::size).sum::<usize>() * (count / 2) / count;
    let first = pieces.iter().take_while(|piece| {
        let fits = 2 * room >= piece.size();
        room = room.saturating_sub(piece.size());
        fits
    });
    let rest = pieces.split_off(first.count());
    halve(layout, pieces, count / 2, dice, parts);
    halve(layout, rest, count - count / 2, dice, parts);
}

/// Deals the spare vehicles out among `count` regions.
pub fn deal(spare: &[usize], count: usize, dice: &mut Dice) -> Vec<Vec<usize>> {
    let first = dice.below(count);
    let share = |region: usize| {
        spare.iter().map(|spare| (spare + (first + region) % count) / count).collect()
    };
    (0..count).map(share).collect()
}
