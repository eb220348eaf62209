//! The fields of `YYSTYPE` whose types may have no default. Only rustc can tell, so it picks: such a
//! field is a `T` if that has one, and else an `Option<T>`.

/// `Probe::<T>::HAS_DEFAULT` is this constant where its bound holds, and else that of `YYNoDefault`.
#[derive(Debug)]
pub struct Probe<T>(std::marker::PhantomData<T>);

impl<T: Default> Probe<T> {
    pub const HAS_DEFAULT: bool = true;
}

#[derive(Clone, Copy, Debug)]
pub enum Field<const HAS_DEFAULT: bool> {}

pub trait Holds<T> {
    type Slot;
    fn filled(value: T) -> Self::Slot;
    fn take(slot: &mut Self::Slot) -> T;
    fn get(slot: &Self::Slot) -> &T; // if glr
}

impl<T: Default> Holds<T> for Field<true> {
    type Slot = T;

    #[inline(always)]
    fn filled(value: T) -> T {
        value
    }

    #[inline(always)]
    fn take(slot: &mut T) -> T {
        std::mem::take(slot)
    }
    // if glr

    fn get(slot: &T) -> &T {
        slot
    }
    // end
}

#[cold]
#[track_caller]
fn unset() -> ! {
    unreachable!("the lexer has not set the value of a token whose type has no default")
}

impl<T> Holds<T> for Field<false> {
    type Slot = Option<T>;

    #[inline(always)]
    fn filled(value: T) -> Option<T> {
        Some(value)
    }

    #[inline(always)]
    #[track_caller]
    fn take(slot: &mut Option<T>) -> T {
        let Some(value) = slot.take() else { unset() };
        value
    }
    // if glr

    fn get(slot: &Option<T>) -> &T {
        slot.as_ref().unwrap_or_else(|| unset())
    }
    // end
}
