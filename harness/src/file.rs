//! The one place where a file is read and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use workbench_kernel::limits::FILE_BYTES;

/// Most programs fit in this many bytes, so they are read without asking for their size.
const USUAL_BYTES: usize = 1000;

pub(crate) fn read_file(path: &Path) -> io::Result<String> {
    read(File::open(path)?)
}

/// Reads and decodes a text, and stops one byte past the limit.
pub(crate) fn read(from: impl Read) -> io::Result<String> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    from.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > FILE_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", FILE_BYTES >> 20)));
    }
    if matches!(bytes[..], [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
    }
    Ok(decode(bytes))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is not guessed: each byte that is
/// not UTF-8 becomes U+FFFD, which the reader refuses outside comments.
pub fn decode(bytes: Vec<u8>) -> String {
    match Encoding::for_bom(&bytes).or_else(|| unmarked_utf_16(&bytes).map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    }
}

/// A program starts with an ASCII character or `λ`, which show the byte order.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        _ if !bytes.len().is_multiple_of(2) => None,
        [1..=0x7F, 0, ..] | [0xBB, 0x03, ..] => Some(UTF_16LE),
        [0, 1..=0x7F, ..] | [0x03, 0xBB, ..] => Some(UTF_16BE),
        _ => None,
    }
}
