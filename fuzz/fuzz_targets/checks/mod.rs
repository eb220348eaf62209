//! What must hold of any spec that has been read, in either language.

use shared::{Diagnostics, Edit, Sources, Span, report};
use syntax::tree::Tree;

pub fn tree<K: Copy + Eq>(tree: &Tree<K>, sources: &Sources, bytes: &[u8]) {
    let (text, file) = (tree.print(sources), &sources.files()[0]);
    assert_eq!(text, sources[file.span]);
    match file.bytes(&text) {
        Some(saved) => assert_eq!(saved, bytes),
        None => assert!(file.encoding.is_legacy()),
    }
}

/// Rendering checks the spans of the labels, and applying checks those of the fixes.
pub fn diagnostics(diagnostics: &Diagnostics, sources: &Sources, file: Span, is_damaged: bool) {
    assert!(!is_damaged || diagnostics.has_errors(), "damage without an error");
    report::plain(sources, diagnostics);
    for fix in diagnostics.iter().flat_map(|diagnostic| &diagnostic.fixes) {
        assert_ne!(Edit::apply(&fix.edits, sources, file), sources[file], "{fix:?}");
    }
}
