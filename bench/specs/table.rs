/// A hash table of spellings, the same as in `c/names.h`, so that neither language has a better one.
pub struct Table<T> {
    slots: Vec<Option<(Box<[u8]>, T)>>,
}

const SLOTS: usize = 1 << 17;

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { slots: (0..SLOTS).map(|_| None).collect() }
    }
}

impl<T> Table<T> {
    #[inline]
    pub fn get(&self, spelling: &[u8]) -> Option<&T> {
        self.slots[self.find(spelling)].as_ref().map(|entry| &entry.1)
    }

    pub fn insert(&mut self, spelling: Vec<u8>, value: T) {
        let at = self.find(&spelling);
        self.slots[at] = Some((spelling.into(), value));
    }

    #[inline]
    fn find(&self, spelling: &[u8]) -> usize {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mix = |hash: u64, word: &[u8; 8]| (hash ^ u64::from_le_bytes(*word)).wrapping_mul(ODD);
        let hash = match spelling.last_chunk() {
            Some(last) => mix(spelling.as_chunks().0.iter().fold(0, mix).rotate_left(32), last),
            None => spelling.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let mut at = (hash.wrapping_mul(ODD) >> 47) as usize;
        while self.slots[at].as_ref().is_some_and(|entry| *entry.0 != *spelling) {
            at = (at + 1) % SLOTS;
        }
        at
    }
}
