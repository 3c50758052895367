//! Messages about JSON fields that are missing, or that are probably not the ones that the user meant.

use super::fields::Names;
use crate::input::columns::listed;
use crate::input::options::Input;
use crate::message::{Message, message};
use crate::schema::quoted;

/// Why a row with the fields `names` has no value for `column`, which the user chose as `name`.
pub(super) fn missing(
    input: &Input,
    names: &Names,
    first_names: &[String],
    name: &str,
    column: usize,
    mut remedy: Message,
) -> Message {
    let present: Vec<String> = names.own_fields().map(|place| names.get(place).into()).collect();
    let is_child = |other: &&String| other.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'));
    let child = present.iter().find(is_child).or(present.first().filter(|first| name == "value" && **first != name));
    let cause = if present.iter().any(|other| other == name) {
        "is null".into()
    } else if let Some(child) = child.filter(|_| column > 0) {
        let child = quoted(child.as_bytes());
        remedy = message!("choose a field in it, such as {child}, with {}", Message::advice("`--value`"));
        "is an array or an object".into()
    } else {
        // A field that the first row lacks may be the key under another name, as when each family has its own.
        if let Some(other) = present.iter().find(|other| !first_names.contains(other)).filter(|_| column == 0) {
            let both = quoted(format!("{name}|{other}").as_bytes());
            let both = Message::setting(format_args!("--key {both}"), format_args!("Input::key({both})"));
            let values = Message::advice(if input.values.is_empty() { " and `--value`" } else { "" });
            remedy = message!("use {}{} if either field can hold the key, or {}", both, values, remedy);
        }
        if present.is_empty() {
            "is missing".into()
        } else {
            format!("is missing from a row that has {}", listed(&present))
        }
    };
    let name = quoted(name.as_bytes());
    message!("the field {name} {cause}: {}", remedy)
}

/// The warning that `key` is one element of an array that has more.
pub(super) fn one_element(key: &str) -> Message {
    let steps: Vec<_> = key.split('.').filter(|step| step.parse::<usize>().is_err()).collect();
    let array = quoted(if steps.is_empty() { "value".into() } else { steps.join(".") }.as_bytes());
    let setting = Message::setting(format_args!("--key {array}"), format_args!("Input::key({array})"));
    message!("the key is only one element of an array: use {} to make a row of each element", setting)
}

/// The warning that the field or member `found` is read because its name is similar to `name`.
pub(super) fn substitution(what: &str, found: &str, name: &str) -> Message {
    let [found, name] = [found, name].map(|name| quoted(name.as_bytes()));
    let remedy = "if that is right, spell it the same in the file and in `--key`, `--value` or `--rows`";
    Message::with_remedy(format!("the {what} {found} is read in place of {name}"), remedy)
}
