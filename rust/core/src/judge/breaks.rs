//! Driving a leg, with the breaks and rests that may fall on it.

use super::clock::Clock;
use crate::problem::{Break, VehicleType, with_slack};
use crate::work;

/// A leg that needs more rests than this counts as no road.
const MOST_RESTS: f64 = 1_000.0;

/// One leg, and what is known of the visit after it.
pub struct Course<'a> {
    pub vehicle: &'a VehicleType,
    pub time: f64,
    /// What is on board, if a break minds that.
    pub load: &'a [f64],
    /// The last moment that the visit may have to wait for, and the time that it takes.
    pub opens: f64,
    pub stay: f64,
    /// The time of the leg after that, if there is one.
    pub onward: Option<f64>,
    /// Whether rides or loads make it matter on which side of a visit a pause falls.
    pub is_delicate: bool,
    /// The most ways that are kept for one number of breaks.
    pub most_clocks: usize,
}

impl Course<'_> {
    /// Replaces `clocks` by every useful way to have driven the leg.
    #[inline]
    pub fn drive(&self, clocks: &mut Vec<Clock>) {
        if self.vehicle.break_after.is_finite() {
            self.drive_with_rests(clocks);
        } else {
            self.add_breaks(clocks, 0, self.time);
            clocks.iter_mut().for_each(|clock| clock.busy += self.time);
        }
        clocks.iter_mut().for_each(|clock| clock.break_end = 0.0);
    }

    fn drive_with_rests(&self, clocks: &mut Vec<Clock>) {
        let limit = self.vehicle.break_after;
        if self.time > MOST_RESTS * limit {
            return clocks.clear();
        }
        let arrives = |clock: &Clock, left: f64| clock.driven + left <= with_slack(limit);
        let stopped = clocks.extract_if(.., |clock| !arrives(clock, self.time));
        let mut driving: Vec<_> = stopped.map(|clock| (clock, self.time)).collect();
        self.drive_on(clocks, 0, self.time);
        let meter = work::Meter::start();
        while let Some((clock, left)) = driving.pop() {
            let (from, driven) = (clocks.len(), clock.driven);
            clocks.push(clock);
            if arrives(&clocks[from], left) {
                self.drive_on(clocks, from, left);
                continue;
            }
            // A break that counts as a rest moves the limit, and so the end of the stretch.
            let stretch = (limit - driven).max(0.0);
            self.add_breaks(clocks, from, stretch);
            let rested = clocks.extract_if(from.., |clock| driven > 0.0 && clock.driven == 0.0);
            driving.extend(rested.map(|clock| (clock, left)));
            self.advance(clocks, from, stretch);
            for clock in clocks.drain(from..) {
                let is_due = with_slack(clock.driven) >= limit;
                driving.push((if is_due { self.rested(clock) } else { clock }, left - stretch));
            }
            if meter.steps() > 1_000 * self.most_clocks && !clocks.is_empty() {
                break;
            }
        }
        let arrived = clocks.len();
        for index in 0..arrived {
            if self.may_gain_by_resting(&clocks[index]) {
                clocks.push(self.rested(clocks[index].clone()));
            }
        }
        // A rest on arrival can fill the wait for a break's window.
        self.add_breaks(clocks, arrived, 0.0);
    }

    fn drive_on(&self, clocks: &mut Vec<Clock>, from: usize, stretch: f64) {
        self.add_breaks(clocks, from, stretch);
        self.advance(clocks, from, stretch);
    }

    /// A break at the end of the stretch differs from one along it, if it counts as a rest.
    fn advance(&self, clocks: &mut Vec<Clock>, from: usize, stretch: f64) {
        for clock in &mut clocks[from..] {
            clock.busy += stretch;
            clock.driven += stretch;
        }
        self.add_breaks(clocks, from, 0.0);
    }

    fn rested(&self, mut clock: Clock) -> Clock {
        clock.busy += self.vehicle.break_length;
        clock.driven = 0.0;
        clock
    }

    /// At most how long `time` of driving takes, with its rests and one more.
    fn with_rests(&self, time: f64) -> f64 {
        time + (time / self.vehicle.break_after + 2.0) * self.vehicle.break_length
    }

    /// Whether, with so much `driven`, the limit might be reached while a long break can still start.
    /// The break does most as a rest just there, so less driving is then not always better.
    pub fn may_rest_at_limit(&self, clock: &Clock, driven: f64) -> bool {
        let VehicleType { breaks, break_after, break_length, .. } = self.vehicle;
        let limit = clock.now() + break_after - driven;
        breaks[clock.breaks..]
            .iter()
            .any(|b| b.length >= *break_length && limit <= with_slack(b.closes()))
    }

    /// Unless it fills a wait or moves the limit, a rest does at least as well after the next leg.
    fn may_gain_by_resting(&self, clock: &Clock) -> bool {
        let Some(onward) = self.onward.filter(|_| clock.driven > 0.0) else { return false };
        let mut horizon = clock.latest() + self.stay + self.with_rests(onward);
        let mut opens_soon = |pause: &Break| {
            let soon = pause.windows.iter().any(|&[from, _]| clock.now() < from && from <= horizon);
            horizon += pause.length;
            soon
        };
        self.is_delicate
            || clock.now() < self.opens
            || self.may_rest_at_limit(clock, 0.0)
            || self.vehicle.breaks[clock.breaks..].iter().any(&mut opens_soon)
    }

    /// Adds the ways in which those from index `from` on take further breaks along the coming
    /// `stretch` of driving. Such a break ends the stretch at the same time as one taken before
    /// it, in a window that opens that much earlier.
    #[inline]
    fn add_breaks(&self, clocks: &mut Vec<Clock>, mut from: usize, stretch: f64) {
        while from < clocks.len() && !self.vehicle.breaks.is_empty() {
            let end = clocks.len();
            (from..end).for_each(|index| self.add_next_break(clocks, index, stretch));
            if clocks.len() > end + 2 {
                self.prune(clocks, end);
            }
            from = end;
        }
    }

    fn add_next_break(&self, clocks: &mut Vec<Clock>, index: usize, stretch: f64) {
        let Clock { breaks, break_end, mut finish_by, .. } = clocks[index];
        let (now, latest) = (clocks[index].now(), clocks[index].latest());
        // A break that cannot start until after the visit does at least as well on the next leg.
        let served = (latest + self.with_rests(self.time)).max(self.opens) + self.stay;
        let horizon = if self.is_delicate || self.onward.is_none() { f64::MAX } else { served };
        for (taken, pause) in (breaks + 1..).zip(&self.vehicle.breaks[breaks..]) {
            let light = |(&most, &load): (&f64, &f64)| load <= with_slack(most);
            let fits = pause.max_load.iter().zip(self.load).all(light);
            for &[opens, closes] in pause.windows.iter().take_while(|w| fits && w[0] < horizon) {
                let opens = opens.max(break_end);
                if opens.max(now) > with_slack(closes) || opens > with_slack(finish_by) {
                    continue;
                }
                let mut clock = clocks[index].clone();
                if clock.enter([opens - stretch, closes], None, None) {
                    clock.busy += pause.length;
                    (clock.breaks, clock.break_end) = (taken, opens + pause.length);
                    clock.finish_by = finish_by;
                    if pause.length >= self.vehicle.break_length {
                        clock.driven = 0.0;
                    }
                    clocks.push(clock);
                    work::add(1);
                }
                if latest <= closes {
                    break;
                }
            }
            if !pause.skippable {
                break;
            }
            finish_by = finish_by.min(pause.closes());
        }
    }
}
