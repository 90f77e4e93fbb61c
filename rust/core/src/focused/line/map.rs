//! One route's nodes, numbered along it, and the legs from each that are worth trying.

use crate::focused::data::roads::Roads;
use crate::focused::data::world::World;
use crate::watch::Watch;

/// Each node keeps its nearest few, and then only those that lie in a new direction.
const NEAREST: usize = 4;
const MOST_LINKS: usize = 10;
const MOST_SURVEYED: usize = 6_000;

#[derive(Clone, Copy)]
pub struct Link {
    pub to: u32,
    pub length: i64,
}

/// The start is node 0 and the end is the last. The leg between them closes the ring, and stays.
#[derive(Default)]
pub struct Map {
    pub nodes: Vec<u32>,
    /// Shortest first.
    links: Vec<Vec<Link>>,
    /// Per node of the layout, its number here, if it is on the route.
    numbers: Vec<u32>,
}

impl Map {
    /// Whether the last survey was of these nodes, in any order.
    pub fn covers(&self, nodes: &[i32]) -> bool {
        let known =
            |(number, &node): (u32, &i32)| self.nodes.get(number as usize) == Some(&(node as u32));
        self.nodes.len() == nodes.len() && self.numbered(nodes).zip(nodes).all(known)
    }

    pub fn numbered(&self, nodes: &[i32]) -> impl Iterator<Item = u32> {
        let stops = nodes[1..nodes.len() - 1].iter().map(|&node| self.numbers[node as usize]);
        [0].into_iter().chain(stops).chain([nodes.len() as u32 - 1])
    }

    pub fn survey(&mut self, world: &World, roads: &Roads, nodes: &[i32], watch: &Watch) {
        let (layout, end) = (&world.layout, nodes.len() as u32 - 1);
        self.nodes.clear();
        self.nodes.extend(nodes.iter().map(|&node| node as u32));
        self.numbers.resize(layout.windows.len(), 0);
        (0..).zip(nodes).for_each(|(number, &node)| self.numbers[node as usize] = number);
        self.links.resize(nodes.len(), Vec::new());
        // Only a look at all nodes finds the legs between clusters. It pays if they never change.
        let thorough = (layout.customers().len()..=MOST_SURVEYED).contains(&(nodes.len() - 2));
        let mut others = Vec::new();
        for from in 0..=end {
            let link = |to: u32| Link { to, length: self.length(roads, from, to) };
            if from == 0 || from == end || thorough && !watch.expired() {
                others
                    .extend((0..=end).filter(|&to| to != from && !self.closes(from, to)).map(link));
            } else {
                let near = world.neighbours.of(self.nodes[from as usize] as usize).iter();
                let on_route = |&node: &u32| {
                    Some(self.numbers[node as usize])
                        .filter(|&n| self.nodes.get(n as usize) == Some(&node))
                };
                others.extend(
                    near.filter_map(on_route).chain([0, end, from - 1, from + 1]).map(link),
                );
            }
            self.links[from as usize] = self.choose(roads, &mut others);
        }
    }

    /// Empties `others`.
    fn choose(&self, roads: &Roads, others: &mut Vec<Link>) -> Vec<Link> {
        let (mut kept, mut applied) = (Vec::with_capacity(MOST_LINKS), 0);
        while let Some(&nearest) =
            others.iter().min_by_key(|link| link.length).filter(|_| kept.len() < MOST_LINKS)
        {
            kept.push(nearest);
            let shading = if kept.len() < NEAREST {
                &[]
            } else {
                &kept[std::mem::replace(&mut applied, kept.len())..]
            };
            let lit = |link: &Link| {
                shading.iter().all(|near| self.length(roads, near.to, link.to) >= link.length)
            };
            others.retain(|link| link.to != nearest.to && lit(link));
        }
        others.clear();
        kept
    }

    #[inline]
    pub fn links(&self, node: u32) -> &[Link] {
        &self.links[node as usize]
    }

    /// Where the two directions differ, their sum.
    #[inline(always)]
    pub fn length(&self, roads: &Roads, a: u32, b: u32) -> i64 {
        let (a, b) = (self.nodes[a as usize] as usize, self.nodes[b as usize] as usize);
        let back = if roads.is_simple { 0 } else { roads.leg(b, a).0 };
        i64::from(roads.leg(a, b).0) + i64::from(back)
    }

    #[inline]
    pub fn closes(&self, a: u32, b: u32) -> bool {
        a.min(b) == 0 && a.max(b) as usize == self.nodes.len() - 1
    }
}
