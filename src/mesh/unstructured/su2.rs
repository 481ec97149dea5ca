//! SU2's `.su2` files of one zone. Markers name the boundaries.

use super::elements::Elements;
use rans2d_input::Result;
use rans2d_input::scanner::{RawFile, Scanner, name_from};

/// Whether a file starts with one of the format's keys, after any comments.
pub fn is_start(bytes: &[u8]) -> bool {
    let first = bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii).find(|line| !is_idle(line));
    first.is_some_and(|line| [b"NDIME", b"NZONE"].iter().any(|key| line.to_ascii_uppercase().starts_with(*key)))
}

fn is_idle(line: &[u8]) -> bool {
    line.first().is_none_or(|&byte| byte == b'%')
}

pub fn parse(file: &RawFile) -> Result<Elements> {
    let mut reader = Reader { scanner: Scanner::new(file), elements: Elements::default() };
    let (mut dimension, mut marker) = (2, None);
    while let Some(key) = reader.key() {
        match key.as_str() {
            "NDIME" => dimension = reader.count_within(2, 3, "a mesh has two or three dimensions")?,
            "NZONE" => _ = reader.count_within(1, 1, "rans2d reads a mesh of one zone")?,
            "NELEM" => (0..reader.count()?).try_for_each(|_| reader.element(None))?,
            "NPOIN" => (0..reader.count()?).try_for_each(|_| reader.point(dimension))?,
            "MARKER_TAG" => {
                let name = name_from(reader.scanner.take_line());
                marker = Some(reader.elements.name(name.trim().trim_matches(['"', '\''])));
            }
            "MARKER_ELEMS" => (0..reader.count()?).try_for_each(|_| reader.element(marker))?,
            "NMARK" | "IZONE" | "AOA_OFFSET" | "AOS_OFFSET" => _ = reader.scanner.take_line(),
            // Periodic transformations and boxes for deformation come last.
            _ if key == "NPERIODIC" || key.starts_with("FFD_") => break,
            _ => return Err(reader.scanner.expected("a key such as `NPOIN=`")),
        }
    }
    Ok(reader.elements)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    elements: Elements,
}

impl Reader<'_> {
    fn skip_idle_lines(&mut self) {
        self.scanner.take_while(|byte| byte.is_ascii_whitespace() || byte == 0x1a);
        while self.scanner.rest().starts_with(b"%") {
            self.scanner.take_line();
            self.scanner.take_while(|byte| byte.is_ascii_whitespace());
        }
    }

    /// In capitals; none where the file ends.
    fn key(&mut self) -> Option<String> {
        self.skip_idle_lines();
        self.scanner.rest().first()?;
        let key = name_from(self.scanner.take_while(|byte| !b"=\r\n".contains(&byte))).trim().to_uppercase();
        if self.scanner.rest().starts_with(b"=") {
            self.scanner.take(1);
        }
        Some(key)
    }

    /// The next one on this line.
    fn number<T: std::str::FromStr>(&mut self) -> Result<T> {
        self.scanner.take_while(|byte| b" \t".contains(&byte));
        self.scanner.take_while(|byte| !byte.is_ascii_whitespace() && byte != b'%');
        self.scanner.parsed("a number")
    }

    fn count(&mut self) -> Result<usize> {
        self.count_within(0, usize::MAX, "")
    }

    fn count_within(&mut self, least: usize, most: usize, rule: &str) -> Result<usize> {
        let count = self.number()?;
        if !(least..=most).contains(&count) {
            return Err(self.scanner.error(rule).help("write the plane mesh of the fluid alone"));
        }
        self.scanner.take_line();
        Ok(count)
    }

    fn point(&mut self, dimension: usize) -> Result<()> {
        self.skip_idle_lines();
        let point = [self.number()?, self.number()?, if dimension == 3 { self.number()? } else { 0.0 }];
        self.elements.points.push(point);
        self.scanner.take_line();
        Ok(())
    }

    /// Its type has VTK's number.
    fn element(&mut self, name: Option<u32>) -> Result<()> {
        self.skip_idle_lines();
        let (dimension, count) = match self.number::<u32>()? {
            3 => (1, 2),
            5 => (2, 3),
            9 => (2, 4),
            10 => (3, 4),
            12 => (3, 8),
            13 => (3, 6),
            14 => (3, 5),
            kind => return Err(self.scanner.damaged(&format!("there is no element of type {kind}"))),
        };
        let corners = (0..count).map(|_| self.number()).collect::<Result<Vec<u32>>>()?;
        self.elements.add(dimension, &corners, name);
        self.scanner.take_line();
        Ok(())
    }
}
