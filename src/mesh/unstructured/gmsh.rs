//! Gmsh's `.msh` files of versions 2.2 and 4.1, ASCII or binary. Physical groups name the boundaries and the zones.

use std::collections::HashMap;

use super::elements::Elements;
use rans2d_input::Result;
use rans2d_input::scanner::{RawFile, Scanner, name_from};

const SAVE_AGAIN: &str = "save it again, as with `gmsh -2 -format msh41 shape.geo`";
/// The most physical groups that one element may be in.
const MAX_GROUPS: usize = 16;

pub fn parse(file: &RawFile) -> Result<Elements> {
    let mut reader = Reader::new(file);
    let mut is_version_4 = false;
    loop {
        let section = name_from(reader.numbers.word());
        match (section.as_str(), is_version_4) {
            ("" | "\u{1a}", _) if reader.numbers.scanner.rest().is_empty() => return Ok(reader.elements),
            ("$MeshFormat", _) => is_version_4 = reader.numbers.read_format()?,
            ("$PhysicalNames", _) => reader.physical_names()?,
            ("$Entities", true) => reader.entities()?,
            ("$Nodes", false) => reader.nodes_2()?,
            ("$Nodes", true) => reader.nodes_4()?,
            ("$Elements", false) => reader.elements_2()?,
            ("$Elements", true) => reader.elements_4()?,
            ("$PartitionedEntities" | "$ParametricNodes", _) => {
                let cause = "rans2d reads neither a partitioned mesh nor this list of parametric nodes";
                return Err(reader.numbers.scanner.error(cause).help(SAVE_AGAIN));
            }
            _ if section.starts_with('$') => {
                reader.numbers.scanner.take_through(&format!("$End{}", &section[1..]))?;
                continue;
            }
            _ => return Err(reader.numbers.scanner.expected("a section such as `$Nodes`")),
        }
        let end = format!("$End{}", &section[1..]);
        if reader.numbers.word() != end.as_bytes() {
            return Err(reader.numbers.scanner.expected(&format!("`{end}`")));
        }
    }
}

/// The numbers of a file, whether they are written out or binary.
struct Numbers<'a> {
    scanner: Scanner<'a>,
    /// Whether a binary file is big-endian.
    binary: Option<bool>,
}

impl<'a> Numbers<'a> {
    fn word(&mut self) -> &'a [u8] {
        self.scanner.take_while(|byte| byte.is_ascii_whitespace());
        self.scanner.take_while(|byte| !byte.is_ascii_whitespace())
    }

    /// A number that is text in a binary file too.
    fn written<T: std::str::FromStr>(&mut self) -> Result<T> {
        self.word();
        self.scanner.parsed("a number")
    }

    /// Binary data starts on a line of its own.
    fn start_data(&mut self) -> Result<()> {
        self.binary.map_or(Ok(()), |_| self.scanner.take_through("\n").map(drop))
    }

    /// Whether the version is 4.1.
    fn read_format(&mut self) -> Result<bool> {
        let version: f64 = self.written()?;
        if version != 4.1 && !(2.0..3.0).contains(&version) {
            return Err(self.scanner.error("rans2d reads versions 2.2 and 4.1 of Gmsh's format").help(SAVE_AGAIN));
        }
        if let [1, size] = [self.written::<u32>()?, self.written()?] {
            if size != 8 {
                return Err(self.scanner.error("this binary file is from a 32-bit program").help("save it as ASCII"));
            }
            self.scanner.take_through("\n")?;
            self.binary = Some(self.scanner.binary(false)? != 1_i32.to_le_bytes());
        }
        Ok(version == 4.1)
    }

    fn integer(&mut self) -> Result<i32> {
        let Some(is_big_endian) = self.binary else { return self.written() };
        self.scanner.binary(is_big_endian).map(i32::from_le_bytes)
    }

    fn size(&mut self) -> Result<u64> {
        let Some(is_big_endian) = self.binary else { return self.written() };
        self.scanner.binary(is_big_endian).map(u64::from_le_bytes)
    }

    /// A tag or a count in version 2.
    fn short_size(&mut self) -> Result<u64> {
        self.integer()?.try_into().map_err(|_| self.scanner.expected("a number from 0 on"))
    }

    fn real(&mut self) -> Result<f64> {
        let Some(is_big_endian) = self.binary else { return self.written() };
        self.scanner.binary(is_big_endian).map(f64::from_le_bytes)
    }

    fn several<T>(&mut self, count: u64, read: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    /// Reads the type of an element, and gives its dimension and its number of nodes.
    fn shape(&mut self) -> Result<(usize, u64)> {
        match self.integer()? {
            15 => Ok((0, 1)),
            kind @ 1..=7 => Ok([(1, 2), (2, 3), (2, 4), (3, 4), (3, 8), (3, 6), (3, 5)][kind as usize - 1]),
            kind => Err(self
                .scanner
                .error(&format!("elements of type {kind} are not of first order"))
                .help("set `Mesh.ElementOrder = 1`, and mesh again")),
        }
    }
}

struct Reader<'a> {
    numbers: Numbers<'a>,
    elements: Elements,
    /// By dimension and tag.
    group_names: HashMap<(usize, u32), String>,
    groups_of_entities: HashMap<(usize, i32), Vec<i32>>,
    /// The place of each tag among the points.
    nodes: HashMap<u64, u32>,
}

impl<'a> Reader<'a> {
    fn new(file: &'a RawFile) -> Self {
        Self {
            numbers: Numbers { scanner: Scanner::new(file), binary: None },
            elements: Elements::default(),
            group_names: HashMap::new(),
            groups_of_entities: HashMap::new(),
            nodes: HashMap::new(),
        }
    }

    fn physical_names(&mut self) -> Result<()> {
        for _ in 0..self.numbers.written::<u64>()? {
            let group = (self.numbers.written()?, self.numbers.written()?);
            let name = name_from(self.numbers.scanner.take_line());
            self.group_names.insert(group, name.trim().trim_matches('"').into());
        }
        Ok(())
    }

    fn entities(&mut self) -> Result<()> {
        let numbers = &mut self.numbers;
        numbers.start_data()?;
        for (dimension, count) in numbers.several(4, Numbers::size)?.into_iter().enumerate() {
            for _ in 0..count {
                let tag = numbers.integer()?;
                numbers.several(if dimension == 0 { 3 } else { 6 }, Numbers::real)?;
                let mut tags = || numbers.size().and_then(|count| numbers.several(count, Numbers::integer));
                self.groups_of_entities.insert((dimension, tag), tags()?);
                if dimension > 0 {
                    tags()?;
                }
            }
        }
        Ok(())
    }

    fn point(&mut self, tag: u64) -> Result<()> {
        if self.nodes.insert(tag, self.elements.points.len() as u32).is_some() {
            return Err(self.numbers.scanner.damaged(&format!("node {tag} is listed twice")));
        }
        self.elements.points.push([self.numbers.real()?, self.numbers.real()?, self.numbers.real()?]);
        Ok(())
    }

    fn nodes_2(&mut self) -> Result<()> {
        let count: u64 = self.numbers.written()?;
        self.numbers.start_data()?;
        (0..count).try_for_each(|_| self.numbers.short_size().and_then(|tag| self.point(tag)))
    }

    fn nodes_4(&mut self) -> Result<()> {
        self.numbers.start_data()?;
        for _ in 0..self.numbers.several(4, Numbers::size)?[0] {
            let (dimension, _entity) = (self.numbers.short_size()?, self.numbers.integer()?);
            let parameters = if self.numbers.integer()? == 0 { 0 } else { dimension };
            let count = self.numbers.size()?;
            for tag in self.numbers.several(count, Numbers::size)? {
                self.point(tag)?;
                self.numbers.several(parameters, Numbers::real)?;
            }
        }
        Ok(())
    }

    fn corners(&mut self, count: u64, read: fn(&mut Numbers<'a>) -> Result<u64>) -> Result<Vec<u32>> {
        let corner = |_| {
            let tag = read(&mut self.numbers)?;
            self.nodes
                .get(&tag)
                .copied()
                .ok_or_else(|| self.numbers.scanner.damaged(&format!("there is no node {tag}")))
        };
        (0..count).map(corner).collect()
    }

    /// A group without a name is called by its number.
    fn name(&mut self, dimension: usize, group: i32) -> Option<u32> {
        let tag = Some(group.unsigned_abs()).filter(|&tag| tag != 0)?;
        Some(match self.group_names.get(&(dimension, tag)).filter(|name| !name.trim().is_empty()) {
            Some(name) => self.elements.name(name),
            None => self.elements.numbered(tag.into()),
        })
    }

    fn elements_2(&mut self) -> Result<()> {
        let mut left: u64 = self.numbers.written()?;
        self.numbers.start_data()?;
        while left > 0 {
            // A binary file gives the type once for a run of elements, and so before their numbers.
            let is_binary = self.numbers.binary.is_some();
            self.numbers.several(u64::from(!is_binary), Numbers::integer)?;
            let (dimension, nodes) = self.numbers.shape()?;
            let run = if is_binary { self.numbers.short_size()? } else { 1 };
            let tags = self.numbers.short_size()?;
            for _ in 0..run {
                self.numbers.several(u64::from(is_binary), Numbers::integer)?;
                let group = self.numbers.several(tags, Numbers::integer)?.first().copied();
                let name = group.and_then(|group| self.name(dimension, group));
                let corners = self.corners(nodes, Numbers::short_size)?;
                self.elements.add(dimension, &corners, name);
            }
            left = left.saturating_sub(run);
        }
        Ok(())
    }

    fn elements_4(&mut self) -> Result<()> {
        self.numbers.start_data()?;
        for _ in 0..self.numbers.several(4, Numbers::size)?[0] {
            let (_, entity) = (self.numbers.integer()?, self.numbers.integer()?);
            let (dimension, nodes) = self.numbers.shape()?;
            let groups = self.groups_of_entities.get(&(dimension, entity)).map_or(&[][..], Vec::as_slice);
            if groups.len() > MAX_GROUPS {
                let cause = format!("these elements are in more than the limit of {MAX_GROUPS} physical groups");
                return Err(self.numbers.scanner.error(&cause).help("use fewer groups"));
            }
            let groups = if groups.is_empty() { vec![0] } else { groups.to_vec() };
            let names: Vec<Option<u32>> = groups.into_iter().map(|group| self.name(dimension, group)).collect();
            for _ in 0..self.numbers.size()? {
                self.numbers.size()?;
                let corners = self.corners(nodes, Numbers::size)?;
                names.iter().for_each(|&name| self.elements.add(dimension, &corners, name));
            }
        }
        Ok(())
    }
}
