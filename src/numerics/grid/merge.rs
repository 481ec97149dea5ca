//! Merging neighbouring lines of a sheet, and moving values between the fine lines and the coarse.

use std::ops::Range;

/// Why the border between two lines stays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Border {
    Free,
    /// Links lie on it, or end there.
    OfLayout,
    /// A boundary or a divide lies on it, or ends, changes or turns there.
    OfFlow,
}

/// How the columns, or the rows, of a sheet merge.
#[derive(Clone, Debug)]
pub struct Merge {
    /// The fine lines in each coarse one.
    pub children: Vec<Range<usize>>,
    /// The coarse line of each fine one.
    pub parent: Vec<usize>,
    stretches: Vec<Stretch>,
}

/// Coarse lines side by side that have equally many children. Most have two, and get loops that can be vectorised.
#[derive(Clone, Debug)]
struct Stretch {
    coarse: Range<usize>,
    fine: Range<usize>,
    size: usize,
}

impl Merge {
    /// Pairs up the lines between the borders that must stay. Each stretch is divided
    /// symmetrically, so that the two sides of a link agree even where they run opposite ways.
    /// A feature of the flow keeps two lines at least.
    pub(super) fn between(borders: &[Border]) -> Self {
        let kept: Vec<usize> = (0..borders.len()).filter(|&border| borders[border] != Border::Free).collect();
        let mut children: Vec<Range<usize>> = vec![];
        for stretch in kept.windows(2) {
            let count = stretch[1] - stretch[0];
            let pairs = || std::iter::repeat_n(2, count / 4);
            let is_feature = stretch.iter().all(|&border| borders[border] == Border::OfFlow);
            let sizes: Vec<usize> = match count {
                ..4 if is_feature => vec![1; count],
                _ => pairs().chain((count % 4 > 0).then_some(count % 4)).chain(pairs()).collect(),
            };
            for size in sizes {
                let start = children.last().map_or(0, |last| last.end);
                children.push(start..start + size);
            }
        }
        let parent: Vec<usize> =
            children.iter().enumerate().flat_map(|(line, fine)| fine.clone().map(move |_| line)).collect();
        let stretch = |lines: &[Range<usize>]| {
            let (first, size) = (lines[0].start, lines[0].len());
            Stretch {
                coarse: parent[first]..parent[first] + lines.len(),
                fine: first..first + size * lines.len(),
                size,
            }
        };
        let stretches = children.chunk_by(|one, next| one.len() == next.len()).map(stretch).collect();
        Self { children, parent, stretches }
    }

    /// How far a fine line lies from the middle of its parent, in coarse lines.
    pub fn offset(&self, line: usize) -> f64 {
        let children = &self.children[self.parent[line]];
        offset_among(children.len(), line - children.start)
    }

    /// For each coarse line, the sum of the values of its children.
    pub fn sum(&self, values: &[f64], sums: &mut [f64]) {
        for Stretch { coarse, fine, size } in &self.stretches {
            let (values, sums) = (&values[fine.clone()], sums[coarse.clone()].iter_mut());
            match size {
                2 => sums.zip(values.as_chunks().0).for_each(|(sum, [first, second])| *sum = first + second),
                _ => sums.zip(values.chunks_exact(*size)).for_each(|(sum, own)| *sum = own.iter().sum()),
            }
        }
    }

    /// Interpolates linearly from the values on the coarse `lines`, and their `rises` across each border, the outer two
    /// included.
    pub fn interpolate(&self, lines: &[f64], rises: &[f64], values: &mut [f64]) {
        for Stretch { coarse, fine, size } in &self.stretches {
            let (values, below, above) =
                (&mut values[fine.clone()], &rises[coarse.start..], &rises[coarse.start + 1..]);
            let parents = lines[coarse.clone()].iter().zip(below).zip(above);
            if *size == 2 {
                for (pair, ((middle, below), above)) in values.as_chunks_mut().0.iter_mut().zip(parents) {
                    *pair = [middle - 0.25 * below, middle + 0.25 * above];
                }
                continue;
            }
            for (children, ((middle, below), above)) in values.chunks_exact_mut(*size).zip(parents) {
                for (child, value) in children.iter_mut().enumerate() {
                    let offset = offset_among(*size, child);
                    *value = middle + offset * if offset > 0.0 { above } else { below };
                }
            }
        }
    }
}

fn offset_among(children: usize, child: usize) -> f64 {
    (child as f64 + 0.5) / children as f64 - 0.5
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merge_of(lines: usize) -> Merge {
        Merge::between(&Vec::from_iter(
            (0..=lines).map(|border| if border % lines == 0 { Border::OfLayout } else { Border::Free }),
        ))
    }

    #[test]
    fn each_line_is_summed_once_and_interpolated_at_its_offset() {
        for lines in 1..14 {
            let (merge, values) = (merge_of(lines), Vec::from_iter((0..lines).map(|line| (line * line) as f64)));
            let mut sums = vec![f64::NAN; merge.children.len()];
            merge.sum(&values, &mut sums);
            assert!(merge.children.iter().zip(&sums).all(|(own, sum)| values[own.clone()].iter().sum::<f64>() == *sum));

            let (numbers, mut places) = (Vec::from_iter((0..sums.len()).map(|line| line as f64)), values);
            merge.interpolate(&numbers, &vec![1.0; sums.len() + 1], &mut places);
            assert!((0..lines).all(|line| places[line] == merge.parent[line] as f64 + merge.offset(line)), "{lines}");
        }
    }
}
