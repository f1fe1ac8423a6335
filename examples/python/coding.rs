//! The coding that a Python file declares in a comment, as in `# -*- coding: latin-1 -*-`.
//!
//! encoding_rs decodes as browsers do. Its labels are not used, since for a browser `latin-1` and `ascii`
//! mean Windows-1252. A few codings accept bytes here for which CPython has no character.

use std::fmt;

use encoding_rs::*;
use posix_lex::Lexer;

/// Why a file's declaration cannot be followed.
#[derive(Debug, PartialEq)]
pub enum Error {
    Unknown { name: String },
    Contradicted { name: String },
    Undecodable { name: String, line: usize },
}

/// The first two lines of a file, as far as they hold only a comment or nothing.
#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Header<'s> {
    #[regex(r"(?-u)[ \t\f]*(?<comment>#[^\r\n]*)?(\r\n?|\n)")]
    #[regex(r"(?-u)[ \t\f]*(?<comment>#[^\r\n]*)")]
    Line(Option<&'s [u8]>),
}

#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Comment<'s> {
    #[regex(r"(?-u)coding[:=][ \t]*(?<name>[-\w.]+)")]
    Declaration(&'s [u8]),
}

/// How to decode as one of CPython's codecs does.
#[derive(Clone, Copy)]
pub enum Codec {
    Utf8,
    Ascii,
    Latin1,
    /// A code page of Windows, in which the bytes that browsers read as controls are undefined.
    Windows(&'static Encoding),
    Same(&'static Encoding),
    /// Where the encoding gives a character of the first string, CPython gives that of the second.
    Nearly(&'static Encoding, &'static str, &'static str),
}

const JIS: [&str; 2] = ["\u{FF5E}∥－￠￡￢", "\u{301C}‖−¢£¬"];

/// Each codec under its names, which are matched without their case and punctuation.
pub static CODECS: &[(&str, Codec)] = &[
    ("utf-8 u8 utf cp65001", Codec::Utf8),
    ("ascii us-ascii us 646", Codec::Ascii),
    ("latin-1 iso-8859-1 latin l1 8859 cp819", Codec::Latin1),
    ("iso-8859-2 latin2 l2", Codec::Same(ISO_8859_2)),
    ("iso-8859-3 latin3 l3", Codec::Same(ISO_8859_3)),
    ("iso-8859-4 latin4 l4", Codec::Same(ISO_8859_4)),
    ("iso-8859-5 cyrillic", Codec::Same(ISO_8859_5)),
    ("iso-8859-6 arabic", Codec::Same(ISO_8859_6)),
    ("iso-8859-7 greek", Codec::Same(ISO_8859_7)),
    ("iso-8859-8 hebrew", Codec::Same(ISO_8859_8)),
    ("iso-8859-10 latin6 l6", Codec::Same(ISO_8859_10)),
    ("iso-8859-13 latin7 l7", Codec::Same(ISO_8859_13)),
    ("iso-8859-14 latin8 l8", Codec::Same(ISO_8859_14)),
    ("iso-8859-15 latin9 l9", Codec::Same(ISO_8859_15)),
    ("iso-8859-16 latin10 l10", Codec::Same(ISO_8859_16)),
    ("cp874", Codec::Windows(WINDOWS_874)),
    ("cp1250 windows-1250", Codec::Windows(WINDOWS_1250)),
    ("cp1251 windows-1251", Codec::Windows(WINDOWS_1251)),
    ("cp1252 windows-1252", Codec::Windows(WINDOWS_1252)),
    ("cp1253 windows-1253", Codec::Windows(WINDOWS_1253)),
    ("cp1254 windows-1254", Codec::Windows(WINDOWS_1254)),
    ("cp1255 windows-1255", Codec::Windows(WINDOWS_1255)),
    ("cp1256 windows-1256", Codec::Windows(WINDOWS_1256)),
    ("cp1257 windows-1257", Codec::Windows(WINDOWS_1257)),
    ("cp1258 windows-1258", Codec::Windows(WINDOWS_1258)),
    ("cp866 ibm866", Codec::Same(IBM866)),
    ("koi8-r", Codec::Same(KOI8_R)),
    ("koi8-u", Codec::Nearly(KOI8_U, "ўЎ", "╝╬")),
    ("mac-roman macintosh", Codec::Same(MACINTOSH)),
    ("mac-cyrillic", Codec::Same(X_MAC_CYRILLIC)),
    ("cp932 ms932", Codec::Same(SHIFT_JIS)),
    ("shift-jis sjis", Codec::Nearly(SHIFT_JIS, JIS[0], JIS[1])),
    ("euc-jp ujis", Codec::Nearly(EUC_JP, JIS[0], JIS[1])),
    ("cp949 uhc euc-kr", Codec::Same(EUC_KR)),
    ("gbk cp936", Codec::Same(GBK)),
    (
        "gb2312 euc-cn",
        Codec::Nearly(GBK, "\u{B7}\u{2014}", "\u{30FB}\u{2015}"),
    ),
];

/// The text of a file that declares its coding, or `None` if it declares none.
pub fn decode(bytes: &[u8]) -> Result<Option<String>, Error> {
    let marked = bytes.strip_prefix("\u{FEFF}".as_bytes());
    let bytes = marked.unwrap_or(bytes);
    let Some(name) = declared(bytes) else {
        return Ok(None);
    };
    let Some(codec) = Codec::named(&name) else {
        return Err(Error::Unknown { name });
    };
    if marked.is_some() && !matches!(codec, Codec::Utf8) {
        return Err(Error::Contradicted { name });
    }
    codec.decode(bytes).map(Some).ok_or_else(|| {
        // In none of these codings is a line break part of a longer character.
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.flat_map(|line| {
            let line = line.strip_suffix(b"\r\n").unwrap_or(line);
            line.split(|&byte| byte == b'\r')
        });
        let line = 1 + lines
            .take_while(|line| codec.decode(line).is_some())
            .count();
        Error::Undecodable { name, line }
    })
}

fn declared(bytes: &[u8]) -> Option<String> {
    let lines = Header::lexer(bytes).take(2).map_while(Result::ok);
    let mut comments = lines.filter_map(|Header::Line(comment)| comment);
    let Comment::Declaration(name) =
        comments.find_map(|text| Comment::lexer(text).flatten().next())?;
    Some(String::from_utf8_lossy(name).into())
}

impl Codec {
    fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace('_', "-") + "-";
        // Emacs adds the kind of line end, as in `utf-8-unix`, and CPython allows that after these.
        let stems = ["utf-8-", "latin-1-", "iso-8859-1-", "iso-latin-1-"];
        let name = stems
            .into_iter()
            .find(|stem| name.starts_with(stem))
            .unwrap_or(&name);
        let name = name
            .replace("iso-latin-1-", "latin1")
            .replace(['-', '.'], "");
        let is_among = |names: &str| names.split(' ').any(|known| known.replace('-', "") == name);
        CODECS
            .iter()
            .find_map(|&(names, codec)| is_among(names).then_some(codec))
    }

    /// The text, or `None` if `bytes` are not in this coding.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        let by = |encoding: &'static Encoding| {
            let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
            Some(text.into_owned())
        };
        match self {
            Self::Utf8 => by(UTF_8),
            Self::Ascii => by(UTF_8).filter(|text| text.is_ascii()),
            Self::Latin1 => Some(mem::decode_latin1(bytes).into_owned()),
            Self::Windows(encoding) => {
                by(encoding).filter(|text| !text.contains(|c| matches!(c, '\u{80}'..='\u{9F}')))
            }
            Self::Same(encoding) => by(encoding),
            Self::Nearly(encoding, given, wanted) => {
                let mend = |c| {
                    let mut pairs = given.chars().zip(wanted.chars());
                    pairs
                        .find(|&(given, _)| given == c)
                        .map_or(c, |(_, wanted)| wanted)
                };
                Some(by(encoding)?.chars().map(mend).collect())
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown { name } => write!(
                f,
                "the coding `{name}` is not one that this program knows; save the file as UTF-8, and declare that"
            ),
            Self::Contradicted { name } => write!(
                f,
                "the file has the byte-order mark of UTF-8, but declares `{name}`; remove the declaration"
            ),
            Self::Undecodable { name, line } => write!(
                f,
                "line {line} is not in `{name}`, which the file declares; declare the coding that it is saved in"
            ),
        }
    }
}
