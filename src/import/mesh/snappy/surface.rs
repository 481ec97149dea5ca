//! Surfaces of triangles, from STL and OBJ files.

use std::io::Read;
use std::path::Path;

use rans2d_input::scanner::{MAX_BYTES, RawFile};
use rans2d_input::{InputError, Result, text};
use rans2d_mesh::section::Xyz;

pub type Triangle = [Xyz; 3];

/// The name and the triangles of each of its regions.
#[derive(Default)]
pub struct Surface(pub Vec<(String, Vec<Triangle>)>);

/// The triangles that fan out from the first corner.
pub fn fan(corners: &[Xyz]) -> impl Iterator<Item = Triangle> {
    corners.windows(2).skip(1).map(|pair| [corners[0], pair[0], pair[1]])
}

impl Surface {
    pub fn read(path: &Path) -> Result<Self> {
        // The header of a binary file may look like that of text in another encoding.
        let mut bytes = Vec::new();
        _ = text::open(path, MAX_BYTES)?.read_to_end(&mut bytes);
        let surface = match Self::binary(&bytes) {
            Some(surface) => surface,
            None => {
                RawFile::read(path).and_then(|file| Self::binary(file.bytes()).map_or_else(|| Self::text(&file), Ok))?
            }
        };
        let numbers = || surface.0.iter().flat_map(|region| region.1.as_flattened().as_flattened());
        if surface.0.is_empty() || !numbers().all(|number| number.is_finite()) {
            let cause = format!("`{}` has no triangles, or some that are not finite", path.display());
            return Err(InputError::new(cause).help("write it again, as STL or OBJ"));
        }
        Ok(surface)
    }

    /// A region without a name is numbered.
    fn add(&mut self, name: &str, triangles: impl Iterator<Item = Triangle>) {
        let name = if name.is_empty() { "patch0" } else { name };
        match self.0.iter_mut().rfind(|region| region.0 == name) {
            Some(region) => region.1.extend(triangles),
            None => self.0.push((name.into(), triangles.collect())),
        }
    }

    /// None unless its length is that of a binary STL file: 84 bytes, and 50 for each triangle.
    fn binary(bytes: &[u8]) -> Option<Self> {
        let (count, records) = bytes.get(80..)?.split_first_chunk()?;
        (records.len() as u64 == 50 * u64::from(u32::from_le_bytes(*count))).then_some(())?;
        let (mut surface, mut attributes) = (Self::default(), Vec::new());
        for record in records.as_chunks::<50>().0 {
            let numbers = record[12..].as_chunks().0;
            let corner = |corner: usize| [0, 1, 2].map(|axis| f32::from_le_bytes(numbers[3 * corner + axis]).into());
            let region = attributes.iter().position(|own| *own == &record[48..]).unwrap_or_else(|| {
                attributes.push(&record[48..]);
                attributes.len() - 1
            });
            surface.add(&format!("patch{region}"), [[0, 1, 2].map(corner)].into_iter());
        }
        Some(surface)
    }

    /// The keywords of STL and of OBJ differ, so one pass reads either.
    fn text(file: &RawFile) -> Result<Self> {
        let (mut surface, mut name, mut points, mut start) = (Self::default(), String::new(), Vec::new(), 0);
        for line in file.bytes().split(|byte| b"\r\n".contains(byte)) {
            let (span, text) = (start..start + line.len(), String::from_utf8_lossy(line));
            start = span.end + 1;
            let damaged =
                || file.error(span.clone(), "this line of the surface is damaged").help("write the file again");
            let words: Vec<&str> = text.split_whitespace().collect();
            let Some((keyword, rest)) = words.split_first() else { continue };
            match &*keyword.to_lowercase() {
                "solid" | "g" => name = rest.first().copied().unwrap_or_default().into(),
                "vertex" | "v" => {
                    let numbers = [0, 1, 2].map(|axis| text::number(rest.get(axis)?));
                    let [Some(x), Some(y), Some(z)] = numbers else { return Err(damaged()) };
                    points.push([x, y, z]);
                }
                "endloop" => surface.add(&name, fan(&std::mem::take(&mut points))),
                "f" => {
                    // They are numbered from 1, or backwards from the last.
                    let corner = |word: &&str| {
                        let number: isize = word.split('/').next()?.parse().ok()?;
                        points
                            .get(if number < 0 { points.len() } else { usize::MAX }.wrapping_add_signed(number))
                            .copied()
                    };
                    surface
                        .add(&name, fan(&rest.iter().map(corner).collect::<Option<Vec<Xyz>>>().ok_or_else(damaged)?));
                }
                _ => {}
            }
        }
        Ok(surface)
    }
}
