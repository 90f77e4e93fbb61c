//! Copies a validated instance into Rust.

use std::sync::Arc;

use acofast_core::problem::{
    self, Break, Column, Objective, Shipment, Stays, UnderWay, VehicleType,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::reading::{floats, list, record, some_floats, travel};

fn vehicle(data: &Bound<'_, PyAny>) -> PyResult<VehicleType> {
    let pause = |data: &Bound<'_, PyAny>| {
        Ok(record!(data => Break { length, windows, max_load, skippable; }))
    };
    let under_way = match data.get_item("under_way")? {
        data if data.is_none() => None,
        data => Some(record!(data => UnderWay { past, carried, driven, left, unpaid; })),
    };
    let allowed = data.get_item("allowed")?;
    let numbers = data.cast::<PyDict>()?.iter();
    let numbers = numbers.filter_map(|(name, value)| name.extract().ok().zip(value.extract().ok()));
    Ok(record!(data => VehicleType {
        count, capacity, fixed_cost, distance_cost, driving_cost, duration_cost, start, end, earliest,
        last_departure, latest, max_duration, max_stops, reloads, reload_time, reload_at, break_after,
        break_length, profile, stays, speed_factor;
        allowed: allowed.extract::<&[u8]>()?.iter().map(|&flag| flag != 0).collect(),
        breaks: list(data, "breaks", pause)?,
        under_way: under_way,
        settings: numbers.collect(),
    }))
}

fn column(data: &Bound<'_, PyAny>, name: &str) -> PyResult<Column> {
    Ok(Column(some_floats(data, name)?.unwrap_or_default().into()))
}

#[pyclass(frozen, module = "acofast._core")]
pub struct Problem(pub Arc<problem::Problem>);

#[pymethods]
impl Problem {
    #[new]
    fn new(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (ready, demand) = (floats(data, "ready")?, floats(data, "demand")?);
        let stays = |data: &Bound<'_, PyAny>| {
            let [service, setup, place] =
                ["service", "setup", "place"].map(|name| column(data, name));
            Ok(Stays { service: service?, setup: setup?, place: place? })
        };
        let shipment =
            |data: &Bound<'_, PyAny>| Ok(record!(data => Shipment { pickup, delivery, max_ride; }));
        let columns = data.get_item("columns")?;
        let names = columns.try_iter()?.map(|name| name?.extract::<String>());
        let named = |name: String| column(&columns, &name).map(|column| (name, column));
        use problem::Problem;
        Ok(Self(Arc::new(record!(data => Problem {
            depots, gaps;
            profiles: list(data, "profiles", |profile| travel(profile, ready.len()))?,
            dimensions: demand.len() / ready.len(),
            demand: demand,
            ready: ready,
            due: floats(data, "due")?,
            stays: list(data, "stays", stays)?,
            prize: floats(data, "prize")?,
            shipments: list(data, "shipments", shipment)?,
            columns: names.map(|name| named(name?)).collect::<PyResult<_>>()?,
            fleet: list(data, "fleet", vehicle)?,
            objective: match data.get_item("objective")?.extract()? {
                "vehicles" => Objective::Vehicles,
                _ => Objective::Distance,
            },
        }))))
    }
}
