//! The times of a route up to the departure from some visit.

use super::{Hours, NEVER, Pause, Visit, deadline};
use crate::problem::{VehicleType, with_slack};
use crate::rules::{Call, max, min, positive};
use crate::travel::Drive;

#[derive(Clone, Copy, Default)]
pub struct Head {
    /// The earliest that it can be.
    pub clock: f64,
    pub warp: f64,
    /// Driving, stays and breaks, without waits and rests.
    pub busy: f64,
    pub driving: f64,
    /// The latest departure that keeps all deadlines, and the latest that adds no lateness.
    pub leave: f64,
    pub leave_punctually: f64,
    /// The cost of lateness if all is done as early as it can be.
    pub lateness: f64,
    /// Of the trip at hand: its time without waits, its latest departure and its goods' release.
    pub trip_busy: f64,
    pub trip_leave: f64,
    pub released: f64,
    /// Driving since the last rest, and the waiting that the next rest could have filled.
    pub driven: f64,
    pub waited: f64,
    /// The least that is on board.
    pub load: f64,
}

impl Head {
    pub fn leaving(vehicle: &VehicleType) -> Self {
        let last = deadline(vehicle.last_departure);
        let leave = if vehicle.under_way.is_some() { vehicle.earliest } else { last };
        Self {
            clock: vehicle.earliest,
            warp: positive(vehicle.earliest - last),
            leave,
            leave_punctually: leave,
            trip_leave: last,
            driven: vehicle.driven(),
            load: vehicle.carried(0),
            ..Self::default()
        }
    }

    /// Puts off the whole trip until `release`.
    #[inline(always)]
    pub fn await_goods(mut self, vehicle: &VehicleType, release: f64) -> Self {
        self.warp += positive(release - max(self.trip_leave, self.released));
        self.start_within(vehicle, [min(release, self.trip_leave) + self.trip_busy, NEVER], 0.0);
        Self { released: release, ..self }
    }

    /// With a break somewhere along the coming leg. That ends the leg at the same time as a break
    /// before it would, in a window that opens earlier by the leg's time.
    #[inline(always)]
    pub fn pause(mut self, vehicle: &VehicleType, pause: &Pause, drive: Drive) -> Self {
        let last = pause.windows[pause.windows.len() - 1];
        let [from, _] = *pause.windows.iter().find(|w| self.clock <= w[1]).unwrap_or(&last);
        self.warp += if self.load > pause.max_load { max(pause.length, 1.0) } else { 0.0 };
        self.start_within(vehicle, [drive.leave_by(from), last[1]], -drive.least());
        self.pass(pause.length);
        self.driven = if pause.is_rest { -drive.least() } else { self.driven };
        self
    }

    #[inline(always)]
    pub fn go_to(&mut self, vehicle: &VehicleType, hours: &Hours, visit: Visit) {
        let (drive, stop) = (visit.step.drive, visit.stop);
        self.clock = drive.arrive(self.clock);
        self.busy += drive.least();
        self.trip_busy += drive.least();
        self.driving += drive.least();
        self.driven += drive.least();
        if self.driven > hours.break_after && drive.least() > 0.0 {
            let rests = (self.driven / hours.break_after).ceil() - 1.0;
            self.clock += positive(rests * vehicle.break_length - self.waited);
            (self.driven, self.waited) = (self.driven - rests * hours.break_after, 0.0);
        }
        let mut ready = stop.ready;
        for &[closes, opens] in visit.gaps {
            ready = if self.clock > with_slack(closes) { opens } else { ready };
        }
        self.start_within(vehicle, [ready, stop.due], 0.0);
        if stop.late_cost > 0.0 {
            self.lateness += stop.late_cost * positive(self.clock - stop.late_after);
            let punctual = max(stop.late_after, self.clock);
            self.leave_punctually = min(self.leave_punctually, punctual - self.busy);
        }
        self.pass(visit.stay);
        self.load += stop.loaded;
        if visit.step.call == Call::Reload {
            (self.trip_busy, self.trip_leave, self.released, self.load) = (0.0, NEVER, 0.0, 0.0);
        }
    }

    /// A wait that is long enough for a rest leaves `driven` at `rested`.
    #[inline(always)]
    fn start_within(&mut self, vehicle: &VehicleType, [ready, due]: [f64; 2], rested: f64) {
        let start = max(self.clock, ready);
        if vehicle.break_after < NEVER {
            self.waited += start - self.clock;
            if self.waited >= vehicle.break_length {
                (self.driven, self.waited) = (min(self.driven, rested), 0.0);
            }
        }
        self.warp += positive(start - due);
        self.clock = min(start, due);
        self.leave = min(self.leave, due - self.busy);
        self.trip_leave = min(self.trip_leave, due - self.trip_busy);
    }

    #[inline(always)]
    fn pass(&mut self, time: f64) {
        self.clock += time;
        self.busy += time;
        self.trip_busy += time;
    }

    /// Keeps the one with less time warp, or else the best of both.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self) {
        if other.warp < self.warp {
            *self = *other;
        } else if other.warp == self.warp {
            self.clock = min(self.clock, other.clock);
            self.busy = min(self.busy, other.busy);
            self.leave = max(self.leave, other.leave);
            self.leave_punctually = max(self.leave_punctually, other.leave_punctually);
            self.lateness = min(self.lateness, other.lateness);
            self.trip_busy = min(self.trip_busy, other.trip_busy);
            self.trip_leave = max(self.trip_leave, other.trip_leave);
            self.driven = min(self.driven, other.driven);
            self.waited = max(self.waited, other.waited);
        }
    }
}
