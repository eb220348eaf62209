//! Phrase-level recovery: one insertion, deletion or replacement, at the token that is in error.

use shared::Id;

use super::run::Run;
use crate::document::{Line, phrase};
use grammar::model::SymbolId;
use grammar::runtime::repair::Edit;

/// The edit after which the parser gets furthest, with its message. A tie goes to an insertion,
/// which keeps all that was typed. There is none only at the end of the input.
///
/// `progress` tells how many of some tokens the parser would take from where it is.
pub fn correct(run: &Run, progress: &dyn Fn(&[SymbolId]) -> usize) -> Option<(Vec<Edit>, Line)> {
    const HORIZON: usize = 8;
    let upcoming: Vec<SymbolId> = run.upcoming().take(HORIZON).collect();
    let found = upcoming[0];
    let real = |token: &&SymbolId| ![SymbolId::END, SymbolId::ERROR].contains(token);
    let tokens = || run.subject.terminals.iter().filter(real).copied().map(Some);
    let deletions = [None].into_iter().chain(tokens()).filter(|_| found != SymbolId::END);
    let candidates = tokens().map(|token| (token, 0)).chain(deletions.map(|token| (token, 1)));

    let reach = |&(inserted, deleted): &(Option<SymbolId>, usize)| {
        let edited: Vec<SymbolId> = inserted.iter().chain(&upcoming[deleted..]).copied().collect();
        let kept = progress(&edited).saturating_sub(usize::from(inserted.is_some()));
        // A plain deletion always gets somewhere; an insertion must be followed by a real token.
        if kept > 0 || inserted.is_none() { kept + deleted } else { 0 }
    };
    let scored =
        candidates.map(|candidate| (reach(&candidate), candidate)).filter(|&(reach, _)| reach > 0);
    let (_, (inserted, deleted)) = scored.min_by_key(|&(reach, _)| std::cmp::Reverse(reach))?;

    let message = match inserted.map(|token| run.subject.symbol(token)) {
        Some(token) if deleted == 0 => phrase!["insert the missing ", token],
        Some(token) => phrase!["replace ", run.named(), " with ", token],
        None => phrase!["delete the stray ", run.named()],
    };
    let insertion = inserted.map(|token| Edit::Insert(token.index()));
    Some((
        insertion.into_iter().chain((deleted > 0).then_some(Edit::Delete(found.index()))).collect(),
        message,
    ))
}
