//! Finds the name that was meant.

/// The one of `known` that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MAX_LENGTH: usize = 100;
    const MAX_CANDIDATES: usize = 5000;
    if name.len() > MAX_LENGTH {
        return None;
    }
    let lower = name.to_lowercase();
    let distance = |other: &str| {
        let other = other.to_lowercase();
        let shorter = other.len().min(lower.len());
        let abbreviates = shorter >= 3 && (other.starts_with(&lower) || lower.starts_with(&other));
        let allowed = lower.len().max(other.len()) / 3;
        let close = other.len().abs_diff(lower.len()) <= allowed;
        let edits = close.then(|| strsim::osa_distance(&lower, &other));
        edits.filter(|&edits| edits <= allowed).or(abbreviates.then_some(MAX_LENGTH))
    };
    let others = known.into_iter().take(MAX_CANDIDATES).filter(|&other| other != name);
    others.filter_map(|other| Some((distance(other)?, other))).min().map(|(_, other)| other)
}

/// Whether one slip of the fingers turns either into the other.
pub fn is_one_edit_from(one: &str, other: &str) -> bool {
    one.len().abs_diff(other.len()) <= 4
        && one.len() <= 100
        && strsim::osa_distance(one, other) == 1
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_and_abbreviations_are_near() {
        let known = ["NUMBER", "NAME", "IF"];
        assert_eq!(nearest("NUMBRE", known), Some("NUMBER"));
        assert_eq!(nearest("NUM", known), Some("NUMBER"));
        assert_eq!(nearest("if", known), Some("IF"));
        assert_eq!(nearest("WHILE", known), None);
    }
}
