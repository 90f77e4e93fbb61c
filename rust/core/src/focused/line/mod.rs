//! Shortens one long route by chained reversals (Lin and Kernighan 1973), and shakes it with
//! double bridges (Martin, Otto and Felten 1991). An ant moves only short strings, and never
//! turns a long one round.

mod map;
mod ring;

use std::collections::VecDeque;

use map::Map;
use ring::Ring;

use super::data::dice::Dice;
use super::data::roads::Roads;
use super::data::world::World;
use crate::watch::Watch;

/// How many ways each of a chain's first steps tries. Later steps try one.
const BREADTH: [usize; 3] = [5, 3, 2];
const LONGEST_CHAIN: usize = 12;
/// The steps from neighbour to neighbour between the cuts of a double bridge.
const WALK: usize = 40;

#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub kicks: usize,
    /// The ticks by which a kick may lengthen the route, on average.
    pub heat: f64,
    pub watch: &'a Watch,
}

#[derive(Default)]
pub struct Line {
    map: Map,
    ring: Ring,
    /// The nodes whose legs have changed since they were last tried.
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
    /// Each step of the chain at hand: the leg that it added, and the node that it freed.
    chain: Vec<[u32; 3]>,
    /// The most that closing the chain has gained, and after how many steps.
    best: (i64, usize),
}

impl Line {
    /// Fills `stops` with a shorter order for the route through `nodes`, which include its ends.
    pub fn straighten(
        &mut self,
        world: &World,
        roads: &Roads,
        nodes: &[i32],
        effort: &Effort,
        dice: &mut Dice,
        stops: &mut Vec<i32>,
    ) {
        let size = nodes.len();
        let Effort { kicks, heat, watch } = *effort;
        if !self.map.covers(nodes) {
            self.map.survey(world, roads, nodes, watch);
        }
        self.ring.reset(self.map.numbered(nodes));
        self.waiting.clear();
        self.waiting.extend(0..size as u32);
        self.is_waiting.clear();
        self.is_waiting.resize(size, true);
        while !self.waiting.is_empty() && !watch.expired() {
            self.descend(roads, 256);
            self.ring.forget();
        }
        for _ in (0..kicks).take_while(|_| !watch.expired()) {
            let added = self.kick(roads, dice) - self.descend(roads, usize::MAX);
            if added as f64 > heat * dice.exponential() {
                self.ring.undo_to(0);
            }
            self.ring.forget();
        }
        let forward = self.ring.beside(0, true) as usize != size - 1;
        let along = std::iter::successors(Some(0), |&node| Some(self.ring.beside(node, forward)));
        stops.clear();
        stops.extend(along.skip(1).take(size - 2).map(|node| self.map.nodes[node as usize] as i32));
    }

    /// Starts chains from up to `most` waiting nodes, and returns their gain.
    fn descend(&mut self, roads: &Roads, most: usize) -> i64 {
        let mut gained = 0;
        for _ in 0..most {
            let Some(base) = self.waiting.pop_front() else { break };
            self.is_waiting[base as usize] = false;
            for forward in [true, false] {
                let (loose, mark) = (self.ring.beside(base, forward), self.ring.mark());
                self.best = (0, 0);
                self.chain.clear();
                if !self.map.closes(base, loose)
                    && self.extend(roads, base, loose, self.map.length(roads, base, loose))
                {
                    self.ring.undo_to(mark + self.best.1);
                    gained += self.best.0;
                    self.wake(base);
                    for step in 0..self.best.1 {
                        self.chain[step].into_iter().for_each(|node| self.wake(node));
                    }
                    break;
                }
            }
        }
        gained
    }

    /// With the leg from `base` to `loose` taken out, the ring is `gain` shorter than at the
    /// chain's start. Returns whether some longer chain closes with a gain, and then leaves it made.
    fn extend(&mut self, roads: &Roads, base: u32, loose: u32, gain: i64) -> bool {
        let (depth, forward) = (self.chain.len(), self.ring.beside(base, true) == loose);
        let breadth = BREADTH.get(depth).copied().unwrap_or(1);
        let mut ways = [(i64::MIN, 0, 0); BREADTH[0]];
        for link in self.map.links(loose).iter().take_while(|link| link.length < gain - self.best.0)
        {
            let freed = self.ring.beside(link.to, !forward);
            let added =
                |&[a, b, _]: &[u32; 3]| (a, b) == (link.to, freed) || (b, a) == (link.to, freed);
            if link.to == base
                || freed == loose
                || self.map.closes(link.to, freed)
                || self.chain.iter().any(added)
            {
                continue;
            }
            let mut way =
                (gain - link.length + self.map.length(roads, link.to, freed), link.to, freed);
            for kept in ways[..breadth].iter_mut() {
                if way.0 > kept.0 {
                    std::mem::swap(kept, &mut way);
                }
            }
        }
        for (gain, joined, freed) in ways.into_iter().take_while(|way| way.0 > i64::MIN) {
            let (closed, mark) = (gain - self.map.length(roads, freed, base), self.ring.mark());
            let goes_on = depth + 1 < LONGEST_CHAIN
                && self.map.links(freed).first().is_some_and(|link| link.length < gain);
            if closed <= self.best.0 && !goes_on {
                continue;
            }
            if self.ring.beside(base, true) == loose {
                self.ring.flip(loose, freed)
            } else {
                self.ring.flip(freed, loose)
            }
            self.chain.push([loose, joined, freed]);
            if closed > self.best.0 {
                self.best = (closed, depth + 1);
            }
            if goes_on && self.extend(roads, base, freed, gain) || self.best.0 > 0 {
                return true;
            }
            self.chain.pop();
            self.ring.undo_to(mark);
        }
        false
    }

    /// Cuts four legs near each other and swaps two of the pieces. Returns the length added.
    fn kick(&mut self, roads: &Roads, dice: &mut Dice) -> i64 {
        let (size, first) = (self.ring.len(), dice.below(self.ring.len()) as u32);
        let mut cuts = [0; 4].map(|_| {
            let node =
                (0..1 + dice.below(WALK)).fold(first, |node, _| dice.pick(self.map.links(node)).to);
            self.ring.position(node)
        });
        cuts.sort_unstable();
        let piece = |cuts: &[usize; 4], i: usize| (cuts[(i + 1) % 4] + size - cuts[i]) % size;
        let longest = (0..4).max_by_key(|&i| piece(&cuts, i)).unwrap_or(0);
        cuts.rotate_left((longest + 1) % 4);
        let legs = cuts.map(|cut| (self.ring.at(cut), self.ring.at(cut + 1)));
        if (0..4).any(|i| piece(&cuts, i) == 0 || self.map.closes(legs[i].0, legs[i].1)) {
            return 0;
        }
        (0..3).for_each(|i| self.ring.reverse(cuts[i] + 1, piece(&cuts, i)));
        self.ring.reverse(cuts[0] + 1, size - piece(&cuts, 3));
        legs.into_iter().flat_map(|(a, b)| [a, b]).for_each(|node| self.wake(node));
        let length = |a, b| self.map.length(roads, a, b);
        (0..4).map(|i| length(legs[i].0, legs[(i + 2) % 4].1) - length(legs[i].0, legs[i].1)).sum()
    }

    #[inline]
    fn wake(&mut self, node: u32) {
        if !std::mem::replace(&mut self.is_waiting[node as usize], true) {
            self.waiting.push_back(node);
        }
    }
}
