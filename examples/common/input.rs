//! Reads a text file however it was saved. What the file marks is decoded; an encoding that would
//! have to be guessed is refused.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io, str};

/// A file that could not be read as text.
#[derive(Debug)]
pub struct ReadError {
    path: PathBuf,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    NotUtf8 { line: usize, byte: u8 },
    UnmarkedUtf16,
    BrokenUtf16,
    Utf32,
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. The mark is dropped, and lines
/// end in `\n`, so that tokens which span lines read the same from every system.
pub fn read(path: &Path) -> Result<String, ReadError> {
    let text = read_as_saved(path)?;
    Ok(unix_lines(text.strip_prefix('\u{FEFF}').unwrap_or(&text)))
}

/// The same with the line ends that the file has, and with the mark of UTF-8.
pub fn read_as_saved(path: &Path) -> Result<String, ReadError> {
    let bytes = fs::read(path).map_err(|error| Cause::Io(error).at(path))?;
    text(path, &bytes)
}

/// The text of `bytes`, which were read from `path`.
pub fn text(path: &Path, bytes: &[u8]) -> Result<String, ReadError> {
    decode(bytes).map_err(|cause| cause.at(path))
}

impl Cause {
    fn at(self, path: &Path) -> ReadError {
        ReadError {
            path: path.to_owned(),
            cause: self,
        }
    }
}

fn decode(bytes: &[u8]) -> Result<String, Cause> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(Cause::Utf32),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => utf8(bytes),
        _ if looks_like_utf16(bytes) => Err(Cause::UnmarkedUtf16),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, Cause> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        Cause::NotUtf8 {
            line,
            byte: rest[0],
        }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Cause> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(Cause::BrokenUtf16);
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters
        .collect::<Result<_, _>>()
        .map_err(|_| Cause::BrokenUtf16)
}

/// ASCII in UTF-16 is valid UTF-8 too, with a NUL for every other byte. Other scripts have fewer
/// NULs, but are seldom valid UTF-8.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    bytes.contains(&0) && {
        let nuls = bytes.iter().filter(|&&byte| byte == 0).count();
        nuls * 8 >= bytes.len() || str::from_utf8(bytes).is_err()
    }
}

/// A lone `\r` ends a line only in a file that has no `\n`.
fn unix_lines(text: &str) -> String {
    if text.contains('\n') {
        text.replace("\r\n", "\n")
    } else {
        text.replace('\r', "\n")
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.path.display())?;
        match &self.cause {
            Cause::Io(error) => return error.fmt(f),
            Cause::NotUtf8 { line, byte } => write!(
                f,
                "byte {byte:#04X} on line {line} is not UTF-8, so the file may be in a legacy code page"
            ),
            Cause::UnmarkedUtf16 => f.write_str(
                "the file has NUL bytes, so it is UTF-16 without a byte-order mark, or not text",
            ),
            Cause::BrokenUtf16 => {
                f.write_str("the file is marked as UTF-16, but has half a character")
            }
            Cause::Utf32 => f.write_str("the file is in UTF-32"),
        }?;
        f.write_str("; save it as UTF-8")
    }
}

impl std::error::Error for ReadError {}
