//! Legs between points in the plane, measured when needed.

use super::ticks::Ticks;
use crate::travel::{Geometry, Rounding, Travel, straight_line};

/// A length is `ticks` times the whole part of `stretch` times the straight line, plus `nudge`.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub stretch: f32,
    pub nudge: f32,
    pub ticks: i32,
}

pub struct Plane {
    points: Vec<[f64; 2]>,
    /// From the first point, for the scan. Its lengths may be off by a few ticks.
    pub rough: Vec<[f32; 2]>,
    pub ruler: Ruler,
    detour: f64,
    stretch: f64,
    nudge: f64,
}

impl Plane {
    /// `None` for other travel, or where a rounded length is no whole number of ticks.
    pub fn new(travel: &Travel, original: &[usize], ticks: Ticks) -> Option<Self> {
        let (Geometry::Plane(points), None) = (&travel.geometry, &travel.durations) else {
            return None;
        };
        let (stretch, nudge) = match travel.rounding {
            Rounding::Exact => (ticks.per_length, 1e-6),
            Rounding::Dimacs => (10.0, 1e-9),
            Rounding::Round => (1.0, 0.5),
        };
        let points: Vec<[f64; 2]> = original.iter().map(|&node| points[node]).collect();
        let from_first = |point: &[f64; 2]| {
            [0, 1].map(|axis| ((point[axis] - points[0][axis]) * travel.detour) as f32)
        };
        let ruler = Ruler {
            stretch: stretch as f32,
            nudge: f64::max(nudge, 1e-4) as f32,
            ticks: (ticks.per_length / stretch).round() as i32,
        };
        let rough: Vec<_> = points.iter().map(from_first).collect();
        let in_range = ruler.ticks >= 1 && (1e-9..1e15).contains(&ticks.per_length);
        in_range.then_some(Self { rough, points, ruler, detour: travel.detour, stretch, nudge })
    }

    /// In ticks, as the problem rounds it. Legs to the node that ends open routes are free.
    #[inline(always)]
    pub fn length(&self, from: usize, to: usize) -> i32 {
        let (Some(a), Some(b)) = (self.points.get(from), self.points.get(to)) else { return 0 };
        (self.detour * straight_line(a, b) * self.stretch + self.nudge) as i32 * self.ruler.ticks
    }
}
