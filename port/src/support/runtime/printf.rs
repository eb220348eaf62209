use std::fmt;

/// Formats as an `f64` does, but spells NaN as C does.
pub struct Real(pub f64);

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_nan() {
            return f.pad_integral(self.0.is_sign_positive(), "", "nan");
        }
        fmt::Display::fmt(&self.0, f)
    }
}

/// What `%.{precision}e` prints.
pub fn format_e(value: f64, precision: usize) -> String {
    let text = format!("{value:.precision$e}");
    match text.split_once('e') {
        Some((digits, exponent)) => format!("{digits}e{:+03}", parse_int(exponent)),
        None => Real(value).to_string(),
    }
}

/// What `%.{precision}g` prints: that many significant digits, without trailing zeros.
pub fn format_g(value: f64, precision: usize) -> String {
    let precision = precision.max(1);
    let scientific = format_e(value, precision - 1);
    let Some((digits, exponent)) = scientific.split_once('e') else { return scientific };
    let trim = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => digits.to_string(),
    };
    match parse_int(exponent) {
        power if power < -4 || power >= precision as i32 => format!("{}e{exponent}", trim(digits)),
        power => trim(&format!("{value:.*}", (precision as i32 - 1 - power) as usize)),
    }
}

/// Gives the integer `text` at least `count` digits, as `%.{count}d` does.
pub fn with_digits(text: impl fmt::Display, count: usize) -> String {
    let text = text.to_string();
    let digits = text.trim_start_matches('-');
    format!("{}{:0>count$}", &text[..text.len() - digits.len()], digits.trim_start_matches('0'))
}

/// Applies the flags and width of a `printf` conversion to `text`.
pub fn with_flags(text: impl fmt::Display, flags: &str, width: i32) -> String {
    let text = text.to_string();
    let (sign, rest) = match text.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None if flags.contains('#') && text != "0" => ("0x", &text[..]),
        None if flags.contains('+') => ("+", &text[..]),
        None => (if flags.contains(' ') { " " } else { "" }, &text[..]),
    };
    let length = sign.len() + raw_bytes(rest).len();
    let fill = |with: &str| with.repeat((width.unsigned_abs() as usize).saturating_sub(length));
    if flags.contains('-') || width < 0 {
        format!("{sign}{rest}{}", fill(" "))
    } else if flags.contains('0') && !rest.contains('n') {
        format!("{sign}{}{rest}", fill("0"))
    } else {
        format!("{}{sign}{rest}", fill(" "))
    }
}
