//! Literals and comments in Rust's spelling.

/// `text` as it stands between double quotes.
pub fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '\'' => c.to_string(),
        '\n' | '\r' | '\t' | '\0' | '\\' | '"' => c.escape_debug().to_string(),
        _ if c.is_ascii_control() => format!("\\x{:02x}", c as u8),
        _ if c.is_alphanumeric() => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(escaped).collect()
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", escape(text))
}

pub fn bytes(text: &[u8]) -> String {
    format!("b\"{}\"", text.escape_ascii().to_string().replace("\\'", "'"))
}

/// For an ASCII character.
pub fn character(code: u8) -> String {
    match code {
        b'"' => "'\"'".into(),
        0 => "'\\0'".into(),
        _ => format!("'{}'", code.escape_ascii()),
    }
}

pub fn byte(code: u8) -> String {
    if code == 0 { "0".into() } else { format!("b{}", character(code)) }
}

/// Rust's block comments nest, and some of C's would be documentation.
pub fn comment(text: &str) -> String {
    if let Some(inside) = text.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
        let gap =
            if inside.starts_with(['*', '!']) && !inside.starts_with("**") { " " } else { "" };
        let end = if inside.ends_with('/') { " " } else { "" };
        return format!("/*{gap}{}{end}*/", inside.replace("/*", "/ *"));
    }
    let inside = text.trim_start_matches("//").trim_end();
    let gap = if inside.starts_with(['/', '!']) { " " } else { "" };
    format!("//{gap}{}", inside.replace("\\\n", "\n//").replace("\n//// ", "\n// "))
}
