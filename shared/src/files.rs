//! Reading specs, and writing results without ever losing a file.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::source::MAX_SPEC_BYTES;
use crate::{Diagnostic, Sources, Span};

/// Reads a spec into `sources`. The path `-` is standard input.
pub fn load(sources: &mut Sources, path: &Path) -> Result<Span, Diagnostic> {
    let mut bytes = Vec::new();
    let mut read =
        |from: &mut dyn Read| from.take(MAX_SPEC_BYTES as u64 + 1).read_to_end(&mut bytes);
    let (name, result) = if path == Path::new("-") {
        (Path::new("<stdin>"), read(&mut io::stdin()))
    } else {
        (path, fs::File::open(path).and_then(|mut file| read(&mut file)))
    };
    result
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", name.display())))?;
    sources.add(name, &bytes)
}

/// Fails if writing `output` would replace one of the files in `sources`.
pub fn protect_inputs(sources: &Sources, output: &Path) -> Result<(), Diagnostic> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let is_target = |path: &Path| path.canonicalize().is_ok_and(|path| path == target);
    match sources.files().iter().find(|file| is_target(&file.path)) {
        Some(file) => Err(Diagnostic::error(format!(
            "the output {} would overwrite the input {}",
            output.display(),
            file.name
        ))),
        None => Ok(()),
    }
}

/// Writes each file atomically, and none of them unless all could be prepared.
pub fn write_all<P: AsRef<Path>, T: AsRef<[u8]>>(
    sources: &Sources,
    outputs: &[(P, T)],
) -> Result<(), Diagnostic> {
    let mut prepared = Vec::new();
    for (index, (path, text)) in outputs.iter().enumerate() {
        let path = path.as_ref();
        protect_inputs(sources, path)?;
        if outputs[..index].iter().any(|(earlier, _)| earlier.as_ref() == path) {
            return Err(Diagnostic::error(format!("two outputs are named {}", path.display())));
        }
        prepared.push(prepare(path, text.as_ref()).map_err(|error| cannot_write(path, &error))?);
    }
    for ((path, text), (target, draft)) in outputs.iter().zip(prepared) {
        let result = match draft {
            Some(draft) => draft.persist(target).map(drop).map_err(|failure| failure.error),
            None => fs::write(target, text),
        };
        result.map_err(|error| cannot_write(path.as_ref(), &error))?;
    }
    Ok(())
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    // The kind, unlike the error, does not name the temporary file.
    Diagnostic::error(format!("cannot write {}: {}", path.display(), error.kind()))
}

/// Where `path` leads, and a finished draft beside it; no draft for a device or a pipe.
fn prepare(path: &Path, text: &[u8]) -> io::Result<(PathBuf, Option<NamedTempFile>)> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(metadata) if !metadata.is_file() => return Ok((path.to_owned(), None)),
        _ => {}
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
    // Unlike a plain temporary file, one made this way has the usual permissions.
    let mut draft = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
    draft.write_all(text)?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok((target, Some(draft)))
}
