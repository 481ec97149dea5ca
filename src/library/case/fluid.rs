//! The `[fluid]` table, and the units that its properties give to the case.

use super::item::Item;
use super::rheology;
use rans2d_input::Result;
use rans2d_input::document::{Node, Value};
use rans2d_solver::Rheology;

/// Density, dynamic viscosity, specific heat and conductivity at 20 °C and 101325 Pa, from CoolProp 8.1.
pub const NAMED: &[(&str, [f64; 4])] =
    &[("air", [1.2046, 1.8206e-5, 1006.1, 0.025874]), ("water", [998.21, 1.0016e-3, 4184.1, 0.59801])];

/// What lies between the units of a case and those of the solver.
///
/// The solver's pressure is kinematic and measured from [`Units::ambient_pressure`], and its heat flux is that of T.
#[derive(Clone, Copy, Debug, Default)]
pub struct Units {
    /// With it, the case and its results are in SI units.
    pub density: Option<f64>,
    pub specific_heat: Option<f64>,
    /// The pressure on the dry side of the walls. It is zero without a density.
    pub ambient_pressure: f64,
}

impl Units {
    /// A stress or a force of the case over the solver's.
    pub fn stress_scale(&self) -> f64 {
        self.density.unwrap_or(1.0)
    }

    /// A heat flux of the case over the solver's: rho c_p.
    pub fn heat_scale(&self) -> f64 {
        self.specific_heat.map_or(1.0, |specific_heat| specific_heat * self.stress_scale())
    }

    pub fn pressure_to_solver(&self, pressure: f64) -> f64 {
        (pressure - self.ambient_pressure) / self.stress_scale()
    }

    pub fn pressure_from_solver(&self, pressure: f64) -> f64 {
        self.ambient_pressure + pressure * self.stress_scale()
    }

    /// Refuses an `item` that gives heat if the case cannot take it. Without a density, heat is kinematic.
    pub(super) fn check_heat(&self, item: Item, has_scalar: bool) -> Result<()> {
        let remedy = match (self.density, self.specific_heat) {
            (Some(_), None) => "give the fluid a `specific_heat` and a `conductivity`",
            _ if has_scalar => return Ok(()),
            _ => "give the fluid a `conductivity`, or add [scalar] with `prandtl = 0.71`",
        };
        Err(item.key_error(format!("`{}` is given, but the fluid carries no heat", item.key()), remedy))
    }

    /// Takes the lowest of the `pressures` that boundaries hold for the ambient one, or else the `reference`.
    pub(super) fn measured_from(self, pressures: Vec<f64>, reference: Option<f64>) -> Self {
        let ambient = pressures.into_iter().reduce(f64::min).or(reference).filter(|_| self.density.is_some());
        Self { ambient_pressure: ambient.unwrap_or(0.0), ..self }
    }
}

pub struct Fluid {
    /// Kinematic. With a `rheology`, that at a shear rate of 1.
    pub viscosity: f64,
    pub rheology: Option<Rheology>,
    /// Known if the conductivity is.
    pub prandtl: Option<f64>,
    pub units: Units,
}

pub fn read(case: Item, fluid: Item) -> Result<Fluid> {
    fluid.read("name", |name| name.choice(NAMED))?;
    for (key, needed, example) in [
        ("dynamic_viscosity", "density", "1.2"),
        ("specific_heat", "density", "1.2"),
        ("conductivity", "specific_heat", "1005"),
    ] {
        if let (Some(item), None) = (fluid.get(key), fluid.get(needed)) {
            return Err(item.key_error(format!("`{key}` needs `{needed}`"), format!("add `{needed} = {example}`")));
        }
    }
    let [density, specific_heat, conductivity] =
        ["density", "specific_heat", "conductivity"].map(|key| fluid.read(key, Item::positive));
    let units = Units { density: density?, specific_heat: specific_heat?, ambient_pressure: 0.0 };
    let (item, scale) = match fluid.one_of(&["viscosity", "dynamic_viscosity"])? {
        Some(dynamic) if dynamic.key() == "dynamic_viscosity" => (dynamic, units.stress_scale()),
        _ => (fluid.require("viscosity", "1.5e-5")?, 1.0),
    };
    let rheology = rheology::read(case, item, scale)?;
    let viscosity = match &rheology {
        Some(rheology) => rheology.at(1.0, rheology.typical_scalar),
        None => item.positive()? / scale,
    };
    let prandtl = conductivity?.map(|conductivity| viscosity * units.heat_scale() / conductivity);
    Ok(Fluid { viscosity, rheology, prandtl, units })
}

/// Turns `fluid = "air"` into a table, to which keys can be added.
pub fn open_shorthand(document: &mut Node) {
    let Value::Table(tables) = &mut document.value else { return };
    for fluid in tables.iter_mut().filter(|node| node.key == "fluid" && node.as_text().is_some()) {
        fluid.value = Value::Table(vec![Node { key: "name".into(), ..fluid.clone() }]);
    }
}

/// Writes out those properties of a named fluid that the document does not give, in one form or the other.
pub fn fill_in(document: &mut Node) {
    open_shorthand(document);
    let name = document.find(&["fluid", "name"]).and_then(Node::as_text);
    let Some(&(_, values)) = NAMED.iter().find(|(known, _)| Some(*known) == name) else { return };
    let properties = [
        ("density", None),
        ("dynamic_viscosity", Some(["fluid", "viscosity"])),
        ("specific_heat", None),
        ("conductivity", Some(["scalar", "prandtl"])),
    ];
    for ((key, other_form), value) in properties.into_iter().zip(values) {
        if other_form.is_none_or(|path| document.find(&path).is_none()) {
            document.set_default(&["fluid", key], Value::Number(value));
        }
    }
}
