//! Unsteady flow: its accuracy, how a run ends, what a case can say of time, and the files.

mod accuracy;
mod endings;
mod files;
mod input;

/// A square of side 2 pi with `cells` each way, whose sides still need their conditions.
fn square(cells: usize) -> String {
    format!(
        "[[mesh.block]]
        corners = [[0, 0], ['2*pi', 0], ['2*pi', '2*pi'], [0, '2*pi']]
        cells = [{cells}, {cells}]
        south = 'south'\neast = 'east'\nnorth = 'north'\nwest = 'west'\n"
    )
}

/// A laminar pipe of unit radius, one cell long, under a pressure gradient that oscillates with a period of 2.
const PIPE: &str = "
    fluid.viscosity = 0.5
    turbulence.model = 'laminar'
    drive.pressure_gradient = '-cos(pi*t)'
    time.start = 'rest'
    probe = [{ name = 'centre', at = [0.5, 0] }]
    [mesh]
    geometry = 'axisymmetric'
    [[mesh.block]]
    corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
    cells = [1, 32]
    south = 'axis'\neast = 'out'\nnorth = 'wall'\nwest = 'in'
    [boundary]
    axis.type = 'axis'\nwall.type = 'wall'\nin.type = 'periodic'\nout.type = 'periodic'";

const CYLINDER: &str = include_str!("../../../src/cli/templates/shedding.toml");
