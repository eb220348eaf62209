//! Row displacement (Tarjan and Yao, 1979): sparse rows overlaid in one array.

use rustc_hash::FxHashMap;

/// The entries of a sparse row as `(column, value)`, by rising column.
pub type Row = Vec<(usize, u32)>;

/// Row `r` has column `c` exactly if `check[base[r] + c] == c`; its value is then in `value` there.
///
/// Different rows have different bases, which is what makes the column a sufficient check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed {
    pub base: Vec<u32>,
    pub value: Vec<u32>,
    /// `columns` where the slot is free. Every `base[r] + c` with `c < columns` is in range.
    pub check: Vec<u32>,
}

impl Packed {
    /// Places the fullest rows first, each at the lowest base where it fits.
    pub fn new(rows: impl IntoIterator<Item = Row>, columns: usize) -> Packed {
        let mut numbers: FxHashMap<Row, usize> = FxHashMap::default();
        let number = |row: Row| {
            let next = numbers.len();
            *numbers.entry(row).or_insert(next)
        };
        let rows = Vec::from_iter(rows.into_iter().map(number));
        let mut distinct = Vec::from_iter(numbers);
        distinct.sort_by_key(|(row, number)| (std::cmp::Reverse(row.len()), *number));
        let (mut value, mut check) = (Vec::new(), Vec::new());
        let (mut space, mut bases) = (Space::default(), vec![0; distinct.len()]);
        for (row, number) in distinct {
            let base = space.place(&row);
            check.resize(check.len().max(base + columns), columns as u32);
            value.resize(check.len(), 0);
            for (column, entry) in row {
                (check[base + column], value[base + column]) = (column as u32, entry);
            }
            bases[number] = base as u32;
        }
        Packed { base: rows.into_iter().map(|number| bases[number]).collect(), value, check }
    }

    pub fn get(&self, row: usize, column: usize) -> Option<u32> {
        let slot = self.base[row] as usize + column;
        (self.check[slot] as usize == column).then(|| self.value[slot])
    }
}

/// Which slots and which bases are taken.
#[derive(Default)]
struct Space {
    slots: Bits,
    bases: Bits,
    /// Where the search resumes for a row with these columns: what did not fit never will.
    resume: FxHashMap<Vec<usize>, usize>,
}

impl Space {
    /// The search looks back this many slots at most, which keeps huge tables linear in time.
    const WINDOW: usize = 1 << 18;

    fn place(&mut self, row: &Row) -> usize {
        let resume =
            self.resume.entry(row.iter().map(|&(column, _)| column).collect()).or_insert(0);
        let mut from = (*resume).max((self.slots.0.len() * 64).saturating_sub(Self::WINDOW));
        // Tries 64 bases at once.
        let base = loop {
            let mut free = !self.bases.window(from);
            let fits = row.iter().all(|&(column, _)| {
                free &= !self.slots.window(from + column);
                free != 0
            });
            if fits && free != 0 {
                break from + free.trailing_zeros() as usize;
            }
            from += 64;
        };
        *resume = base;
        self.bases.set(base);
        row.iter().for_each(|&(column, _)| self.slots.set(base + column));
        base
    }
}

/// An endless bit string that can be read 64 bits at a time from any position.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / 64 + 1), 0);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    fn window(&self, bit: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::{Packed, Row};

    #[test]
    fn every_cell_reads_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            let columns = random.usize(1..150);
            let mut row = |_| -> Row {
                let density = random.u8(..);
                (0..columns)
                    .filter(|_| random.u8(..) < density / 4)
                    .map(|c| (c, c as u32 % 3))
                    .collect()
            };
            let rows: Vec<Row> = (0..60).map(&mut row).collect();
            let packed = Packed::new(rows.clone(), columns);
            for (index, row) in rows.iter().enumerate() {
                let found: Row =
                    (0..columns).filter_map(|c| Some((c, packed.get(index, c)?))).collect();
                assert_eq!(&found, row);
            }
        }
    }
}
