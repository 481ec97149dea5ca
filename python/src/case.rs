//! Loading and solving.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use rans2d::{Overrides, Progress};

use crate::results::{Array, Results};
use crate::threads::{refusal, run, run_watched};

#[pyclass(frozen, module = "rans2d._native")]
pub struct Case(rans2d::Case);

#[pymethods]
impl Case {
    /// Reads the file at `path`; or else `text`, whose own paths start from the folder at `path`.
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        text: Option<&str>,
        model: Option<&str>,
        refine: Option<f64>,
        set: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let overrides = set.iter().fold(Overrides::default(), |overrides, (key, value)| overrides.set(key, value));
        let overrides = model.into_iter().fold(overrides, Overrides::model);
        let overrides = refine.into_iter().fold(overrides, Overrides::refine);
        let load = || match text {
            Some(text) => rans2d::Case::from_text("case", text, &path, &overrides),
            None => rans2d::Case::load(&path, &overrides),
        };
        run(py, None, load)?.map(Self).map_err(refusal)
    }

    fn with_correction(&self, name: &str, values: PyReadonlyArray1<f64>) -> PyResult<Self> {
        self.0.with_correction(name, values.as_slice()?).map(Self).map_err(refusal)
    }

    fn blocks(&self) -> Vec<[usize; 2]> {
        self.0.blocks()
    }

    fn nodes<'py>(&self, py: Python<'py>) -> Vec<Array<'py>> {
        self.0.nodes().into_iter().map(|nodes| PyArray1::from_vec(py, nodes.into_flattened())).collect()
    }

    fn cell_centres<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_vec(py, self.0.cell_centres().into_flattened())
    }

    /// Ctrl-C ends the run, and so does an exception from `watch`.
    fn solve(
        &self,
        py: Python,
        start: Option<&Results>,
        threads: Option<usize>,
        watch: Option<Py<PyAny>>,
    ) -> PyResult<Results> {
        self.0.check_memory().map_err(|error| PyMemoryError::new_err(error.to_string()))?;
        let watch = |py: Python| {
            py.check_signals()?;
            watch.iter().try_for_each(|watch| watch.call0(py).map(drop))
        };
        run_watched(py, threads, watch, |stop| {
            let observer = |_: &Progress| {
                if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            Results(match start {
                Some(start) => self.0.solve_from_with(&start.0, observer),
                None => self.0.solve_with(observer),
            })
        })
    }
}
