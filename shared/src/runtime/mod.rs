//! Run-time code that generated scanners and parsers share, and how such code is pasted.
//!
//! Run-time files are real modules, compiled and tested here, that must also compile in every
//! edition and use nothing but `std` and their siblings.

pub mod location;
pub mod text;

use crate::output::Template;

pub const LOCATION_FILE: Template<()> = Template::new(LOCATION);
pub const TEXT_FILE: Template<()> = Template::new(TEXT);

pub const LOCATION: &str = include_str!("location.rs");
pub const TEXT: &str = include_str!("text.rs");

/// The part of a run-time file that a generated file needs.
///
/// Lines between `// if NAME` and `// end` are kept only if `NAME` is among `features`; those
/// between `// if never` and `// end` serve only to compile the file here. Regions nest. Module
/// comments are dropped, so that several files can be pasted into one module.
pub fn select(file: &str, features: &[&str]) -> String {
    let mut kept = String::new();
    let mut regions = Vec::new();
    for line in file.lines().filter(|line| !line.starts_with("//!")) {
        if let Some(name) = line.trim().strip_prefix("// if ") {
            regions.push(features.contains(&name));
        } else if line.trim() == "// end" {
            regions.pop();
        } else if regions.iter().all(|&on| on) && !(line.is_empty() && kept.ends_with("\n\n")) {
            kept.extend([line, "\n"]);
        }
    }
    kept
}
