//! Suggestions for a misspelt name.

use alloc::{format, string::String, vec::Vec};

/// How many names a message lists.
const LISTED: usize = 16;

/// Advice for the unknown name `wrong`: the nearest of `known` if one is close, else a list of them.
pub fn suggest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known: Vec<&str> = known.into_iter().collect();
    if let Some(nearest) = nearest(wrong, &known) {
        return Some(format!("did you mean `{nearest}`?"));
    }
    if known.len() < 2 {
        return known.first().map(|only| format!("expected `{only}`"));
    }
    let more = if known.len() > LISTED { ", ..." } else { "" };
    Some(format!(
        "expected one of `{}`{more}",
        known[..known.len().min(LISTED)].join("`, `")
    ))
}

/// The one of `known` that `wrong` is most like, if it is close enough to be a slip for it.
pub fn nearest<'a>(wrong: &str, known: &[&'a str]) -> Option<&'a str> {
    let nearest = *known.iter().min_by_key(|name| distance(wrong, name))?;
    (distance(wrong, nearest) <= wrong.len().max(nearest.len()).div_ceil(3)).then_some(nearest)
}

/// The Levenshtein distance between the first 64 bytes of two names, ignoring ASCII case.
pub fn distance(left: &str, right: &str) -> usize {
    let right = &right.as_bytes()[..right.len().min(64)];
    let mut row: Vec<usize> = (0..=right.len()).collect();
    for l in left.bytes().take(64) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, r) in right.iter().enumerate() {
            let replaced = diagonal + usize::from(!l.eq_ignore_ascii_case(r));
            diagonal = row[j + 1];
            row[j + 1] = replaced.min(row[j] + 1).min(diagonal + 1);
        }
    }
    row[right.len()]
}
