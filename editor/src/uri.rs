//! Between the URIs of the protocol and paths.

use std::path::{Component, Path, PathBuf};

/// None unless it is a `file:` URI. Clients differ in what they escape, so paths are compared, never URIs.
pub fn path(uri: &str) -> Option<PathBuf> {
    let rest =
        uri.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:")).map(|_| &uri[5..])?;
    let local = ["//localhost/", "///"].iter().find(|start| rest.starts_with(**start));
    let mut rest = &rest.as_bytes()[local.map_or(0, |start| start.len() - 1)..];
    let mut bytes = Vec::new();
    while let Some((&first, after)) = rest.split_first() {
        let digits = after.get(..2).filter(|_| first == b'%');
        let escaped = digits.and_then(|it| u8::from_str_radix(str::from_utf8(it).ok()?, 16).ok());
        bytes.push(escaped.unwrap_or(first));
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    if let (true, [b'/', drive, b':', ..]) = (cfg!(windows), &mut bytes[..]) {
        drive.make_ascii_uppercase();
        bytes.remove(0);
    }
    #[cfg(unix)]
    let path = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes);
    #[cfg(not(unix))]
    let path = String::from_utf8(bytes).ok()?;
    Some(normal(Path::new(&path)))
}

/// What a document is known by: its path, or for a buffer that has none, its URI.
pub fn key(uri: &str) -> PathBuf {
    path(uri).unwrap_or_else(|| uri.into())
}

pub fn of(path: &Path) -> String {
    let escaped = path.as_os_str().as_encoded_bytes().iter().map(|&byte| match byte {
        b'\\' if cfg!(windows) => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    match escaped.collect::<String>() {
        share if share.starts_with("//") => format!("file:{share}"),
        path => format!("file:///{}", path.trim_start_matches('/')),
    }
}

/// Without `.` and `..`.
pub fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(part),
        }
    }
    normal
}

#[cfg(all(test, unix))]
mod tests {
    use super::{of, path};
    use std::path::Path;

    #[test]
    fn every_spelling_of_a_file_gives_its_path() {
        let file = Path::new("/a b/é#%.y");
        assert_eq!(of(file), "file:///a%20b/%C3%A9%23%25.y");
        for uri in [&of(file), "FILE:/a b/é%23%.y", "file://localhost/a%20b/c/../%c3%a9%23%25.y"] {
            assert_eq!(path(uri).as_deref(), Some(file), "{uri}");
        }
        assert_eq!(path("untitled:Untitled-1"), None);
    }
}
