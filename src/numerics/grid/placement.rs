//! Lays the blocks of a mesh into one index space, so that a join becomes an interior face.
//!
//! Blocks are cut into pieces where their joins end. Pieces are then sewn into sheets, the most strongly
//! coupled join first; a join that no longer fits, as in a ring or past a thin wall, remains a link. Last, a sheet
//! whose rectangle would be largely blank is parted between its columns.

use std::collections::{BTreeMap, BTreeSet};

use super::layout::{BLANK, Beyond, Edge, Layout};
use super::parting::{self, Tile};
use super::piece::{Index, Piece, Pose, Rim, corners_of, cut, size_of_cell};
use super::shape::Shape;
use super::zoning::{Divide, Zoning};
use rans2d_base::order::Order;
use rans2d_mesh::{Across, EdgeFace, Mesh, Motion, Side};

/// A stretch along which two pieces meet.
struct Contact {
    pieces: [usize; 2],
    /// Its first face, from each piece.
    rims: [Rim; 2],
    coupling: f64,
}

/// The pieces of a mesh and where each lies.
pub struct Placement<'a> {
    mesh: &'a Mesh,
    pieces: Vec<Piece>,
    /// The pieces of each block.
    of_block: Vec<Vec<usize>>,
    shape: Shape,
}

impl<'a> Placement<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let mut placement = Self { mesh, pieces: vec![], of_block: vec![], shape: Shape::new([]) };
        for block in 0..mesh.blocks.len() {
            let first = placement.pieces.len();
            placement.pieces.extend(cut(mesh, block));
            placement.of_block.push((first..placement.pieces.len()).collect());
        }
        let mut lines = vec![];
        for sewn in placement.sew() {
            for sheet in placement.part(sewn) {
                lines.push(placement.settle(&sheet, lines.len()));
            }
        }
        placement.shape = Shape::new(lines);
        placement
    }

    fn piece_at(&self, rim: Rim) -> usize {
        let holds = |&piece: &usize| (0..2).all(|axis| self.pieces[piece].span[axis].contains(&rim.cell[axis]));
        self.of_block[rim.block].iter().copied().find(holds).expect("the pieces of a block cover it")
    }

    fn pose_of(&self, piece: usize) -> Pose {
        self.pieces[piece].pose
    }

    /// The contacts, the most strongly coupled first.
    fn contacts(&self) -> Vec<Contact> {
        let mut contacts = Vec::<Contact>::new();
        for (number, piece) in self.pieces.iter().enumerate() {
            for (rim, other) in piece.rim().filter_map(|rim| Some((rim, rim.facing(self.mesh)?))) {
                let pieces = [number, self.piece_at(other)];
                let coupling = rim.coupling(self.mesh) + other.coupling(self.mesh);
                match contacts.last_mut() {
                    Some(contact) if (contact.pieces, contact.rims[0].side) == (pieces, rim.side) => {
                        contact.coupling += coupling
                    }
                    _ => contacts.push(Contact { pieces, rims: [rim, other], coupling }),
                }
            }
        }
        contacts.retain(|contact| contact.pieces[0] < contact.pieces[1]);
        // Single precision, so that rounding does not choose between the two halves of a symmetric mesh.
        contacts.order_by(|a, b| (a.coupling as f32).total_cmp(&(b.coupling as f32)));
        contacts.reverse();
        contacts
    }

    /// Joins the pieces along every contact that fits (Kruskal's algorithm), and returns those of each sheet.
    fn sew(&mut self) -> Vec<Vec<usize>> {
        let mut sheet_of: Vec<usize> = (0..self.pieces.len()).collect();
        let mut sheets: Vec<Vec<usize>> = sheet_of.iter().map(|&piece| vec![piece]).collect();
        for Contact { pieces, rims, .. } in self.contacts() {
            let ends = if sheet_of[pieces[0]] < sheet_of[pieces[1]] { [0, 1] } else { [1, 0] };
            let [fixed, moved] = ends.map(|end| sheet_of[pieces[end]]);
            if fixed == moved {
                continue;
            }
            // A sheet that does not fit may stay where it was tried: each has its own index space so far.
            self.lay_against(&sheets[moved], ends.map(|end| rims[end]));
            if sheets[moved].iter().all(|&piece| self.fits(piece, &sheets[fixed])) {
                for piece in std::mem::take(&mut sheets[moved]) {
                    sheet_of[piece] = fixed;
                    sheets[fixed].push(piece);
                }
            }
        }
        sheets.retain(|sheet| !sheet.is_empty());
        sheets
    }

    fn move_sheet(&mut self, sheet: &[usize], motion: impl Fn(Pose) -> Pose) {
        sheet.iter().for_each(|&piece| self.pieces[piece].pose = motion(self.pieces[piece].pose));
    }

    /// Turns and shifts a sheet until its face `own` meets `fixed`.
    fn lay_against(&mut self, sheet: &[usize], [fixed, own]: [Rim; 2]) {
        let (pose, piece) = (self.pose_of(self.piece_at(fixed)), self.piece_at(own));
        while self.pose_of(piece).side(own.side) != pose.side(fixed.side).reverse() {
            self.move_sheet(sheet, Pose::turned);
        }
        let (target, place) = (pose.place(fixed.next_door()), self.pose_of(piece).place(own.cell));
        self.move_sheet(sheet, |pose| pose.shifted([target[0] - place[0], target[1] - place[1]]));
    }

    /// Whether the piece covers no cell of the sheet, and touches only its true neighbours.
    fn fits(&self, piece: usize, sheet: &[usize]) -> bool {
        let (pose, [low, high]) = (self.pose_of(piece), self.pieces[piece].bounds());
        sheet.iter().all(|&other| {
            let other_pose = self.pose_of(other);
            let [other_low, other_high] = self.pieces[other].bounds();
            let gaps = [0, 1].map(|axis| (other_low[axis] - high[axis]).max(low[axis] - other_high[axis]));
            let is_sound = |rim: Rim| {
                let place = pose.place(rim.next_door());
                let touches = (0..2).all(|axis| (other_low[axis]..=other_high[axis]).contains(&place[axis]));
                let is_neighbour =
                    |facing: Rim| self.piece_at(facing) == other && other_pose.place(facing.cell) == place;
                !touches || rim.facing(self.mesh).is_some_and(is_neighbour)
            };
            match gaps[0].max(gaps[1]) {
                ..=0 => false,
                1 => self.pieces[piece].rim().all(is_sound),
                _ => true,
            }
        })
    }

    /// Turns a sheet so that its columns run across the flow, and parts it where that saves blank places.
    fn part(&mut self, mut sheet: Vec<usize>) -> Vec<Vec<usize>> {
        if self.axis_of_flow(&sheet) == 1 {
            self.move_sheet(&sheet, Pose::turned);
        }
        let borders: Vec<_> = sheet.iter().map(|&piece| self.pieces[piece].bounds()).collect();
        let borders = BTreeSet::from_iter(borders.iter().flat_map(|[low, high]| [low[0], high[0] + 1]));
        for piece in sheet.clone() {
            let [low, high] = self.pieces[piece].bounds();
            for &column in borders.range(low[0] + 1..high[0] + 1).rev() {
                let east = self.pieces[piece].split_off(column);
                sheet.push(self.pieces.len());
                self.of_block[east.block].push(self.pieces.len());
                self.pieces.push(east);
            }
        }
        let tile = |&piece: &usize| {
            let piece = &self.pieces[piece];
            let eastern = piece.rim().filter(|rim| piece.pose.side(rim.side) == Side::East);
            let (sum, count) =
                eastern.fold((0.0, 0.0), |(sum, count), rim| (sum + rim.coupling(self.mesh), count + 1.0));
            Tile { bounds: piece.bounds(), coupling: sum / count }
        };
        let parts = parting::parts(&sheet.iter().map(tile).collect::<Vec<_>>());
        parts.into_iter().map(|part| part.into_iter().map(|tile| sheet[tile]).collect()).collect()
    }

    /// Gives a sheet its number and its own origin, and returns its columns and rows.
    fn settle(&mut self, sheet: &[usize], number: usize) -> [usize; 2] {
        let [low, high] = self.bounds_of(sheet);
        self.move_sheet(sheet, |pose| pose.shifted([-low[0], -low[1]]));
        sheet.iter().for_each(|&piece| self.pieces[piece].sheet = number);
        [0, 1].map(|axis| (high[axis] - low[axis] + 1) as usize)
    }

    fn bounds_of(&self, sheet: &[usize]) -> [Index; 2] {
        let places = sheet.iter().flat_map(|&piece| self.pieces[piece].bounds());
        places.fold([[i64::MAX; 2], [i64::MIN; 2]], |[low, high], place| {
            [[0, 1].map(|axis| low[axis].min(place[axis])), [0, 1].map(|axis| high[axis].max(place[axis]))]
        })
    }

    /// The flow runs through a periodic pair, through the cut of an O grid, and round the nose of a C grid whose sides
    /// lie one above the other. But it runs along a periodic pair whose cells are thin, as in a cascade. Elsewhere it is
    /// taken to run the long way of the cells and of the sheet.
    fn axis_of_flow(&self, sheet: &[usize]) -> usize {
        const THIN: f64 = 20.0;
        // The axis across a rim that closes a ring, and the logarithm of how far its cell is thinner than that.
        let closing = |rim: Rim| match rim.across(self.mesh) {
            Some(Across::Join { face, .. }) => {
                let (other, (place, side)) = (Rim::of(self.mesh, face), self.pose_at(rim));
                let ((beyond, other_side), along) = (self.pose_at(other), side.axis());
                let is_behind = (beyond[along] <= place[along]) == side.is_far() || beyond == place;
                let is_in_line = other_side == side.reverse() && beyond[1 - along] == place[1 - along];
                let is_folded = other_side == side && beyond[along] == place[along];
                let is_ring = sheet.contains(&self.piece_at(other)) && ((is_in_line && is_behind) || is_folded);
                is_ring.then(|| (along, if is_folded { 0.0 } else { (rim.coupling(self.mesh) / THIN).ln() }))
            }
            _ => None,
        };
        let rims: Vec<_> = sheet.iter().flat_map(|&piece| self.pieces[piece].rim()).filter_map(closing).collect();
        let Some(&(axis, _)) = rims.first() else { return usize::from(self.elongation(sheet) < 0.0) };
        let thinness: f64 = rims.iter().filter(|rim| rim.0 == axis).map(|rim| rim.1).sum();
        if thinness > 0.0 { 1 - axis } else { axis }
    }

    /// ln(length along the rows / length along the columns): the mean over the cells, plus that of the whole sheet.
    fn elongation(&self, sheet: &[usize]) -> f64 {
        const SAMPLES: i64 = 8;
        let (mut of_cells, mut lengths, mut count) = (0.0, [0.0; 2], 0.0);
        for &number in sheet {
            let (piece, is_upright) = (&self.pieces[number], self.pose_of(number).steps[0][0] != 0);
            let [width, height] = [0, 1].map(|axis| piece.span[axis].end - piece.span[axis].start);
            for (a, b) in (0..=SAMPLES).flat_map(|a| (0..=SAMPLES).map(move |b| (a, b))) {
                let cell =
                    [piece.span[0].start + a * (width - 1) / SAMPLES, piece.span[1].start + b * (height - 1) / SAMPLES];
                let ([i, j], weight) = (size_of_cell(self.mesh, piece.block, cell), (width * height) as f64);
                let [along, across] = if is_upright { [i, j] } else { [j, i] };
                of_cells += weight * (along / across).ln();
                lengths = [lengths[0] + weight * along, lengths[1] + weight * across];
                count += weight;
            }
        }
        let [low, high] = self.bounds_of(sheet);
        let [along, across] = [0, 1].map(|axis| lengths[axis] * (high[axis] - low[axis] + 1) as f64);
        of_cells / count + (along / across).ln()
    }

    /// Where a rim lies in the index space of its sheet.
    fn pose_at(&self, rim: Rim) -> (Index, Side) {
        let pose = self.pose_of(self.piece_at(rim));
        (pose.place(rim.cell), pose.side(rim.side))
    }

    #[inline]
    fn index(&self, piece: &Piece, cell: Index) -> usize {
        let [column, row] = piece.pose.place(cell);
        self.shape.sheets()[piece.sheet].index(column as usize, row as usize)
    }

    fn locate(&self, rim: Rim) -> (usize, Side) {
        let piece = &self.pieces[self.piece_at(rim)];
        (self.index(piece, rim.cell), piece.pose.side(rim.side))
    }

    /// The cell behind a face on the side of a block, and the side of it that the face is.
    pub fn locate_face(&self, face: EdgeFace) -> (usize, Side) {
        self.locate(Rim::of(self.mesh, face))
    }

    /// Calls `visit` for each cell with its number in the mesh, its place, and the sides that its
    /// block's south, east, north and west have become.
    pub fn for_each_cell(&self, mut visit: impl FnMut(usize, usize, [Side; 4])) {
        for piece in &self.pieces {
            let (pose, block) = (piece.pose, &self.mesh.blocks[piece.block]);
            let sides = Side::ALL.map(|side| pose.side(side));
            for j in piece.span[1].clone() {
                for i in piece.span[0].clone() {
                    visit(
                        block.first_cell + j as usize * block.cells[0] + i as usize,
                        self.index(piece, [i, j]),
                        sides,
                    );
                }
            }
        }
    }

    pub fn layout(&self) -> Layout {
        let mut corners = vec![BLANK; self.shape.places()];
        for piece in &self.pieces {
            let (pose, block) = (piece.pose, &self.mesh.blocks[piece.block]);
            let diagonals = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
            let order = diagonals.map(|to| (0..4).find(|&from| pose.step(diagonals[from]) == to).unwrap_or(0));
            for i in piece.span[0].clone() {
                for j in piece.span[1].clone() {
                    let own = corners_of(block, [i, j]);
                    corners[self.index(piece, [i, j])] = order.map(|from| own[from]);
                }
            }
        }
        let edge = |rim: Rim| {
            let (cell, side) = self.locate(rim);
            let link = |other: Rim, motion| {
                let (cell, side) = self.locate(other);
                Beyond::Link { cell, side, motion }
            };
            if corners[self.shape.neighbour(cell, side)] != BLANK {
                return None;
            }
            let beyond = match rim.across(self.mesh) {
                Some(Across::Patch(patch)) => Beyond::Patch(patch),
                Some(Across::Join { face, motion }) => link(Rim::of(self.mesh, face), motion),
                None => link(rim.facing(self.mesh)?, Motion::NONE),
            };
            Some(Edge { cell, side, beyond })
        };
        let edges = self.pieces.iter().flat_map(Piece::rim).filter_map(edge).collect();
        Layout::new(self.shape.clone(), corners, edges, self.zoning())
    }

    fn zoning(&self) -> Zoning {
        let Mesh { blocks, patches, zones: names, .. } = self.mesh;
        let mut zones = vec![None; if names.is_empty() { 0 } else { self.shape.places() }];
        for piece in &self.pieces {
            let Some(zone) = blocks[piece.block].zone else { continue };
            for cell in piece.span[0].clone().flat_map(|i| piece.span[1].clone().map(move |j| [i, j])) {
                zones[self.index(piece, cell)] = Some(zone as u32);
            }
        }
        let faces =
            patches.iter().enumerate().flat_map(|(patch, own)| own.faces.iter().map(move |face| (face.edge, patch)));
        let patch_of: BTreeMap<EdgeFace, usize> =
            faces.filter(|&(face, _)| self.mesh.partner(face).is_some()).collect();
        let divide = |(face, across): (EdgeFace, Across)| {
            let Across::Join { face: other, motion } = across else { return None };
            let patch = patch_of.get(&face).copied();
            let divides =
                blocks[face.block].zone != blocks[other.block].zone || patch.is_some() && motion == Motion::NONE;
            divides.then(|| self.locate_face(face)).map(|(cell, side)| Divide { cell, side, patch })
        };
        Zoning::new(zones, self.mesh.edge_faces().filter_map(divide).collect())
    }
}
