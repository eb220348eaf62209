use std::cmp::Ordering;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::ops::Add;
use std::ops::Index;
use std::ops::IndexMut;
use std::ops::Sub;

/// Owns every `T` that something points to. Values live as long as the arena, so none is freed.
#[derive(Default)]
pub struct Arena<T> {
    pub values: Vec<T>,
    /// The length of each array, by the position of its first element.
    pub lengths: HashMap<usize, usize>,
}

/// Names a value in an `Arena<T>`, as a pointer does in C. The default is `Id::NULL`.
pub struct Id<T>(pub usize, pub PhantomData<T>);

impl<T: Clone + Default> Arena<T> {
    /// Adds a value with all fields zero or empty.
    pub fn alloc(&mut self) -> Id<T> {
        self.add(T::default())
    }

    pub fn add(&mut self, value: T) -> Id<T> {
        self.values.push(value);
        Id(self.values.len(), PhantomData)
    }

    /// Adds values side by side, and names the first.
    pub fn add_array(&mut self, values: &[T]) -> Id<T> {
        let first = self.values.len() + 1;
        self.lengths.insert(first, values.len());
        self.values.extend_from_slice(values);
        Id(first, PhantomData)
    }

    pub fn alloc_array(&mut self, length: usize) -> Id<T> {
        self.add_array(&vec![T::default(); length])
    }

    /// The `length` values that start at `first`.
    pub fn array(&mut self, first: Id<T>, length: usize) -> &mut [T] {
        &mut self.values[first.0.saturating_sub(1)..][..length]
    }

    /// Gives the array at `first` the values that `order` names.
    pub fn rearrange(&mut self, first: Id<T>, order: &[Id<T>]) {
        let values: Vec<T> = order.iter().map(|id| self[*id].clone()).collect();
        self.array(first, values.len()).clone_from_slice(&values);
    }

    /// Adds an array of `length` values that starts with those of the array `old`.
    pub fn realloc(&mut self, old: Id<T>, length: usize) -> Id<T> {
        let kept = self.lengths.get(&old.0).copied().unwrap_or(old.0.min(1));
        let mut values = self.values[old.0.saturating_sub(1)..][..kept].to_vec();
        values.resize(length, T::default());
        self.add_array(&values)
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;
    fn index(&self, id: Id<T>) -> &T {
        &self.values[id.0.checked_sub(1).expect("followed a null pointer")]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.values[id.0.checked_sub(1).expect("followed a null pointer")]
    }
}

impl<T> Id<T> {
    pub const NULL: Id<T> = Id(0, PhantomData);

    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    /// The `length` elements that start here, in the order that a comparison for `qsort` gives.
    pub fn ranked(self, length: usize, mut compare: impl FnMut(Self, Self) -> i32) -> Vec<Self> {
        let mut ids: Vec<Self> = (self.0..self.0 + length).map(|at| Id(at, PhantomData)).collect();
        ids.sort_by(|one, other| compare(*one, *other).cmp(&0));
        ids
    }
}

impl<T> Default for Id<T> {
    fn default() -> Id<T> {
        Id::NULL
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Id<T> {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Id<T>) -> bool {
        self.0 == other.0
    }
}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Id<T>) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

/// The element that is `count` further on in the same array.
impl<T> Add<i32> for Id<T> {
    type Output = Id<T>;
    fn add(self, count: i32) -> Id<T> {
        Id(self.0.wrapping_add_signed(count as isize), PhantomData)
    }
}

/// How many elements apart the two are.
impl<T> Sub for Id<T> {
    type Output = i64;
    fn sub(self, other: Id<T>) -> i64 {
        self.0 as i64 - other.0 as i64
    }
}

/// The array at the end of a struct that `malloc` made longer. It grows as it is filled.
#[derive(Clone, Default)]
pub struct OpenArray<T>(pub Vec<T>, pub T);

impl<T> Index<usize> for OpenArray<T> {
    type Output = T;
    fn index(&self, index: usize) -> &T {
        self.0.get(index).unwrap_or(&self.1)
    }
}

impl<T: Clone> IndexMut<usize> for OpenArray<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        if index >= self.0.len() {
            self.0.resize(index + 1, self.1.clone());
        }
        &mut self.0[index]
    }
}
