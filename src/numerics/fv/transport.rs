//! The one transport routine: convection and diffusion of a field in the cells of a strip.

use super::convection::{Convection, Upwind};
use super::gradient::interpolate;
use super::matrix::{Matrix, Slopes};
use crate::grid::{BoundaryFace, Grid, Pair, Run, Seam, Sides, Strip};
use rans2d_base::parallel::Scratch;
use rans2d_base::simd::{fill, kernel, max, min};
use rans2d_mesh::Xy;

/// A field that the flow carries.
#[derive(Clone, Copy)]
pub struct Carried<'a> {
    pub values: &'a [f64],
    pub gradient: [&'a [f64]; 2],
    pub scheme: Convection,
    /// The bounded scheme does not limit steps well below this; for a positive field, this share of its value.
    pub flat: f64,
    /// What leaves a cell then vanishes with its value, on any grid.
    pub is_positive: bool,
    /// A flux vector beyond convection and diffusion, such as a row of the explicit stress. A positive field has none.
    pub further_flux: Option<[&'a [f64]; 2]>,
    /// If given, that flux is the vector times this number less this field, as in -nu_t grad(u)^T.
    pub further_factor: Option<(f64, &'a [f64])>,
}

/// What is seen of a carried field beyond a seam.
#[derive(Clone, Copy, Default)]
pub struct Image {
    pub value: f64,
    pub gradient: Xy,
    pub further_flux: Xy,
}

/// What crosses a boundary face.
#[derive(Clone, Copy, Default)]
pub struct Exchange {
    pub outflow: f64,
    /// How fast the cell's residual falls, through this face, as its value rises.
    pub implicit: f64,
}

impl Exchange {
    /// Convection by the volume flux `outflow` and diffusion through `conductance`, between a cell
    /// and a face that holds the given value.
    #[inline]
    pub fn with_fixed(value: f64, inside: f64, outflow: f64, conductance: f64) -> Self {
        Self { outflow: outflow * value + conductance * (inside - value), implicit: conductance + max(-outflow, 0.0) }
    }
}

/// One equation for each cell of a strip: the net gain, and the row sum of the matrix.
pub struct Rows {
    pub residual: Scratch,
    pub excess: Scratch,
}

/// The terms that all fields with one diffusivity share.
pub struct Transport<'a> {
    grid: &'a Grid,
    strip: &'a Strip,
    flux: &'a [Vec<f64>; 2],
    diffusivity: [Scratch; 2],
    /// For a diffusivity D that is a tensor, x and y of D S - diffusivity S on the faces.
    sideways: Option<[[Scratch; 2]; 2]>,
    /// On the faces, if the components of a vector or a tensor share it.
    limiter: Option<[Scratch; 2]>,
    /// For each axis, the strip's faces on which any scheme gives way to the bounded one.
    steep: [&'a [usize]; 2],
}

impl<'a> Transport<'a> {
    pub fn new(grid: &'a Grid, strip: &'a Strip, flux: &'a [Vec<f64>; 2], diffusivity: &[f64]) -> Self {
        let diffusivity = strip.on_faces(|axis, run, values| {
            interpolate(run.sides(diffusivity), run.of(&grid.faces[axis].weight), values)
        });
        Self { grid, strip, flux, diffusivity, sideways: None, limiter: None, steep: [&[]; 2] }
    }

    /// Bounds convection on these `faces`, which are sorted, since the field may jump there.
    pub fn bounded_on(self, faces: &'a [Vec<usize>; 2]) -> Self {
        let own = |axis: usize| {
            let before = |end: usize| faces[axis].partition_point(|&face| face < end);
            &faces[axis][before(self.strip.start)..before(self.strip.start + self.strip.all_faces(axis).len)]
        };
        Self { steep: [0, 1].map(own), ..self }
    }

    /// Multiplies all but the `molecular` diffusivity by 3 T / tr(T), where T has these xx, yy, zz and xy.
    pub fn along_tensor(mut self, molecular: f64, tensor: [&[f64]; 4], across: impl Fn(Seam) -> [f64; 4]) -> Self {
        let (grid, strip) = (self.grid, self.strip);
        let whole = |part: usize| {
            strip.on_faces(|axis, run, values| {
                let (faces, image) = (&grid.faces[axis], run.seam.map(&across));
                let [xx, yy, zz, xy] =
                    [0, 1, 2, 3].map(|part| run.sides_with(tensor[part], image.as_ref().map(|image| &image[part])));
                let (own, [along, other]) = ([xx, yy][part], [part, 1 - part].map(|part| run.of(&faces.area[part])));
                let (weight, diffusivity) = (run.of(&faces.weight), run.local(&self.diffusivity[axis]));
                fill!(values, |face| {
                    let weight = weight[face];
                    let trace = xx.at(face, weight) + yy.at(face, weight) + zz.at(face, weight);
                    let shaped = own.at(face, weight) * along[face] + xy.at(face, weight) * other[face];
                    molecular * along[face] + 3.0 * (diffusivity[face] - molecular) * shaped / trace
                });
            })
        };
        let ([x_i, x_j], [y_i, y_j]) = (whole(0), whole(1));
        let mut sideways = [[x_i, y_i], [x_j, y_j]];
        for (axis, (diffusivity, [x, y])) in self.diffusivity.iter_mut().zip(&mut sideways).enumerate() {
            let (area_x, area_y) = strip.all_faces(axis).of_both(&grid.faces[axis].area);
            for face in 0..diffusivity.len() {
                let (area_x, area_y) = (area_x[face], area_y[face]);
                let normal =
                    (x[face] * area_x + y[face] * area_y) / (area_x * area_x + area_y * area_y + f64::MIN_POSITIVE);
                (diffusivity[face], x[face], y[face]) = (normal, x[face] - normal * area_x, y[face] - normal * area_y);
            }
        }
        Self { sideways: Some(sideways), ..self }
    }

    /// Gives the components of a vector or a tensor one [`limiter`](Upwind::limiter). With one each, the bounded
    /// scheme would depend on the axes. A component comes with its weight in the scalar product.
    pub fn limited_together<'f, Across: Fn(Seam) -> Image>(
        self,
        components: impl Iterator<Item = (Carried<'f>, f64, Across)>,
    ) -> Self {
        let zeros = || [0, 1].map(|axis| Scratch::zeros(self.strip.all_faces(axis).len));
        let mut sums = [zeros(), zeros()];
        components.for_each(|(field, weight, across)| self.add_products(field, weight, &across, &mut sums));
        let [mut limiter, squares] = sums;
        for (limiter, squares) in limiter.iter_mut().zip(&squares) {
            let squares = &squares[..];
            fill!(limiter, |face, product| Upwind::limiter([product, squares[face]]));
        }
        Self { limiter: Some(limiter), ..self }
    }

    fn add_products(&self, field: Carried, weight: f64, across: &dyn Fn(Seam) -> Image, sums: &mut [[Scratch; 2]; 2]) {
        for (which, sums) in sums.iter_mut().enumerate() {
            let before = sums.each_ref().map(|sums| &sums[..]);
            *sums = self.strip.on_faces(|axis, run, sums| {
                let image = run.seam.map(across);
                let (before, on_run) = (run.local(before[axis]), self.on_run(field, image.as_ref(), axis, run));
                fill!(sums, |face| {
                    let [product, squares] = on_run.upwind(face).products();
                    before[face] + weight * if which == 0 { product } else { squares }
                });
            });
        }
    }

    pub fn matrix(&self, slopes: Slopes) -> Matrix<'a> {
        Matrix::new(self.grid, self.strip, self.flux, &self.diffusivity, slopes)
    }

    /// The rows of div(diffusivity grad phi) - u.grad(phi) - div(further flux), times the volume.
    pub fn rows(
        &self,
        field: Carried,
        on_boundary: &dyn Fn(usize, &BoundaryFace) -> Exchange,
        across: &dyn Fn(Seam) -> Image,
    ) -> Rows {
        let (grid, strip, mut through) = (self.grid, self.strip, self.through_faces(field, across));
        if self.steep.iter().any(|faces| !faces.is_empty()) && field.scheme != Convection::Upwind {
            let bounded = self.through_faces(Carried { scheme: Convection::Bounded, ..field }, across);
            for ((through, bounded), faces) in through.iter_mut().zip(&bounded).zip(self.steep) {
                faces.iter().for_each(|face| through[face - strip.start] = bounded[face - strip.start]);
            }
        }
        let mut excess = Scratch::zeros(strip.len);
        for (axis, through) in through.iter_mut().enumerate() {
            for (number, face) in grid.boundary_of(strip, axis) {
                let exchange = on_boundary(number, face);
                through[face.face - strip.start] = face.outward * exchange.outflow;
                if let Some(cell) = strip.local(face.cell) {
                    excess[cell] += exchange.implicit;
                }
            }
        }
        // Taking off phi div(u) keeps phi bounded while the fluxes do not yet conserve mass.
        let (through, flux) = (strip.around(&through), strip.around_all(self.flux));
        let (values, volume) = (strip.of(field.values), strip.of(&grid.volume));
        let mut residual = Scratch::new(strip.len);
        fill!(residual, |cell| {
            let gain = values[cell] * flux.net(cell) - through.net(cell);
            if volume[cell] > 0.0 { gain } else { 0.0 }
        });
        Rows { residual, excess }
    }

    /// What crosses each face, as if none were on the boundary.
    fn through_faces(&self, field: Carried, across: &dyn Fn(Seam) -> Image) -> [Scratch; 2] {
        self.strip.on_faces(|axis, run, through| {
            let image = run.seam.map(across);
            let image = image.as_ref();
            // A shared limiter adds its step to the upwind value afterwards.
            let weights = if self.limiter.is_some() { Some([0.0; 2]) } else { field.scheme.weights() };
            match (weights, field.is_positive) {
                (Some(weights), false) => {
                    self.face_flux::<false>(field, image, axis, run, through, move |upwind| upwind.blend(weights))
                }
                (Some(weights), true) => {
                    self.face_flux::<true>(field, image, axis, run, through, move |upwind| upwind.blend(weights))
                }
                (None, false) => self.face_flux::<false>(field, image, axis, run, through, Upwind::van_albada),
                // The turbulence of every run comes here, and need not pay for the adjoint's threshold.
                (None, true) if field.flat == 0.0 => {
                    self.face_flux::<true>(field, image, axis, run, through, |upwind| {
                        Upwind { flat: 0.0, ..upwind }.van_albada()
                    })
                }
                (None, true) => self.face_flux::<true>(field, image, axis, run, through, Upwind::van_albada),
            }
            if let Some(limiter) = &self.limiter {
                let (limiter, on_run) = (run.local(&limiter[axis]), self.on_run(field, image, axis, run));
                fill!(through, |face, rest| rest + on_run.flux[face] * on_run.upwind(face).limited(limiter[face]));
            }
            if let Some(sideways) = &self.sideways {
                self.add_sideways_flux(field, image, axis, run, &sideways[axis], through);
            }
        })
    }

    /// What a tensor diffusivity carries through a run of faces for the gradient along them.
    fn add_sideways_flux(
        &self,
        field: Carried,
        image: Option<&Image>,
        axis: usize,
        run: Run,
        [x, y]: &[Scratch; 2],
        through: &mut [f64],
    ) {
        let faces = &self.grid.faces[axis];
        let phi = run.sides_with(field.values, image.map(|image| &image.value));
        let (slope_x, slope_y) = run.vector_sides(field.gradient, image.map(|image| &image.gradient));
        let (weight, conductance) = (run.of(&faces.weight), run.of(&faces.conductance));
        let (x, y, diffusivity) = (run.local(x), run.local(y), run.local(&self.diffusivity[axis]));
        fill!(through, |face, rest| {
            let flux = -x[face] * slope_x.at(face, weight[face]) - y[face] * slope_y.at(face, weight[face]);
            let most = diffusivity[face] * conductance[face];
            rest + if field.is_positive { min(max(flux, -most * phi.high[face]), most * phi.low[face]) } else { flux }
        });
    }

    #[inline(always)]
    fn on_run<'f>(&'f self, field: Carried<'f>, image: Option<&'f Image>, axis: usize, run: Run<'f>) -> OnRun<'f> {
        let faces = &self.grid.faces[axis];
        OnRun {
            phi: run.sides_with(field.values, image.map(|image| &image.value)),
            slope: run.vector_sides(field.gradient, image.map(|image| &image.gradient)),
            centre: run.centres(&self.grid.centres),
            from_low: run.of_both(&faces.from_low),
            weight: run.of(&faces.weight),
            flux: run.of(&self.flux[axis]),
            flat: if field.is_positive { [0.0, field.flat] } else { [field.flat, 0.0] },
        }
    }

    /// F phi_face - diffusivity grad(phi).S + further_flux.S on a run of faces.
    #[inline(always)]
    fn face_flux<const POSITIVE: bool>(
        &self,
        field: Carried,
        image: Option<&Image>,
        axis: usize,
        run: Run,
        through: &mut [f64],
        scheme: impl Fn(Upwind) -> f64,
    ) {
        let (faces, on_run) = (&self.grid.faces[axis], self.on_run(field, image, axis, run));
        let OnRun { phi, slope: (slope_x, slope_y), weight, flux, .. } = on_run;
        let (area, conductance) = (run.of_both(&faces.area), run.of(&faces.conductance));
        let diffusivity = run.local(&self.diffusivity[axis]);
        let transported = kernel!(|face| {
            let (flux, weight, conductance) = (flux[face], weight[face], conductance[face]);
            let (phi, slope_x, slope_y) = (phi.of(face), slope_x.of(face), slope_y.of(face));
            let (span, step) = (on_run.span(face), scheme(on_run.upwind(face)));
            let carried = if flux > 0.0 { phi.low } else { phi.high };
            let skew = slope_x.at(weight) * (area.0[face] - conductance * span[0])
                + slope_y.at(weight) * (area.1[face] - conductance * span[1]);
            let (step, skew) = match POSITIVE {
                true => (min(step, carried), min(max(skew, -conductance * phi.low), conductance * phi.high)),
                false => (step, skew),
            };
            flux * (carried + step) - diffusivity[face] * (conductance * phi.jump() + skew)
        });
        let further =
            field.further_flux.map(|further| run.vector_sides(further, image.map(|image| &image.further_flux)));
        match (further.filter(|_| !POSITIVE), field.further_factor) {
            (None, _) => fill!(through, |face| transported(face)),
            (Some((x, y)), None) => fill!(through, |face| {
                transported(face) + x.at(face, weight[face]) * area.0[face] + y.at(face, weight[face]) * area.1[face]
            }),
            (Some((x, y)), Some((number, field))) => {
                let field = run.sides(field);
                fill!(through, |face| {
                    let (x, y, field, area) = (x.of(face), y.of(face), field.of(face), [area.0[face], area.1[face]]);
                    let low = (number - field.low) * (x.low * area[0] + y.low * area[1]);
                    let high = (number - field.high) * (x.high * area[0] + y.high * area[1]);
                    transported(face) + Pair { low, high }.at(weight[face])
                });
            }
        }
    }
}

/// What convection reads of a field on a run of faces.
#[derive(Clone, Copy)]
struct OnRun<'a> {
    phi: Sides<'a>,
    slope: (Sides<'a>, Sides<'a>),
    centre: (Sides<'a>, Sides<'a>),
    from_low: (&'a [f64], &'a [f64]),
    weight: &'a [f64],
    flux: &'a [f64],
    /// [`Upwind::flat`] is the first, and the second times the field.
    flat: [f64; 2],
}

impl OnRun<'_> {
    #[inline(always)]
    fn span(self, face: usize) -> Xy {
        [self.centre.0.jump(face), self.centre.1.jump(face)]
    }

    /// The estimates of the step from the upwind cell to a face.
    #[inline(always)]
    fn upwind(self, face: usize) -> Upwind {
        // Both sides are read before one is chosen. A choice between addresses would compile to a slow gather.
        let (flux, weight, slope) =
            (self.flux[face], self.weight[face], [self.slope.0.of(face), self.slope.1.of(face)]);
        let (span, from_low) = (self.span(face), [self.from_low.0[face], self.from_low.1[face]]);
        let upwind = |Pair { low, high }| if flux > 0.0 { low } else { high };
        let to_face = |part: usize| upwind(Pair { low: from_low[part], high: from_low[part] - span[part] });
        Upwind {
            extrapolated: upwind(slope[0]) * to_face(0) + upwind(slope[1]) * to_face(1),
            interpolated: upwind(Pair { low: weight, high: weight - 1.0 }) * self.phi.jump(face),
            flat: self.flat[0] + self.flat[1] * upwind(self.phi.of(face)),
        }
    }
}
