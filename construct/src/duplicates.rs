//! The rule for rows that have the same key.

/// What to do when rows have the same key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnDuplicate {
    /// Fail, naming the key and its first two rows.
    #[default]
    Error,
    /// Keep the first such row.
    First,
    /// Keep the last such row.
    Last,
    /// Keep the first such row if the others have the same value, and fail if one has a different value.
    Merge,
}

/// Two rows that have the same key and that the rule refuses: the earlier one, and the later one.
pub type Conflict = [usize; 2];

/// Of two rows that have the same key, the one to keep. `agree` says whether two rows have the same value.
///
/// # Errors
///
/// If the rule refuses the rows.
pub fn choose(
    rule: OnDuplicate,
    [earlier, later]: [usize; 2],
    agree: impl Fn(usize, usize) -> bool,
) -> Result<usize, Conflict> {
    match rule {
        OnDuplicate::First => Ok(earlier),
        OnDuplicate::Last => Ok(later),
        OnDuplicate::Merge if agree(earlier, later) => Ok(earlier),
        OnDuplicate::Error | OnDuplicate::Merge => Err([earlier, later]),
    }
}

/// Each distinct key with the row that is kept for it, in the order of the keys.
///
/// # Errors
///
/// If the rule refuses any rows. Of several conflicts, this returns the one whose later row comes first.
pub fn distinct<K: Ord + Copy>(
    rule: OnDuplicate,
    keys: impl Iterator<Item = K>,
    agree: impl Fn(usize, usize) -> bool,
) -> Result<Vec<(K, usize)>, Conflict> {
    let mut rows: Vec<(K, usize)> = keys.zip(0..).collect();
    rows.sort_unstable();
    let mut first_conflict: Option<Conflict> = None;
    rows.dedup_by(|(key, later), (kept_key, kept)| {
        if key != kept_key {
            return false;
        }
        match choose(rule, [*kept, *later], &agree) {
            Ok(row) => *kept = row,
            Err(conflict) => first_conflict = first_conflict.filter(|first| first[1] < *later).or(Some(conflict)),
        }
        true
    });
    first_conflict.map_or(Ok(rows), Err)
}

#[cfg(test)]
mod tests {
    use super::{OnDuplicate, distinct};

    #[test]
    fn each_rule_keeps_its_row_or_names_the_first_conflict() {
        let rows = [('b', 1), ('a', 2), ('b', 1), ('a', 3), ('b', 4)];
        let apply = |rule, count| distinct(rule, rows[..count].iter().map(|row| row.0), |a, b| rows[a] == rows[b]);
        assert_eq!(apply(OnDuplicate::First, 5), Ok(vec![('a', 1), ('b', 0)]));
        assert_eq!(apply(OnDuplicate::Last, 5), Ok(vec![('a', 3), ('b', 4)]));
        assert_eq!(apply(OnDuplicate::Error, 5), Err([0, 2]));
        assert_eq!(apply(OnDuplicate::Merge, 5), Err([1, 3]));
        assert_eq!(apply(OnDuplicate::Merge, 3), Ok(vec![('a', 1), ('b', 0)]));
    }
}
