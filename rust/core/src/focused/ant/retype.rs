//! Moves routes between vehicle types.

use super::Ant;
use crate::focused::data::layout::Layout;

/// With many types, each route tries this many per ant.
const MOST_TRIED: usize = 4;

impl Ant {
    /// Gives a ruined tour a random type, whatever that costs: a spare one, or another ruined
    /// tour's in exchange. Placing the customers then fits the routes to their new vehicles.
    pub fn shuffle_types(&mut self, layout: &Layout) {
        let Some(&(first, _)) = self.gaps.first() else { return };
        let type_id = self.dice.below(layout.fleet.len());
        if self.draft.spare[type_id] > 0 {
            if self.admits(layout, first, type_id) {
                self.retype(layout, first, type_id);
            }
        } else {
            let second = self.dice.pick(&self.gaps).0;
            self.trade_types(layout, first, second);
        }
    }

    /// Gives each touched tour the cheapest of some spare types.
    pub fn fit_types(&mut self, layout: &Layout) {
        let (types, weights) = (layout.fleet.len(), self.weights);
        for position in 0..self.draft.touched.len() {
            let (index, first) = (self.draft.touched[position] as usize, self.dice.below(types));
            for type_id in (first..types).chain(0..first).take(MOST_TRIED) {
                let (tour, old) = (&self.draft.tours[index], self.draft.tours[index].totals);
                if self.draft.spare[type_id] > 0
                    && type_id != old.type_id
                    && !tour.is_empty()
                    && tour.most_saved_as(layout, type_id, weights) > 0.0
                    && layout.admits(type_id, tour.stops())
                {
                    self.retype(layout, index, type_id);
                    if self.draft.tours[index].totals.value(weights) >= old.value(weights) {
                        self.retype(layout, index, old.type_id);
                    }
                }
            }
        }
    }

    fn trade_types(&mut self, layout: &Layout, a: usize, b: usize) {
        let [type_id_a, type_id_b] = [a, b].map(|index| self.draft.tours[index].totals.type_id);
        if type_id_a != type_id_b
            && self.admits(layout, a, type_id_b)
            && self.admits(layout, b, type_id_a)
        {
            self.retype(layout, a, type_id_b);
            self.retype(layout, b, type_id_a);
        }
    }

    fn admits(&self, layout: &Layout, index: usize, type_id: usize) -> bool {
        let tour = &self.draft.tours[index];
        !tour.is_empty() && layout.admits(type_id, tour.stops())
    }

    fn retype(&mut self, layout: &Layout, index: usize, type_id: usize) {
        let stops = &mut self.stops[0];
        stops.clear();
        stops.extend_from_slice(self.draft.tours[index].stops());
        self.draft.reassign(layout, index, type_id, stops);
    }
}
