//! Assignment customers so that near ones get near numbers, and finds each one's nearest.

use crate::problem::Problem;
use crate::travel::Geometry;

const LEAF: usize = 12;

/// Customers sorted as an implicit k-d tree: each range is halved along its widest axis.
pub struct Tree {
    /// Each customer's position and node.
    points: Vec<([f64; 3], usize)>,
    /// At the middle index of each range that was halved: the axis and the value there.
    cuts: Vec<(usize, f64)>,
}

impl Tree {
    pub fn new(problem: &Problem) -> Self {
        Self::of(problem, problem.customers().map(|node| (node, node)))
    }

    /// Of some nodes, each with the name by which `order` is to call it.
    pub fn of(problem: &Problem, nodes: impl Iterator<Item = (usize, usize)>) -> Self {
        let position = positions(problem);
        let points: Vec<_> = nodes.map(|(node, name)| (position(node), name)).collect();
        let mut tree = Self { cuts: vec![(0, 0.0); points.len()], points };
        tree.halve(0, tree.points.len());
        tree
    }

    /// The customers' nodes in tree order.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.points.iter().map(|&(_, node)| node)
    }

    /// Fills `found` with the `count` nearest to the customer at `index` in tree order, itself
    /// included, as squared distance and index.
    pub fn nearest(&self, index: usize, count: usize, found: &mut Vec<(f64, usize)>) {
        let mut query = Query { point: self.points[index].0, count, radius: f64::INFINITY, found };
        query.found.clear();
        self.search(0, self.points.len(), &mut query);
        query.trim();
    }

    fn halve(&mut self, low: usize, high: usize) {
        if high - low <= LEAF {
            return;
        }
        let (range, middle) = (&mut self.points[low..high], (low + high) / 2);
        let spread = |axis: usize| {
            let values = range.iter().map(|(point, _)| point[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let spreads = [spread(0), spread(1), spread(2)];
        let axis = (1..3).fold(0, |wide, i| if spreads[i] > spreads[wide] { i } else { wide });
        range.select_nth_unstable_by(middle - low, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        self.cuts[middle] = (axis, self.points[middle].0[axis]);
        self.halve(low, middle);
        self.halve(middle, high);
    }

    fn search(&self, low: usize, high: usize, query: &mut Query) {
        if high - low <= LEAF {
            return (low..high).for_each(|index| query.offer(&self.points[index].0, index));
        }
        let middle = (low + high) / 2;
        let (axis, cut) = self.cuts[middle];
        let beyond = query.point[axis] - cut;
        let halves = [(low, middle), (middle, high)];
        let [near, far] = if beyond < 0.0 { halves } else { [halves[1], halves[0]] };
        self.search(near.0, near.1, query);
        if beyond * beyond < query.radius {
            self.search(far.0, far.1, query);
        }
    }
}

struct Query<'a> {
    point: [f64; 3],
    count: usize,
    /// Squared; nothing at or beyond it is among the nearest.
    radius: f64,
    found: &'a mut Vec<(f64, usize)>,
}

impl Query<'_> {
    fn offer(&mut self, point: &[f64; 3], index: usize) {
        let squared = point.iter().zip(self.point).map(|(a, b)| (a - b) * (a - b)).sum();
        if squared < self.radius {
            self.found.push((squared, index));
            if self.found.len() >= 2 * self.count {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.found.len() > self.count {
            self.found.select_nth_unstable_by(self.count - 1, |a, b| a.0.total_cmp(&b.0));
            self.found.truncate(self.count);
            self.radius = self.found[self.count - 1].0;
        }
    }
}

/// A matrix has no positions, so distances from three far-apart nodes stand in for them.
fn positions(problem: &Problem) -> impl Fn(usize) -> [f64; 3] {
    let reach = |from: usize, to: usize| {
        Some(problem.travel().distance(from, to)).filter(|d| d.is_finite()).unwrap_or(0.0)
    };
    let farthest = |from: usize| {
        problem.customers().max_by(|&a, &b| reach(from, a).total_cmp(&reach(from, b))).unwrap_or(0)
    };
    let by_matrix = matches!(problem.travel().geometry, Geometry::Matrix(_));
    let landmarks = if by_matrix { [0, farthest(0), farthest(farthest(0))] } else { [0; 3] };
    move |node| match &problem.travel().geometry {
        Geometry::Plane(points) => [points[node][0], points[node][1], 0.0],
        Geometry::Sphere(points) => points[node],
        Geometry::Matrix(_) => landmarks.map(|landmark| reach(landmark, node)),
    }
}
