//! Loading and solving.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rans2d::{Overrides, Progress};

use crate::results::{Array, Results, tensors};
use crate::threads::{out_of_memory, refusal, run, run_watched};

/// The file at `path`; or else `text`, whose own paths start from the folder at `path`.
#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub text: Option<String>,
    pub overrides: Overrides,
}

#[pyclass(frozen, module = "rans2d._native")]
pub struct Case {
    pub checked: rans2d::Case,
    pub source: Source,
}

pub fn overrides(model: Option<&str>, refine: Option<f64>, set: &[(String, String)]) -> Overrides {
    let overrides = set.iter().fold(Overrides::default(), |overrides, (key, value)| overrides.set(key, value));
    let overrides = model.into_iter().fold(overrides, Overrides::model);
    refine.into_iter().fold(overrides, Overrides::refine)
}

impl Case {
    pub fn load(py: Python, source: Source) -> PyResult<Self> {
        let Source { path, text, overrides } = &source;
        let load = || match text {
            Some(text) => rans2d::Case::from_text("case", text, path, overrides),
            None => rans2d::Case::load(path, overrides),
        };
        let checked = run(py, None, load)?.map_err(refusal)?;
        checked.check_own_quantities().map_err(refusal)?;
        // The working folder may have changed by the time that a sweep loads it again.
        Ok(Self { checked, source: Source { path: std::path::absolute(path)?, ..source } })
    }
}

#[pymethods]
impl Case {
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        text: Option<String>,
        model: Option<&str>,
        refine: Option<f64>,
        set: Vec<(String, String)>,
    ) -> PyResult<Self> {
        Self::load(py, Source { path, text, overrides: overrides(model, refine, &set) })
    }

    fn model(&self) -> &str {
        &self.checked.model.name
    }

    fn with_correction(&self, name: &str, values: PyReadonlyArray1<f64>) -> PyResult<Self> {
        let checked = self.checked.with_correction(name, values.as_slice()?).map_err(refusal)?;
        Ok(Self { checked, source: self.source.clone() })
    }

    fn weights<'py>(&self, py: Python<'py>) -> (Vec<(&str, Vec<usize>)>, Array<'py>) {
        (tensors(&self.checked), PyArray1::from_slice(py, self.checked.weights()))
    }

    fn with_weights(&self, weights: PyReadonlyArray1<f64>) -> PyResult<Self> {
        let checked = self.checked.with_weights(weights.as_slice()?).map_err(refusal)?;
        Ok(Self { checked, source: self.source.clone() })
    }

    fn blocks(&self) -> Vec<[usize; 2]> {
        self.checked.blocks()
    }

    fn nodes<'py>(&self, py: Python<'py>) -> Vec<Array<'py>> {
        self.checked.nodes().into_iter().map(|nodes| PyArray1::from_vec(py, nodes.into_flattened())).collect()
    }

    fn cell_centres<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_vec(py, self.checked.cell_centres().into_flattened())
    }

    /// Ctrl-C ends the run, and so does an exception from `watch`.
    fn solve(
        &self,
        py: Python,
        start: Option<&Results>,
        threads: Option<usize>,
        watch: Option<Py<PyAny>>,
    ) -> PyResult<Results> {
        self.checked.check_memory().map_err(out_of_memory)?;
        let watch = |py: Python| {
            py.check_signals()?;
            watch.iter().try_for_each(|watch| watch.call0(py).map(drop))
        };
        run_watched(py, threads, watch, |stop| {
            let observer = |_: &Progress| {
                if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            Results(match start {
                Some(start) => self.checked.solve_from_with(&start.0, observer),
                None => self.checked.solve_with(observer),
            })
        })
    }
}
