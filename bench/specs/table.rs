/// A hash table of spellings, the same as in `c/names.h`, so that neither language has a better one.
pub struct Table<T> {
    /// Positions in `entries`, from 1. They are small, so that the table stays in the cache.
    slots: Box<[u16; SLOTS]>,
    entries: Vec<(Box<[u8]>, T)>,
}

const SLOTS: usize = 1 << 17;

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { slots: Box::new([0; SLOTS]), entries: Vec::new() }
    }
}

impl<T> Table<T> {
    #[inline]
    pub fn get(&self, spelling: &[u8]) -> Option<&T> {
        self.find(spelling).ok()
    }

    pub fn insert(&mut self, spelling: Vec<u8>, value: T) {
        let at = self.find(&spelling).err().expect("the spelling is new");
        assert!(self.entries.len() < usize::from(u16::MAX), "there are too many names");
        self.entries.push((spelling.into(), value));
        self.slots[at] = self.entries.len() as u16;
    }

    /// The value of a spelling, or else the free slot for it.
    #[inline]
    fn find(&self, spelling: &[u8]) -> Result<&T, usize> {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mix = |hash: u64, word: &[u8; 8]| (hash ^ u64::from_le_bytes(*word)).wrapping_mul(ODD);
        let hash = match spelling.last_chunk() {
            Some(last) => mix(spelling.as_chunks().0.iter().fold(0, mix).rotate_left(32), last),
            None => spelling.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let mut at = (hash.wrapping_mul(ODD) >> 47) as usize;
        while let Some((known, value)) =
            self.entries.get(usize::from(self.slots[at]).wrapping_sub(1))
        {
            if **known == *spelling {
                return Ok(value);
            }
            at = (at + 1) % SLOTS;
        }
        Err(at)
    }
}
