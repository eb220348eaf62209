//! One `%` conversion of `printf`, as a placeholder and its argument.

use super::printf::Format;
use crate::analysis::{Charset, Pointer};
use crate::c::format::{Conversion, Count};
use crate::hir::{Expr, Kind, Number, Type};
use crate::lower::body::Body;
use crate::lower::held::Holder;
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Code};

/// The most that Rust's formatting takes as a width or precision.
const MAX_COUNT: usize = u16::MAX as usize;

/// A value, how it is formatted apart from its width, and whether it is a number to Rust.
struct Shown {
    code: Code,
    style: String,
    is_number: bool,
}

impl Body<'_> {
    /// `args` are the values of the conversion's `*`s, and then its own.
    pub(super) fn conversion(
        &mut self,
        format: &mut Format,
        conversion: &Conversion,
        args: &[Expr],
    ) -> Outcome<()> {
        let (value, letter) = (&args[args.len() - 1], conversion.letter);
        let is_bare = conversion.width.is_none() && conversion.precision.is_none();
        match (&value.unwidened().kind, letter) {
            (Kind::Str(bytes), 's') if is_bare && !bytes.contains(&0) => {
                return {
                    format.text(bytes);
                    Ok(())
                };
            }
            (Kind::Char(code), 'c') if is_bare => {
                return {
                    format.text(&[*code]);
                    Ok(())
                };
            }
            _ => {}
        }
        let is_huge = |count| matches!(count, Some(Count::Fixed(count)) if count > MAX_COUNT);
        if is_huge(conversion.width)
            || is_huge(conversion.precision)
            || conversion.flags.contains('#') && letter != 'x'
        {
            return unsupported(
                value.span,
                "the flags or size of this conversion have no translation",
                "format the value by hand",
            );
        }
        let precision = match conversion.precision {
            Some(Count::Fixed(digits)) => Some(Code::atom(digits.to_string())),
            Some(Count::Argument) => Some(self.size(&args[args.len() - 2])?),
            None => None,
        };
        let pointer = value.unconverted();
        let Shown { code, style, is_number } = match letter {
            'c' | 's' => self.shown_text(format, conversion, value, precision)?,
            'd' | 'i' | 'u' | 'o' | 'x' | 'X' => {
                self.shown_integer(conversion, value, precision)?
            }
            'f' | 'F' | 'e' | 'E' | 'g' | 'G' => self.shown_float(letter, value, precision)?,
            'p' if self.cx.analysis.pointers.form(pointer) == Pointer::Id
                && pointer.ty.points_to_data() =>
            {
                self.remark(
                    value.span,
                    "Rust prints this pointer's place in its arena, where C prints an address",
                );
                Shown {
                    code: self.id(pointer, None)?.then(".0"),
                    style: "x".into(),
                    is_number: true,
                }
            }
            _ => {
                return unsupported(
                    value.span,
                    format!("`%{letter}` has no translation"),
                    "print something that identifies the value",
                );
            }
        };
        let applies = |flag: &char| match flag {
            '+' | ' ' => !"csuoxX".contains(letter),
            '0' => {
                !"cs".contains(letter)
                    && !conversion.flags.contains('-')
                    && (conversion.precision.is_none() || "fFeEgG".contains(letter))
            }
            _ => *flag != '\'',
        };
        let flags: String = conversion.flags.chars().filter(applies).collect();
        let width = if let Some(Count::Fixed(width)) = conversion.width {
            width.to_string()
        } else {
            String::new()
        };
        if conversion.width == Some(Count::Argument)
            || flags.contains([' ', '#'])
            || !is_number && flags.contains(['+', '0'])
        {
            let width = if conversion.width == Some(Count::Argument) {
                self.number_as(&args[0], &Type::INT)?
            } else {
                Code::atom(if width.is_empty() { "0" } else { &width })
            };
            let text = if style.is_empty() {
                code
            } else {
                Code::atom(format!("format!(\"{{:{style}}}\", {code})"))
            };
            return {
                self.show(
                    format,
                    Code::call("with_flags", &[text, Code::atom(rust::string(&flags)), width]),
                    "",
                );
                Ok(())
            };
        }
        let align = match (width.is_empty(), flags.contains('-')) {
            (false, true) => "<",
            (false, false) if !is_number => ">",
            _ => "",
        };
        let flag = |flag: &'static str| if flags.contains(flag) { flag } else { "" };
        let zero = if width.is_empty() { "" } else { flag("0") };
        self.show(format, code, &format!("{align}{}{zero}{width}{style}", flag("+")));
        Ok(())
    }

    fn shown_text(
        &mut self,
        format: &mut Format,
        conversion: &Conversion,
        value: &Expr,
        precision: Option<Code>,
    ) -> Outcome<Shown> {
        let charset = self.charset(value);
        let counts_bytes = conversion.width.is_some() || precision.is_some();
        let is_raw = charset == Charset::Bytes
            || charset == Charset::Utf8 && (counts_bytes || conversion.letter == 'c');
        format.is_raw |= is_raw;
        let mut style = String::new();
        let code = if conversion.letter == 'c' {
            let byte = if value.ty.is_text() {
                self.remark(value.span, "this is a string, so what `%c` prints is undefined; the Rust prints its first character");
                self.character(value, &Expr::int(0, value.span))?
            } else {
                self.byte(value)?
            };
            if is_raw { Code::atom(format!("Raw([{byte}])")) } else { byte.cast("char") }
        } else {
            let mut text = self.nullable_text(value)?.or("(null)");
            match precision {
                Some(count) if count.text.parse::<usize>().is_ok() => style = format!(".{count}"),
                Some(count) => text = text.first(count),
                None => {}
            }
            match text.holder {
                _ if is_raw => Code::call("Raw", &[text.as_any()]),
                Holder::View => text.code,
                _ if text.is_raw => text.as_str(),
                _ => text.code.text.strip_prefix('*').map_or(text.code.clone(), Code::atom),
            }
        };
        Ok(Shown { code, style, is_number: false })
    }

    fn shown_integer(
        &mut self,
        conversion: &Conversion,
        value: &Expr,
        precision: Option<Code>,
    ) -> Outcome<Shown> {
        let is_signed = matches!(conversion.letter, 'd' | 'i');
        let (signed, unsigned) = match conversion.size.as_str() {
            "" => (Number::Int, Number::UInt),
            "h" => (Number::Short, Number::UShort),
            "hh" => (Number::Char, Number::UChar),
            _ => (Number::Long, Number::ULong),
        };
        let (inner, wanted) = (value.unwidened(), if is_signed { signed } else { unsigned });
        let Some(own) = inner.ty.number() else {
            return unsupported(
                value.span,
                "this prints a pointer as a number",
                "print what it points to",
            );
        };
        if own.is_float() {
            self.remark(value.span, "this is not an integer, so what C prints is undefined; the Rust prints its whole part");
        }
        let is_length = matches!(inner.kind, Kind::Builtin(_)) || inner.is_library(&["strlen"]);
        let is_same = own.bytes() == wanted.bytes()
            && own > Number::UChar
            && !own.is_float()
            && own.is_unsigned() != is_signed;
        let mut code = if is_length || is_same {
            self.number(inner)?
        } else {
            self.number_as(inner, &Type::Number(wanted))?
        };
        if wanted == Number::Char {
            code = code.cast("i8");
        }
        let style = if "oxX".contains(conversion.letter) {
            conversion.letter.to_string()
        } else {
            String::new()
        };
        let Some(digits) = precision else { return Ok(Shown { code, style, is_number: true }) };
        let text = if style.is_empty() {
            code
        } else {
            Code::atom(format!("format!(\"{{:{style}}}\", {code})"))
        };
        Ok(Shown {
            code: Code::call("with_digits", &[text, digits]),
            style: String::new(),
            is_number: false,
        })
    }

    fn shown_float(
        &mut self,
        letter: char,
        value: &Expr,
        precision: Option<Code>,
    ) -> Outcome<Shown> {
        if !value.ty.number().is_some_and(Number::is_float) {
            self.remark(
                value.span,
                "this is an integer, so what C prints is undefined; the Rust prints its value",
            );
        }
        let precision = precision.unwrap_or(Code::atom("6"));
        let shows_f32 = value.ty == Type::Number(Number::Float)
            && matches!(letter, 'f' | 'F')
            && !self.cx.habits.makes_nan
            && !self.is_untyped(value);
        let mut code =
            if shows_f32 { self.number(value)? } else { self.number_as(value, &Type::DOUBLE)? };
        if matches!(letter, 'f' | 'F') {
            if self.cx.habits.makes_nan {
                code = Code::call("Real", &[code]);
            }
            return Ok(match precision.text.parse::<usize>() {
                Ok(digits) => Shown { code, style: format!(".{digits}"), is_number: true },
                Err(_) => Shown {
                    code: Code::atom(format!("format!(\"{{:.*}}\", {precision}, {code})")),
                    style: String::new(),
                    is_number: false,
                },
            });
        }
        code = Code::call(&format!("format_{}", letter.to_ascii_lowercase()), &[code, precision]);
        let code = if letter.is_uppercase() { code.method("to_uppercase", &[]) } else { code };
        Ok(Shown { code, style: String::new(), is_number: false })
    }
}
