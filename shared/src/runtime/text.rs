//! `yytext`.

/// The text of a token, without a copy. It derefs to its bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text<'t>(pub &'t [u8]);

impl<'t> Text<'t> {
    pub fn as_bytes(&self) -> &'t [u8] {
        self.0
    }

    /// The text as a string; copied only if bytes that are not UTF-8 must become U+FFFD.
    pub fn to_str(self) -> ::std::borrow::Cow<'t, str> {
        match ::std::str::from_utf8(self.0) {
            Ok(text) => ::std::borrow::Cow::Borrowed(text),
            Err(_) => String::from_utf8_lossy(self.0),
        }
    }

    /// The same as through `Display`, but faster.
    #[allow(clippy::inherent_to_string_shadow_display, clippy::wrong_self_convention)]
    #[inline]
    pub fn to_string(&self) -> String {
        match String::from_utf8(self.0.to_vec()) {
            Ok(text) => text,
            Err(_) => self.to_str().into_owned(),
        }
    }

    /// Parses the text as `str::parse` does.
    #[inline]
    pub fn parse<T: ::std::str::FromStr + 'static>(&self) -> Result<T, T::Err> {
        match self.short_number() {
            Some(number) => Ok(number),
            None => self.parse_any(),
        }
    }

    #[inline(never)]
    fn parse_any<T: ::std::str::FromStr>(self) -> Result<T, T::Err> {
        self.to_str().parse()
    }

    /// A shortcut for the common number types. The tests on `T` are resolved when compiling.
    #[inline(always)]
    fn short_number<T: 'static>(self) -> Option<T> {
        use std::any::Any;
        let mut result: Option<T> = None;
        let slot: &mut dyn Any = &mut result;
        macro_rules! integers {
            ($($ty:ty: $digits:expr),*) => {$(
                if let Some(slot) = slot.downcast_mut::<Option<$ty>>() {
                    *slot = self.integer($digits).map(|value| value as $ty);
                }
            )*};
        }
        integers!(i32: 9, u32: 9, i64: 18, u64: 18, usize: 9, isize: 9);
        if let Some(slot) = slot.downcast_mut::<Option<f64>>() {
            *slot = self.decimal();
        }
        result
    }

    #[inline(always)]
    fn integer(self, max_digits: usize) -> Option<u64> {
        if self.0.is_empty() || self.0.len() > max_digits {
            return None;
        }
        self.0.iter().try_fold(0, |value, byte| match byte.wrapping_sub(b'0') {
            digit @ 0..=9 => Some(value * 10 + u64::from(digit)),
            _ => None,
        })
    }

    /// Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded.
    #[inline(always)]
    fn decimal(self) -> Option<f64> {
        if self.0.len() > 15 || !self.0.first()?.is_ascii_digit() {
            return None;
        }
        let (mut digits, mut scale, mut step) = (0i64, 1i64, 1);
        for &byte in self.0 {
            match byte {
                b'0'..=b'9' => {
                    (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * step)
                }
                b'.' if step == 1 => step = 10,
                _ => return None,
            }
        }
        Some(if step == 1 { digits as f64 } else { digits as f64 / scale as f64 })
    }
}

impl ::std::ops::Deref for Text<'_> {
    type Target = [u8];
    #[inline]
    fn deref(&self) -> &[u8] {
        self.0
    }
}

impl AsRef<[u8]> for Text<'_> {
    fn as_ref(&self) -> &[u8] {
        self.0
    }
}

impl ::std::fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        f.pad(&self.to_str())
    }
}

impl ::std::fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        ::std::fmt::Debug::fmt(&self.to_str(), f)
    }
}

impl From<Text<'_>> for String {
    fn from(text: Text<'_>) -> String {
        text.to_string()
    }
}

macro_rules! text_equals {
    ($($ty:ty),*) => {$(
        impl PartialEq<$ty> for Text<'_> {
            fn eq(&self, other: &$ty) -> bool {
                self.0 == AsRef::<[u8]>::as_ref(other)
            }
        }
        impl PartialEq<Text<'_>> for $ty {
            fn eq(&self, other: &Text<'_>) -> bool {
                other == self
            }
        }
    )*};
}
text_equals!(str, &str, String, [u8], &[u8]);

impl<const N: usize> PartialEq<&[u8; N]> for Text<'_> {
    fn eq(&self, other: &&[u8; N]) -> bool {
        self.0 == &other[..]
    }
}
// if never

#[test]
fn shortcuts_parse_exactly_as_str_does() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..21))
            .map(|_| char::from(*random.choice(b"01234567890123456789012345.-e").unwrap()))
            .collect();
        let view = Text(text.as_bytes());
        assert_eq!(view.parse::<f64>().map(f64::to_bits), text.parse::<f64>().map(f64::to_bits));
        assert_eq!(view.parse::<i32>(), text.parse::<i32>());
        assert_eq!(view.parse::<u64>(), text.parse::<u64>());
    }
}
// end
