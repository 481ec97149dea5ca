//! Where a ragged sheet is parted, so that each part nearly fills its rectangle.
//!
//! It is parted only between columns. No line solve is cut, and the new links lie in runs.

use super::piece::Index;
use rans2d_base::order::Order;

/// A link costs as much as this many blank places; between thin cells, as many times more as they are thin.
const PRICE_OF_LINK: f64 = 16.0;

/// A rectangle of cells. Two that share a column share all their columns.
pub struct Tile {
    /// Its lowest and its highest place.
    pub bounds: [Index; 2],
    /// The mean length of its eastern faces over that of the cells across them.
    pub coupling: f64,
}

/// Tiles that stay together.
struct Part {
    tiles: Vec<usize>,
    bounds: [Index; 2],
}

fn places([low, high]: [Index; 2]) -> f64 {
    ((high[0] - low[0] + 2) * (high[1] - low[1] + 2)) as f64
}

fn enclosing([a, b]: [[Index; 2]; 2]) -> [Index; 2] {
    [[0, 1].map(|axis| a[0][axis].min(b[0][axis])), [0, 1].map(|axis| a[1][axis].max(b[1][axis]))]
}

/// Each pair of tiles that touch, and what the links between them would cost.
fn contacts(tiles: &[Tile]) -> Vec<([usize; 2], f64)> {
    let price = |Tile { bounds: [low, high], coupling }: &Tile, Tile { bounds: [next_low, next_high], .. }: &Tile| {
        let rows = high[1].min(next_high[1]) - low[1].max(next_low[1]) + 1;
        match next_low[0] == low[0] {
            true => (next_low[1] == high[1] + 1).then_some(f64::INFINITY),
            // Single precision, so that rounding does not choose between the two halves of a symmetric mesh.
            false => (next_low[0] == high[0] + 1 && rows > 0)
                .then(|| PRICE_OF_LINK * rows as f64 * f64::from(coupling.max(1.0) as f32)),
        }
    };
    let pairs = (0..tiles.len()).flat_map(|own| (0..tiles.len()).map(move |next| [own, next]));
    pairs.filter_map(|[own, next]| Some(([own, next], price(&tiles[own], &tiles[next])?))).collect()
}

/// The numbers of the tiles in each part, from west to east. Parts join while that adds fewer places than their links
/// cost, those that add least first.
pub fn parts(tiles: &[Tile]) -> Vec<Vec<usize>> {
    let alone = |(tile, own): (usize, &Tile)| Part { tiles: vec![tile], bounds: own.bounds };
    let (mut parts, mut contacts): (Vec<_>, _) = (tiles.iter().enumerate().map(alone).collect(), contacts(tiles));
    loop {
        let joined = |pair: [usize; 2]| enclosing(pair.map(|part| parts[part].bounds));
        let loss = |&(pair, price): &([usize; 2], f64)| match price.is_finite() {
            true => (places(joined(pair)) - places(parts[pair[0]].bounds) - places(parts[pair[1]].bounds)) / price,
            false => f64::MIN,
        };
        let best = contacts.iter().min_by(|a, b| loss(a).total_cmp(&loss(b))).filter(|best| loss(best) <= 1.0);
        let Some(&([kept, gone], _)) = best else { break };
        parts[kept].bounds = joined([kept, gone]);
        let moved = std::mem::take(&mut parts[gone].tiles);
        parts[kept].tiles.extend(moved);
        transfer(&mut contacts, gone, kept);
    }
    parts.retain(|part| !part.tiles.is_empty());
    parts.order_by_key(|part| part.bounds[0]);
    parts.into_iter().map(|part| part.tiles).collect()
}

/// Gives the contacts of one part to another, with one contact for each neighbour.
fn transfer(contacts: &mut Vec<([usize; 2], f64)>, gone: usize, kept: usize) {
    let moved: Vec<_> = contacts.extract_if(.., |(pair, _)| pair.contains(&gone)).collect();
    for (pair, price) in moved.into_iter().filter(|(pair, _)| !pair.contains(&kept)) {
        let other = pair[0] + pair[1] - gone;
        match contacts.iter_mut().find(|(pair, _)| pair.contains(&kept) && pair.contains(&other)) {
            Some(contact) => contact.1 += price,
            None => contacts.push(([kept, other], price)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts_of(rectangles: &[[Index; 2]], coupling: f64) -> usize {
        parts(&rectangles.iter().map(|&bounds| Tile { bounds, coupling }).collect::<Vec<_>>()).len()
    }

    #[test]
    fn a_small_notch_stays_and_the_arms_of_a_tee_are_parted_unless_their_cells_are_thin() {
        assert_eq!(parts_of(&[[[0, 4], [9, 39]], [[10, 4], [99, 39]], [[10, 0], [99, 3]]], 1.0), 1);
        let tee = [[[0, 0], [49, 19]], [[50, 0], [69, 19]], [[70, 0], [119, 19]], [[50, 20], [69, 99]]];
        assert_eq!([1.0, 1e3].map(|coupling| parts_of(&tee, coupling)), [3, 1]);
    }
}
