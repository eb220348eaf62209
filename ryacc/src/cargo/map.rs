//! The file beside generated code that says which parts of it stand for which parts of the specs.
//! A build script writes it and `ryacc cargo` reads it, and the two may be of different versions.
//!
//! After its first line, each line is `spec CHECKSUM PATH`, or five numbers: a range of the code,
//! a range of the last spec named, and 1 if the one is a copy of the other.

use std::path::{Path, PathBuf};

use shared::output::{Generated, Origin};
use shared::{Sources, Span, files};

const FIRST_LINE: &str = "ryacc map 1";

/// That of the map for the generated file at `code`.
pub fn path(code: &Path) -> PathBuf {
    let mut name = code.as_os_str().to_owned();
    name.push(".map");
    name.into()
}

pub(super) fn write(sources: &Sources, code: &Generated) -> String {
    let (mut text, mut last) = (format!("{FIRST_LINE}\n"), None);
    for Origin { generated, spec, verbatim } in &code.origins {
        let file = sources.file(spec.start);
        if last.replace(file.span) != Some(file.span) {
            let path = std::path::absolute(&file.path).unwrap_or_default();
            text += &format!("spec {} {}\n", checksum(&sources[file.span]), path.display());
        }
        let [start, end] = [spec.start, spec.end].map(|at| at - file.span.start);
        text += &format!(
            "{} {} {start} {end} {}\n",
            generated.start,
            generated.end,
            u8::from(*verbatim)
        );
    }
    text
}

/// The generated file at `code`, with its specs added to `sources` under the paths that `shown`
/// gives them. None if it has no map, or if a spec has changed since.
pub fn read(
    sources: &mut Sources,
    code: &Path,
    shown: impl Fn(&Path) -> PathBuf,
) -> Option<Generated> {
    let map = std::fs::read_to_string(path(code)).ok()?;
    let mut generated =
        Generated { text: std::fs::read_to_string(code).ok()?, origins: Vec::new() };
    let mut file = Span::default();
    for line in map.strip_prefix(FIRST_LINE)?.strip_prefix('\n')?.lines() {
        if let Some((sum, path)) = line.strip_prefix("spec ").and_then(|it| it.split_once(' ')) {
            let path = shown(Path::new(path));
            let known = sources.find(&path).map(|file| file.span);
            file = known.or_else(|| files::load(sources, &path).ok())?;
            (sum.parse() == Ok(checksum(&sources[file]))).then_some(())?;
            continue;
        }
        let numbers: Option<Vec<usize>> = line.split(' ').map(|it| it.parse().ok()).collect();
        let [from, to, start, end, verbatim] = numbers?[..] else { return None };
        let (code, text) = (generated.text.get(from..to)?, sources[file].get(start..end)?);
        (verbatim == 0 || code == text).then_some(())?;
        let spec = Span::new(file.start + start, file.start + end);
        generated.origins.push(Origin { generated: from..to, spec, verbatim: verbatim == 1 });
    }
    Some(generated)
}

/// FNV-1a, which is the same in every version and on every machine.
fn checksum(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |sum, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}
