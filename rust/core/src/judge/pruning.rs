//! Keeps the ways through a route few, so that the work grows evenly with its length.

use std::ops::Range;

use super::breaks::Course;
use super::clock::Clock;
use crate::work;

impl Course<'_> {
    /// Drops the ways from index `from` on that another beats. If too many are left, it overlooks
    /// rides and the finer points of rests, and then keeps an even spread.
    pub fn prune(&self, clocks: &mut Vec<Clock>, from: usize) {
        let order = |a: &Clock, b: &Clock| {
            let by_time = || a.now().total_cmp(&b.now()).then(a.driven.total_cmp(&b.driven));
            a.breaks.cmp(&b.breaks).then_with(by_time)
        };
        clocks[from..].sort_by(order);
        let mut start = from;
        while start < clocks.len() {
            let breaks = clocks[start].breaks;
            let mut end = start + clocks[start..].partition_point(|clock| clock.breaks == breaks);
            if end - start > 1 {
                end = self.drop_beaten(clocks, start..end, true);
            }
            if end - start > self.most_clocks {
                end = self.drop_beaten(clocks, start..end, false);
            }
            while end - start > self.most_clocks {
                let mut odd = [false, true].into_iter().cycle();
                end -= clocks.extract_if(start..end, |_| odd.next() == Some(true)).count();
            }
            start = end;
        }
    }

    /// Returns the new end of `range`, whose ways are in order of time.
    fn drop_beaten(&self, clocks: &mut Vec<Clock>, range: Range<usize>, exactly: bool) -> usize {
        let (vehicle, mut kept) = (self.vehicle, range.start);
        let beats = |a: &Clock, b: &Clock| {
            (a.driven == b.driven
                || a.driven < b.driven && !(exactly && self.may_rest_at_limit(b, b.driven)))
                && (a.riders == 0 || !exactly)
                && a.break_end <= b.break_end
                && a.finish_by >= b.finish_by
                && a.is_no_worse(b, vehicle)
        };
        for index in range.clone() {
            if !clocks[range.start..kept].iter().any(|other| beats(other, &clocks[index])) {
                clocks.swap(kept, index);
                kept += 1;
                // The order leaves only ways of the same time that this one may beat.
                while kept - range.start > 1
                    && clocks[kept - 1].now() <= clocks[kept - 2].now()
                    && beats(&clocks[kept - 1], &clocks[kept - 2])
                {
                    clocks.swap(kept - 2, kept - 1);
                    kept -= 1;
                }
            }
        }
        work::add(range.len() * (2 + (kept - range.start) / 4));
        clocks.drain(kept..range.end);
        kept
    }
}
