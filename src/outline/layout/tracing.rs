//! A motorcycle graph (Eppstein and others 2008): a line leaves each corner and singularity in each direction of the
//! cross field, and all advance together until each meets a side or another line.

use crate::background::{Beyond, CrossField, Triangles};
use crate::region::{Region, crossing};
use crate::table::mix;
use rans2d_mesh::plane::{add, between, cross, distance, dot, scale, subtract, unit};
use rans2d_mesh::{Rotation, Xy};

/// In the local size of the triangles: a step, and how far apart, along and across, two lines join that meet head on.
const STEP: f64 = 0.4;
const HEAD_ON: Xy = [1.2, 0.6];
/// Lines that meet at an angle with a smaller sine than this are of one family.
const GRAZING: f64 = 0.6;

/// A point of a line.
#[derive(Clone, Copy)]
pub struct Station {
    /// On a side, the fraction of its length; on any other line, the length so far.
    pub along: f64,
    pub at: Xy,
    pub size: f64,
    pub density: f64,
}

/// A node on a line. The directions at a node are its *slots*, numbered counter-clockwise, a quarter turn apart.
#[derive(Clone, Copy)]
pub struct Mark {
    pub along: f64,
    pub node: usize,
    /// The slots in which the line leaves the node forwards and backwards.
    pub slots: [usize; 2],
}

#[derive(Default)]
pub struct Line {
    pub stations: Vec<Station>,
    pub ends: Vec<Mark>,
    /// Those between the ends, in no order.
    pub marks: Vec<Mark>,
}

/// The first lines are the sides, and the first nodes their corners.
pub struct Graph {
    pub lines: Vec<Line>,
    /// The number of slots at each node.
    pub nodes: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Rider {
    line: usize,
    triangle: usize,
    at: Xy,
    heading: Xy,
    size: f64,
    /// Whether its next step keeps its heading, whatever the field says.
    is_steered: bool,
}

/// Where a step meets a line: the share of the step, the line, the place along that, its direction there, and the
/// slot of arrival.
#[derive(Clone, Copy)]
struct Hit {
    share: f64,
    line: usize,
    along: f64,
    direction: Xy,
    slot: usize,
}

struct Race<'a> {
    field: &'a CrossField,
    graph: Graph,
    riders: Vec<Rider>,
    /// The steps that pass through each triangle, each as its line and its first station.
    trails: Vec<Vec<[usize; 2]>>,
}

impl Graph {
    /// The error is the place of a line that never ends.
    pub fn trace(region: &Region, field: &CrossField) -> Result<Self, Xy> {
        let graph = Self { lines: Vec::new(), nodes: field.quarters.iter().map(|quarters| quarters + 1).collect() };
        let mut race = Race { field, graph, riders: Vec::new(), trails: vec![Vec::new(); field.triangles.count()] };
        (0..region.sides.len()).for_each(|side| race.add_side(region, side));
        (0..region.sides.len()).for_each(|side| race.leave_corner(region, side));
        for singularity in &field.singularities {
            let node = race.graph.add_node(singularity.spokes.len());
            for (slot, &heading) in singularity.spokes.iter().enumerate() {
                race.start([node, slot], singularity.triangle, singularity.at, heading);
            }
        }
        race.run()?;
        for contour in region.sides.iter().enumerate().filter(|(number, side)| side.contour == *number) {
            race.cut_if_untouched(region, contour.0);
            race.run()?;
        }
        Ok(race.graph)
    }

    pub fn add_node(&mut self, slots: usize) -> usize {
        self.nodes.push(slots);
        self.nodes.len() - 1
    }

    /// A new node on a line, which passes straight through it.
    fn add_mark(&mut self, line: usize, along: f64) -> usize {
        let node = self.add_node(4);
        self.lines[line].marks.push(Mark { along, node, slots: [0, 2] });
        node
    }
}

impl Race<'_> {
    fn station(&self, triangle: usize, at: Xy, along: f64) -> Station {
        let weights = self.field.triangles.weights(triangle, at);
        let mean = |values: &[f64]| weights.iter().map(|&(corner, weight)| weight * values[corner]).sum();
        Station { along, at, size: mean(&self.field.triangles.sizes), density: mean(&self.field.densities) }
    }

    fn add_side(&mut self, region: &Region, side: usize) {
        let (triangles, next) = (&self.field.triangles, region.sides[side].next);
        let mut stations = Vec::new();
        for &edge in &triangles.rims[side] {
            let Beyond::Side { fractions, .. } = triangles.beyond[edge] else { continue };
            let ends = triangles.ends(edge).into_iter().zip(fractions).skip(usize::from(!stations.is_empty()));
            stations.extend(ends.map(|(point, fraction)| self.station(edge / 3, triangles.points[point], fraction)));
        }
        let ends = [(0.0, side, 0), (1.0, next, self.field.quarters[next])];
        let ends = ends.map(|(along, node, slot)| Mark { along, node, slots: [slot; 2] }).into();
        self.graph.lines.push(Line { stations, ends, marks: Vec::new() });
    }

    fn leave_corner(&mut self, region: &Region, side: usize) {
        let (triangles, quarters) = (&self.field.triangles, self.field.quarters[side]);
        let fan = triangles.fan(side);
        // A line that left a flat corner would only add blocks.
        for slot in (1..quarters).filter(|_| quarters > 2) {
            let angle = region.sides[side].angle * slot as f64 / quarters as f64;
            let (_, edge) = fan[fan.partition_point(|spoke| spoke.0 <= angle) - 1];
            let inside = subtract(triangles.vector(edge), triangles.vector(Triangles::before(edge)));
            let heading = Rotation::by(angle).of(unit(triangles.vector(fan[0].1)));
            self.start([side, slot], edge / 3, add(region.sides[side].start, scale(inside, 1e-5)), heading);
        }
    }

    /// Starts a line from a contour that no line meets, and that so bounds a ring and no rectangle.
    fn cut_if_untouched(&mut self, region: &Region, contour: usize) {
        let mut sides = (contour..region.sides.len()).take_while(|&side| region.sides[side].contour == contour);
        if sides.all(|side| self.field.quarters[side] == 2 && self.graph.lines[side].marks.is_empty()) {
            let (triangles, edge) = (&self.field.triangles, self.field.triangles.rims[contour][0]);
            let [from, to] = [0, 1].map(|station| self.graph.lines[contour].stations[station]);
            let node = self.graph.add_mark(contour, mix(from.along, to.along, 0.5));
            let inwards = rans2d_mesh::plane::left_of(triangles.vector(edge));
            self.start([node, 1], edge / 3, add(between(from.at, to.at, 0.5), scale(inwards, 1e-5)), unit(inwards));
        }
    }

    fn start(&mut self, [node, slot]: [usize; 2], triangle: usize, at: Xy, heading: Xy) {
        let station = self.station(triangle, at, 0.0);
        self.riders.push(Rider {
            line: self.graph.lines.len(),
            triangle,
            at,
            heading,
            size: station.size,
            is_steered: true,
        });
        let ends = vec![Mark { along: 0.0, node, slots: [slot; 2] }];
        self.graph.lines.push(Line { stations: vec![station], ends, marks: Vec::new() });
    }

    fn run(&mut self) -> Result<(), Xy> {
        for _ in 0..4 * self.field.triangles.count() + 100 {
            let mut place = 0;
            while let Some(&rider) = self.riders.get(place) {
                if self.is_riding(rider) && !self.join_oncoming(rider) {
                    self.riders[place] = self.advance(rider);
                }
                place += 1;
            }
            self.riders = self.riders.iter().copied().filter(|&rider| self.is_riding(rider)).collect();
            if self.riders.is_empty() {
                return Ok(());
            }
        }
        Err(self.riders[0].at)
    }

    fn is_riding(&self, rider: Rider) -> bool {
        self.graph.lines[rider.line].ends.len() == 1
    }

    fn finish(&mut self, line: usize, node: usize, slot: usize) {
        let Line { stations, ends, .. } = &mut self.graph.lines[line];
        ends.push(Mark { along: stations[stations.len() - 1].along, node, slots: [slot; 2] });
    }

    /// Two lines of one family never cross, so two that meet head on must be made one.
    fn join_oncoming(&mut self, rider: Rider) -> bool {
        let is_oncoming = |other: &&Rider| {
            let (offset, size) = (subtract(other.at, rider.at), rider.size.min(other.size));
            dot(rider.heading, other.heading) < -0.8
                && (0.0..HEAD_ON[0] * size).contains(&dot(offset, rider.heading))
                && cross(offset, rider.heading).abs() < HEAD_ON[1] * size
                && self.is_riding(**other)
                && self.graph.lines[other.line].stations.len() > 1
                && self.follow(rider, other.at, other.line).1.is_none()
        };
        let Some(&other) = self.riders.iter().find(is_oncoming) else { return false };
        self.extend(rider, other.at, &self.follow(rider, other.at, other.line).0);
        let node = self.graph.add_node(4);
        self.finish(rider.line, node, 0);
        self.finish(other.line, node, 2);
        true
    }

    /// One step of the midpoint rule. The first is straight, as the field says nothing where a line starts.
    fn advance(&mut self, mut rider: Rider) -> Rider {
        let is_first = self.graph.lines[rider.line].stations.len() == 1;
        let length = STEP * rider.size * if is_first { 2.0 } else { 1.0 };
        if !rider.is_steered {
            let guess = self.field.direction(rider.triangle, rider.at, rider.heading);
            let middle = add(rider.at, scale(guess, 0.5 * length));
            let (passed, _) = self.follow(rider, middle, rider.line);
            rider.heading = self.field.direction(passed[passed.len() - 1], middle, guess);
        }
        let target = add(rider.at, scale(rider.heading, length));
        let (passed, hit) = self.follow(rider, target, rider.line);
        let at = hit.as_ref().map_or(target, |hit| between(rider.at, target, hit.share));
        let triangle = passed[passed.len() - 1];
        match hit {
            Some(hit)
                if !is_first
                    && cross(self.field.direction(triangle, at, rider.heading), hit.direction).abs() < GRAZING =>
            {
                return self.swerve(rider, at, hit.direction);
            }
            _ => rider = Rider { at, triangle, size: self.extend(rider, at, &passed).size, is_steered: false, ..rider },
        }
        if let Some(Hit { line, along, slot, .. }) = hit {
            let node = self.graph.add_mark(line, along);
            self.finish(rider.line, node, slot);
        }
        rider
    }

    /// Stops short of a line of its own family, which only the error of the steps has led it to, and turns along it.
    fn swerve(&mut self, rider: Rider, meeting: Xy, direction: Xy) -> Rider {
        let at = between(rider.at, meeting, 0.5);
        let (passed, _) = self.follow(rider, at, rider.line);
        self.extend(rider, at, &passed);
        let heading = scale(direction, dot(direction, rider.heading).signum());
        Rider { at, triangle: passed[passed.len() - 1], heading, is_steered: true, ..rider }
    }

    fn extend(&mut self, rider: Rider, to: Xy, passed: &[usize]) -> Station {
        let stations = &self.graph.lines[rider.line].stations;
        let last = stations.len() - 1;
        let station = self.station(passed[passed.len() - 1], to, stations[last].along + distance(rider.at, to));
        passed.iter().for_each(|&triangle| self.trails[triangle].push([rider.line, last]));
        self.graph.lines[rider.line].stations.push(station);
        station
    }

    /// The triangles on the straight way to `target`, and the first line on it. The last step of the line `spared`
    /// does not count.
    fn follow(&self, rider: Rider, target: Xy, spared: usize) -> (Vec<usize>, Option<Hit>) {
        let (triangles, way) = (&self.field.triangles, subtract(target, rider.at));
        let offset = |point: usize| cross(way, subtract(triangles.points[point], rider.at));
        let (mut passed, mut hits) = (vec![rider.triangle], Vec::new());
        loop {
            let triangle = passed[passed.len() - 1];
            hits.extend(self.trails[triangle].iter().filter_map(|&step| self.hit(rider, target, step, spared)));
            let is_exit = |&edge: &usize| {
                let [from, to] = triangles.ends(edge);
                offset(from) < 0.0
                    && offset(to) >= 0.0
                    && cross(triangles.vector(edge), subtract(target, triangles.points[from])) < 0.0
            };
            let Some(edge) = (3 * triangle..3 * triangle + 3).find(is_exit) else { break };
            match triangles.beyond[edge] {
                Beyond::Edge(twin) => passed.push(twin / 3),
                Beyond::Side { side, fractions } => {
                    let [from, to] = triangles.ends(edge);
                    let on_edge = offset(from) / (offset(from) - offset(to));
                    let at = between(triangles.points[from], triangles.points[to], on_edge);
                    let share = dot(subtract(at, rider.at), way) / dot(way, way);
                    let (along, direction) = (mix(fractions[0], fractions[1], on_edge), unit(triangles.vector(edge)));
                    hits.push(Hit { share, line: side, along, direction, slot: 1 });
                    break;
                }
            }
        }
        (passed, hits.into_iter().min_by(|a, b| a.share.total_cmp(&b.share)))
    }

    fn hit(&self, rider: Rider, target: Xy, [line, first]: [usize; 2], spared: usize) -> Option<Hit> {
        let (own, other) = (&self.graph.lines[rider.line], &self.graph.lines[line]);
        let is_sibling = first == 0 && own.stations.len() == 1 && own.ends[0].node == other.ends[0].node;
        if is_sibling || ((line == rider.line || line == spared) && first + 2 == other.stations.len()) {
            return None;
        }
        let [from, to] = [other.stations[first], other.stations[first + 1]];
        let [share, along] = crossing([rider.at, target], [from.at, to.at])?;
        let direction = unit(subtract(to.at, from.at));
        let slot = if cross(direction, subtract(target, rider.at)) < 0.0 { 1 } else { 3 };
        Some(Hit { share, line, along: mix(from.along, to.along, along), direction, slot })
    }
}
