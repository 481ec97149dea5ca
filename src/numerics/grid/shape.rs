//! The index space: sheets of columns, one after another in memory.

use rans2d_mesh::Side;

/// A rectangle of places, each column contiguous in memory.
///
/// A blank place ends every column, and blank columns stand before and after, so a kernel can
/// run straight through many columns and read all four neighbours of every cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sheet {
    /// The place of its first column and row.
    pub start: usize,
    pub columns: usize,
    pub rows: usize,
}

impl Sheet {
    /// The step from a place to its eastern neighbour.
    #[inline]
    pub fn stride(self) -> usize {
        self.rows + 1
    }

    /// Its columns, then its rows.
    pub fn lines(self) -> [usize; 2] {
        [self.columns, self.rows]
    }

    #[inline]
    pub fn index(self, column: usize, row: usize) -> usize {
        self.start + column * self.stride() + row
    }

    /// The column and the row of a cell.
    #[inline]
    pub fn position(self, cell: usize) -> [usize; 2] {
        [(cell - self.start) / self.stride(), (cell - self.start) % self.stride()]
    }

    /// The step to the next place along axis 0 (eastwards) or axis 1 (northwards).
    #[inline]
    pub fn step(self, axis: usize) -> usize {
        [self.stride(), 1][axis]
    }

    #[inline]
    pub fn neighbour(self, cell: usize, side: Side) -> usize {
        if side.is_far() { cell + self.step(side.axis()) } else { cell - self.step(side.axis()) }
    }

    /// Where face arrays keep this side of a cell: a place holds its western and southern face.
    #[inline]
    pub fn face(self, cell: usize, side: Side) -> usize {
        if side.is_far() { self.neighbour(cell, side) } else { cell }
    }

    /// Those of its columns, and of the blank one in the east that holds faces.
    pub fn places(self) -> std::ops::Range<usize> {
        self.start..self.index(self.columns + 1, 0)
    }
}

/// All the sheets of one grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape(Vec<Sheet>);

impl Shape {
    /// From the columns and the rows of each sheet. A blank column of either height lies between two.
    pub fn new(lines: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let mut sheets = Vec::<Sheet>::new();
        for [columns, rows] in lines {
            let start = sheets.last().map_or(rows + 1, |last| last.places().end + last.stride().max(rows + 1));
            sheets.push(Sheet { start, columns, rows });
        }
        Self(sheets)
    }

    pub fn sheets(&self) -> &[Sheet] {
        &self.0
    }

    /// The columns of all sheets, and the rows of the tallest.
    pub fn lines(&self) -> [usize; 2] {
        self.0.iter().fold([0; 2], |[columns, rows], sheet| [columns + sheet.columns, rows.max(sheet.rows)])
    }

    /// The length of an array over the index space.
    pub fn places(&self) -> usize {
        self.0.last().map_or(0, |last| last.places().end + last.stride())
    }

    /// The places before, between and after the sheets.
    pub fn margins(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let starts = [0].into_iter().chain(self.0.iter().map(|sheet| sheet.places().end));
        starts.zip(self.0.iter().map(|sheet| sheet.start).chain([self.places()])).map(|(start, end)| start..end)
    }

    /// Of the sheet that a place belongs to.
    #[inline]
    pub fn number_of(&self, place: usize) -> usize {
        self.0[1..].partition_point(|sheet| sheet.start <= place)
    }

    #[inline]
    pub fn sheet_of(&self, place: usize) -> Sheet {
        self.0[self.number_of(place)]
    }

    /// The column and the row of a place, were the sheets laid from west to east.
    pub fn side_by_side(&self, place: usize) -> [usize; 2] {
        let (number, sheet) = (self.number_of(place), self.sheet_of(place));
        let [column, row] = sheet.position(place.max(sheet.start));
        [self.0[..number].iter().map(|sheet| sheet.columns + 2).sum::<usize>() + column, row]
    }

    #[inline]
    pub fn neighbour(&self, cell: usize, side: Side) -> usize {
        self.sheet_of(cell).neighbour(cell, side)
    }

    /// See [`Sheet::face`].
    #[inline]
    pub fn face(&self, cell: usize, side: Side) -> usize {
        self.sheet_of(cell).face(cell, side)
    }
}
