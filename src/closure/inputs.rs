//! What a closure is given: at a [`Point`], along a [`Row`] of cells, and only if it [`Needs`] it.

use std::slice::from_ref;

use super::field::{MAX_FIELDS, Values};
use rans2d_base::tensor::{Tensor, Vector};

/// A type or a value for an input that is a number, or an array of it for one with these components.
macro_rules! shaped {
    ({ $($one:tt)+ }) => { $($one)+ };
    ({ $($one:tt)+ } $($index:literal)+) => { [$($one)+; [$($index),+].len()] };
}

/// `form` of an input that is a number, or of each of its components. Written out, it leaves no loop in a kernel.
macro_rules! each {
    (|$part:ident| $form:expr, $input:expr;) => {{
        let $part = &$input;
        $form
    }};
    (|$part:ident| $form:expr, $input:expr; $($index:literal)+) => { [$(each!(|$part| $form, $input[$index];)),+] };
}

/// Declares the inputs that vary from cell to cell, each as `name [components] if need: type;`. One without components
/// is a number. One without a need is always given.
macro_rules! inputs {
    ($($(#[$about:meta])* $name:ident $([$($index:literal)+])? $(if $need:ident: $request:ty)?;)*) => {
        /// The mean flow at one point.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Point {
            /// G_ij = dU_i/dx_j in the frame of the solution, with its hoop and swirl entries.
            pub gradient: Tensor,
            /// The angular velocity of the frame.
            pub frame_rotation: Vector,
            pub viscosity: f64,
            /// The buoyant force on a fluctuation, correlated with the velocity is
            /// G_ij = b_i f_j + b_j f_i, where b = -beta g is this vector and f is [`Point::scalar_flux`].
            pub buoyancy: Vector,
            $($(#[$about])* pub $name: shaped!({ f64 } $($($index)+)?),)*
        }

        /// A row of cells: what [`Point`] holds, as one slice for each number. Every slice is `len` long.
        #[derive(Clone, Copy)]
        pub struct Row<'a> {
            pub len: usize,
            pub viscosity: f64,
            pub frame_rotation: Vector,
            pub buoyancy: Vector,
            pub gradient: [[&'a [f64]; 3]; 3],
            /// Nothing flows out of the plane, so the gradient has no entries xz, yz, zx and zy.
            pub is_in_plane: bool,
            pub fields: [&'a [f64]; MAX_FIELDS],
            $(pub $name: shaped!({ &'a [f64] } $($($index)+)?),)*
            /// That of a correction. It is no closure's concern.
            pub added_anisotropy: Option<[&'a [f64]; 6]>,
            /// The number of an output of the closure's network, and what is added to it to find a derivative.
            pub nudge: Option<(usize, &'a [f64])>,
        }

        /// What a closure asks for beyond the velocity gradient. What it does not ask for reads as zero. An input that
        /// is taken from fields is asked for by their numbers.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Needs {
            $($(#[doc = concat!("[`Point::", stringify!($name), "`].")] pub $need: $request,)?)*
            /// The stress has a [`Stress::remainder`](super::Stress::remainder).
            pub remainder: bool,
            /// The turbulent part of each diffusivity is multiplied by the tensor (3/2) u_i u_j / k of the transported
            /// stresses.
            pub diffusion_along_stress: bool,
        }

        impl<'a> Row<'a> {
            /// As many cells as there are `zeros`, in which every input is zero.
            #[inline(always)]
            pub fn of_zeros(zeros: &'a [f64]) -> Self {
                Self {
                    len: zeros.len(),
                    viscosity: 0.0,
                    frame_rotation: [0.0; 3],
                    buoyancy: [0.0; 3],
                    gradient: [[zeros; 3]; 3],
                    is_in_plane: false,
                    fields: [zeros; MAX_FIELDS],
                    $($name: shaped!({ zeros } $($($index)+)?),)*
                    added_anisotropy: None,
                    nudge: None,
                }
            }

            pub(super) fn of_one(point: &'a Point, values: &'a Values) -> Self {
                Self {
                    len: 1,
                    viscosity: point.viscosity,
                    frame_rotation: point.frame_rotation,
                    buoyancy: point.buoyancy,
                    gradient: point.gradient.0.each_ref().map(|row| row.each_ref().map(from_ref)),
                    is_in_plane: false,
                    fields: values.each_ref().map(from_ref),
                    $($name: each!(|number| from_ref(number), point.$name; $($($index)+)?),)*
                    added_anisotropy: None,
                    nudge: None,
                }
            }

            /// `len` cells from `start` on. Every slice is cut to that length, which lets the compiler drop the bounds
            /// checks from a loop over it.
            #[inline(always)]
            pub(super) fn cut(&self, start: usize, len: usize) -> Self {
                Self {
                    len,
                    gradient: each!(|row| each!(|slice| &slice[start..][..len], row; 0 1 2), self.gradient; 0 1 2),
                    fields: each!(|slice| &slice[start..][..len], self.fields; 0 1 2 3 4 5 6),
                    $($name: each!(|slice| &slice[start..][..len], self.$name; $($($index)+)?),)*
                    nudge: self.nudge.map(|(output, slice)| (output, &slice[start..][..len])),
                    ..*self
                }
            }

            #[inline(always)]
            pub fn point(&self, cell: usize) -> Point {
                Point {
                    gradient: Tensor(each!(|row| each!(|slice| slice[cell], row; 0 1 2), self.gradient; 0 1 2)),
                    frame_rotation: self.frame_rotation,
                    viscosity: self.viscosity,
                    buoyancy: self.buoyancy,
                    $($name: each!(|slice| slice[cell], self.$name; $($($index)+)?),)*
                }
            }
        }
    };
}

inputs! {
    /// Very large where there is no wall.
    wall_distance if wall_distance: bool;
    /// The unit vector that points away from the nearest wall. It comes with the distance.
    wall_normal [0 1 2];
    /// Along the nearest wall, in the plane, with either sign. Its length is the nearness to a concave corner: 0 beside
    /// a flat wall, and 1 on the bisector of a right angle.
    corner [0 1 2] if corner: bool;
    /// The gradient of one field, such as k.
    field_gradient [0 1 2] if field_gradient: Option<usize>;
    /// The gradient of the pressure over the density, with that of a drive, and less what balances a body force.
    pressure_gradient [0 1 2] if pressure_gradient: bool;
    /// The height of the sand grains on the wall below.
    roughness if roughness: bool;
    /// The share by which the grid overstates the diffusion of a field that goes as 1/d^2 here.
    sublayer_error if sublayer_error: bool;
    /// The scalar product of the gradients of two fields, such as grad(k) . grad(omega).
    cross_gradient if cross_gradient: Option<[usize; 2]>;
    /// |grad sqrt(phi)|^2 of one field, such as k.
    root_gradient_squared if root_gradient: Option<usize>;
    /// (d2U_i / dx_j dx_k)^2.
    curvature_squared if curvature: bool;
    /// DS/Dt in the frame of the solution, as xx, yy, zz, xy, yz, xz.
    strain_change [0 1 2 3 4 5] if strain_change: bool;
    /// div(nu_t grad phi) of one field, such as k.
    turbulent_transport if turbulent_transport: Option<usize>;
    /// The share by which one positive field exceeds its value in the cells upstream. It vanishes on a fine grid.
    upstream_excess if upstream_excess: Option<usize>;
    /// The turbulent flux of the scalar.
    scalar_flux [0 1 2];
    /// A correction's factors on the production of k and of the scale, less one.
    production_excess [0 1];
    /// The production by the stress that a correction adds.
    added_production;
}

impl Point {
    /// Without swirl, or flow along a duct. The compiler drops most terms of the entries that are then zero.
    #[inline(always)]
    pub(super) fn in_plane(&self) -> Self {
        Self { gradient: self.gradient.in_plane(), ..*self }
    }

    /// What a model's `production` comes to, once corrected, in the equation of k and in that of the scale.
    #[inline(always)]
    pub fn corrected(&self, production: f64) -> [f64; 2] {
        let ([of_k, of_scale], whole) = (self.production_excess, production + self.added_production);
        [whole * (1.0 + of_k), whole * (1.0 + of_scale)]
    }
}
