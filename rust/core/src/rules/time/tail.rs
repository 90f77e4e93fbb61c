//! The times of a route from the departure from some visit on. It knows nothing of rests.

use super::{NEVER, Pause, Visit, deadline};
use crate::problem::{Span, with_slack};
use crate::rules::{Call, max, min, positive};
use crate::travel::Drive;

#[derive(Clone, Copy, Default)]
pub struct Tail {
    /// The latest departure that adds no time warp, and the latest that is late nowhere.
    pub latest: f64,
    pub punctual: f64,
    pub warp: f64,
    /// Driving, stays and breaks, without waits.
    pub busy: f64,
    pub driving: f64,
    /// The earliest finish that its windows allow.
    pub finish: f64,
    /// When the goods for the rest of the trip at hand are ready.
    pub release: f64,
    /// The least that is on board.
    pub load: f64,
}

impl Tail {
    /// At an end depot that `opens` then. Without a time to finish `by`, a break is still due.
    pub fn finishing(opens: f64, by: Option<f64>) -> Self {
        let latest = deadline(by.unwrap_or(0.0));
        let warp = if by.is_some() { positive(opens - latest) } else { NEVER };
        Self { latest, punctual: 2.0 * NEVER, warp, finish: opens, ..Self::default() }
    }

    #[inline(always)]
    pub fn come_from(&mut self, Visit { step, stop, gaps, stay }: Visit) {
        if step.call == Call::Reload {
            self.start_within([self.release, NEVER], self.release + self.busy);
            (self.release, self.load) = (0.0, 0.0);
        }
        self.pass(stay);
        self.punctual = min(self.punctual, stop.late_after);
        for &[closes, opens] in gaps {
            for time in [&mut self.latest, &mut self.punctual] {
                *time = if *time < opens { min(*time, with_slack(closes)) } else { *time };
            }
        }
        self.start_within([stop.ready, stop.due], stop.ready + self.busy);
        self.latest = step.drive.leave_by(self.latest);
        self.punctual = step.drive.leave_by(self.punctual);
        self.busy += step.drive.least();
        self.driving += step.drive.least();
        self.release = max(self.release, stop.release);
        self.load += stop.unloaded;
    }

    /// With a break somewhere along its first leg.
    #[inline(always)]
    pub fn pause(mut self, pause: &Pause, drive: Drive) -> Self {
        self.pass(pause.length);
        let opening = drive.leave_by(pause.windows[0][0]);
        let closing = |time: f64| {
            let open = pause.windows.iter().rfind(|window| drive.leave_by(window[0]) <= time);
            open.map_or(time, |window| min(time, window[1]))
        };
        if self.punctual < NEVER / 2.0 {
            self.punctual = closing(self.punctual);
        }
        self.latest = closing(self.latest);
        self.start_within([opening, NEVER], opening + self.busy);
        self.warp += if self.load > pause.max_load { max(pause.length, 1.0) } else { 0.0 };
        self
    }

    #[inline(always)]
    fn start_within(&mut self, [ready, due]: Span, finish: f64) {
        let start = min(self.latest, due);
        self.warp += positive(ready - start);
        self.latest = max(start, ready);
        self.punctual = if self.punctual < ready { -NEVER } else { self.punctual };
        self.finish = max(self.finish, finish);
    }

    #[inline(always)]
    fn pass(&mut self, time: f64) {
        self.latest -= time;
        self.punctual -= time;
        self.busy += time;
    }

    /// Keeps the one with less time warp, or else the best of both.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self) {
        if other.warp < self.warp {
            *self = *other;
        } else if other.warp == self.warp {
            self.latest = max(self.latest, other.latest);
            self.punctual = max(self.punctual, other.punctual);
            self.busy = min(self.busy, other.busy);
            self.finish = min(self.finish, other.finish);
        }
    }
}
