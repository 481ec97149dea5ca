//! Single figures of a run, by name: what published values, studies, sweeps and calibration refer to.

use super::crossing::Crossing;
use super::history::Statistics;
use super::{Columns, Flow, Results, Wall, openings, profile, wall, zones};
use crate::case::{BoundaryKind, Case, MeasuredAlong, OwnQuantity, Probe};
use rans2d_base::tensor::dot;
use rans2d_input::formula::Formula;
use rans2d_input::{InputError, suggestion};

type OfRun = fn(&Results) -> Option<f64>;
type OfWall = fn(&Wall) -> Option<f64>;
type OfOpening = fn(&Results, usize) -> Option<f64>;
type OfCrossing = fn(&Crossing) -> Option<f64>;
type OfScalar = fn(&Flow, usize) -> Option<f64>;
type OfColumn = fn(&Columns, &str) -> Option<f64>;

const OF_RUN: &[(&str, OfRun)] = &[
    ("pressure_loss", Results::pressure_loss),
    ("pressure_loss_coefficient", |run| Some(run.pressure_loss()? / run.flow.dynamic_pressure())),
    ("bulk_velocity", bulk_velocity),
    ("driving_force", |run| run.flow.driving_force()),
    ("secondary_velocity", |run| {
        (0..run.flow.cells.centres.len()).map(run.flow.velocity()).map(|[u, v, _]| u.hypot(v)).reduce(f64::max)
    }),
    ("stream_function.min", |run| run.stream_function.iter().copied().reduce(f64::min)),
    ("stream_function.max", |run| run.stream_function.iter().copied().reduce(f64::max)),
    ("unrealizable_share", |run| run.realizability.as_ref().map(|stress| stress.unrealizable_share)),
    ("limited_share", |run| run.realizability.as_ref()?.limited_share),
    ("mass_imbalance", |run| Some(run.flow.solution.mass_imbalance)),
    ("heat_imbalance", |run| run.flow.heat_imbalance()),
    ("work_units", |run| Some(run.flow.solution.work_units)),
];

const OF_WALL: &[(&str, OfWall)] = &[
    ("separation", |wall| wall.position_of(wall.longest_bubble()?.separation?)),
    ("reattachment", |wall| wall.position_of(wall.longest_bubble()?.reattachment?)),
    ("bubble_length", |wall| Some(wall.longest_bubble().map_or(0.0, |bubble| bubble.length))),
    ("first_separation", |wall| wall.position_of(*wall.separations().first()?)),
    ("last_reattachment", |wall| wall.position_of(*wall.reattachments().last()?)),
    ("force_x", |wall| Some(wall.loads.force[0])),
    ("force_y", |wall| Some(wall.loads.force[1])),
    ("force_z", |wall| Some(wall.loads.force[2])),
    ("pressure_force_x", |wall| Some(wall.loads.pressure_force[0])),
    ("pressure_force_y", |wall| Some(wall.loads.pressure_force[1])),
    ("friction_force_x", |wall| Some(wall.loads.friction_force[0])),
    ("friction_force_y", |wall| Some(wall.loads.friction_force[1])),
    ("torque", |wall| Some(wall.loads.torque)),
    ("shaft_torque", |wall| wall.loads.shaft_torque),
    ("cl", |wall| Some(wall.coefficients?.cl)),
    ("cd", |wall| Some(wall.coefficients?.cd)),
    ("cm", |wall| Some(wall.coefficients?.cm)),
    ("hinge_moment", |wall| wall.coefficients?.hinge_moment),
    ("cd_pressure", |wall| Some(wall.coefficients?.cd_pressure)),
    ("cd_friction", |wall| Some(wall.coefficients?.cd_friction)),
    ("transition_upper", |wall| wall.sides.as_ref()?[0].transition),
    ("transition_lower", |wall| wall.sides.as_ref()?[1].transition),
    ("separation_upper", |wall| wall.sides.as_ref()?[0].separation),
    ("separation_lower", |wall| wall.sides.as_ref()?[1].separation),
    ("reattachment_upper", |wall| wall.sides.as_ref()?[0].reattachment),
    ("reattachment_lower", |wall| wall.sides.as_ref()?[1].reattachment),
];

const OF_OPENING: &[(&str, OfOpening)] = &[
    ("flow_rate", |run, patch| Some(run.flow_rate(patch))),
    ("pressure", |run, patch| Some(run.flow.mean_pressure(patch))),
    ("total_pressure", Results::total_pressure),
    ("share", |run, patch| run.share(patch, 0..run.flow.patches[patch].len())),
];

/// Those of a line; an opening has the ones that it lacks above.
const OF_CROSSING: &[(&str, OfCrossing)] = &[
    ("flow_rate", |crossing| crossing.flow_rate()),
    ("pressure", |crossing| crossing.pressure()),
    ("total_pressure", |crossing| crossing.total_pressure()),
    ("angle", |crossing| crossing.angle()),
    ("swirl_angle", |crossing| crossing.swirl_angle()),
    ("uniformity", |crossing| crossing.uniformity()),
    ("T", |crossing| crossing.scalar()),
];

/// What a scalar adds to an opening; a wall has the first.
const OF_SCALAR: &[(&str, OfScalar)] = &[("heat_flow", Flow::heat_flow), ("T", Flow::bulk_scalar)];

const OF_COLUMN: &[(&str, OfColumn)] = &[
    ("min", |table, column| Some(table.extreme(column, -1.0)?.1)),
    ("max", |table, column| Some(table.extreme(column, 1.0)?.1)),
    ("mean", Columns::mean),
    ("x_at_min", |table, column| table.interpolate("x", "s", table.vertex(column, -1.0)?[0])),
    ("y_at_min", |table, column| table.interpolate("y", "s", table.vertex(column, -1.0)?[0])),
    ("x_at_max", |table, column| table.interpolate("x", "s", table.vertex(column, 1.0)?[0])),
    ("y_at_max", |table, column| table.interpolate("y", "s", table.vertex(column, 1.0)?[0])),
    ("first_zero", |table, column| table.crossings(column, 0.0, table.coordinate()).next()),
    ("last_zero", |table, column| table.crossings(column, 0.0, table.coordinate()).last()),
    ("half_width", Columns::half_width),
    ("steepest", Columns::steepest),
];

type OfHistory = fn(Statistics) -> f64;

const OF_HISTORY: &[(&str, OfHistory)] =
    &[("mean", |own| own.mean), ("rms", |own| own.rms), ("min", |own| own.min), ("max", |own| own.max)];

/// The ends of a bubble are those of the mean flow. At an instant they may belong to any passing eddy.
const OF_MEAN_FLOW: [&str; 4] = ["separation", "reattachment", "bubble_length", "transition"];

fn bulk_velocity(run: &Results) -> Option<f64> {
    let direction = run.flow.case.problem.drive?.direction;
    Some(run.flow.mean_of_velocity(|velocity| dot(velocity, direction)))
}

/// The name of a quantity, understood for one case.
pub struct Quantity(Box<Reading>);

type Reading = dyn Fn(&Results) -> Option<f64> + Send + Sync;

impl Quantity {
    /// Needs no solution, so that a slip in a name is found before solving.
    pub fn parse(case: &Case, name: &str) -> Result<Self, InputError> {
        let name = name.trim();
        if let Some(own) = case.own_quantity(name) {
            return match case.time.is_some() && Self::is_instantaneous(case, name) {
                true => Self::at_instant(case, name).map(|own| own.mean_if_recorded(name)),
                false => Self::own(case, own, Self::parse),
            };
        }
        let at_instant = Self::at_instant(case, name);
        match case.time {
            Some(_) if Self::is_instantaneous(case, name) => at_instant.map(|own| own.mean_if_recorded(name)),
            Some(_) => at_instant.or_else(|error| Self::of_history(case, name).ok_or(error)),
            None if at_instant.is_err() && Self::of_history(case, name).is_some() => {
                Err(InputError::new(format!("only an unsteady run has `{name}`")).help("add [time], or --unsteady"))
            }
            None => at_instant,
        }
    }

    /// Whether it has a meaning at each step of an unsteady run.
    fn is_instantaneous(case: &Case, name: &str) -> bool {
        let is_of_whole_run = |source: &str| {
            let figure = source.rsplit('.').next().unwrap_or(source);
            OF_MEAN_FLOW.iter().any(|place| figure.contains(place)) || figure == "work_units"
        };
        Self::at_instant(case, name).is_ok() && !case.sources_of(name).into_iter().any(is_of_whole_run)
    }

    /// Without a record it is its value in the mean flow.
    fn mean_if_recorded(self, name: &str) -> Self {
        let name = name.to_owned();
        Self::new(move |run| {
            run.record.as_ref().and_then(|all| all.statistics(&name)).map(|own| own.mean).or_else(|| self.0(run))
        })
    }

    /// A wall's Strouhal number, or a statistic of another quantity.
    fn of_history(case: &Case, name: &str) -> Option<Self> {
        let (owner, figure) = name.rsplit_once('.').map(|(owner, figure)| (owner.to_owned(), figure))?;
        if figure == "strouhal" {
            Self::at_instant(case, &format!("{owner}.force_y")).ok()?;
            let unit = |run: &Results| run.case().reference.length / run.flow.reference_velocity;
            return Some(Self::new(move |run| Some(run.record.as_ref()?.frequency(run.case(), &owner)? * unit(run))));
        }
        let figure = Self::at_instant(case, &owner).ok().and(find(OF_HISTORY, figure))?;
        Some(Self::new(move |run| run.record.as_ref()?.statistics(&owner).map(figure)))
    }

    /// The quantities of an instant from which the one with this name follows.
    pub(super) fn behind(case: &Case, name: &str) -> Vec<(String, Self)> {
        if let Some(own) = case.own_quantity(name).filter(|_| !Self::is_instantaneous(case, name)) {
            return own.inputs.iter().flat_map(|input| Self::behind(case, &input.0)).collect();
        }
        let names = match name.rsplit_once('.').filter(|_| Self::at_instant(case, name).is_err()) {
            Some((wall, "strouhal")) => vec![format!("{wall}.force_x"), format!("{wall}.force_y")],
            Some((owner, _)) => vec![owner.into()],
            None => vec![name.into()],
        };
        names.into_iter().filter_map(|name| Self::at_instant(case, &name).ok().map(|own| (name, own))).collect()
    }

    /// The formula of its inputs, each as `parse` understands it.
    fn own(
        case: &Case,
        own: &OwnQuantity,
        parse: fn(&Case, &str) -> Result<Self, InputError>,
    ) -> Result<Self, InputError> {
        let inputs = own.inputs.iter().map(|input| parse(case, &input.0)).collect::<Result<Vec<_>, _>>()?;
        let name = own.name.clone();
        // The formula is that of the run, whose parameters a gradient changes.
        Ok(Self::new(move |run| {
            let values: Vec<f64> = inputs.iter().map(|input| input.of(run)).collect::<Option<_>>()?;
            Some(run.case().own_quantity(&name)?.formula.evaluate(&values))
        }))
    }

    fn at_instant(case: &Case, name: &str) -> Result<Self, InputError> {
        if let Some(own) = case.own_quantity(name) {
            return Self::own(case, own, Self::at_instant);
        }
        let known = catalogue(case);
        let of_zone = || zones::reading(case, name).map(|reading| Self::new(move |run| reading(&run.flow)));
        let found = find(OF_RUN, name).map(Self::new).or_else(of_zone).or_else(|| {
            known.iter().find_map(|owner| owner.quantity(name.strip_prefix(owner.name)?.strip_prefix('.')?))
        });
        found.ok_or_else(|| {
            let mut names: Vec<String> = OF_RUN.iter().map(|(name, _)| name.to_string()).collect();
            names.extend(known.iter().flat_map(Owner::names));
            names.extend(zones::names(case));
            names.extend(case.own_quantities.iter().map(|own| own.name.clone()));
            let nearest = rans2d_input::nearest(name, names.iter().map(String::as_str));
            let error = InputError::new(format!("the case has no quantity `{name}`"));
            match nearest {
                Some(nearest) => error.help(suggestion(nearest, [nearest])),
                None => error,
            }
            .help("names are like `WALL.reattachment`, `INLET.pressure`, `LINE.u.max` and `WALL.cf@x=0.5`")
        })
    }

    /// `None` if the run has no such figure, like the reattachment of a flow that stays attached.
    pub fn of(&self, results: &Results) -> Option<f64> {
        self.0(results).filter(|value| value.is_finite() && results.has_solution)
    }

    pub(super) fn new(value: impl Fn(&Results) -> Option<f64> + Send + Sync + 'static) -> Self {
        Self(Box::new(value))
    }
}

impl Results {
    /// A single figure by its name, such as `floor.reattachment` or `plate.cf@x=0.97`.
    ///
    /// It is `None` if this run has no such figure, like the reattachment of a flow that stays attached.
    ///
    /// # Errors
    /// If no run of the case could have a quantity of that name.
    pub fn quantity(&self, name: &str) -> Result<Option<f64>, InputError> {
        let value = Quantity::parse(self.case(), name)?.of(self);
        let sources =
            self.record.iter().filter(|_| value.is_none() && Quantity::at_instant(self.case(), name.trim()).is_err());
        let mut sources = sources.flat_map(|record| {
            Quantity::behind(self.case(), name.trim()).into_iter().map(move |(own, _)| (record, own))
        });
        match sources.find(|(record, source)| record.history().column(source).is_none()) {
            Some((_, source)) => {
                Err(InputError::new(format!("`{source}` was not recorded")).help("add it to `time.record`"))
            }
            None => Ok(value),
        }
    }
}

pub(super) fn is_of_run(name: &str) -> bool {
    find(OF_RUN, name).is_some()
}

/// The wall or the line from which a quantity is read, if any.
pub(super) fn table_behind(case: &Case, name: &str) -> Option<MeasuredAlong> {
    let owns = |owner: &Owner| {
        name.strip_prefix(owner.name).and_then(|rest| owner.quantity(rest.strip_prefix('.')?)).is_some()
    };
    match catalogue(case).into_iter().find(owns)?.kind {
        Kind::Wall(patch) => Some(MeasuredAlong::Wall(patch)),
        Kind::Line(line) => Some(MeasuredAlong::Line(line)),
        Kind::Opening(_) | Kind::Probe(_) => None,
    }
}

/// Refuses a case whose formulas, published figures or measured points name what its runs do not have.
pub fn check_quantities(case: &Case) -> Result<(), InputError> {
    case.check_own_quantities()?;
    case.all_published.iter().try_for_each(|figure| {
        Quantity::parse(case, &figure.quantity).map(drop).map_err(|error| error.at(&figure.place))
    })?;
    let mut recorded = case.time.iter().flat_map(|time| &time.recorded);
    recorded.try_for_each(|(name, place)| Quantity::parse(case, name).map(drop).map_err(|error| error.at(place)))?;
    case.measured.iter().try_for_each(|measured| {
        let kind = match measured.along {
            MeasuredAlong::Wall(patch) => Kind::Wall(patch),
            MeasuredAlong::Line(line) => Kind::Line(line),
        };
        let columns = kind.columns(case.problem.scalar.is_some());
        if columns.contains(&measured.quantity.as_str()) {
            return Ok(());
        }
        let cause =
            format!("the points `{}` are compared with `{}`, which is no column", measured.label, measured.quantity);
        Err(InputError::new(cause).at(&measured.place).help(suggestion(&measured.quantity, columns)))
    })
}

/// A boundary or a line, whose name begins those of its quantities.
struct Owner<'a> {
    name: &'a str,
    kind: Kind,
    case: &'a Case,
}

#[derive(Clone, Copy)]
enum Kind {
    Wall(usize),
    Opening(usize),
    Line(usize),
    Probe(usize),
}

fn catalogue(case: &Case) -> Vec<Owner<'_>> {
    let patches = case.problem.mesh.patches.iter().zip(&case.boundary_kinds).enumerate();
    let boundaries = patches.filter_map(|(place, (patch, &kind))| {
        let kind = if kind == BoundaryKind::Wall {
            Kind::Wall(place)
        } else {
            kind.is_opening().then_some(Kind::Opening(place))?
        };
        Some(Owner { name: &patch.name, kind, case })
    });
    let lines =
        case.lines.iter().enumerate().map(|(place, line)| Owner { name: &line.name, kind: Kind::Line(place), case });
    let probes =
        (0..).zip(&case.probes).map(|(place, probe)| Owner { name: &probe.name, kind: Kind::Probe(place), case });
    boundaries.chain(lines).chain(probes).collect()
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|&(_, entry)| entry)
}

impl Kind {
    fn columns(self, has_scalar: bool) -> Vec<&'static str> {
        match self {
            Self::Wall(_) => wall::column_names(has_scalar).collect(),
            Self::Opening(_) => Vec::new(),
            Self::Line(_) | Self::Probe(_) => {
                profile::COLUMNS.into_iter().chain(profile::SCALAR_COLUMNS.into_iter().filter(|_| has_scalar)).collect()
            }
        }
    }

    fn crossing(self, run: &Results) -> Option<Crossing<'_>> {
        match self {
            Self::Opening(patch) => Some(Crossing::of_openings(&run.flow, &[patch])),
            Self::Line(line) => Some(Crossing::of_line(&run.flow, &run.case().lines[line], self.table(run)?)),
            _ => None,
        }
    }

    fn table(self, run: &Results) -> Option<&Columns> {
        match self {
            Self::Wall(patch) => run.table_of(MeasuredAlong::Wall(patch)),
            Self::Opening(_) | Self::Probe(_) => None,
            Self::Line(line) => run.table_of(MeasuredAlong::Line(line)),
        }
    }
}

impl Owner<'_> {
    /// The quantity whose name ends in `rest`.
    fn quantity(&self, rest: &str) -> Option<Quantity> {
        let kind = self.kind;
        let column = |name: &str| kind.columns(self.has_scalar()).into_iter().find(|&column| column == name.trim());
        if let Kind::Probe(probe) = kind {
            let field = column(rest).filter(|name| !["x", "y", "s", "cp"].contains(name))?;
            Some(Quantity::new(move |run| {
                let Probe { at, cell, .. } = run.case().probes[probe];
                run.flow.value_near(field, at, cell)
            }))
        } else if let (Kind::Opening(patch), Some(value)) = (kind, find(OF_OPENING, rest)) {
            Some(Quantity::new(move |run| value(run, patch)))
        } else if let (Kind::Wall(patch), Some(value)) = (kind, find(OF_WALL, rest)) {
            Some(Quantity::new(move |run| value(run.wall_at(patch)?)))
        } else if let (Kind::Wall(patch) | Kind::Opening(patch), Some(value)) = (kind, find(self.of_scalar(), rest)) {
            Some(Quantity::new(move |run| value(&run.flow, patch)))
        } else if let Some(value) = find(self.of_crossing(), rest) {
            Some(Quantity::new(move |run| value(&kind.crossing(run)?)))
        } else if let (Kind::Opening(patch), Some(number)) = (kind, rest.strip_prefix("share_")) {
            let part = number.parse::<usize>().ok()?.checked_sub(1)?;
            openings::parts(&self.case.problem.mesh, patch).get(part)?;
            Some(Quantity::new(move |run| {
                run.share(patch, openings::parts(&run.flow.cells.mesh, patch).get(part)?.clone())
            }))
        } else if let Some((name, place)) = rest.split_once('@') {
            let (coordinate, position) = place.split_once('=')?;
            let parameters: Vec<&str> = self.case.parameters.iter().map(|parameter| &*parameter.0).collect();
            let position = Formula::parse(position, &parameters, &[]).ok()?;
            let (name, coordinate) = (column(name)?, column(coordinate)?);
            Some(Quantity::new(move |run| {
                let values: Vec<f64> = run.case().parameters.iter().map(|parameter| parameter.1).collect();
                kind.table(run)?.interpolate(name, coordinate, position.evaluate(&values))
            }))
        } else {
            let (name, figure) = rest.split_once('.')?;
            let value: OfColumn = match (kind, figure) {
                // A profile is smooth, and its peak seldom falls on a row.
                (Kind::Line(_), "min") => |table, column| Some(table.vertex(column, -1.0)?[1]),
                (Kind::Line(_), "max") => |table, column| Some(table.vertex(column, 1.0)?[1]),
                _ => find(OF_COLUMN, figure)?,
            };
            let name = column(name)?;
            Some(Quantity::new(move |run| value(kind.table(run)?, name)))
        }
    }

    fn has_scalar(&self) -> bool {
        self.case.problem.scalar.is_some()
    }

    fn of_crossing(&self) -> &'static [(&'static str, OfCrossing)] {
        match self.kind {
            Kind::Opening(_) | Kind::Line(_) => &OF_CROSSING[..OF_CROSSING.len() - usize::from(!self.has_scalar())],
            _ => &[],
        }
    }

    fn of_scalar(&self) -> &'static [(&'static str, OfScalar)] {
        match self.kind {
            Kind::Wall(_) if self.has_scalar() => &OF_SCALAR[..1],
            Kind::Opening(_) if self.has_scalar() => OF_SCALAR,
            _ => &[],
        }
    }

    /// The names of its quantities, but for those at a position.
    fn names(&self) -> Vec<String> {
        let own: Vec<&str> = match self.kind {
            Kind::Wall(_) => OF_WALL.iter().map(|(name, _)| *name).collect(),
            Kind::Opening(_) => OF_OPENING.iter().map(|(name, _)| *name).collect(),
            Kind::Line(_) => Vec::new(),
            Kind::Probe(_) => return ["u", "v", "p"].map(|field| format!("{}.{field}", self.name)).into(),
        };
        let columns = self.kind.columns(self.has_scalar()).into_iter();
        let of_columns =
            columns.flat_map(|column| OF_COLUMN.iter().map(move |(figure, _)| format!("{column}.{figure}")));
        own.into_iter()
            .chain(self.of_scalar().iter().map(|(name, _)| *name))
            .chain(self.of_crossing().iter().map(|(name, _)| *name))
            .map(String::from)
            .chain(of_columns)
            .map(|rest| format!("{}.{rest}", self.name))
            .collect()
    }
}
