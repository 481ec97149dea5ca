//! What is refused, and why.

use rans2d::Case;

use super::{FAN, PLUG, POWER_LAW, RIB, SLABS, assert_close, converged, figure, with};
use crate::workspace::Workspace;

/// A case, what is set in it, and words of the error.
type Fault<'a> = (&'a str, &'a [(&'a str, &'a str)], &'a str);

#[test]
fn each_fault_is_named() {
    let renamed = RIB.replace("[zone.rib]", "[zone.rid]");
    let cold = RIB.replace(", conductivity = \"1 / (0.7 * reynolds)\"", "");
    let open_solid = RIB.replace("base.type = \"wall\"", "base.type = 'outlet'");
    let named_twice = RIB.replace("base", "rib");
    let floating = SLABS
        .replace(", temperature = 300", "")
        .replace(", heat_transfer_coefficient = 25, ambient_temperature = 280", "");
    let on_the_rim = PLUG.replace("outlet.type = \"outlet\"", "outlet = { type = 'screen', loss = 1 }");
    let faults: [Fault; 18] = [
        (&renamed, &[], "did you mean `rid`"),
        (RIB, &[("zone.lid.type", "fluid")], "no cell lies in the zone `lid`"),
        (&cold, &[], "the fluid carries no heat"),
        (&open_solid, &[], "`base` lies on a solid"),
        (&named_twice, &[], "names both a solid and a side"),
        (RIB, &[("boundary.rib", "{ type = 'wall', temperature = 1 }")], "whose conduction sets"),
        (RIB, &[("zone.rib.darcy", "1")], "of type `solid` has no `darcy`"),
        (RIB, &[("zone.rib.heat_source", "1")], "cannot both be given"),
        (RIB, &[("time.end", "1")], "a solid stores heat"),
        (SLABS, &[("zone.foam.contact_resistance.heatre", "1")], "did you mean `heater`"),
        (SLABS, &[("boundary.rim.ambient_temperature", "1")], "without `heat_transfer_coefficient`"),
        (&floating, &[], "no boundary fixes"),
        (PLUG, &[("parameters.darcy", "-1")], "zero or positive"),
        (&on_the_rim, &[], "the flow cannot pass `outlet`"),
        (FAN, &[("boundary.fan.direction", "[0, 1]")], "does not cross the fan"),
        (FAN, &[("boundary.fan.pressure_rise", "[[0, 9], [2, 5], [1, 3]]")], "turns back"),
        (POWER_LAW, &[("turbulence.model", "k-epsilon")], "a fluid of one viscosity"),
        (POWER_LAW, &[("fluid.viscosity", "'1 / T'")], "depends on T, but the case has none"),
    ];
    for (text, settings, words) in faults {
        let error = Case::from_text("test", text, ".", &with(settings)).err().map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(words)), "{words}: {error:?}");
    }
}

#[test]
fn a_parameter_called_t_is_no_temperature() {
    let results = converged(&POWER_LAW.replace("n = 0.5", "T = 300"), with(&[("fluid.viscosity", "'T / 600'")]));
    assert_close(figure(&results, "bulk_velocity"), 0.25, 2e-3);
}

#[test]
fn the_curve_of_a_fan_comes_from_a_file() {
    let workspace = Workspace::new();
    workspace.write("curve.csv", "flow_rate,pressure_rise\n0,200\n0.1,180\n0.3,0\n");
    let table = workspace.path("curve.csv");
    let by_file = converged(FAN, with(&[]).set("boundary.fan.pressure_rise", format!("'{}'", table.display())));
    let flow = figure(&by_file, "fan.flow_rate");
    assert_close(figure(&by_file, "fan.pressure_rise"), 900.0 * (0.3 - flow), 2e-3);
}
