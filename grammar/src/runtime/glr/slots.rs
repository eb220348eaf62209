//! Where the values of one type wait while the readings of a phrase take turns.

// if never
use crate::runtime::values::out_of_step;

// end
/// Gives rustc the words for a value that lacks `Clone`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs `Clone`, because `%merge` can share such a value between readings",
    label = "each reading of this rule is given its own copy",
    note = "derive `Clone`, or put the value in an `Rc`; values that no `%merge` shares need neither"
)]
pub trait Shareable {
    fn share(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Shareable for T {
    fn share(&self) -> T {
        self.clone()
    }
}

pub struct Slots<T>(pub Vec<Option<T>>);

impl<T> Slots<T> {
    pub fn keep(&mut self, slot: usize, value: Option<T>) {
        if slot >= self.0.len() {
            self.0.resize_with(slot + 1, || None);
        }
        self.0[slot] = value;
    }

    pub fn take(&mut self, slot: usize) -> T {
        self.0[slot].take().unwrap_or_else(|| out_of_step())
    }
}

pub fn share<T: Shareable>(slots: &Slots<T>, slot: usize) -> T {
    slots.0[slot].as_ref().map_or_else(|| out_of_step(), T::share)
}
