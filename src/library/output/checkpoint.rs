//! The checkpoint: all that a run needs to go on, with the mesh that it belongs to.
//!
//! The state is in the solver's units, so it serves a case of any density and ambient pressure.
//!
//! Format 1, with every number little-endian:
//!
//! | part | content |
//! | --- | --- |
//! | signature | `rans2d checkpoint 1`, a line break |
//! | header | [`Header`] as one line of JSON |
//! | mesh | x and y of each point (f64); for each block, the point of each node (i32) |
//! | state | the driving force, each field, then four fluxes for each cell if there are any (f64) |
//! | checksum | the CRC-32 of all that goes before (u32) |
//!
//! An unsteady run writes format 2. Its header has a [`MarchHeader`], and before the checksum come the past states,
//! each like the state above, then the sums of the mean flow, then the rows of the history (f64).

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::binary::{Number, in_chunks};
use super::unsteady::series_path;
use crate::post::{History, Results, Resumption, Series, is_same_mesh, transfer};
use rans2d_input::InputError;
use rans2d_mesh::{Across, Block, Geometry, Mesh, Side};
use rans2d_solver::Snapshot;
use rans2d_solver::march::{Saved, Story};

pub const FILE: &str = "checkpoint.rans2d";
const SIGNATURE: &str = "rans2d checkpoint ";
/// Of a steady run, and of an unsteady one.
const FORMATS: [&str; 2] = ["1", "2"];

#[derive(Serialize, Deserialize)]
struct Header {
    geometry: String,
    points: usize,
    /// The cell counts of each block.
    blocks: Vec<[usize; 2]>,
    fields: Vec<String>,
    has_fluxes: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    march: Option<MarchHeader>,
}

#[derive(Serialize, Deserialize)]
struct MarchHeader {
    fingerprint: u32,
    story: Story,
    /// The names of the fields of each past state.
    states: Vec<Vec<String>>,
    /// The length of each sum.
    sums: Vec<usize>,
    quantities: Vec<String>,
    steps: usize,
    /// The times of the fields in the folder `series`.
    series: Vec<f64>,
}

/// What an unsteady run adds to a checkpoint.
#[derive(Clone, Copy)]
pub struct March<'a> {
    pub fingerprint: u32,
    pub saved: &'a Saved,
    pub history: &'a History,
    pub series: &'a Series,
}

impl<'a> March<'a> {
    pub fn of(Resumption { fingerprint, saved, history, series }: &'a Resumption) -> Self {
        Self { fingerprint: *fingerprint, saved, history, series }
    }

    fn header(self) -> MarchHeader {
        MarchHeader {
            fingerprint: self.fingerprint,
            story: self.saved.story.clone(),
            states: self.saved.states.iter().map(|state| state.fields.keys().cloned().collect()).collect(),
            sums: self.saved.sums.iter().map(Vec::len).collect(),
            quantities: self.history.names().into(),
            steps: self.history.steps(),
            series: self.series.files.iter().map(|file| file.0).collect(),
        }
    }

    fn write(self, file: &mut dyn Write) -> io::Result<()> {
        self.saved.states.iter().try_for_each(|state| write_state(state, file))?;
        self.saved.sums.iter().try_for_each(|sum| array(file, sum.iter().copied()))?;
        let mut file = io::BufWriter::with_capacity(1 << 16, file);
        self.history.try_for_rows(&mut |row| row.iter().try_for_each(|value| file.write_all(&value.to_le_bytes())))?;
        file.flush()
    }
}

/// What a run takes over from an earlier one.
pub struct Restart {
    /// The last flow, on the new mesh.
    pub state: Snapshot,
    /// If the earlier run was unsteady, and on the same mesh.
    pub march: Option<Resumption>,
}

impl Restart {
    fn new(state: Snapshot, march: Option<Resumption>, from: &Arc<Mesh>, to: &Mesh) -> Self {
        Self { state: transfer(state, from, to), march: march.filter(|_| is_same_mesh(from, to)) }
    }

    pub fn after(earlier: &Results, mesh: &Mesh) -> Self {
        let (flow, march) = (&earlier.last().flow, earlier.record.as_ref().map(|record| record.resumption.clone()));
        Self::new(flow.solver_state().clone(), march, &flow.cells.mesh, mesh)
    }
}

pub fn geometry_name(geometry: Geometry) -> &'static str {
    match geometry {
        Geometry::Planar => "planar",
        Geometry::Axisymmetric => "axisymmetric",
        Geometry::CrossSection => "cross-section",
    }
}

fn array(file: &mut dyn Write, values: impl IntoIterator<Item = impl Number>) -> io::Result<()> {
    in_chunks(&[], values, |bytes| file.write_all(bytes))
}

fn write_state(state: &Snapshot, file: &mut dyn Write) -> io::Result<()> {
    array(file, [state.driving_force])?;
    state.fields.values().try_for_each(|values| array(file, values.iter().copied()))?;
    array(file, state.fluxes.as_flattened().iter().copied())
}

pub fn write(mesh: &Mesh, state: &Snapshot, file: &mut dyn Write) -> io::Result<()> {
    write_march(mesh, state, None, file)
}

pub fn write_march(mesh: &Mesh, state: &Snapshot, march: Option<March>, file: &mut dyn Write) -> io::Result<()> {
    let header = Header {
        geometry: geometry_name(mesh.geometry).into(),
        points: mesh.points.len(),
        blocks: mesh.blocks.iter().map(|block| block.cells).collect(),
        fields: state.fields.keys().cloned().collect(),
        has_fluxes: !state.fluxes.is_empty(),
        march: march.map(March::header),
    };
    let (mut file, format) = (flate2::CrcWriter::new(file), FORMATS[usize::from(march.is_some())]);
    file.write_all(format!("{SIGNATURE}{format}\n{}\n", serde_json::to_string(&header)?).as_bytes())?;
    array(&mut file, mesh.points.as_flattened().iter().copied())?;
    mesh.blocks.iter().try_for_each(|block| array(&mut file, block.nodes.iter().map(|&node| node as i32)))?;
    write_state(state, &mut file)?;
    march.map_or(Ok(()), |march| march.write(&mut file))?;
    let checksum = file.crc().sum();
    file.write_all(&checksum.to_le_bytes())
}

/// The state in a checkpoint, or in the one in a folder, as a start on `mesh`.
pub fn read_start(path: &Path, mesh: &Mesh) -> Result<Snapshot, InputError> {
    read(path, mesh).map(|restart| restart.state)
}

/// The same with the march that led to it.
pub fn read(path: &Path, mesh: &Mesh) -> Result<Restart, InputError> {
    let path = if path.is_dir() { path.join(FILE) } else { path.into() };
    let refusal = |cause: &str| InputError::new(format!("cannot restart from {}: {cause}", path.display()));
    let bytes = match path.metadata() {
        Ok(file) if !file.is_file() => Err(io::ErrorKind::InvalidInput.into()),
        _ => std::fs::read(&path),
    };
    let bytes = bytes.map_err(|error| refusal(&error.to_string()).help("give the output folder of an earlier run"))?;
    let (stored, state, mut march) =
        decode(&bytes, mesh.geometry).map_err(|cause| refusal(&cause).help("run without --restart"))?;
    if !covers_the_same_region(&stored, mesh) {
        return Err(refusal("its mesh lies elsewhere, or has another size").help("restart from a run of the same flow"));
    }
    let home = path.canonicalize().unwrap_or_default().with_file_name("");
    if let Some(Resumption { series: Series { files, .. }, .. }) = &mut march {
        files.iter_mut().for_each(|(_, file)| *file = home.join(&file));
        files.retain(|(_, file)| file.is_file());
    }
    Ok(Restart::new(state, march, &Arc::new(stored), mesh))
}

/// Whether the boxes round two meshes have at least half of their extent in common, along x and along y.
fn covers_the_same_region(a: &Mesh, b: &Mesh) -> bool {
    let ([a_low, a_high], [b_low, b_high]) = (a.bounds(), b.bounds());
    (0..2).all(|n| {
        a_high[n].min(b_high[n]) - a_low[n].max(b_low[n]) >= 0.5 * (a_high[n].max(b_high[n]) - a_low[n].min(b_low[n]))
    })
}

fn decode(bytes: &[u8], geometry: Geometry) -> Result<(Mesh, Snapshot, Option<Resumption>), String> {
    const DAMAGED: &str = "the checkpoint is damaged";
    let mut rest = Unread(bytes);
    let format = rest.line().and_then(|line| line.strip_prefix(SIGNATURE.as_bytes()));
    let format = format.ok_or("the file is damaged, or no checkpoint of rans2d")?;
    let (content, checksum) = bytes.split_last_chunk().ok_or(DAMAGED)?;
    if FORMATS.iter().all(|known| format != known.as_bytes())
        && !format.is_empty()
        && format.iter().all(u8::is_ascii_digit)
    {
        return Err(format!(
            "it has format {}, and this rans2d reads formats 1 and 2",
            String::from_utf8_lossy(format)
        ));
    }
    if crc32fast::hash(content) != u32::from_le_bytes(*checksum) {
        return Err(format!("{DAMAGED}: its checksum does not match"));
    }
    let header: Header = rest.line().and_then(|line| serde_json::from_slice(line).ok()).ok_or(DAMAGED)?;
    if header.geometry != geometry_name(geometry) {
        return Err(format!("its geometry is {}, and the case's is {}", header.geometry, geometry_name(geometry)));
    }
    let mesh = rest.mesh(&header, geometry).ok_or(DAMAGED)?;
    let state = rest.state(header.fields, header.has_fluxes, mesh.cell_count()).ok_or(DAMAGED)?;
    let march = header.march.map(|march| rest.march(march, mesh.cell_count()).ok_or(DAMAGED)).transpose()?;
    if rest.0 == checksum { Ok((mesh, state, march)) } else { Err(DAMAGED.into()) }
}

/// The rest of a file. Nothing is allocated for more than it holds.
struct Unread<'a>(&'a [u8]);

impl<'a> Unread<'a> {
    fn line(&mut self) -> Option<&'a [u8]> {
        let length = self.0.iter().position(|&byte| byte == b'\n')?;
        Some(&self.0.split_off(..=length)?[..length])
    }

    fn words<const N: usize>(&mut self, count: usize) -> Option<&'a [[u8; N]]> {
        Some(self.0.split_off(..count.checked_mul(N)?)?.as_chunks().0)
    }

    fn numbers(&mut self, count: usize) -> Option<Vec<f64>> {
        let numbers: Vec<f64> = self.words(count)?.iter().map(|&word| f64::from_le_bytes(word)).collect();
        numbers.iter().all(|number| number.is_finite()).then_some(numbers)
    }

    /// The blocks come back unjoined, which is enough to interpolate from.
    fn mesh(&mut self, header: &Header, geometry: Geometry) -> Option<Mesh> {
        let points = self.numbers(header.points.checked_mul(2)?)?.as_chunks().0.to_vec();
        let (mut blocks, mut first_cell) = (Vec::new(), 0);
        for &cells in &header.blocks {
            let count = cells[0].checked_add(1)?.checked_mul(cells[1].checked_add(1)?)?;
            let nodes: Vec<u32> = self.words(count)?.iter().map(|&word| u32::from_le_bytes(word)).collect();
            if cells.contains(&0) || nodes.iter().any(|&node| node as usize >= points.len()) {
                return None;
            }
            let across = Side::ALL.map(|side| vec![Across::Patch(0); cells[side.direction()]]);
            blocks.push(Block { cells, nodes, first_cell, across, zone: None });
            first_cell += cells[0] * cells[1];
        }
        (!blocks.is_empty()).then_some(Mesh { geometry, points, blocks, patches: Vec::new(), zones: Vec::new() })
    }

    fn state(&mut self, fields: Vec<String>, has_fluxes: bool, cells: usize) -> Option<Snapshot> {
        let driving_force = self.numbers(1)?[0];
        let fields = fields.into_iter().map(|name| Some((name, self.numbers(cells)?))).collect::<Option<_>>()?;
        let fluxes = self.numbers(if has_fluxes { 4 * cells } else { 0 })?.as_chunks().0.to_vec();
        Some(Snapshot { fields, fluxes, driving_force })
    }

    fn march(&mut self, header: MarchHeader, cells: usize) -> Option<Resumption> {
        let MarchHeader { fingerprint, story, states, sums, quantities, steps, series } = header;
        let states = states.into_iter().map(|fields| self.state(fields, true, cells)).collect::<Option<_>>()?;
        let sums = sums.into_iter().map(|len| self.numbers(len)).collect::<Option<_>>()?;
        let (width, mut history) = (1 + quantities.len(), History::new(quantities));
        for row in self.words(steps.checked_mul(width)?)?.chunks(width) {
            history.push(row.iter().map(|&word| f64::from_le_bytes(word))).ok()?;
        }
        let files = series.into_iter().zip((0..).map(|number| series_path(number).into())).collect();
        let (saved, series) = (Arc::new(Saved { story, states, sums }), Series { files, scratch: Vec::new() });
        Some(Resumption { fingerprint, saved, history: Arc::new(history), series })
    }
}
