//! Every key of a case file. This one list refuses unknown keys and makes the JSON schema.

use Kind::{Choice, Either, Flag, List, Map, Number, Table, Text};

use super::settings::{ALGORITHMS, CONVECTION, STARTS, TURBULENCE_CONVECTION};
use super::{boundaries, fluid, meshing, scalar, time, turbulence, zones};
use rans2d_closure::{Activation, RELATION_KEYS, SST_KEYS};

#[derive(Clone, Copy)]
pub enum Kind {
    /// A number or a formula.
    Number,
    Text,
    Flag,
    Choice(fn() -> Vec<&'static str>),
    List(&'static Kind),
    Table(&'static [Key]),
    /// A table whose keys the user names.
    Map(&'static Kind),
    Either(&'static [Kind]),
}

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub meaning: &'static str,
}

const fn key(name: &'static str, kind: Kind, meaning: &'static str) -> Key {
    Key { name, kind, meaning }
}

fn names<T>(options: &[(&'static str, T)]) -> Vec<&'static str> {
    options.iter().map(|option| option.0).collect()
}

const NUMBERS: Kind = List(&Number);
const FLUID_NAME: Kind = Choice(|| names(fluid::NAMED));
const MODEL: Kind = Either(&[Choice(turbulence::model_names), Text]);

const RELATION: [Key; RELATION_KEYS.len() + 1] = {
    let mut keys = [key("wall", Choice(|| names(turbulence::WALLS)), "How the closure meets a wall."); _];
    let mut index = 0;
    while index < RELATION_KEYS.len() {
        keys[index] = key(RELATION_KEYS[index], Number, "A coefficient, as a formula in the invariants.");
        index += 1;
    }
    keys
};

const ON_SST: [Key; SST_KEYS.len()] = {
    let mut keys = [key("", Number, "A correction or a helper, as a formula in the local features."); _];
    let mut index = 0;
    while index < SST_KEYS.len() {
        keys[index].name = SST_KEYS[index];
        index += 1;
    }
    keys
};

#[rustfmt::skip]
pub const CASE: Kind = Table(&[
    key("format", Number, "The version of the case format: 1."),
    key("title", Text, "Free text."),
    key("assumed", List(&Text), "The inputs that are assumed; reports list them."),
    key("parameters", Map(&Number), "Named numbers for formulas. Each may use those above it."),
    key("fluid", Either(&[FLUID_NAME, Table(&[
        key("name", FLUID_NAME, "A fluid whose properties at 20 °C and 101325 Pa stand in for those not given."),
        key("viscosity", Number, "The kinematic viscosity: m²/s, not Pa s. In laminar flow it may be a formula in `shear_rate` and `T`."),
        key("density", Number, "The density, in kg/m³. With it, pressures are in Pa and forces in N."),
        key("dynamic_viscosity", Number, "The dynamic viscosity, in Pa s, in place of `viscosity`."),
        key("specific_heat", Number, "The specific heat, in J/(kg K). With it, heat fluxes are in W/m²."),
        key("conductivity", Number, "The thermal conductivity, in W/(m K), in place of `scalar.prandtl`."),
        key("body_force", NUMBERS, "A force on unit mass, or with a density on unit volume; formulas in x and y."),
    ])]), "The fluid."),
    key("turbulence", Table(&[
        key("model", MODEL, "The closure; `rans2d models` lists them."),
        key("coefficients", Map(&Number), "Values in place of the model's own."),
        key("relation", Table(&RELATION), "The stress relation of the model `custom`."),
        key("on_sst", Table(&ON_SST), "In its place: the formulas with which `custom` corrects k-omega-sst."),
        key("network", Table(&[
            key("file", Text, "The weights of its dense layers, as safetensors."),
            key("hidden", NUMBERS, "Without a file: the units of each hidden layer of an untrained network."),
            key("inputs", List(&Text), "Formulas in the local features; by default those of the file's metadata."),
            key("outputs", List(&Text), "The key of `on_sst` to which each is added; likewise."),
            key("activation", Choice(|| names(Activation::NAMED)), "That of the hidden layers; likewise."),
        ]), "A network with which `custom` corrects k-omega-sst."),
    ]), "The closure."),
    key("correction", Table(&[
        key("production", Number, "A factor on the production of epsilon, omega or nu-tilde; a formula in x and y."),
        key("k_production", Number, "Likewise for k."),
        key("anisotropy", NUMBERS, "An added anisotropy [xx, yy, zz, xy, yz, xz]; formulas in x and y."),
        key("file", Text, "A VTK file of this mesh that has any of these as cell arrays."),
    ]), "Corrections to the closure, cell by cell."),
    key("scalar", Table(&[
        key("prandtl", Number, "The viscosity over the scalar's diffusivity."),
        key("turbulent_prandtl", Number, "The eddy viscosity over the scalar's eddy diffusivity."),
        key("model", Choice(scalar::model_names), "The model of the scalar's turbulent flux."),
        key("coefficients", Map(&Number), "Values in place of the flux model's own."),
        key("gravity", NUMBERS, "The acceleration of gravity, for buoyancy."),
        key("expansion", Number, "The relative fall of the density for a unit rise of the scalar: for heat, in 1/K."),
        key("reference", Number, "The value at which there is no buoyancy, and that of inflow with none given."),
    ]), "A transported scalar, such as the temperature."),
    key("mesh", Table(MESH), "The mesh: an outline, blocks, a file, or an aerofoil."),
    key("boundary", Map(&Table(BOUNDARY)), "The condition on each named boundary."),
    key("zone", Map(&Table(ZONE)), "What fills each named zone."),
    key("drive", Table(&[
        key("pressure_gradient", Number, "The mean gradient of the pressure along the flow: in Pa/m with a density, else divided by it."),
        key("bulk_velocity", Number, "The volume average of the velocity along the flow."),
        key("direction", NUMBERS, "The direction of the flow; needed only with two periodic pairs."),
    ]), "What drives a periodic flow, or the flow along a duct."),
    key("frame", Table(&[
        key("angular_velocity", Either(&[Number, NUMBERS]), "In rad/s about z, or about x if axisymmetric; or a vector."),
    ]), "A rotating frame."),
    key("time", Table(TIME), "Makes the flow unsteady. None of its keys is needed."),
    key("solver", Table(SOLVER), "How to solve. None of it is needed."),
    key("reference", Table(&[
        key("velocity", Number, "The velocity in cp and cf."),
        key("length", Number, "The length in the Reynolds and Nusselt numbers."),
        key("pressure", Number, "The pressure at which cp is zero."),
        key("pressure_at", Either(&[NUMBERS, Text]), "The point or the boundary at which cp is zero."),
        key("moment_centre", NUMBERS, "The point about which the pitching moment is taken."),
    ]), "The scales of the results."),
    key("view", Table(&[
        key("x", NUMBERS, "The lowest and highest x."),
        key("y", NUMBERS, "The lowest and highest y."),
        key("stretch", Number, "The factor by which y is drawn longer than x."),
        key("mirror", Flag, "Whether to show the mirror image too, beyond an axis or a symmetry plane."),
        key("repeat", Number, "How many periodic passages to show."),
    ]), "The region that pictures show."),
    key("line", List(&Table(&[
        key("name", Text, "The name of the profile."),
        key("x", Number, "A line across the mesh at this x."),
        key("y", Number, "A line along the mesh at this y."),
        key("from", NUMBERS, "The first point."),
        key("to", NUMBERS, "The last point."),
        key("points", Number, "Evenly spaced points, in place of one for each cell."),
    ])), "Straight lines along which profiles are written."),
    key("probe", List(&Table(&[
        key("name", Text, "The name that begins those of its quantities."),
        key("at", NUMBERS, "The point."),
    ])), "Points whose velocity, pressure and temperature are quantities."),
    key("quantities", Map(&Number), "Results of your own: formulas of named quantities in braces, and of those above."),
    key("published", List(&Table(&[
        key("quantity", Text, "The name of one of the run's quantities."),
        key("value", Number, "The published value."),
        key("uncertainty", Number, "Its uncertainty."),
        key("label", Text, "Whose figure it is, in a word or two."),
        key("citation", Text, "Where it was published."),
        key("model", MODEL, "Show it only with this closure."),
        key("at", Map(&Number), "Show it only at these values of the parameters."),
    ])), "Figures from the literature, printed beside the run's own."),
    key("measured", List(&Table(&[
        key("table", TABLE, "The table of points."),
        key("wall", Text, "The wall on whose curve they go."),
        key("line", Text, "The line on whose profile they go."),
        key("coordinate", Choice(|| vec!["x", "y", "s"]), "What gives the position."),
        key("quantity", Text, "What was measured: a column of the wall or profile table."),
        key("label", Text, "The name in the legend."),
    ])), "Measurements to plot against."),
]);

const TABLE: Kind = Either(&[Text, TABLE_FILE]);

#[rustfmt::skip]
const TABLE_FILE: Kind = Table(&[
    key("file", Text, "The table's file."),
    key("columns", Map(&Number), "The name or number of the column to read for each quantity."),
    key("scale", Map(&Number), "A factor for each quantity."),
    key("offset", Map(&Number), "What to add to each quantity after scaling."),
    key("zone", Number, "Which Tecplot zone, or which part between blank lines, from 1."),
]);

#[rustfmt::skip]
const MESH: &[Key] = &[
    key("geometry", Choice(|| names(meshing::GEOMETRIES)), "What the plane of the mesh stands for."),
    key("outline", List(&Table(OUTLINE)), "The boundary of the region, for which blocks are found."),
    key("cells", Number, "About how many cells the mesh of an outline is to have."),
    key("drawn_at", List(&Text), "Assignments KEY=VALUE with which an outline's blocks are drawn, before they are moved to its own shape."),
    key("block", List(&Table(BLOCK)), "Four-sided blocks of cells."),
    key("file", Text, "A PLOT3D, Gmsh or VTK file, or an OpenFOAM polyMesh, in place of blocks."),
    key("aerofoil", Text, "A NACA name or a file of coordinates, round which a grid is made."),
    key("flap", NUMBERS, "The x/c of the hinge of the aerofoil's plain flap, and its angle in degrees downwards."),
    key("displacement", Table(&[
        key("upper", Number, "How far the upper side is raised, as a formula in x; both are in chords."),
        key("lower", Number, "How far the lower side is lowered."),
    ]), "Moves the sides of the aerofoil outwards, and keeps the cells of its grid."),
    key("far_field", Number, "The distance from an aerofoil or from bodies to their far field, in their own size."),
    key("y_plus", Number, "The y+ for which the cells on an aerofoil or an outline are sized."),
    key("wall_cell", Number, "The height of the wall cells of an outline, in place of their y+."),
    key("map", Text, "A neutral map file that names the grid's boundaries."),
    key("scale", Number, "Multiplies the coordinates of the mesh."),
    key("patch", PATCHES, "The boundaries of a grid file."),
    key("refine", Number, "Multiplies every cell count and divides every cell size."),
    key("hold_wall_cells", Either(&[Flag, List(&Text)]), "Refining leaves the cells beside all walls, or those named, as high as they are."),
];

#[rustfmt::skip]
const PATCHES: Kind = List(&Table(&[
    key("name", Text, "The name of the boundary."),
    key("block", Number, "The block, from 1."),
    key("side", Choice(|| names(&meshing::sides())), "The side of the block."),
    key("range", NUMBERS, "The first and last node, from 1."),
]));

#[rustfmt::skip]
const OUTLINE: &[Key] = &[
    key("name", Text, "The boundary of the pieces that name none."),
    key("start", NUMBERS, "The point at which the path starts."),
    key("path", List(&Table(&[
        key("to", NUMBERS, "The point at which the piece ends."),
        key("name", Text, "Its boundary."),
        key("through", NUMBERS, "A point on it, if it is a circular arc."),
        key("curve", CURVE, "Its shape, if it is any other curve."),
        key("fillet", Number, "The radius that rounds the corner at its end."),
    ])), "Pieces in turn: a loop if they end at the start, or else a thin wall."),
    key("centre", NUMBERS, "The centre of a circle."),
    key("radius", Number, "Its radius."),
    key("aerofoil", Text, "A NACA name or a file of coordinates."),
    key("chord", Number, "The aerofoil's chord."),
    key("at", NUMBERS, "The place of its nose."),
    key("angle", Number, "The degrees by which it is turned nose up."),
    key("inverted", Flag, "Whether it is mirrored first."),
    key("file", Text, "A DXF or SVG drawing, a table of points, or a mesh whose boundary is taken."),
    key("map", Text, "A neutral map file that names the boundaries of a PLOT3D grid."),
    key("patch", PATCHES, "The boundaries of a PLOT3D grid."),
    key("zone", Text, "The zone inside the loop, which is then no hole."),
];

#[rustfmt::skip]
const BLOCK: &[Key] = &[
    key("corners", List(&NUMBERS), "South-west, south-east, north-east, north-west."),
    key("cells", NUMBERS, "The number of cells along i and j."),
    key("spacing_i", SPACING, "Cell sizes on the south side."),
    key("spacing_j", SPACING, "Cell sizes on the west side."),
    key("arcs", Table(&by_side(NUMBERS, "A point on the arc.")), "Sides that are circular arcs."),
    key("curves", Table(&by_side(CURVE, "The shape of this side.")), "Sides of any other shape."),
    key("south", Text, "The boundary on the south side."),
    key("east", Text, "The boundary on the east side."),
    key("north", Text, "The boundary on the north side."),
    key("west", Text, "The boundary on the west side."),
    key("zone", Text, "The zone that its cells lie in."),
];

const fn by_side(kind: Kind, meaning: &'static str) -> [Key; 4] {
    [key("south", kind, meaning), key("east", kind, meaning), key("north", kind, meaning), key("west", kind, meaning)]
}

#[rustfmt::skip]
const SPACING: Kind = Table(&[
    key("first", Number, "The size of the first cell."),
    key("last", Number, "The size of the last cell."),
    key("expansion", Number, "The size of the last cell over that of the first."),
    key("growth", Number, "The size of each cell over that of the one before."),
]);

#[rustfmt::skip]
const CURVE: Kind = Table(&[
    key("points", List(&NUMBERS), "Points between the corners."),
    key("table", TABLE, "A table of x and y; the part between the corners is used."),
    key("smooth", Flag, "A spline through the points (the default), or straight pieces."),
    key("x", Number, "A formula in y; or, with `y`, in t from 0 to 1."),
    key("y", Number, "A formula in x; or, with `x`, in t from 0 to 1."),
]);

#[rustfmt::skip]
const BOUNDARY: &[Key] = &[
    key("type", Choice(|| names(boundaries::KINDS)), "The kind of boundary."),
    key("velocity", NUMBERS, "[u, v] or [u, v, w]; formulas in x and y."),
    key("speed", Number, "The velocity into the domain, normal to an inlet; or that of a far field."),
    key("angle", Number, "The direction of a far field's stream, in degrees from the x axis."),
    key("flow_rate", Number, "The volume flow, not the mass flow: m²/s for a unit depth, or m³/s through the whole ring."),
    key("share", Number, "The part of the inlets' flow that an outlet takes, from 0 to 1."),
    key("total_pressure", Number, "Drives the flow in through an inlet: in Pa with a density, else divided by it."),
    key("profile", TABLE, "A table of the inflow, or \"fully developed\"."),
    key("k", Number, "The turbulent kinetic energy, in m²/s²."),
    key("intensity", Number, "The turbulence intensity: 0.05 for 5 %."),
    key("epsilon", Number, "The rate of dissipation, in m²/s³."),
    key("omega", Number, "The specific rate of dissipation, in 1/s."),
    key("length_scale", Number, "The length scale of the turbulence."),
    key("viscosity_ratio", Number, "The eddy viscosity over the molecular one."),
    key("pressure", Number, "Static at an outlet, total on an open boundary: in Pa with a density, else divided by it."),
    key("angular_velocity", Number, "The rate at which a wall turns, in rad/s."),
    key("centre", NUMBERS, "The point about which a wall turns in a plane."),
    key("roughness", Number, "The sand-grain height of a wall, in the unit of the mesh."),
    key("trip", Either(&[Number, NUMBERS]), "The x/c at which a wall's layers turn turbulent at the latest: one number, or [upper, lower]."),
    key("roughness_length", Number, "The roughness length z0 of a terrain, in the unit of the mesh."),
    key("scalar", Number, "The value of the transported scalar."),
    key("temperature", Number, "Another name for `scalar`."),
    key("heat_flux", Number, "The heat flux from a wall into the fluid, in W/m²."),
    key("scalar_flux", Number, "The kinematic flux of the scalar from a wall into the fluid: for heat, in K m/s."),
    key("heat_flow", Number, "The heat that enters through a whole wall: in W for a unit depth, or for the whole ring."),
    key("heat_transfer_coefficient", Number, "From a wall to its surroundings, in W/(m² K)."),
    key("ambient_temperature", Number, "The temperature of those surroundings."),
    key("partner", Text, "The other boundary of a periodic pair."),
    key("loss", Number, "The fall of the pressure through a screen, over rho u_n² / 2."),
    key("pressure_rise", Either(&[Number, List(&NUMBERS), TABLE_FILE]), "Of a fan: a formula in `flow_rate`, a table, or pairs [flow_rate, pressure_rise]."),
    key("direction", NUMBERS, "The direction in which a fan blows."),
];

const DIRECTIONAL: Kind = Either(&[Number, NUMBERS]);

#[rustfmt::skip]
const ZONE: &[Key] = &[
    key("type", Choice(|| names(zones::KINDS)), "The kind of zone."),
    key("conductivity", DIRECTIONAL, "Of a solid, in W/(m K): a number, or a pair along x and y."),
    key("density", Number, "Of a solid, in kg/m³; needed in time."),
    key("specific_heat", Number, "Of a solid, in J/(kg K); needed in time."),
    key("contact_resistance", Either(&[Number, Map(&Number)]), "In m² K/W: towards all other solids, or towards each by its name."),
    key("darcy", DIRECTIONAL, "The viscous resistance of a porous zone, in 1/m²: a number, or a pair along x and y."),
    key("forchheimer", DIRECTIONAL, "Likewise its inertial resistance, in 1/m."),
    key("angle", Number, "The degrees by which the axes of those pairs are turned anticlockwise."),
    key("heat_source", Number, "In W/m³; a formula in x and y."),
    key("power", Number, "The heat that the whole zone releases: in W for a unit depth, or for the whole ring."),
];

#[rustfmt::skip]
const SOLVER: &[Key] = &[
    key("convection", Choice(|| names(CONVECTION)), "The convection scheme for momentum."),
    key("scalar_convection", Choice(|| names(CONVECTION)), "The scheme for the scalar."),
    key("turbulence_convection", Choice(|| names(TURBULENCE_CONVECTION)), "The scheme for the turbulence fields."),
    key("algorithm", Choice(|| names(ALGORITHMS)), "How pressure and velocity are coupled."),
    key("multigrid", Flag, "Whether to cycle over coarser grids."),
    key("start", Choice(|| names(STARTS)), "Whether the walls start with turbulent or with laminar layers."),
    key("relaxation", Number, "The under-relaxation of momentum, between 0 and 1."),
    key("turbulence_relaxation", Number, "The under-relaxation of the turbulence fields."),
    key("tolerance", Number, "The bound on the scaled residuals and on the error left in the results."),
    key("max_iterations", Number, "The most iterations on the finest grid."),
];

#[rustfmt::skip]
const TIME: &[Key] = &[
    key("end", Number, "The time at which the run ends; without it, when the flow is periodic or its means have settled."),
    key("step", Number, "The time step; without it, the solver chooses and adapts the step."),
    key("resolve", Choice(|| names(time::RESOLVED)), "What a step that adapts follows: the flow's history, or only its means."),
    key("start", Either(&[Choice(|| names(time::STARTS)), Table(&[
        key("velocity", NUMBERS, "[u, v] or [u, v, w]; formulas in x and y."),
        key("pressure", Number, "A first guess at the pressure."),
        key("temperature", Number, "The temperature."),
        key("scalar", Number, "Another name for `temperature`."),
        key("k", Number, "The turbulent kinetic energy."),
        key("epsilon", Number, "The rate of dissipation."),
        key("omega", Number, "The specific rate of dissipation."),
    ])]), "The flow at the time 0: the steady one with a disturbance, rest, or formulas."),
    key("average_from", Number, "The time from which means are taken; without it, the last whole periods."),
    key("write_every", Number, "The time between the fields that are written for ParaView."),
    key("record", List(&Text), "Further quantities for the history."),
    key("tables", Map(&Either(&[Text, Table(&[
        key("file", Text, "The table's file."),
        key("columns", Map(&Number), "The name or number of the column to read for `t` and for `value`."),
        key("scale", Map(&Number), "A factor for each."),
        key("offset", Map(&Number), "What to add to each after scaling."),
        key("zone", Number, "Which Tecplot zone, or which part between blank lines, from 1."),
        key("period", Number, "The time after which the table begins again."),
    ])])), "Tables against time, each under the name by which formulas know its value."),
];
