//! Gives equal values one id, so that they are stored once and compared in one step.

use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;
use shared::{Id, IdVec};

pub struct Interner<I, T> {
    values: IdVec<I, T>,
    ids: FxHashMap<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn new() -> Self {
        Interner { values: IdVec::new(), ids: FxHashMap::default() }
    }

    pub fn id(&mut self, value: T) -> I {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.push(value.clone()))
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;
    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}
