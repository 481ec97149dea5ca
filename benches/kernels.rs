//! `cargo bench --bench kernels`: the main kernels and a whole iteration on one thread, on the step's grid, per cell.

use std::hint::black_box;
use std::time::Instant;

use criterion::{BenchmarkId, Criterion, Throughput};
use rans2d::{Case, Overrides};
use rans2d_base::parallel;
use rans2d_base::simd::fill;
use rans2d_numerics::fv::{self, Carried, Convection, Exchange, Slopes, Transport};
use rans2d_numerics::grid::{Grid, Placement, Strip};
use rans2d_numerics::linear::PoissonSolver;
use rans2d_solver::{Observer, Problem, Progress, Snapshot, solve};

fn step(refinement: f64) -> Problem {
    let overrides = Overrides::default().refine(refinement);
    Case::load("benches/cases/step.toml", &overrides).expect("it is shipped").problem
}

/// When each cycle ended, and after how many iterations.
struct Stopwatch(Vec<(Instant, usize)>);

impl Observer for Stopwatch {
    fn cycle_done(&mut self, progress: &Progress, _: &dyn Fn() -> Snapshot) {
        self.0.push((Instant::now(), progress.iterations));
    }
}

/// A whole iteration, on one grid and without the start.
fn measure_iteration(refinement: f64) {
    let (mut problem, mut watch) = (step(refinement), Stopwatch(vec![]));
    (problem.settings.multigrid, problem.settings.max_iterations) = (false, 45);
    solve(&problem, None, &mut watch);
    let cells = problem.mesh.cell_count();
    let ((began, first), (ended, last)) = (watch.0[0], watch.0[watch.0.len() - 1]);
    let each = 1e9 * (ended - began).as_secs_f64() / ((last - first) * cells) as f64;
    println!("iteration/{cells}: {each:.1} ns a cell");
}

/// A smooth positive field in a uniform stream.
struct Sample {
    grid: Grid,
    field: Vec<f64>,
    gradient: [Vec<f64>; 2],
    flux: [Vec<f64>; 2],
}

impl Sample {
    fn new(refinement: f64) -> Self {
        let mesh = step(refinement).mesh;
        let grid = Grid::new(&Placement::new(&mesh).layout(), &mesh.points, mesh.geometry);
        let wave = |phase: f64| {
            grid.centres[0].iter().zip(&grid.centres[1]).map(|(x, y)| 2.0 + (x + y + phase).sin()).collect()
        };
        let (field, gradient) = (wave(0.0), [wave(1.0), wave(2.0)]);
        Self { flux: grid.faces.each_ref().map(|faces| faces.area[0].clone()), field, gradient, grid }
    }

    fn transport<'a>(&'a self, strip: &'a Strip) -> Transport<'a> {
        Transport::new(&self.grid, strip, &self.flux, &self.field)
    }

    fn poisson(&self) -> PoissonSolver {
        let grid = &self.grid;
        let mut solver =
            PoissonSolver::new(&grid.shape, &|place| (grid.volume[place] > 0.0).then_some(0), std::iter::empty());
        solver.system.coupling = grid.faces.each_ref().map(|faces| faces.conductance.clone());
        grid.boundary.iter().for_each(|face| solver.system.coupling[face.axis][face.face] = 0.0);
        solver.system.rhs.clone_from(&grid.volume);
        solver.prepare();
        solver
    }
}

fn measure(criterion: &mut Criterion, refinement: f64) {
    let sample = Sample::new(refinement);
    let Sample { grid, field, gradient, .. } = &sample;
    let (mut output, mut poisson) = ([grid.zeros(), grid.zeros()], sample.poisson());
    let mut group = criterion.benchmark_group("kernels");
    group.throughput(Throughput::Elements(grid.cell_count as u64)).sample_size(10);
    let mut time = |name: &str, kernel: &mut dyn FnMut()| {
        group.bench_function(BenchmarkId::new(name, grid.cell_count), |bencher| bencher.iter(&mut *kernel));
    };
    // The yardstick: as little arithmetic as may be, on as many arrays as a kernel reads.
    time("stream", &mut || {
        grid.for_strips(&mut output[0][..], |strip, total| {
            for faces in &grid.faces {
                for [x, y] in [&faces.area, &grid.centres, &faces.from_low] {
                    let (x, y) = (strip.of(x), strip.of(y));
                    fill!(total, |face, total| 0.5 * total + x[face] + y[face]);
                }
            }
        });
    });
    time("gradient", &mut || {
        grid.for_strips(parallel::Arrays::parts(&mut output), |strip, own| {
            fv::gradient(grid, strip, field, |_, _| 0.0, |_| 0.0, own)
        });
    });
    time("assembly", &mut || {
        let carried = Carried {
            values: field,
            gradient: [&gradient[0], &gradient[1]],
            scheme: Convection::Bounded,
            flat: 0.0,
            is_positive: true,
            further_flux: None,
            further_factor: None,
        };
        grid.for_strips((), |strip, ()| {
            drop(black_box(sample.transport(strip).rows(carried, &|_, _| Exchange::default(), &|_| Default::default())))
        });
    });
    time("matrix and relaxation", &mut || {
        grid.for_strips(&mut output[0][..], |strip, x| {
            sample.transport(strip).matrix(Slopes::PLAIN).stencil().relax(strip.of(field), [strip.of(field)], [x])
        });
    });
    time("pressure cycle", &mut || poisson.cycle(&mut output[0]));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("it is the first pool");
    for refinement in [1.0, 7.08] {
        measure(&mut criterion, refinement);
        measure_iteration(refinement);
    }
}
