//! Vehicle types, their breaks, and what they have done already.

use std::collections::HashMap;

use super::Span;

/// Identical vehicles. A limit that does not apply is infinite.
#[derive(Clone, Debug)]
pub struct VehicleType {
    pub count: usize,
    /// One entry per load dimension.
    pub capacity: Vec<f64>,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub driving_cost: f64,
    pub duration_cost: f64,
    /// Either may be [`Problem::nowhere`](super::Problem::nowhere).
    pub start: usize,
    pub end: usize,
    /// The earliest departure and the last, by the shift and the depot's hours.
    pub earliest: f64,
    pub last_departure: f64,
    /// The latest finish.
    pub latest: f64,
    pub max_duration: f64,
    pub max_stops: usize,
    /// Per node, whether this type may serve it. Empty means all.
    pub allowed: Vec<bool>,
    pub reloads: usize,
    pub reload_time: f64,
    pub reload_at: Vec<usize>,
    /// In the order in which they are taken.
    pub breaks: Vec<Break>,
    /// A rest of `break_length` is due after this much driving.
    pub break_after: f64,
    pub break_length: f64,
    /// Indices into the problem's profiles and stays.
    pub profile: usize,
    pub stays: usize,
    pub speed_factor: f64,
    pub under_way: Option<UnderWay>,
    /// Every number that it states, by its declared name.
    pub settings: HashMap<String, f64>,
}

#[derive(Clone, Debug)]
pub struct Break {
    pub length: f64,
    /// Sorted and apart, at least one.
    pub windows: Vec<Span>,
    /// Per load dimension; empty for no limit.
    pub max_load: Vec<f64>,
    /// Whether a route that finishes by the end of the last window may leave it out.
    pub skippable: bool,
}

/// A vehicle whose day has begun. Its `start` is the stop that it is at or heading for. Its
/// duration, stops, reloads and breaks are what is left of them.
#[derive(Clone, Debug)]
pub struct UnderWay {
    /// The nodes from where it set out to its `start`.
    pub past: Vec<usize>,
    /// All that it has on board. An order that is `aboard` takes its part off as cargo.
    pub carried: Vec<f64>,
    /// Driving since its last rest.
    pub driven: f64,
    /// When its trip left the depot, or `None` if it is yet to load there.
    pub left: Option<f64>,
    /// If it has finished unless it gets more stops: the part of its fixed cost that it then saves.
    pub unpaid: Option<f64>,
}

impl Break {
    /// The end of its last window.
    #[inline]
    pub fn closes(&self) -> f64 {
        self.windows[self.windows.len() - 1][1]
    }
}

impl VehicleType {
    #[inline]
    pub fn may_serve(&self, customer: usize) -> bool {
        self.allowed.get(customer).is_none_or(|&allowed| allowed)
    }

    /// When its first trip left the depot, if it has.
    #[inline]
    pub fn left(&self) -> Option<f64> {
        self.under_way.as_ref()?.left
    }

    /// What it has on board at its start, beside what it loads there.
    #[inline]
    pub fn carried(&self, dimension: usize) -> f64 {
        self.under_way.as_ref().map_or(0.0, |under_way| under_way.carried[dimension])
    }

    /// Its driving since the last rest, at its start.
    #[inline]
    pub fn driven(&self) -> f64 {
        self.under_way.as_ref().map_or(0.0, |under_way| under_way.driven)
    }

    /// The latest finish of a route that leaves out all breaks after the first `taken`.
    /// `None` if it may not.
    pub fn finish_by(&self, taken: usize) -> Option<f64> {
        let skip = |by: f64, pause: &Break| pause.skippable.then(|| by.min(pause.closes()));
        self.breaks[taken..].iter().try_fold(self.latest, skip)
    }
}
