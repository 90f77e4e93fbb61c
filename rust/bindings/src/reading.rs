//! Reads the dictionaries and arrays in which Python hands over an instance.

use acofast_core::travel::{Geometry, Rounding, Travel};
use numpy::PyReadonlyArrayDyn;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Builds a struct from a dictionary: the fields before the semicolon by their names.
macro_rules! record {
    ($data:expr => $name:ident { $($field:ident),*; $($other:ident: $value:expr),* $(,)? }) => {
        $name { $($field: $data.get_item(stringify!($field))?.extract()?,)* $($other: $value),* }
    };
}
pub(crate) use record;

/// An array in row-major order, or `None`.
pub fn some_floats(data: &Bound<'_, PyAny>, key: &str) -> PyResult<Option<Vec<f64>>> {
    let array: Option<PyReadonlyArrayDyn<'_, f64>> = data.get_item(key)?.extract()?;
    Ok(array.map(|array| array.as_array().iter().copied().collect()))
}

pub fn floats(data: &Bound<'_, PyAny>, key: &str) -> PyResult<Vec<f64>> {
    some_floats(data, key)?.ok_or_else(|| PyValueError::new_err(format!("no {key}")))
}

/// What `read` makes of each item of a list.
pub fn list<T>(
    data: &Bound<'_, PyAny>,
    key: &str,
    read: impl Fn(&Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    data.get_item(key)?.try_iter()?.map(|item| read(&item?)).collect()
}

pub fn travel(data: &Bound<'_, PyAny>, nodes: usize) -> PyResult<Travel> {
    let geometry = match some_floats(data, "distances")? {
        Some(distances) => Geometry::Matrix(distances),
        None => {
            let points = floats(data, "coords")?.as_chunks().0.to_vec();
            match data.get_item("geographic")?.extract()? {
                true => Geometry::from_degrees(points.into_iter()),
                false => Geometry::Plane(points),
            }
        }
    };
    let rounding = match data.get_item("rounding")?.extract()? {
        "dimacs" => Rounding::Dimacs,
        "round" => Rounding::Round,
        _ => Rounding::Exact,
    };
    Ok(record!(data => Travel {
        detour, speed;
        nodes: nodes,
        geometry: geometry,
        rounding: rounding,
        durations: some_floats(data, "durations")?,
        tolls: some_floats(data, "costs")?,
    }))
}
