//! The flags of `build` that stand for a table's options, for the messages that name them.

use morphishash_construct::{Check, Choice, Goal, Layout, Options};

pub(super) const LAYOUTS: &[(&str, Layout)] =
    &[("flat", Layout::Flat), ("rs", Layout::Rs), ("fast", Layout::Fast), ("sorted", Layout::Sorted)];
pub(super) const GOALS: &[(&str, Goal)] = &[("size", Goal::Size), ("speed", Goal::Speed)];

/// A check as `--check` names it.
pub(super) fn check_name(check: Check) -> String {
    match check {
        Check::Fingerprint(bits) => bits.to_string(),
        Check::None => "none".into(),
        _ => "exact".into(),
    }
}

/// The flags for the options that a goal chooses. The default layout is named only if `names_default` is set.
pub(super) fn choice_flags(choice: Choice, names_default: bool) -> Vec<String> {
    let is_named =
        |&&(_, layout): &&(&str, Layout)| layout == choice.layout && (names_default || layout != Layout::default());
    let switches = [("--compress", true), ("--plain-keys", choice.plain_keys), ("--plain-values", choice.plain_values)];
    let switches = switches.into_iter().filter(|&(_, is_on)| is_on && choice.compress).map(|(flag, _)| flag.into());
    LAYOUTS.iter().find(is_named).map(|(name, _)| format!("--layout {name}")).into_iter().chain(switches).collect()
}

/// The flags for the options that decide a table's size, without those that are defaults.
pub(super) fn flags(options: &Options) -> String {
    let mut flags = choice_flags(options.choice(), false);
    let after_layout = usize::from(options.layout != Layout::default());
    flags.splice(after_layout..after_layout, options.wide_hash.then(|| "--wide-hash".into()));
    flags.extend(options.block_size.map(|size| format!("--block-size {size}")));
    flags.extend((options.check != Check::default()).then(|| format!("--check {}", check_name(options.check))));
    flags.join(" ")
}
