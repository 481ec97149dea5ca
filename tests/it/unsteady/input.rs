//! What a case can say of time, and how it is refused.

use rans2d::{Case, Overrides};

use super::PIPE;
use crate::solving::{converged, figure};
use crate::workspace::{STEP, Workspace, assert_near};

fn with(settings: &[&str]) -> Overrides {
    Overrides { set: settings.iter().map(ToString::to_string).collect(), ..Overrides::default() }
}

#[test]
fn slips_are_refused_with_their_cause() {
    for (settings, cause) in [
        (&["boundary.inlet.velocity=['t', 0]"][..], "only with [time]"),
        (&["time.end=1", "fluid.viscosity=t"], "only [boundary], [drive]"),
        (&["time.end=0"], "must be positive"),
        (&["time.end=1", "time.step=1e-12"], "at least"),
        (&["time.end=1", "time.average_from=1"], "less than `end`"),
        (&["time.start=rets"], "`rest`"),
        (&["time.start=3"], "must be a table"),
        (&["time.start.k=1"], "`epsilon`"),
        (&["time.start.temperature=300"], "without [scalar]"),
        (&["time.start.velocity=['sqrt(x)', 0]"], "must be finite"),
        (&["time.end=2", "boundary.inlet.k=1 - t"], "this is so at t = 1"),
        (
            &["time.end=1", "boundary.inlet={ type = 'inlet', speed = 't', profile = 'fully developed' }"],
            "cannot change",
        ),
        (&["probe=[{ name = 'solid', at = [-2, 0.5] }]"], "outside the fluid"),
        (&["probe=[{ name = 'floor', at = [2, 0.5] }]"], "rename one"),
    ] {
        let error = Case::from_text("step", STEP, "", &with(settings)).err().map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{settings:?}: {error:?}");
    }
}

#[test]
fn a_table_gives_its_values_between_its_rows_and_in_every_period() {
    let here = Workspace::empty();
    let case = PIPE.replace("drive.pressure_gradient = '-cos(pi*t)'", "drive.bulk_velocity = '2*pulse'");
    here.write(
        "pipe.toml",
        case.replace("time.start", "time.end = 3\ntime.step = 0.25\ntime.tables.pulse.file = 'pulse.csv'\ntime.start"),
    );
    here.write("pulse.csv", "Time [ms],Q\n0,0\n500,1\n1000,0.5\n");
    assert!(here.run("run pipe.toml --set time.tables.pulse.scale.t=1e-3", 2).err.contains("reaches from t = 0 to 1,"));
    here.run("run pipe.toml --set time.tables.pulse.scale.t=1e-3 --set time.tables.pulse.period=1.5", 0);
    let bulk = here.column("results/pipe/history.csv", "bulk_velocity");
    let expected = [1.0, 2.0, 1.5, 1.0, 0.5, 0.0].repeat(2);
    assert!(
        bulk.len() == 12 && bulk.iter().zip(expected).all(|(bulk, expected)| (bulk - expected).abs() < 1e-9),
        "{bulk:?}"
    );

    here.write("pulse.csv", "0 0\n2 1\n1 0\n4 0\n");
    assert!(here.run("run pipe.toml", 2).err.contains("not later than the row before"));
}

#[test]
fn a_density_scales_only_the_pressures_and_a_wall_may_begin_to_turn() {
    let spun = |more: &[&str]| {
        converged(
            PIPE,
            with(&[&["time.end=0.5", "time.average_from=0", "boundary.wall.angular_velocity=t"], more].concat()),
        )
    };
    let (plain, dense) = (spun(&[]), spun(&["fluid.density=1000", "drive.pressure_gradient=-1000*cos(pi*t)"]));
    assert!(figure(&plain, "wall.torque") < -1.0);
    assert_near(figure(&dense, "wall.torque.min"), 1e3 * figure(&plain, "wall.torque.min"), 1e-6);
    assert_near(figure(&dense, "bulk_velocity"), figure(&plain, "bulk_velocity"), 1e-6);
    assert!(plain.quantity("wall.cf.max.rms").unwrap_err().to_string().contains("`time.record`"));
}
