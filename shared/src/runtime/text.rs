//! `yytext`.

/// The text of a token, without a copy. It derefs to its bytes.
#[derive(Clone, Copy)]
pub struct Text<'t> {
    bytes: &'t [u8],
    /// The buffer from where `bytes` start. Eight bytes of it make `parse` branch-free.
    onward: &'t [u8],
}

impl<'t> From<&'t [u8]> for Text<'t> {
    fn from(bytes: &'t [u8]) -> Text<'t> {
        Text { bytes, onward: bytes }
    }
}

impl<'t> Text<'t> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn yy_within(bytes: &'t [u8], onward: &'t [u8]) -> Text<'t> {
        Text { bytes, onward }
    }

    /// The bytes, for as long as the token lasts.
    pub fn as_bytes(&self) -> &'t [u8] {
        self.bytes
    }

    /// The text as a string; copied only if bytes that are not UTF-8 must become U+FFFD.
    pub fn to_str(self) -> ::std::borrow::Cow<'t, str> {
        match ::std::str::from_utf8(self.bytes) {
            Ok(text) => ::std::borrow::Cow::Borrowed(text),
            Err(_) => String::from_utf8_lossy(self.bytes),
        }
    }

    /// The same as through `Display`, but faster.
    #[allow(clippy::inherent_to_string_shadow_display, clippy::wrong_self_convention)]
    #[inline]
    pub fn to_string(&self) -> String {
        match String::from_utf8(self.bytes.to_vec()) {
            Ok(text) => text,
            Err(_) => self.to_str().into_owned(),
        }
    }

    /// Parses the text as `str::parse` does.
    #[inline]
    pub fn parse<T: ::std::str::FromStr + 'static>(&self) -> Result<T, T::Err> {
        match self.short_number() {
            Some(number) => Ok(number),
            None => Text::parse_any(self.bytes),
        }
    }

    #[inline(never)]
    fn parse_any<T: ::std::str::FromStr>(bytes: &[u8]) -> Result<T, T::Err> {
        Text::from(bytes).to_str().parse()
    }

    /// A shortcut for the common number types. The tests on `T` are resolved when compiling.
    #[inline(always)]
    fn short_number<T: 'static>(self) -> Option<T> {
        use std::any::Any;
        let mut result: Option<T> = None;
        let slot: &mut dyn Any = &mut result;
        macro_rules! integers {
            ($($ty:ty),*) => {$(
                if let Some(slot) = slot.downcast_mut::<Option<$ty>>() {
                    let digits = self.whole_number()?;
                    *slot = ::std::convert::TryFrom::try_from(digits).ok();
                }
            )*};
        }
        integers!(i32, u32, i64, u64, usize, isize);
        if let Some(slot) = slot.downcast_mut::<Option<f64>>() {
            *slot = match self.few_digits() {
                Some(digits) => Some(digits as i64 as f64),
                None => self.decimal().map(Decimal::value),
            };
        }
        result
    }

    #[inline]
    fn whole_number(self) -> Option<u64> {
        if let Some(digits) = self.few_digits() {
            return Some(digits);
        }
        let number = Decimal::of_bytes(self.bytes)?;
        if number.whole && !number.negative { Some(number.digits) } else { None }
    }

    /// The value of up to eight digits.
    #[inline(always)]
    fn few_digits(self) -> Option<u64> {
        let length @ 1..=8 = self.bytes.len() else { return None };
        let values =
            (u64::from_le_bytes(*self.onward.first_chunk()?) ^ each(b'0')) << (64 - 8 * length);
        if not_digits(values) == 0 { Some(join_digits(values)) } else { None }
    }

    #[inline(always)]
    fn decimal(self) -> Option<Decimal> {
        match (self.onward.first_chunk(), self.bytes.len()) {
            (Some(&head), length @ 1..=8) => Decimal::of_word(u64::from_le_bytes(head), length),
            _ => Decimal::of_bytes(self.bytes),
        }
    }
}

/// Digits with perhaps a minus sign and a point: the number is `digits / scale`.
#[derive(Clone, Copy)]
struct Decimal {
    negative: bool,
    digits: u64,
    scale: f64,
    /// Whether there is no point.
    whole: bool,
}

#[inline(always)]
fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The top bit of each byte that is over 9.
#[inline(always)]
fn not_digits(values: u64) -> u64 {
    (values.wrapping_add(each(0x76)) | values) & each(0x80)
}

/// The number whose eight decimal digits are the bytes, with the units in the top one.
#[inline(always)]
fn join_digits(ones: u64) -> u64 {
    let hundreds = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let myriads = (hundreds.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    myriads.wrapping_mul(10_000 << 32 | 1) >> 32
}

impl Decimal {
    /// Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded.
    #[inline(always)]
    fn value(self) -> f64 {
        let size = self.digits as i64 as f64 / self.scale;
        f64::from_bits(size.to_bits() | u64::from(self.negative) << 63)
    }

    /// Reads the `length` low bytes of `word` all at once.
    #[inline(always)]
    fn of_word(word: u64, length: usize) -> Option<Decimal> {
        static SCALES: [f64; 9] = [1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1.0, 1.0];
        let negative = word as u8 == b'-';
        // The last character goes in the top byte; the sign and what is shifted in become zeros.
        let values = (word ^ each(b'0') ^ (u64::from(negative) * u64::from(b'-' ^ b'0')))
            << (64 - 8 * length);
        let point = not_digits(values) >> 7;
        let before = point.saturating_sub(1);
        let strays = (point & before)
            | ((values & point.wrapping_mul(0xFF)) ^ point.wrapping_mul(u64::from(b'.' ^ b'0')));
        if strays != 0 || length <= usize::from(negative) + usize::from(point != 0) {
            return None;
        }
        let digits =
            join_digits((values & before) << 8 | values & !(before | point.wrapping_mul(0xFF)));
        Some(Decimal {
            negative,
            digits,
            scale: SCALES[point.trailing_zeros() as usize / 8],
            whole: point == 0,
        })
    }

    #[inline(never)]
    fn of_bytes(text: &[u8]) -> Option<Decimal> {
        let unsigned = text.strip_prefix(b"-").unwrap_or(text);
        if unsigned.len() > 15 || !unsigned.first()?.is_ascii_digit() {
            return None;
        }
        let (mut digits, mut scale, mut step) = (0, 1i64, 1);
        for &byte in unsigned {
            match byte {
                b'0'..=b'9' => {
                    (digits, scale) = (digits * 10 + u64::from(byte - b'0'), scale * step)
                }
                b'.' if step == 1 => step = 10,
                _ => return None,
            }
        }
        Some(Decimal {
            negative: unsigned.len() < text.len(),
            digits,
            scale: scale as f64,
            whole: step == 1,
        })
    }
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Text<'_>) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Text<'_> {}

impl ::std::ops::Deref for Text<'_> {
    type Target = [u8];
    #[inline]
    fn deref(&self) -> &[u8] {
        self.bytes
    }
}

impl AsRef<[u8]> for Text<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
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
                self.bytes == AsRef::<[u8]>::as_ref(other)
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
        self.bytes == &other[..]
    }
}
// if never

#[test]
fn shortcuts_parse_exactly_as_str_does() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..50_000 {
        let text: String = (0..random.usize(..21).min(random.usize(..21)))
            .map(|_| char::from(*random.choice(b"01234567890123456789012345..--e+/:").unwrap()))
            .collect();
        let buffer = format!("{text}{}", ["", "12345678", ".-.-.-.-"][random.usize(..3)]);
        let view = Text::yy_within(text.as_bytes(), buffer.as_bytes());
        assert_eq!(view.parse::<f64>().map(f64::to_bits), text.parse::<f64>().map(f64::to_bits));
        assert_eq!(view.parse::<i32>(), text.parse::<i32>());
        assert_eq!(view.parse::<u64>(), text.parse::<u64>());
    }
}
// end
