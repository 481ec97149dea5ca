//! Results and their gradients.

use std::path::PathBuf;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rans2d::{Columns, Status};

use crate::threads::{refusal, run, unwritten};

pub type Array<'py> = Bound<'py, PyArray1<f64>>;

#[pyclass(frozen, module = "rans2d._native")]
pub struct Results(pub rans2d::Results);

#[pyclass(frozen, module = "rans2d._native")]
pub struct Gradient(rans2d::Gradient);

fn columns<'py>(py: Python<'py>, table: &Columns) -> Vec<(String, Array<'py>)> {
    let column = |heading: &str| Some((heading.into(), PyArray1::from_slice(py, table.column(heading)?)));
    table.headings().filter_map(column).collect()
}

/// The name and the shape of each tensor of the closure's network.
pub fn tensors(case: &rans2d::Case) -> Vec<(&str, Vec<usize>)> {
    case.network.iter().flat_map(|network| network.tensors()).map(|(name, shape)| (name, shape.into())).collect()
}

/// Its warnings, and first that it has not converged: no exit status says so here.
pub fn doubts(Results(results): &Results) -> Vec<String> {
    let failure = (results.status() != Status::Converged).then(|| "NOT CONVERGED: see the `status`".to_owned());
    failure.into_iter().chain(results.warnings()).collect()
}

#[pymethods]
impl Results {
    fn error(&self) -> f64 {
        self.0.error()
    }

    fn doubts(&self, py: Python) -> PyResult<Vec<String>> {
        run(py, Some(1), || doubts(self))
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        run(py, Some(1), || self.0.summary())
    }

    fn picture(&self, py: Python) -> PyResult<String> {
        run(py, None, || self.0.picture())
    }

    fn quantity(&self, name: &str) -> PyResult<Option<f64>> {
        self.0.quantity(name).map_err(refusal)
    }

    fn tensors(&self) -> Vec<(&str, Vec<usize>)> {
        tensors(self.0.case())
    }

    fn field_names(&self) -> Vec<&str> {
        self.0.field_names()
    }

    fn field<'py>(&self, py: Python<'py>, name: &str, last: bool) -> PyResult<Option<Array<'py>>> {
        let values = run(py, None, || if last { self.0.last() } else { &self.0 }.field(name))?;
        Ok(values.map(|values| PyArray1::from_vec(py, values)))
    }

    fn history<'py>(&self, py: Python<'py>) -> Vec<(String, Array<'py>)> {
        let names = self.0.record.iter().flat_map(|record| record.history().names()).map(String::as_str);
        let column = |name: &str| Some((name.into(), PyArray1::from_vec(py, self.0.history(name)?)));
        ["t"].into_iter().chain(names).filter_map(column).collect()
    }

    fn cell_volumes<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_vec(py, self.0.cell_volumes())
    }

    fn wall<'py>(&self, py: Python<'py>, name: &str) -> Option<Vec<(String, Array<'py>)>> {
        self.0.wall(name).map(|table| columns(py, table))
    }

    fn profile<'py>(&self, py: Python<'py>, name: &str) -> Option<Vec<(String, Array<'py>)>> {
        self.0.profile(name).map(|table| columns(py, table))
    }

    fn write(&self, py: Python, folder: PathBuf) -> PyResult<()> {
        run(py, None, || self.0.write(folder))?.map_err(unwritten)
    }

    fn gradient(
        &self,
        py: Python,
        terms: Vec<(String, PyReadonlyArray1<f64>)>,
        threads: Option<usize>,
    ) -> PyResult<Gradient> {
        // Another thread may change the arrays once the lock is released.
        let copies = terms
            .iter()
            .map(|(name, weights)| Ok((name.as_str(), weights.as_slice()?.to_vec())))
            .collect::<PyResult<Vec<_>>>()?;
        let terms: Vec<_> = copies.iter().map(|(name, weights)| (*name, &weights[..])).collect();
        run(py, threads, || self.0.gradient(&terms))?.map(Gradient).map_err(refusal)
    }
}

#[pymethods]
impl Gradient {
    fn value(&self) -> f64 {
        self.0.value()
    }

    fn residual(&self) -> f64 {
        self.0.residual()
    }

    fn names(&self) -> Vec<String> {
        self.0.names()
    }

    fn of<'py>(&self, py: Python<'py>, name: &str, threads: Option<usize>) -> PyResult<Array<'py>> {
        run(py, threads, || self.0.of(name))?.map(|slopes| PyArray1::from_vec(py, slopes)).map_err(refusal)
    }
}
