//! Jobs: the visits that are taken up, placed and left out together.

use super::Problem;

#[derive(Clone, Copy, Debug)]
pub struct Shipment {
    pub pickup: usize,
    pub delivery: usize,
    /// The most time from leaving the pickup to starting the delivery.
    pub max_ride: f64,
}

/// One visit, or two that follow each other on one trip. It is known by its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Job {
    pub first: usize,
    pub last: usize,
}

impl Job {
    #[inline(always)]
    pub fn is_pair(self) -> bool {
        self.first != self.last
    }

    #[inline(always)]
    pub fn visits(self) -> impl Iterator<Item = usize> + Clone {
        [self.first, self.last].into_iter().take(1 + usize::from(self.is_pair()))
    }
}

/// The job of each node.
pub struct Jobs {
    /// Empty if every job is one visit.
    ends: Vec<[u32; 2]>,
    depots: usize,
}

impl Jobs {
    /// With each node called by its `number`. Depots must keep theirs.
    pub fn new(problem: &Problem, number: impl Fn(usize) -> usize) -> Self {
        let nodes = if problem.shipments.is_empty() { 0 } else { problem.nodes() as u32 };
        let mut ends: Vec<_> = (0..nodes).map(|node| [node; 2]).collect();
        for shipment in &problem.shipments {
            let pair = [shipment.pickup, shipment.delivery].map(&number);
            pair.iter().for_each(|&node| ends[node] = pair.map(|node| node as u32));
        }
        Self { ends, depots: problem.depots }
    }

    #[inline(always)]
    pub fn has_pairs(&self) -> bool {
        !self.ends.is_empty()
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> Job {
        let [first, last] = self.ends.get(node).map_or([node; 2], |ends| ends.map(|n| n as usize));
        Job { first, last }
    }

    #[inline(always)]
    pub fn is_first(&self, node: usize) -> bool {
        self.of(node).first == node
    }

    /// The change in the number of unfinished jobs that a visit to `node` makes.
    #[inline(always)]
    pub fn opens(&self, node: usize) -> i32 {
        let job = self.of(node);
        i32::from(job.last != node) - i32::from(job.first != node)
    }

    /// Whether a route holds all of each job that it has a part of: in order, and on one trip.
    pub fn are_whole(&self, visits: impl Iterator<Item = usize>) -> bool {
        let mut awaited = Vec::new();
        for node in visits.take_while(|_| self.has_pairs()) {
            match self.opens(node) {
                1 => awaited.push(self.of(node).last),
                0 if node >= self.depots || awaited.is_empty() => {}
                _ => match awaited.iter().rposition(|&last| last == node) {
                    Some(index) => drop(awaited.swap_remove(index)),
                    None => return false,
                },
            }
        }
        awaited.is_empty()
    }
}
