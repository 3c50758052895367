//! The small part of C's syntax that is needed to understand a gperf file's struct and the fields of its keywords.

/// Appends the rest of a literal that ends with `quote` to `out`, and returns what follows the literal.
pub(super) fn unquote<'a>(mut rest: &'a [u8], quote: u8, out: &mut Vec<u8>) -> Result<&'a [u8], &'static str> {
    const BAD_ESCAPE: &str = "the string has an escape that is unknown or over 255: write a backslash as \\\\";
    loop {
        let byte = match *rest.split_off_first().ok_or("the quotation mark is never closed: close it")? {
            end if end == quote => return Ok(rest),
            b'\\' => match rest {
                [b'0'..=b'7', ..] => take_number(&mut rest, 8, 3),
                [b'x', digits @ ..] => {
                    rest = digits;
                    take_number(&mut rest, 16, usize::MAX)
                }
                _ => {
                    let place = rest.split_off_first().and_then(|&letter| memchr::memchr(letter, b"abfnrtv\\'\"?"));
                    place.map(|place| b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[place])
                }
            },
            byte => Some(byte),
        };
        out.push(byte.ok_or(BAD_ESCAPE)?);
    }
}

/// Reads the value of a numeric escape that has up to `most` digits.
fn take_number(rest: &mut &[u8], radix: u32, most: usize) -> Option<u8> {
    let count = rest.iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    u8::from_str_radix(str::from_utf8(rest.split_off(..count)?).ok()?, radix).ok()
}

/// Splits code into comments, quoted literals, and single bytes.
fn pieces(mut code: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = match code {
            [] => return None,
            [b'/', b'*', rest @ ..] => memchr::memmem::find(rest, b"*/").map(|end| end + 4),
            [b'/', b'/', ..] => memchr::memchr(b'\n', code),
            [quote @ (b'"' | b'\''), rest @ ..] => {
                let mut escaped = false;
                let end = rest.iter().position(|byte| {
                    let is_end = !escaped && (byte == quote || *byte == b'\n');
                    escaped = !escaped && *byte == b'\\';
                    is_end
                });
                end.map(|end| end + 2)
            }
            _ => Some(1),
        };
        code.split_off(..length.unwrap_or(code.len()))
    })
}

/// The code with a space in place of each comment.
pub(super) fn without_comments(code: &[u8]) -> Vec<u8> {
    pieces(code).flat_map(|piece| if matches!(piece, [b'/', _, ..]) { b" " } else { piece }).copied().collect()
}

/// Splits code at each separator that is outside brackets and literals, and trims the parts. It drops an empty last
/// one.
pub(super) fn split(code: &[u8], separator: u8) -> Vec<&[u8]> {
    let (mut parts, mut start, mut end, mut depth) = (Vec::new(), 0, 0, 0_usize);
    for piece in pieces(code) {
        match piece {
            b"(" | b"[" | b"{" => depth += 1,
            b")" | b"]" | b"}" => depth = depth.saturating_sub(1),
            _ if depth == 0 && piece == [separator] => {
                parts.push(code[start..end].trim_ascii());
                start = end + 1;
            }
            _ => {}
        }
        end += piece.len();
    }
    parts.extend(Some(code[start..].trim_ascii()).filter(|last| !last.is_empty()));
    parts
}

/// C declarations, without their comments and preprocessor lines.
pub(crate) struct Declarations(String);

impl Declarations {
    pub(super) fn new(code: &[u8]) -> Self {
        let code = String::from_utf8_lossy(&without_comments(code)).replace("\\\n", "");
        let lines = code.lines().filter(|line| !line.trim_start().starts_with('#'));
        Self(lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
    }

    /// The text, on one line.
    pub(crate) fn text(&self) -> &str {
        &self.0
    }

    /// Whether the first word is one that starts the declaration of a struct.
    pub(super) fn starts_as_struct(&self) -> bool {
        ["struct ", "union ", "class ", "typedef "].iter().any(|word| self.0.starts_with(word))
    }

    /// Whether the first struct's first member is listed, and is a `const char *`.
    #[cfg(feature = "cli")]
    pub(crate) fn starts_with_const_pointer(&self) -> bool {
        let first = self.0.split([';', ',']).next().and_then(|start| start.split_once('{'));
        let member = first.map_or(String::new(), |(_, member)| member.replace(' ', ""));
        let name = ["constchar*", "charconst*"].iter().find_map(|of| member.strip_prefix(of));
        name.is_some_and(|name| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_'))
    }

    /// The names of the first struct's members, if they are listed.
    pub(super) fn member_names(&self) -> Vec<&str> {
        let first = split(self.0.as_bytes(), b';').first().map_or("", |first| &self.0[..first.len().min(self.0.len())]);
        let Some((body, _)) = first.split_once('{').and_then(|(_, rest)| rest.rsplit_once('}')) else { return vec![] };
        let declarators = split(body.as_bytes(), b';').into_iter().flat_map(|member| split(member, b','));
        declarators.map(|declarator| declared_name(str::from_utf8(declarator).unwrap_or_default())).collect()
    }
}

/// The name in a declarator such as `const char *name`, `char name[8]`, `int flag : 1` or `int (*run)(void)`.
fn declared_name(declarator: &str) -> &str {
    let outer = declarator.rsplit('}').next().unwrap_or_default().replace("::", "  ");
    let start = declarator.len() - outer.len();
    let front = &declarator[start..start + outer.find([')', '[', ':', '=']).unwrap_or(outer.len())];
    front.trim_end().rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or_default()
}
