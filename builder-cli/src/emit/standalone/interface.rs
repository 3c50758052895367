//! The functions that the header declares.
//!
//! A function's signature and meaning depend only on the types of the keys and the values, on the check, and on whether
//! the values are compressed. The sorted layout only adds functions.

use morphishash::raw::{EXACT, UNCHECKED};

use super::key::Key;
use super::source::{Source, constant};
use super::values::Values;

/// Goes before a function that shares helpers with the lookup. At `-Os`, gcc inlines a helper only if it has one caller.
const OWN_HELPERS: &str = "\
/* This has its own copies of its helpers, so that it adds no code to a program that does not call it. */
#if defined(__GNUC__)
__attribute__((flatten))
#endif
";

/// A function that the user calls.
struct Function {
    comment: String,
    /// The result's type and the name.
    head: String,
    parameters: String,
    body: String,
}

/// What kind of table the functions are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Hashed,
    Sorted,
    Ranges,
}

/// The statements of the functions that depend on the layout. Those that a table does not declare are not used, and an
/// empty table has none.
#[derive(Default)]
pub(super) struct Bodies {
    pub(super) find: String,
    /// Set if there is a faster way to the value than through the index.
    pub(super) get: Option<String>,
    /// An expression for the row of the values at `index`, if that is not the index itself.
    pub(super) value_row: Option<String>,
    /// Sets the key's or the range's outputs for an `index` that is valid, and returns whether they had room.
    pub(super) key_at: String,
    pub(super) lower_bound: String,
    pub(super) starting_with: String,
    pub(super) longest_prefix_of: String,
}

/// The public functions of a table in C.
pub(super) struct Interface<'a> {
    pub(super) form: Form,
    pub(super) key: Key,
    pub(super) values: Option<Values<'a>>,
    /// The number of indices.
    pub(super) count: u32,
    /// The size of the longest string in a key, if keys have strings and are stored.
    pub(super) longest_key: Option<usize>,
    /// The header's comment on the function that finds an index.
    pub(super) find_comment: Vec<String>,
    /// The code of the table's check.
    pub(super) check: u8,
}

/// The names in a list of parameters.
fn names(parameters: &str) -> impl Iterator<Item = &str> {
    parameters.split(", ").filter_map(|parameter| parameter.split('[').next()?.rsplit([' ', '*']).next())
}

impl Interface<'_> {
    /// Adds the values and the functions, and returns the header's declarations.
    pub(super) fn write(&self, source: &mut Source, bodies: Bodies) -> Option<String> {
        let counted = match self.form {
            Form::Hashed => "The number of keys. Their indices are 0 to $COUNT - 1.",
            Form::Sorted => "The number of keys. Their indices are 0 to $COUNT - 1, in ascending order.",
            Form::Ranges => {
                "The number of ranges, after merging. Their indices are 0 to $COUNT - 1, in ascending order."
            }
        };
        let mut declarations = vec![format!("/* {counted} */\n#define $COUNT {}\n", self.count)];
        declarations.extend(self.longest_key.map(|longest| {
            format!(
                "/* The size of the longest string in a key. */\n#define $LONGEST_KEY {}\n",
                constant(longest as u64)
            )
        }));
        if let Some(values) = &self.values {
            declarations.extend(values.declarations());
            values.write(source)?;
        }
        let mut functions = self.lookups(&bodies);
        if self.check == EXACT {
            functions.push(self.key_at(source, &bodies));
        }
        if self.form == Form::Sorted {
            functions.extend(self.searches(&bodies));
        }
        for Function { comment, head, parameters, body } in functions {
            declarations.push(format!("/* {comment} */\n{head}({parameters});\n"));
            source.code(format!("{head}({parameters}) {{\n{body}}}\n"));
        }
        Some(declarations.join("\n"))
    }

    /// A function with this body, or with the statements `if_empty` if the table is empty.
    fn function(&self, comment: String, head: &str, parameters: String, body: &str, if_empty: &str) -> Function {
        let unused = || names(&parameters).map(|name| format!("    (void){name};\n")).collect::<String>();
        let body = if self.count == 0 { format!("{}    {if_empty}\n", unused()) } else { body.into() };
        Function { comment, head: head.into(), parameters, body }
    }

    fn lookups(&self, bodies: &Bodies) -> Vec<Function> {
        let (parameters, arguments) = (self.key.parameters(), self.key.arguments());
        let suffix = if self.check == UNCHECKED { "_member" } else { "" };
        let call = format!("@find{suffix}({})", arguments.join(", "));
        let caveat = match self.check {
            EXACT => None,
            UNCHECKED => Some("The table has no check, so ANY OTHER KEY GETS THE ANSWER OF SOME MEMBER.".into()),
            bits => {
                Some(format!("The table stores fingerprints, so one missing key in 2^{bits} is reported as present."))
            }
        };
        let comment: Vec<_> = self.find_comment.iter().cloned().chain(caveat).chain(self.key.notes()).collect();
        let head = format!("int32_t @find{suffix}");
        let mut functions =
            vec![self.function(comment.join("\n * "), &head, parameters.clone(), &bodies.find, "return -1;")];
        if let Some(values) = &self.values {
            let (value, note) =
                (values.parameter(), values.note().map_or(String::new(), |note| format!("\n * {note}")));
            let row = bodies.value_row.as_deref().unwrap_or("(uint32_t)index");
            functions.push(Function {
                comment: format!("Reads the value at an index. It returns false if there is no such index.{note}"),
                head: "bool @value".into(),
                parameters: format!("int32_t index, {value}"),
                body: format!(
                    "    if (index < 0 || index >= $COUNT) return false;\n    @read_value({row}, value);\n    \
                     return true;\n"
                ),
            });
            functions.push(Function {
                comment: "Finds a key and reads its value. If it returns false, `value` is unchanged.".into(),
                head: format!("bool @get{suffix}"),
                parameters: format!("{parameters}, {value}"),
                body: bodies.get.clone().unwrap_or(format!("    return @value({call}, value);\n")),
            });
        } else if self.check != UNCHECKED {
            functions.push(Function {
                comment: "Whether the table holds a key.".into(),
                head: "bool @contains".into(),
                parameters,
                body: format!("    return {call} >= 0;\n"),
            });
        }
        functions
    }

    /// The function that gives a key, or the bounds of a range.
    fn key_at(&self, source: &mut Source, bodies: &Bodies) -> Function {
        let (what, outputs, mut comment) = match self.form {
            Form::Ranges => (
                "range",
                self.key.range_outputs(),
                "Reads the lowest and the highest key of the range at an index. It returns false if there is no such index.",
            ),
            _ => ("key", self.key.outputs(), "Reads the key at an index. It returns false if there is no such index."),
        };
        if self.longest_key.is_some() {
            comment = "Reads the key at an index. A string is copied with a NUL after it, which its size does not count. It returns\n \
                       * false if there is no such index, or if a buffer is too small. $LONGEST_KEY + 1 bytes are always enough.";
        }
        if self.count != 0 {
            // A sorted table's searches share most of their code, which is too large to copy.
            let attribute = if self.form == Form::Hashed { OWN_HELPERS } else { "" };
            source.code(format!(
                "{attribute}static bool @read_{what}(uint32_t index, {outputs}) {{\n{}}}\n",
                bodies.key_at
            ));
        }
        let arguments = names(&outputs).collect::<Vec<_>>().join(", ");
        let body = format!("    return index >= 0 && index < $COUNT && @read_{what}((uint32_t)index, {arguments});\n");
        let (head, parameters) = (format!("bool @{what}_at"), format!("int32_t index, {outputs}"));
        self.function(comment.into(), &head, parameters, &body, "return false;")
    }

    /// The functions that only the sorted layout has.
    fn searches(&self, bodies: &Bodies) -> Vec<Function> {
        let comment = "The index of the first key at or above this one, or $COUNT if there is none.".into();
        let parameters = self.key.parameters();
        let mut functions =
            vec![self.function(comment, "int32_t @lower_bound", parameters, &bodies.lower_bound, "return 0;")];
        if let Some(prefix) = self.key.string_named("prefix")
            && let Some(query) = self.key.string_named("query")
        {
            functions.push(self.function(
                "The number of keys that start with a prefix. Their indices are consecutive, and begin at `*first`.".into(),
                "int32_t @starting_with",
                format!("{prefix}, int32_t *first"),
                &bodies.starting_with,
                "return *first = 0;",
            ));
            functions.push(self.function(
                "The index of the longest key that a query starts with, which may be all of it, or -1 if there is none.\n \
                 * If there is one, `*key_size` is set to its size."
                    .into(),
                "int32_t @longest_prefix_of",
                format!("{query}, size_t *key_size"),
                &bodies.longest_prefix_of,
                "return -1;",
            ));
        }
        functions
    }
}
