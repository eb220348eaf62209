//! C's types, as on 64-bit Linux. Typedefs and qualifiers are gone, and an enum is an `int`.

use super::{ConstId, RecordId};

/// In order of conversion rank, so that the usual arithmetic conversions are `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Number {
    Bool,
    Char,
    UChar,
    Short,
    UShort,
    Int,
    UInt,
    Long,
    Size,
    ULong,
    Float,
    Double,
}

impl Number {
    pub fn is_float(self) -> bool {
        self >= Number::Float
    }

    pub fn is_char(self) -> bool {
        matches!(self, Number::Char | Number::UChar)
    }

    pub fn is_unsigned(self) -> bool {
        matches!(
            self,
            Number::Bool
                | Number::UChar
                | Number::UShort
                | Number::UInt
                | Number::Size
                | Number::ULong
        )
    }

    pub fn promoted(self) -> Number {
        self.max(Number::Int)
    }

    pub fn bytes(self) -> u64 {
        match self {
            Number::Bool | Number::Char | Number::UChar => 1,
            Number::Short | Number::UShort => 2,
            Number::Int | Number::UInt | Number::Float => 4,
            Number::Long | Number::Size | Number::ULong | Number::Double => 8,
        }
    }

    /// What `value` becomes when it is converted to this type.
    pub fn wrap(self, value: i128) -> i128 {
        let unused = 128 - 8 * self.bytes();
        match self {
            Number::Bool => i128::from(value != 0),
            _ if self.is_float() => value,
            _ if self.is_unsigned() => ((value << unused) as u128 >> unused) as i128,
            _ => (value << unused) >> unused,
        }
    }
}

#[derive(Clone, Copy, Debug, Eq)]
pub struct Length {
    pub value: u64,
    /// The constant that the source gave as the length.
    pub name: Option<ConstId>,
}

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub result: Type,
    /// `None` for the `()` of old C.
    pub params: Option<Vec<Type>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Number(Number),
    Pointer(Box<Type>),
    /// Without a length, the array is sized at run time.
    Array(Box<Type>, Option<Length>),
    Record(RecordId),
    Function(Box<Signature>),
    File,
    /// `va_list` or `YYLTYPE`, which can be declared but have no translation of their own.
    Opaque,
}

impl Type {
    pub const BOOL: Type = Type::Number(Number::Bool);
    pub const CHAR: Type = Type::Number(Number::Char);
    pub const INT: Type = Type::Number(Number::Int);
    pub const LONG: Type = Type::Number(Number::Long);
    pub const SIZE: Type = Type::Number(Number::Size);
    pub const DOUBLE: Type = Type::Number(Number::Double);

    pub fn text() -> Type {
        Type::CHAR.pointer()
    }

    pub fn pointer(self) -> Type {
        Type::Pointer(Box::new(self))
    }

    pub fn number(&self) -> Option<Number> {
        match self {
            Type::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// What a pointer points to, or an array holds.
    pub fn target(&self) -> Option<&Type> {
        match self {
            Type::Pointer(target) | Type::Array(target, _) => Some(target),
            _ => None,
        }
    }

    /// The type as a value: an array or function stands for its address.
    pub fn decayed(&self) -> Type {
        match self {
            Type::Array(element, _) => Type::Pointer(element.clone()),
            Type::Function(_) => self.clone().pointer(),
            _ => self.clone(),
        }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Type::Array(..))
    }

    pub fn is_pointer(&self) -> bool {
        matches!(self, Type::Pointer(_))
    }

    pub fn is_char(&self) -> bool {
        self.number().is_some_and(Number::is_char)
    }

    /// `char *` or `char[]`.
    pub fn is_text(&self) -> bool {
        self.target().is_some_and(Type::is_char)
    }

    /// Text, or any depth of arrays of and pointers to it.
    pub fn holds_text(&self) -> bool {
        self.is_text() || self.target().is_some_and(Type::holds_text)
    }

    /// Whether the strings in this are pointers, and not arrays.
    pub fn holds_text_pointers(&self) -> bool {
        if self.is_text() {
            self.is_pointer()
        } else {
            self.target().is_some_and(Type::holds_text_pointers)
        }
    }

    pub fn is_stream(&self) -> bool {
        self.is_pointer() && self.target() == Some(&Type::File)
    }

    pub fn is_void_pointer(&self) -> bool {
        self.target() == Some(&Type::Void)
    }

    /// The signature of a function, or of the function that this points to.
    pub fn signature(&self) -> Option<&Signature> {
        match self.target().filter(|_| self.is_pointer()).unwrap_or(self) {
            Type::Function(signature) => Some(signature),
            _ => None,
        }
    }

    /// A pointer to, or array of, anything but characters, a stream or a function.
    pub fn points_to_data(&self) -> bool {
        self.target().is_some()
            && !self.is_text()
            && !self.is_stream()
            && self.signature().is_none()
    }
}
