//! The tokens that stand for constants: numbers, characters and strings.

use crate::Literal;
use crate::literal::CHARACTER_NAMES;
use crate::text::abridge;

/// The number that `word` spells, or why it is out of range. `None` if it spells no number.
pub(crate) fn read_number(word: &str) -> Option<Result<Literal, String>> {
    let (prefix, digits) = if word.starts_with('#') { word.split_at_checked(2)? } else { ("", word) };
    let radix = match prefix {
        "" | "#i" | "#e" | "#d" => 10,
        "#x" => 16,
        "#o" => 8,
        "#b" => 2,
        _ => return None,
    };
    let unsigned = digits.strip_prefix(['+', '-']).unwrap_or(digits);
    let is_integer = |digits: &str| !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    let float = match digits {
        _ if prefix != "#i" && is_integer(unsigned) => {
            let too_large = |_| format!("{} does not fit in an Int, which has 64 bits", abridge(word, 40));
            return Some(i64::from_str_radix(digits, radix).map(Literal::Int).map_err(too_large));
        }
        "+inf.0" => f64::INFINITY,
        "-inf.0" => f64::NEG_INFINITY,
        "+nan.0" => f64::NAN,
        _ if radix != 10 || !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') => return None,
        // Grift takes Racket's fractions, and its other exponent marks, as floats.
        _ if let Some((above, below)) = digits.split_once('/')
            && is_integer(below) =>
        {
            above.parse::<f64>().ok()? / below.parse::<f64>().ok()?
        }
        _ => digits.replace(['d', 'f'], "e").parse().ok()?,
    };
    Some(Ok(Literal::Float(float)))
}

/// The character that `#\name` stands for.
pub(super) fn read_character(name: &str) -> Option<char> {
    let mut characters = name.chars();
    match (characters.next()?, characters.as_str()) {
        (only, "") => Some(only),
        ('u' | 'x', code) if code.bytes().all(|byte| byte.is_ascii_hexdigit()) => from_code(code),
        _ => CHARACTER_NAMES.iter().find(|named| named.0 == name).map(|named| named.1),
    }
}

/// The character that an escape stands for, and the escape's length after its backslash.
pub(super) fn read_escape(after_backslash: &str) -> Option<(char, usize)> {
    Some(match after_backslash.chars().next()? {
        'n' => ('\n', 1),
        't' => ('\t', 1),
        'r' => ('\r', 1),
        same @ ('"' | '\\' | '\'') => (same, 1),
        'u' => (from_code(after_backslash.get(1..5)?)?, 5),
        _ => return None,
    })
}

fn from_code(hexadecimal: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(hexadecimal, 16).ok()?)
}

/// What is wrong with a character that word processors, PDFs and other encodings leave in code.
pub(crate) fn misplaced(character: char) -> Option<String> {
    Some(match character {
        '“' | '”' | '„' => format!("the curly quote {character} does not start or end a string: write \""),
        '‘' | '’' => format!("the curly quote {character} is not part of the language: write '"),
        '−' | '–' | '—' => format!("the dash {character} is not a minus sign: write -"),
        '{' | '}' => format!("{character} is not a bracket here: write ( ) or [ ]"),
        char::REPLACEMENT_CHARACTER => "this character is not valid UTF-8: save the file as UTF-8".into(),
        _ if character.is_control() => format!("unexpected control character U+{:04X}", character as u32),
        _ => return None,
    })
}

/// White space, with the invisible characters that editors and PDFs add.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}
