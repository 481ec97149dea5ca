//! `[[mesh.block]]`: blocks drawn by their corners.

use super::curves;
use super::layout::Layout;
use super::refinement::Division;
use crate::case::item::{Item, show};
use rans2d_input::Result;
use rans2d_mesh::{Drawing, DrawnBlock, Grading, NamedSide, NodeBlock, Shape, Side, Spacing, UnnamedRun};

const SPACING_KEYS: [&str; 2] = ["spacing_i", "spacing_j"];
/// The largest ratio of the cells at the two ends of a side.
const MOST_EXPANSION: f64 = 1e10;

pub struct Blocks<'a> {
    items: Vec<Item<'a>>,
    cells: Vec<[usize; 2]>,
    drawing: Drawing,
}

impl<'a> Blocks<'a> {
    pub fn read(items: &[Item<'a>]) -> Result<Self> {
        let (blocks, cells) = items.iter().copied().map(read_block).collect::<Result<(Vec<_>, Vec<_>)>>()?;
        Ok(Self { items: items.into(), cells, drawing: Drawing::new(blocks) })
    }

    fn fractions(&self, block: usize, direction: usize, division: Division) -> Result<Vec<f64>> {
        let DrawnBlock { shape, spacing, .. } = &self.drawing.blocks()[block];
        let length = shape.length(direction);
        division.fractions(spacing[direction].on(division.cells, length), length).ok_or_else(|| {
            let cause = format!(
                "{} cells with these sizes do not fit on a side of length {}",
                division.refined_cells(),
                show(length)
            );
            let item = self.items[block].get(SPACING_KEYS[direction]).unwrap_or(self.items[block]);
            item.error(
                cause,
                "`first` and `last` are the sizes of the end cells, as lengths; choose them nearer to the mean size",
            )
        })
    }
}

fn read_block(item: Item) -> Result<(DrawnBlock, [usize; 2])> {
    let example = "[[0, 0], [2, 0], [2, 1], [0, 1]]";
    let mut shape = Shape::straight(item.require("corners", example)?.array(example, Item::point)?);
    let (mut is_curved, mut is_named) = ([true; 4], [false; 4]);
    for side in Side::ALL {
        let ends = side.ends(shape.corners);
        match ["arcs", "curves"].map(|key| item.get(key)?.get(side.name())) {
            [Some(arc), None] => shape.sides[side as usize] = curves::arc(arc, ends)?,
            [None, Some(curve)] => shape.sides[side as usize] = curves::read(curve, ends)?,
            [Some(_), Some(curve)] => {
                return Err(
                    curve.key_error(format!("the {} side is both an arc and a curve", side.name()), "remove one")
                );
            }
            [None, None] => is_curved[side as usize] = false,
        }
        is_named[side as usize] = item.read(side.name(), Item::name)?.is_some();
    }
    item.read("zone", Item::name)?;
    let cells = item.require("cells", "[64, 32]")?.array("[64, 32]", Item::count)?;
    let [along_i, along_j] = [0, 1].map(|d| item.read(SPACING_KEYS[d], |spacing| read_spacing(spacing, cells[d])));
    let spacing = [along_i?.unwrap_or_default(), along_j?.unwrap_or_default()];
    Ok((DrawnBlock { shape, is_curved, is_named, spacing }, cells))
}

fn read_spacing(item: Item, cells: usize) -> Result<Grading> {
    let Some(ratio) = item.one_of(&["expansion", "growth"])? else {
        return Ok(Grading::Sizes(Spacing {
            first: item.read("first", Item::positive)?,
            last: item.read("last", Item::positive)?,
        }));
    };
    item.forbid(&["first", "last"], &format!("beside `{}`", ratio.key()))?;
    let steps = cells.saturating_sub(1).max(1) as f64;
    let growth = if ratio.key() == "growth" { ratio.positive()? } else { ratio.positive()?.powf(1.0 / steps) };
    if growth.ln().abs() * steps > MOST_EXPANSION.ln() {
        let cause = format!("the end cells would differ by a factor of more than {MOST_EXPANSION:e}");
        return Err(ratio.error(
            cause,
            "`growth` is the ratio of neighbouring cells, and `expansion` that of the last to the first",
        ));
    }
    Ok(Grading::Growth(growth))
}

impl Layout for Blocks<'_> {
    fn cells(&self) -> Vec<[usize; 2]> {
        self.cells.clone()
    }

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
        let (mut fractions, mut sides) = (Vec::new(), Vec::new());
        for (block, (item, &[along_i, along_j])) in self.items.iter().zip(divisions).enumerate() {
            fractions.push([self.fractions(block, 0, along_i)?, self.fractions(block, 1, along_j)?]);
            let named = |side: Side| Some(NamedSide::whole(item.get(side.name())?.node.as_text()?, block, side));
            sides.extend(Side::ALL.into_iter().filter_map(named));
        }
        Ok((self.drawing.fill(&fractions), sides))
    }

    fn names(&self) -> Vec<(&str, Item<'_>)> {
        let items = self.items.iter().flat_map(|block| Side::ALL.map(|side| block.get(side.name())));
        items.flatten().filter_map(|item| Some((item.node.as_text()?, item))).collect()
    }

    fn zones(&self) -> Vec<Option<&str>> {
        self.items.iter().map(|block| block.get("zone")?.node.as_text()).collect()
    }

    fn item(&self, block: usize, side: Option<Side>) -> Item<'_> {
        let item = self.items[block];
        side.and_then(|side| item.get(side.name())).or(item.get("corners")).unwrap_or(item)
    }

    fn how_to_name(&self, run: &UnnamedRun) -> String {
        format!("name it, as in `{} = \"wall\"`", run.side.name())
    }
}
