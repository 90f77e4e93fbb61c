//! The problem as dense tables, which is how the paper's ants read it.

pub use super::tables::Node;
use super::tables::{MOST_NODES, PerArc, PerNode, Row};
use crate::problem::with_slack;
use crate::problem::{Objective, Problem};

pub const DEPOT: Node = 0;

/// Stands in for "no limit", so that a leg with no road is still too late.
const NEVER: f64 = 1e300;

#[derive(Clone, Copy, Default)]
pub struct Site {
    pub ready: f64,
    pub due: f64,
    pub demand: f64,
}

/// One depot, identical vehicles and one load dimension. The depot's window is their shift.
pub struct Map {
    pub nodes: usize,
    sites: PerNode<Site>,
    pub capacity: f64,
    pub fleet: usize,
    pub objective: Objective,
    /// The length of an ordinary leg: positive, finite and blind to outliers.
    pub typical_length: f64,
    lengths: PerArc,
    /// The transpose of `lengths`, unless that is the same.
    opposite: Option<PerArc>,
    times: PerArc,
}

/// Half of the judge's margin, so that sums taken in another order still pass there.
fn lenient(limit: f64) -> f64 {
    let limit = limit.clamp(-NEVER, NEVER);
    limit.midpoint(with_slack(limit))
}

/// The median of the positive, finite `values`, or 1 if there are none.
pub fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|value| value.is_normal()).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(1.0)
}

fn leg(problem: &Problem, from: usize, to: usize) -> (f64, f64) {
    if from == to {
        // Only an empty route has such a leg, and it is never driven.
        return (0.0, 0.0);
    }
    let (length, duration) = problem.travel().leg(from, to);
    if (length + duration).is_finite() {
        (length, problem.service(from) + duration)
    } else {
        (f64::INFINITY, f64::INFINITY)
    }
}

impl Map {
    pub fn new(problem: &Problem) -> Self {
        let (nodes, vehicle) = (problem.nodes(), &problem.fleet[0]);
        assert!(problem.depots == 1 && problem.fleet.len() == 1 && problem.dimensions == 1);
        assert!(nodes <= MOST_NODES);
        let site = |node: usize| Site {
            ready: problem.ready[node],
            due: lenient(problem.due[node]),
            demand: problem.demand[node],
        };
        let mut sites: PerNode<Site> = (0..nodes).map(site).collect();
        let closing = lenient(vehicle.latest.min(problem.due[0]));
        sites[0] = Site { ready: vehicle.earliest, due: closing, demand: 0.0 };
        let arcs = || (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to)));
        let (lengths, times): (Vec<f64>, Vec<f64>) =
            arcs().map(|(from, to)| leg(problem, from, to)).unzip();
        let length = |from: usize, to: usize| lengths[from * nodes + to];
        let symmetric = (0..nodes).all(|a| (0..a).all(|b| length(a, b) == length(b, a)));
        Self {
            nodes,
            sites,
            capacity: lenient(vehicle.capacity[0]),
            fleet: vehicle.count,
            objective: problem.objective,
            opposite: (!symmetric)
                .then(|| PerArc::new(nodes, arcs().map(|(from, to)| length(to, from)))),
            typical_length: typical((1..nodes).flat_map(|a| [length(0, a), length(a, a - 1)])),
            lengths: PerArc::new(nodes, lengths),
            times: PerArc::new(nodes, times),
        }
    }

    pub fn customers(&self) -> std::ops::Range<Node> {
        1..self.nodes as Node
    }

    /// Where the arc lies in any table with a row per node.
    #[inline]
    pub fn arc(&self, from: Node, to: Node) -> usize {
        usize::from(from) * self.nodes + usize::from(to)
    }

    /// Every arc, in the order of such a table.
    pub fn arcs(&self) -> impl Iterator<Item = (Node, Node)> + use<> {
        let nodes = self.nodes as Node;
        (0..nodes).flat_map(move |from| (0..nodes).map(move |to| (from, to)))
    }

    #[inline]
    pub fn site(&self, node: Node) -> &Site {
        &self.sites[node]
    }

    pub fn sites(&self) -> &[Site] {
        &self.sites.0[..self.nodes]
    }

    /// Whether every leg is as long as its opposite.
    #[inline]
    pub fn symmetric(&self) -> bool {
        self.opposite.is_none()
    }

    #[inline]
    pub fn lengths_from(&self, node: Node) -> Row<'_> {
        self.lengths.row(node)
    }

    #[inline]
    pub fn lengths_to(&self, node: Node) -> Row<'_> {
        self.opposite.as_ref().unwrap_or(&self.lengths).row(node)
    }

    #[inline]
    pub fn length(&self, from: Node, to: Node) -> f64 {
        self.lengths.at(from, to)
    }

    /// From the start of service at `from` to the arrival at `to`.
    #[inline]
    pub fn time(&self, from: Node, to: Node) -> f64 {
        self.times.at(from, to)
    }

    /// The length of going from `from` to `to` by way of `via`.
    #[inline]
    pub fn length_via(&self, from: Node, via: Node, to: Node) -> f64 {
        self.length(from, via) + self.length(via, to)
    }

    pub fn path_length(&self, path: &[Node]) -> f64 {
        path.windows(2).map(|leg| self.length(leg[0], leg[1])).sum()
    }

    /// When service starts at `to` if it started at `from` at time `start`.
    #[inline]
    pub fn next_start(&self, from: Node, start: f64, to: Node) -> f64 {
        later(start + self.time(from, to), self.site(to).ready)
    }
}

/// One instruction, where `f64::max` spends several on NaN.
#[inline]
pub fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn earlier(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
