//! Time at customers is paid at `service_cost`.

use super::sum::Sum;
use super::{Call, Price, Step};
use crate::problem::{Problem, VehicleType};

pub struct ServiceCost(Vec<f64>);

impl Sum for ServiceCost {
    fn new(problem: &Problem) -> Option<Self> {
        let rates = problem.setting("service_cost", 0.0);
        rates.iter().any(|&rate| rate > 0.0).then_some(Self(rates))
    }

    #[inline(always)]
    fn measure(problem: &Problem, vehicle: &VehicleType, step: &Step) -> f64 {
        if step.call == Call::Customer { problem.stay(vehicle, step.from, step.to) } else { 0.0 }
    }

    #[inline(always)]
    fn price(&self, vehicle: usize, time: f64) -> Price {
        Price { cost: self.0[vehicle] * time, ..Price::FREE }
    }
}
