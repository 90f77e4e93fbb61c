//! Keeps the best feasible plan that a draft passes through.

use super::draft::Draft;
use super::tally::Tally;
use crate::judge::Route;
use crate::problem::Objective;

/// Copies only the tours that changed since the last best, since on a large plan most did not.
#[derive(Default)]
pub struct Keeper {
    best: Option<Tally>,
    /// By tour index.
    routes: Vec<Route>,
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Keeper {
    pub fn reset(&mut self, draft: &Draft, objective: Objective) {
        self.best = None;
        self.routes.iter_mut().for_each(|route| route.stops.clear());
        self.stale.clear();
        self.stale.extend(draft.real_tours().map(|tour| tour as u32));
        self.is_stale.clear();
        self.is_stale.resize(draft.tours.len(), true);
        self.consider(draft, objective);
    }

    /// Call before a commit.
    #[inline]
    pub fn note_changes(&mut self, draft: &Draft) {
        self.is_stale.resize(draft.tours.len(), false);
        for &tour in &draft.touched {
            if !std::mem::replace(&mut self.is_stale[tour as usize], true) {
                self.stale.push(tour);
            }
        }
    }

    /// Call after a commit.
    #[inline]
    pub fn consider(&mut self, draft: &Draft, objective: Objective) {
        let tally = draft.tally;
        if !tally.is_feasible() || self.best.is_some_and(|best| !tally.beats(&best, objective)) {
            return;
        }
        self.best = Some(tally);
        self.routes.resize_with(draft.tours.len().max(self.routes.len()), Route::default);
        for index in self.stale.drain(..).map(|tour| tour as usize) {
            let (tour, route) = (&draft.tours[index], &mut self.routes[index]);
            self.is_stale[index] = false;
            route.type_id = tour.totals.type_id;
            route.stops.clear();
            route.stops.extend(tour.stops().iter().map(|&stop| stop as usize));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.best.is_none()
    }

    pub fn best(&self) -> Option<Vec<Route>> {
        let used = self.routes.iter().filter(|route| !route.stops.is_empty());
        self.best.map(|_| used.cloned().collect())
    }
}
