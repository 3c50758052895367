//! The functions that the header declares.

use morphishash::raw::{EXACT, UNCHECKED};

use super::key::Key;
use super::source::Source;
use super::values::Values;

/// A function that the user calls.
struct Function {
    comment: String,
    signature: String,
    body: String,
}

/// The public functions of a table in C.
pub(super) struct Interface<'a> {
    pub(super) key: Key,
    pub(super) values: Option<Values<'a>>,
    /// The number of indices.
    pub(super) count: u32,
    /// The header's comment on that number.
    pub(super) count_comment: &'static str,
    /// The header's comment on the function that finds an index.
    pub(super) find_comment: Vec<String>,
    /// The code of the table's check.
    pub(super) check: u8,
}

impl Interface<'_> {
    /// Adds the values and the functions, and returns the header's declarations. `find` holds the statements that find
    /// a key's index, unless the table is empty.
    pub(super) fn write(&self, source: &mut Source, find: Option<String>) -> Option<String> {
        let mut declarations = vec![format!("/* {} */\n#define $COUNT {}\n", self.count_comment, self.count)];
        if let Some(values) = &self.values {
            declarations.extend(values.declarations());
            values.write(source)?;
        }
        for Function { comment, signature, body } in self.functions(find) {
            declarations.push(format!("/* {comment} */\n{signature};\n"));
            source.code(format!("{signature} {{\n{body}}}\n"));
        }
        Some(declarations.join("\n"))
    }

    fn functions(&self, find: Option<String>) -> Vec<Function> {
        let (parameters, arguments) = (self.key.parameters(), self.key.arguments());
        let suffix = if self.check == UNCHECKED { "_member" } else { "" };
        let call = format!("@find{suffix}({})", arguments.join(", "));
        let unused: String = arguments.iter().map(|argument| format!("    (void){argument};\n")).collect();
        let caveat = match self.check {
            EXACT => None,
            UNCHECKED => Some("The table has no check, so ANY OTHER KEY GETS THE ANSWER OF SOME MEMBER.".into()),
            bits => {
                Some(format!("The table stores fingerprints, so one missing key in 2^{bits} is reported as present."))
            }
        };
        let comment: Vec<_> = self.find_comment.iter().cloned().chain(caveat).chain(self.key.notes()).collect();
        let mut functions = vec![Function {
            comment: comment.join("\n * "),
            signature: format!("int32_t @find{suffix}({parameters})"),
            body: find.unwrap_or(format!("{unused}    return -1;\n")),
        }];
        if let Some(values) = &self.values {
            let (value, note) =
                (values.parameter(), values.note().map_or(String::new(), |note| format!("\n * {note}")));
            functions.push(Function {
                comment: format!("Reads the value at an index. It returns false if there is no such index.{note}"),
                signature: format!("bool @value(int32_t index, {value})"),
                body: "    if (index < 0 || index >= $COUNT) return false;\n    @read_value((uint32_t)index, value);\n    \
                       return true;\n"
                    .into(),
            });
            functions.push(Function {
                comment: "Finds a key and reads its value. If it returns false, `value` is unchanged.".into(),
                signature: format!("bool @get{suffix}({parameters}, {value})"),
                body: format!("    return @value({call}, value);\n"),
            });
        } else if self.check != UNCHECKED {
            functions.push(Function {
                comment: "Whether the table holds a key.".into(),
                signature: format!("bool @contains({parameters})"),
                body: format!("    return {call} >= 0;\n"),
            });
        }
        functions
    }
}
