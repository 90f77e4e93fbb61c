//! The length and duration of the leg between two nodes.

const EARTH_RADIUS_KM: f64 = 6371.0088;

/// How each leg's length is rounded before use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Exact,
    /// Truncated to one decimal.
    Dimacs,
    /// To the nearest whole number.
    Round,
}

impl Rounding {
    #[inline]
    pub fn apply(self, length: f64) -> f64 {
        match self {
            Self::Exact => length,
            // The nudge keeps 0.3 from falling to 0.2 when its float lies just below.
            Self::Dimacs => (length * 10.0 + 1e-9).floor() / 10.0,
            Self::Round => (length + 0.5).floor(),
        }
    }
}

/// Where lengths come from.
#[derive(Clone, Debug)]
pub enum Geometry {
    /// Straight lines between points.
    Plane(Vec<[f64; 2]>),
    /// Great circles, in kilometres, between points on the unit sphere.
    Sphere(Vec<[f64; 3]>),
    /// Row-major lengths; infinity means no road.
    Matrix(Vec<f64>),
}

impl Geometry {
    /// Points given as latitude and longitude in degrees.
    pub fn from_degrees(points: impl Iterator<Item = [f64; 2]>) -> Self {
        let on_sphere = |[lat, lon]: [f64; 2]| {
            let (lat, lon) = (lat.to_radians(), lon.to_radians());
            [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
        };
        Self::Sphere(points.map(on_sphere).collect())
    }
}

/// The time that one leg takes, by when it is driven. No leg depends on the hour yet.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drive(f64);

impl Drive {
    #[inline(always)]
    pub fn new(time: f64) -> Self {
        Self(time)
    }

    /// The arrival of a vehicle that leaves at `departure`. Leaving later never arrives earlier.
    #[inline(always)]
    pub fn arrive(self, departure: f64) -> f64 {
        departure + self.0
    }

    /// The latest departure that arrives by `arrival`.
    #[inline(always)]
    pub fn leave_by(self, arrival: f64) -> f64 {
        arrival - self.0
    }

    /// The least time that it takes at any hour.
    #[inline(always)]
    pub fn least(self) -> f64 {
        self.0
    }
}

/// A leg as one vehicle type finds it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leg {
    pub length: f64,
    pub drive: Drive,
    pub toll: f64,
}

impl Leg {
    #[inline]
    pub fn has_road(&self) -> bool {
        (self.length + self.drive.least() + self.toll).is_finite()
    }
}

/// Lengths and durations of all legs. Nothing dense is built for coordinates.
#[derive(Clone, Debug)]
pub struct Travel {
    pub nodes: usize,
    pub geometry: Geometry,
    /// Multiplies lengths measured between points.
    pub detour: f64,
    pub rounding: Rounding,
    /// Row-major durations. Without them a leg takes its rounded length over `speed`.
    pub durations: Option<Vec<f64>>,
    pub speed: f64,
    /// Row-major: what each leg costs on top of its length and time.
    pub tolls: Option<Vec<f64>>,
}

impl Travel {
    /// Exact lengths at unit speed.
    pub fn new(nodes: usize, geometry: Geometry) -> Self {
        Self {
            nodes,
            geometry,
            detour: 1.0,
            rounding: Rounding::Exact,
            durations: None,
            speed: 1.0,
            tolls: None,
        }
    }

    /// Whether a detour is never shorter or faster than the direct leg.
    pub fn is_metric(&self) -> bool {
        let by_matrix = matches!(self.geometry, Geometry::Matrix(_)) || self.durations.is_some();
        !by_matrix && self.rounding == Rounding::Exact
    }

    /// Whether every leg has a road.
    pub fn is_complete(&self) -> bool {
        let lengths =
            if let Geometry::Matrix(lengths) = &self.geometry { &lengths[..] } else { &[] };
        let others = self.durations.iter().chain(&self.tolls).flatten();
        lengths.iter().chain(others).all(|entry| entry.is_finite())
    }

    /// Whether every leg is known to be the same in both directions.
    pub fn is_symmetric(&self) -> bool {
        !matches!(self.geometry, Geometry::Matrix(_))
            && self.durations.is_none()
            && self.tolls.is_none()
    }

    /// Upper bounds on a road's length, duration and toll, without looking at every pair of points.
    pub fn longest_leg(&self) -> [f64; 3] {
        let rounding_error = if self.rounding == Rounding::Exact { 0.0 } else { 1.5 };
        let across =
            |radii: &mut dyn Iterator<Item = f64>| 2.0 * radii.fold(0.0, f64::max) + rounding_error;
        let length = match &self.geometry {
            Geometry::Matrix(lengths) => self.rounding.apply(largest_finite(lengths)),
            Geometry::Plane(points) => {
                across(&mut points.iter().map(|p| self.detour * straight_line(p, &points[0])))
            }
            Geometry::Sphere(_) => across(&mut (0..self.nodes).map(|node| self.distance(0, node))),
        };
        let time = self.durations.as_deref().map_or(length / self.speed, largest_finite);
        [length, time, self.tolls.as_deref().map_or(0.0, largest_finite)]
    }

    #[inline]
    pub fn toll(&self, from: usize, to: usize) -> f64 {
        self.tolls.as_ref().map_or(0.0, |tolls| tolls[from * self.nodes + to])
    }

    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        self.rounding.apply(match &self.geometry {
            Geometry::Plane(points) => self.detour * straight_line(&points[from], &points[to]),
            Geometry::Sphere(points) => {
                let half_chord = straight_line(&points[from], &points[to]) / 2.0;
                self.detour * 2.0 * EARTH_RADIUS_KM * half_chord.min(1.0).asin()
            }
            Geometry::Matrix(lengths) => lengths[from * self.nodes + to],
        })
    }

    /// The length and the duration of a leg.
    #[inline]
    pub fn leg(&self, from: usize, to: usize) -> (f64, f64) {
        let distance = self.distance(from, to);
        match &self.durations {
            Some(durations) => (distance, durations[from * self.nodes + to]),
            None => (distance, distance / self.speed),
        }
    }
}

#[inline]
pub(crate) fn straight_line<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

pub(crate) fn largest_finite(values: &[f64]) -> f64 {
    values.iter().copied().filter(|value| value.is_finite()).fold(0.0, f64::max)
}
