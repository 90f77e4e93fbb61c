//! What every algorithm shares with its Python loop.

use std::sync::{Arc, Mutex};

use acofast_core::{judge, watch};
use pyo3::prelude::*;

/// A plan as Python sees it: each route's vehicle type and customers.
pub type Routes = Vec<(usize, Vec<usize>)>;

pub fn to_python(routes: &[judge::Route]) -> Routes {
    routes.iter().map(|route| (route.type_id, route.stops.clone())).collect()
}

pub fn from_python(routes: Routes) -> Vec<judge::Route> {
    routes.into_iter().map(|(type_id, stops)| judge::Route { type_id, stops }).collect()
}

#[pyclass(frozen, get_all, module = "acofast._core")]
#[derive(Clone)]
pub struct Score {
    unserved: usize,
    vehicles: usize,
    cost: f64,
    distance: f64,
}

impl From<judge::Score> for Score {
    fn from(score: judge::Score) -> Self {
        let judge::Score { unserved, vehicles, cost, distance, .. } = score;
        Self { unserved, vehicles, cost, distance }
    }
}

#[pyclass(frozen, module = "acofast._core")]
pub struct Watch(watch::Watch, Arc<Mutex<Option<PyErr>>>);

impl Watch {
    /// Runs `work` without the GIL. Signal handlers run meanwhile; if one raises, the work is
    /// cut short and the exception leaves here.
    pub fn over<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&watch::Watch) -> T + Send,
    ) -> PyResult<T> {
        let outcome = py.detach(|| work(&self.0));
        let raised = self.1.lock().ok().and_then(|mut raised| raised.take());
        raised.map_or(Ok(outcome), Err)
    }
}

#[pymethods]
impl Watch {
    #[new]
    fn new(seconds: Option<f64>) -> Self {
        let raised = Arc::new(Mutex::new(None));
        let kept = Arc::clone(&raised);
        let poll = move || {
            let Err(error) = Python::attach(|py| py.check_signals()) else { return false };
            if let Ok(mut kept) = kept.lock() {
                kept.get_or_insert(error);
            }
            true
        };
        Self(watch::Watch::new(seconds, poll), raised)
    }

    fn cancel(&self) {
        self.0.cancel();
    }

    fn expired(&self, py: Python<'_>) -> PyResult<bool> {
        self.over(py, watch::Watch::expired)
    }
}
