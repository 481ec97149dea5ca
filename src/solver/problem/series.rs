//! The numbers of a solution that depend on the flow, array by array.

use super::outcome::{FaceValues, Solution};

/// One array of a [`Solution`].
#[derive(Clone, Debug, PartialEq)]
pub enum Series {
    /// Of the state, by its name.
    Field(String),
    EddyViscosity,
    /// A component of the Reynolds stress.
    Stress(usize),
    /// On the faces of the patch with this number.
    Face(usize, FacePart),
    DrivingForce,
}

/// One number of the [`FaceValues`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FacePart {
    FlowRate,
    Velocity(usize),
    Pressure,
    Shear(usize),
    NormalStress,
    YPlus,
    Scalar,
    ScalarFlux,
}

/// A linear function of a solution: the weight of each number in some of its arrays.
pub type Weights = Vec<(Series, Vec<f64>)>;

impl FacePart {
    fn all() -> impl Iterator<Item = Self> {
        let single = [Self::FlowRate, Self::Pressure, Self::NormalStress, Self::YPlus, Self::Scalar, Self::ScalarFlux];
        (0..3).flat_map(|axis| [Self::Velocity(axis), Self::Shear(axis)]).chain(single)
    }

    pub fn of(self, face: &mut FaceValues) -> &mut f64 {
        match self {
            Self::FlowRate => &mut face.flow_rate,
            Self::Velocity(axis) => &mut face.velocity[axis],
            Self::Pressure => &mut face.pressure,
            Self::Shear(axis) => &mut face.shear[axis],
            Self::NormalStress => &mut face.normal_stress,
            Self::YPlus => &mut face.y_plus,
            Self::Scalar => &mut face.scalar,
            Self::ScalarFlux => &mut face.scalar_flux,
        }
    }
}

impl Solution {
    /// Each array, with its length.
    pub fn series(&self) -> Vec<(Series, usize)> {
        let fields = self.state.fields.iter().map(|(name, values)| (Series::Field(name.clone()), values.len()));
        let stresses = (0..6).map(|component| (Series::Stress(component), self.stress.len()));
        let patches = self.patches.iter().enumerate();
        let faces = patches
            .flat_map(|(patch, faces)| FacePart::all().map(move |part| (Series::Face(patch, part), faces.len())));
        let others = [(Series::EddyViscosity, self.eddy_viscosity.len()), (Series::DrivingForce, 1)];
        fields.chain(stresses).chain(faces).chain(others).filter(|&(_, len)| len > 0).collect()
    }

    /// Visits every number that depends on the flow, always in the same order.
    pub(crate) fn for_numbers(&mut self, mut visit: impl FnMut(&mut [f64])) {
        self.state.fields.values_mut().for_each(|field| visit(field));
        visit(self.state.fluxes.as_flattened_mut());
        visit(std::slice::from_mut(&mut self.state.driving_force));
        visit(&mut self.eddy_viscosity);
        visit(self.stress.as_flattened_mut());
        for face in self.patches.iter_mut().flatten() {
            FacePart::all().for_each(|part| visit(std::slice::from_mut(part.of(face))));
        }
    }

    /// The numbers of one of [`Self::series`].
    pub fn numbers(&mut self, series: &Series) -> Box<dyn Iterator<Item = &mut f64> + '_> {
        match *series {
            Series::Field(ref name) => Box::new(self.state.fields.get_mut(name).into_iter().flatten()),
            Series::EddyViscosity => Box::new(self.eddy_viscosity.iter_mut()),
            Series::Stress(component) => Box::new(self.stress.iter_mut().map(move |stress| &mut stress[component])),
            Series::Face(patch, part) => Box::new(self.patches[patch].iter_mut().map(move |face| part.of(face))),
            Series::DrivingForce => Box::new(std::iter::once(&mut self.state.driving_force)),
        }
    }
}
