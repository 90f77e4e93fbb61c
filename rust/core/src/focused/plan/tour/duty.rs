//! A tour's time on duty, where the scan sees all that bears on it.

use super::Tour;
use crate::focused::data::layout::Layout;
use crate::focused::data::ticks::NO_ROAD;

impl Tour {
    /// Fills the columns of duty, and adds its cost and excess to the price.
    pub(super) fn refresh_duty(&mut self, layout: &Layout) {
        let (scaled, end) = (&layout.fleet[self.totals.type_id], self.len() + 1);
        let mut columns = self.cells.chunks_exact_mut(self.stride);
        let [node, _, depart, latest, time, busy, leave, finish] =
            std::array::from_fn(|_| &mut columns.next().expect("all columns exist")[..=end]);
        let (mut elapsed, mut last_start) = (0, scaled.leaving.due);
        (busy[0], leave[0]) = (elapsed, last_start);
        for k in 1..end {
            let window = layout.windows[node[k] as usize];
            last_start =
                last_start.min(window.due - elapsed - time[k - 1]).max(scaled.leaving.ready);
            elapsed = (elapsed + time[k - 1] + window.service).min(NO_ROAD);
            (busy[k], leave[k]) = (elapsed, last_start);
        }
        let total = (elapsed + time[end - 1]).min(NO_ROAD);
        let mut earliest_end = scaled.returning.ready;
        (busy[end], finish[end]) = (total, earliest_end);
        for k in (1..end).rev() {
            let window = layout.windows[node[k] as usize];
            earliest_end = earliest_end.max(window.ready + window.service + total - busy[k]);
            finish[k] = earliest_end;
        }
        let finishes = (depart[end - 1] + time[end - 1]).max(scaled.returning.ready);
        let leaves = (latest[1] - time[0]).min(scaled.leaving.due).max(scaled.leaving.ready);
        let duration = if end > 1 { total.max(finishes - leaves) } else { 0 };
        self.totals.duration = duration;
        if scaled.standing_cost > 0.0 {
            let driving: i64 = time[..end].iter().map(|&leg| i64::from(leg)).sum();
            self.totals.price.cost +=
                scaled.standing_cost * (i64::from(duration) - driving).max(0) as f64;
        }
        self.totals.price.excess_time += f64::from((duration - scaled.max_duration.max(0)).max(0));
    }
}
