//! Reading specs, and writing results without ever losing a file.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::source::MAX_SPEC_BYTES;
use crate::{Diagnostic, Lint, Sources, Span};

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

/// A warning, if `path` is no name for generated Rust.
pub fn named_as_c(path: &Path) -> Option<Diagnostic> {
    let extension = path.extension()?;
    ["c", "cc", "cpp", "cxx", "c++"].iter().find(|c| extension.eq_ignore_ascii_case(c))?;
    let message = format!("{} will hold Rust, and not C", path.file_name()?.display());
    let help =
        "end its name in .rs, and compile it with rustc; a Makefile needs its own rules for that";
    Some(Diagnostic::warning(Lint::Other, message).help(help))
}

/// Whether `path` is a device, a pipe or an open descriptor, and so cannot be replaced.
pub fn is_stream(path: &Path) -> bool {
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    descriptors.iter().any(|name| cfg!(unix) && path.starts_with(name))
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Writes each file atomically, and none of them unless all could be prepared.
pub fn write_all<P: AsRef<Path>, T: AsRef<[u8]>>(
    sources: &Sources,
    outputs: &[(P, T)],
) -> Result<(), Diagnostic> {
    let mut drafts: Vec<Option<(PathBuf, NamedTempFile)>> = Vec::new();
    for (path, text) in outputs {
        let path = path.as_ref();
        protect_inputs(sources, path)?;
        let draft = (!is_stream(path)).then(|| prepare(path, text.as_ref())).transpose();
        let draft = draft.map_err(|error| cannot_write(path, &error))?;
        if let Some((target, _)) = &draft
            && drafts.iter().flatten().any(|(earlier, _)| earlier == target)
        {
            return Err(Diagnostic::error(format!("two outputs are named {}", path.display())));
        }
        drafts.push(draft);
    }
    for ((path, text), draft) in outputs.iter().zip(drafts) {
        let result = match draft {
            Some((target, draft)) => draft.persist(target).map(drop).map_err(|it| it.error),
            None => (fs::File::options().append(true).open(path))
                .and_then(|mut stream| stream.write_all(text.as_ref())),
        };
        if let Err(error) = result
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(cannot_write(path.as_ref(), &error));
        }
    }
    Ok(())
}

/// Names the cause, and the way out. `path` is a file, or a folder that could not be made.
pub fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    use io::ErrorKind::*;
    let folder = folder_of(path).display();
    let in_the_way = path.ancestors().skip(1).find(|part| part.exists() && !part.is_dir());
    let (cause, help): (String, String) = match (error.kind(), in_the_way) {
        (_, Some(file)) => (format!("{} is not a folder", file.display()), ANOTHER_NAME.into()),
        (IsADirectory, _) => ("that is the name of a folder".into(), ANOTHER_NAME.into()),
        (NotFound, _) if !folder_of(path).exists() => {
            (format!("there is no folder {folder}"), format!("make it first: `mkdir -p {folder}`"))
        }
        (PermissionDenied | ReadOnlyFilesystem, _) => (
            format!("{}", error.kind()),
            format!("the file is made anew in the folder `{folder}`; {ANOTHER_NAME}"),
        ),
        (StorageFull | QuotaExceeded, _) => {
            ("there is no space left".into(), format!("free some, or {ANOTHER_NAME}"))
        }
        // The error's own text would name the draft.
        (kind, _) => (kind.to_string(), ANOTHER_NAME.into()),
    };
    Diagnostic::error(format!("cannot write {}: {cause}", path.display())).help(help)
}

const ANOTHER_NAME: &str = "name another output with `-o`";

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where `path` leads, and a finished draft beside it.
fn prepare(path: &Path, text: &[u8]) -> io::Result<(PathBuf, NamedTempFile)> {
    let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
    let name = path.file_name().filter(|_| !path.is_dir() && !ends_in_slash);
    let name = name.ok_or(io::ErrorKind::IsADirectory)?;
    let target = match path.canonicalize() {
        Ok(target) => target,
        Err(_) => folder_of(path).canonicalize()?.join(name),
    };
    // Unlike a plain temporary file, one made this way has the usual permissions.
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(&target), |path| fs::File::create_new(path))?;
    draft.write_all(text)?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok((target, draft))
}
