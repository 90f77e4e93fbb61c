//! Takes up strings of customers from the routes around a seed.

use std::ops::Range;

use super::Ant;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::focused::plan::draft::{FOREIGN, UNSERVED};

const MOST_UNSERVED_TAKEN: usize = 10;
const MOST_GATHERED: usize = 300;
/// The share of ants that take up their first route whole, if it has at most so many stops.
const EMPTYING: f64 = 0.015;
const LONGEST_EMPTIED: usize = 30;
/// The share of strings that spare their middle, and of those, the share that span the route.
const SPLIT: f64 = 0.4;
const SPANNING: f64 = 0.3;
const MOST_SPARED: usize = 10;
/// The share of ants that cut only routes whose vehicle may serve the seed.
const SAME_SKILLS: f64 = 0.8;
/// The share of cuts that try to do without the reloads in them or beside them.
const MERGING: f64 = 0.35;

impl Ant {
    #[inline(always)]
    pub fn ruin(&mut self, world: &World, seed: usize, with_unserved: bool) {
        let (layout, settings) = (&world.layout, &world.settings);
        let mean_tour = self.draft.members.len() as f64 / self.draft.tally.tours.max(1) as f64;
        let longest = mean_tour.min(settings.string_length as f64);
        let most_strings = 4.0 * settings.removed / (1.0 + longest) - 1.0;
        let strings = (1.0 + self.dice.unit() * most_strings) as usize;
        let mut waiting = if with_unserved { 1 + self.dice.below(MOST_UNSERVED_TAKEN) } else { 0 };
        self.gaps.clear();
        let minds_skills = layout.restricted && self.dice.chance(SAME_SKILLS);

        let neighbours = world.neighbours.of(seed).iter().map(|&customer| customer as usize);
        for customer in std::iter::once(seed).chain(neighbours) {
            match self.draft.tour_of[customer] {
                FOREIGN => {}
                UNSERVED => {
                    let taken = self.draft.taken();
                    let is_new = || taken.iter().all(|taken| taken.0 as usize != customer);
                    if waiting > 0 && is_new() {
                        waiting -= 1;
                        self.draft.take_up_job(layout, customer as u32);
                    }
                }
                tour if minds_skills
                    && !layout.may_serve(self.draft.tours[tour as usize].totals.type_id, seed) => {}
                tour if !self.draft.is_touched(tour as usize) => {
                    let whole =
                        self.gaps.is_empty() && settings.elimination && self.dice.chance(EMPTYING);
                    self.cut_string(layout, tour as usize, customer, longest, whole);
                    if self.gaps.len() >= strings {
                        break;
                    }
                }
                _ => {}
            }
        }
    }

    /// Takes up a whole neighbourhood of unserved jobs, which may pay only together.
    pub fn gather(&mut self, world: &World, seed: usize) {
        let most = (MOST_GATHERED as f64).powf(0.4 + 0.6 * self.dice.unit()) as usize;
        self.draft.take_up_job(&world.layout, seed as u32);
        for index in 0..most {
            let Some(&(centre, _)) = self.draft.taken().get(index) else { break };
            for &other in world.neighbours.of(centre as usize).iter().take(MOST_UNSERVED_TAKEN) {
                let taken = self.draft.taken();
                if self.draft.is_unserved(other)
                    && taken.len() < most
                    && taken.iter().all(|taken| taken.0 != other)
                {
                    self.draft.take_up_job(&world.layout, other);
                }
            }
        }
    }

    /// Cuts a string through `customer`, at times sparing a run of stops in its middle.
    #[inline(always)]
    fn cut_string(
        &mut self,
        layout: &Layout,
        tour: usize,
        customer: usize,
        longest: f64,
        whole: bool,
    ) {
        let ruined = self.draft.touch(tour);
        let (size, at) = (ruined.len(), ruined.position_of(customer));
        let mut count = ((1.0 + self.dice.unit() * longest.min(size as f64)) as usize).min(size);
        if whole && size <= LONGEST_EMPTIED {
            count = size;
        }
        let mut spared = 0;
        if count > 1 && count < size && self.dice.chance(SPLIT) {
            let most = size - count;
            spared = if self.dice.chance(SPANNING) {
                most
            } else {
                1 + self.dice.below(most.min(MOST_SPARED))
            };
        }
        let span = count + spared;
        let (lowest, highest) = ((at + 1).saturating_sub(span), at.min(size - span));
        let first = lowest + self.dice.below(highest - lowest + 1);
        let before = if spared > 0 { 1 + self.dice.below(count - 1) } else { count };
        let strings = [first..first + before, first + before + spared..first + span];
        if layout.has_links() {
            self.cut_jobs(layout, tour, strings);
        } else {
            for string in strings.into_iter().rev().filter(|string| !string.is_empty()) {
                for index in string.clone() {
                    self.draft.take_up(self.draft.tours[tour].stops()[index] as u32);
                }
                self.draft.tours[tour].cut(layout, string.start + 1, string.len());
            }
            self.draft.mend(layout, tour);
        }
        self.gaps.push((tour, first.min(self.draft.tours[tour].len())));
    }

    /// Takes up the jobs that have a stop in `strings`, and drops the reloads that can go with them.
    fn cut_jobs(&mut self, layout: &Layout, tour: usize, strings: [Range<usize>; 2]) {
        let (type_id, [all, kept]) = (self.draft.tours[tour].totals.type_id, &mut self.stops);
        let is_reload = |node: i32| layout.problem.is_depot(node as usize);
        all.clear();
        all.extend_from_slice(self.draft.tours[tour].stops());
        for &node in strings.iter().flat_map(|string| &all[string.clone()]) {
            if !is_reload(node) && !self.draft.is_unserved(node as u32) {
                self.draft.take_up_job(layout, node as u32);
            }
        }
        let beside = |index: usize| {
            let is_near =
                |string: &Range<usize>| (string.start..string.end + 2).contains(&(index + 1));
            strings.iter().any(|string| !string.is_empty() && is_near(string))
        };
        let merges = layout.has_reloads
            && self.dice.chance(MERGING)
            && (0..all.len()).any(|index| beside(index) && is_reload(all[index]));
        for merging in [true, false].into_iter().skip(usize::from(!merges)) {
            let stays = |&(index, &node): &(usize, &i32)| match is_reload(node) {
                true => !(merging && beside(index)),
                false => !self.draft.is_unserved(node as u32),
            };
            kept.clear();
            kept.extend(all.iter().enumerate().filter(stays).map(|(_, &node)| node));
            layout.drop_empty_trips(type_id, kept);
            self.draft.reassign(layout, tour, type_id, kept);
            if self.draft.tours[tour].totals.price.is_feasible() {
                break;
            }
        }
    }
}
