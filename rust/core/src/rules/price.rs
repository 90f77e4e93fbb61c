//! What a rule makes of a route: a cost, and by how much the route breaks it.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Price {
    /// Beside the vehicle's fixed cost and the cost of its legs.
    pub cost: f64,
    /// The parts of `cost` that pay for lateness, and for waiting that a further stop might fill.
    pub lateness: f64,
    pub waiting: f64,
    /// Time warp, and time or distance beyond a limit, as a time.
    pub excess_time: f64,
    /// In mean loads.
    pub excess_load: f64,
}

impl Price {
    pub const FREE: Self =
        Self { cost: 0.0, lateness: 0.0, waiting: 0.0, excess_time: 0.0, excess_load: 0.0 };
    /// More excess than any penalty lets pass.
    pub const FORBIDDEN: Self = Self { excess_load: 1e30, ..Self::FREE };

    #[inline(always)]
    pub fn forbidden_if(broken: bool) -> Self {
        if broken { Self::FORBIDDEN } else { Self::FREE }
    }

    #[inline(always)]
    pub fn is_feasible(&self) -> bool {
        self.excess_time + self.excess_load == 0.0
    }
}

impl std::ops::AddAssign for Price {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.cost += other.cost;
        self.lateness += other.lateness;
        self.waiting += other.waiting;
        self.excess_time += other.excess_time;
        self.excess_load += other.excess_load;
    }
}
