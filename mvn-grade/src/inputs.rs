//! The inputs of a case that has `vary`.
//!
//! Each name is an axis, whose values are ranked from the nearest to zero outward. An input is a
//! rank on each axis, so inputs compare as the digits of a number do, and none has to be stored.
//! A space with too many is sampled: first the combinations of the axes' edges, then the others
//! in an order that looks random, is always the same, and repeats none.

use std::fmt;

use mvn_source::Span;

/// A rank on each axis.
pub(crate) type Input = Vec<u64>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Item {
    Number(i64),
    Text(String),
}

#[derive(Debug)]
pub(crate) enum Values {
    /// Both ends are included.
    Range(i64, i64),
    /// Already ranked.
    List(Vec<Item>),
}

#[derive(Debug)]
pub(crate) struct Axis {
    pub name: String,
    pub span: Span,
    pub values: Values,
}

#[derive(Debug)]
pub(crate) struct Space {
    pub axes: Vec<Axis>,
    pub max_inputs: u64,
}

impl Item {
    /// As the monitor takes it.
    pub(crate) fn typed(&self) -> String {
        match self {
            Self::Number(number) => format!("={number}"),
            Self::Text(text) => text.clone(),
        }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => f.write_str(&crate::output::quoted(text.as_bytes())),
        }
    }
}

impl Axis {
    fn len(&self) -> u64 {
        match &self.values {
            Values::Range(low, high) => high.abs_diff(*low) + 1,
            Values::List(items) => items.len() as u64,
        }
    }

    pub(crate) fn item(&self, rank: u64) -> Item {
        let (low, high) = match &self.values {
            Values::Range(low, high) => (*low, *high),
            Values::List(items) => return items[rank as usize].clone(),
        };
        // 0, 1, -1, 2, -2... while both sides last, and then what is left of the longer.
        let rank = rank.cast_signed();
        let both_sides = high.min(-low);
        let number = if low >= 0 {
            low + rank
        } else if high <= 0 {
            high - rank
        } else if rank <= 2 * both_sides {
            if rank % 2 == 1 { (rank + 1) / 2 } else { -rank / 2 }
        } else if high > both_sides {
            rank - both_sides
        } else {
            both_sides - rank
        };
        Item::Number(number)
    }

    /// The ranks of the values at the ends and around zero, where programs go wrong most.
    pub(crate) fn edges(&self) -> Vec<u64> {
        let last = self.len() - 1;
        let mut ranks = vec![0, 1, 2, last.saturating_sub(1), last];
        if let Values::Range(low @ ..0, high @ 1..) = self.values {
            // The end of the shorter side lies among the values of the longer.
            let both_sides = high.min(-low).cast_unsigned();
            ranks.extend([2 * both_sides - 1, 2 * both_sides]);
        }
        ranks.retain(|&rank| rank <= last);
        ranks.sort_unstable();
        ranks.dedup();
        ranks
    }
}

impl Space {
    /// `None` if it is too large to count.
    pub(crate) fn size(&self) -> Option<u64> {
        self.axes.iter().try_fold(1_u64, |size, axis| size.checked_mul(axis.len()))
    }

    /// How many inputs are tried.
    pub(crate) fn tried(&self) -> u64 {
        self.size().map_or(self.max_inputs, |size| size.min(self.max_inputs))
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.size() != Some(self.tried())
    }

    pub(crate) fn inputs(&self) -> Box<dyn Iterator<Item = Input> + '_> {
        let lengths: Vec<_> = self.axes.iter().map(Axis::len).collect();
        if !self.is_sampled() {
            return Box::new((0..self.tried()).map(move |number| digits(number, &lengths)));
        }
        let edges: Vec<_> = self.axes.iter().map(Axis::edges).collect();
        let counts: Vec<_> = edges.iter().map(|ranks| ranks.len() as u64).collect();
        let all_corners = counts.iter().fold(1_u64, |all, &count| all.saturating_mul(count));
        let corner = |number| -> Input {
            digits(number, &counts).iter().zip(&edges).map(|(&at, it)| it[at as usize]).collect()
        };
        let corners = all_corners.min(self.max_inputs.div_ceil(2));
        let first: Vec<_> = (0..corners).map(corner).collect();
        // Corners come in order, so one was tried unless it is past the last.
        let last = corner(corners - 1);
        let is_new = move |input: &Input| {
            *input > last || input.iter().zip(&edges).any(|(rank, ranks)| !ranks.contains(rank))
        };
        let size = self.size();
        let others = (0..).filter_map(move |draw| drawn(draw, size, &lengths)).filter(is_new);
        Box::new(first.into_iter().chain(others).take(self.max_inputs as usize))
    }

    /// As in `x = 1, y = 9`.
    pub(crate) fn describe(&self, input: &Input) -> String {
        let one = |(axis, &rank): (&Axis, _)| format!("{} = {}", axis.name, axis.item(rank));
        self.axes.iter().zip(input).map(one).collect::<Vec<_>>().join(", ")
    }
}

/// The digits of a number, each in its own base; the most significant comes first.
fn digits(mut number: u64, bases: &[u64]) -> Input {
    let mut digits = vec![0; bases.len()];
    for (digit, base) in digits.iter_mut().zip(bases).rev() {
        *digit = number % base;
        number /= base;
    }
    digits
}

/// The input of this draw; `None` if the draw falls outside the space.
fn drawn(draw: u64, size: Option<u64>, lengths: &[u64]) -> Option<Input> {
    let Some(size) = size else {
        // Among so many, a repeat is too unlikely to matter.
        let numbers = (draw * lengths.len() as u64..).map(|it| shuffled(it, u64::BITS));
        return Some(numbers.zip(lengths).map(|(number, length)| number % length).collect());
    };
    let number = shuffled(draw, (size - 1).ilog2() + 1);
    (number < size).then(|| digits(number, lengths))
}

/// A permutation of the numbers of so many bits: each of its steps can be undone.
fn shuffled(mut number: u64, bits: u32) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    for _ in 0..3 {
        number = number.wrapping_add(1).wrapping_mul(ODD) & u64::MAX >> (u64::BITS - bits);
        number ^= number >> bits.div_ceil(2);
    }
    number
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn space(ranges: &[(i64, i64)], max_inputs: u64) -> Space {
        let axis = |&(low, high)| Axis {
            name: "x".into(),
            span: Span::default(),
            values: Values::Range(low, high),
        };
        Space { axes: ranges.iter().map(axis).collect(), max_inputs }
    }

    #[test]
    fn a_range_is_ranked_by_distance_from_zero_and_its_edges_hold_its_ends() {
        for low in -9..9 {
            for high in low..9 {
                let axis = &space(&[(low, high)], 1).axes[0];
                let mut wanted: Vec<i64> = (low..=high).collect();
                wanted.sort_by_key(|it| (it.abs(), *it < 0));
                let ranked = (0..axis.len()).map(|rank| axis.item(rank));
                assert!(ranked.eq(wanted.into_iter().map(Item::Number)), "{low}..{high}");
                let edges: Vec<_> = axis.edges().iter().map(|&rank| axis.item(rank)).collect();
                assert!([low, high].iter().all(|&end| edges.contains(&Item::Number(end))));
            }
        }
    }

    #[test]
    fn a_sample_has_as_many_different_inputs_as_it_says() {
        let word = (-32768, 32767);
        for (ranges, most) in [
            (&[(0, 1)][..], 1),
            (&[(0, 9), (0, 9)], 99),
            (&[(0, 9), (0, 9)], 100),
            (&[(0, 1); 12], 4000),
            (&[word; 2], 5000),
            (&[word; 4], 5000),
            (&[word; 30], 5000),
        ] {
            let space = space(ranges, most);
            let inputs: BTreeSet<_> = space.inputs().collect();
            assert_eq!((inputs.len() as u64, space.tried()), (most, most), "{ranges:?}");
        }
    }
}
