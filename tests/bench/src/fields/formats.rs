//! The formats of the `fields` benchmark. Each has one pattern, which goes to our derive, to logos
//! and to the regex crate. The peers convert numbers with `str::parse`.
//!
//! From paths on, the next byte does not say where a group ends, and from packages on a token can
//! match in several ways. Links are long enough that most take staged derivatives.
//!
//! The callbacks for logos rely on the match: they cut at fixed offsets where they can, and
//! otherwise look for single bytes.

use super::{Format, Groups};

/// Defines `$format`, whose records are `$record`. `split` is logos' callback, and `groups` builds
/// the record from the regex crate's groups.
macro_rules! format_of {
    (
        $format:ident, $name:literal, $pattern:tt,
        struct $record:ident $(<$lifetime:lifetime>)? { $($field:ident: $type:ty,)+ }
        split = $split:ident, groups = $groups:ident,
    ) => {
        #[derive(Debug, PartialEq)]
        pub struct $record $(<$lifetime>)? { $($field: $type,)+ }

        pub struct $format;

        const _: () = {
            #[derive(posix_lex::Lexer)]
            #[lexer(skip r"\n")]
            enum Ours $(<$lifetime>)? {
                #[regex($pattern)]
                Record { $($field: $type,)+ },
            }

            #[derive(logos::Logos)]
            #[logos(skip r"\n")]
            enum Theirs $(<$lifetime>)? {
                #[regex($pattern, |lexer| $split(lexer.slice()), allow_greedy = true)]
                Record($record $(<$lifetime>)?),
            }

            impl Format for $format {
                const NAME: &str = $name;
                const PATTERN: &str = $pattern;
                type Record<'s> = $record $(<$lifetime>)?;

                #[inline(never)]
                fn posix_lex<'s>(text: &'s str, mut each: impl FnMut(Option<Self::Record<'s>>)) {
                    for token in <Ours as posix_lex::Lexer>::lexer(text) {
                        each(token.ok().map(|Ours::Record { $($field),+ }| $record { $($field),+ }));
                    }
                }

                #[inline(never)]
                fn logos<'s>(text: &'s str, mut each: impl FnMut(Option<Self::Record<'s>>)) {
                    for token in <Theirs as logos::Logos>::lexer(text) {
                        each(token.ok().map(|Theirs::Record(record)| record));
                    }
                }

                #[inline]
                fn from_groups<'s>(groups: Groups<'s, '_>) -> Option<Self::Record<'s>> {
                    $groups(groups)
                }
            }
        };
    };
}

format_of! {
    Requests, "log lines",
    r#"(?<host>[0-9.]+) - (?<user>[a-z-]+) \[(?<time>[^\]\n]+)\] "(?<method>[A-Z]+) (?<path>[^ \n]+) HTTP/[0-9]\.[0-9]" (?<status>[0-9]{3}) (?:(?<bytes>[0-9]+)|-)"#,
    struct Request<'s> {
        host: &'s str,
        user: &'s str,
        time: &'s str,
        method: &'s str,
        path: &'s str,
        status: u16,
        bytes: Option<u64>,
    }
    split = split_request, groups = request_from_groups,
}

fn split_request(line: &str) -> Option<Request<'_>> {
    let (host, rest) = cut(line, b' ')?;
    let (user, rest) = cut(&rest["- ".len()..], b' ')?;
    let (time, rest) = cut_far(&rest["[".len()..], b']')?;
    let (method, rest) = cut(&rest[" \"".len()..], b' ')?;
    let (path, rest) = cut_far(rest, b' ')?;
    let (status, bytes) = rest["HTTP/1.1\" ".len()..].split_at(3);
    let bytes = match &bytes[1..] {
        "-" => None,
        digits => Some(digits.parse().ok()?),
    };
    Some(Request {
        host,
        user,
        time,
        method,
        path,
        status: status.parse().ok()?,
        bytes,
    })
}

fn request_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Request<'s>> {
    Some(Request {
        host: groups.get(1)?,
        user: groups.get(2)?,
        time: groups.get(3)?,
        method: groups.get(4)?,
        path: groups.get(5)?,
        status: groups.get(6)?.parse().ok()?,
        bytes: groups.get(7).map(str::parse).transpose().ok()?,
    })
}

format_of! {
    Dates, "dates",
    "(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})",
    struct Date {
        year: u16,
        month: u8,
        day: u8,
    }
    split = split_date, groups = date_from_groups,
}

fn split_date(date: &str) -> Option<Date> {
    Some(Date {
        year: date[..4].parse().ok()?,
        month: date[5..7].parse().ok()?,
        day: date[8..10].parse().ok()?,
    })
}

fn date_from_groups(groups: Groups<'_, '_>) -> Option<Date> {
    Some(Date {
        year: groups.get(1)?.parse().ok()?,
        month: groups.get(2)?.parse().ok()?,
        day: groups.get(3)?.parse().ok()?,
    })
}

format_of! {
    Versions, "versions",
    r"(?<major>[0-9]+)\.(?<minor>[0-9]+)\.(?<patch>[0-9]+)(?:-(?<tag>[a-z0-9.]+))?",
    struct Version<'s> {
        major: u32,
        minor: u32,
        patch: u32,
        tag: Option<&'s str>,
    }
    split = split_version, groups = version_from_groups,
}

fn split_version(version: &str) -> Option<Version<'_>> {
    let (major, rest) = cut(version, b'.')?;
    let (minor, rest) = cut(rest, b'.')?;
    let (patch, tag) = cut(rest, b'-').map_or((rest, None), |(patch, tag)| (patch, Some(tag)));
    Some(Version {
        major: major.parse().ok()?,
        minor: minor.parse().ok()?,
        patch: patch.parse().ok()?,
        tag,
    })
}

fn version_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Version<'s>> {
    Some(Version {
        major: groups.get(1)?.parse().ok()?,
        minor: groups.get(2)?.parse().ok()?,
        patch: groups.get(3)?.parse().ok()?,
        tag: groups.get(4),
    })
}

format_of! {
    Paths, "paths",
    r"(?<dir>[a-z/]*)/(?<stem>[a-z.]+)\.(?<ext>[a-z]+)",
    struct Path<'s> {
        dir: &'s str,
        stem: &'s str,
        ext: &'s str,
    }
    split = split_path, groups = path_from_groups,
}

fn split_path(path: &str) -> Option<Path<'_>> {
    let (rest, ext) = cut_last(path, b'.')?;
    let (dir, stem) = cut_last(rest, b'/')?;
    Some(Path { dir, stem, ext })
}

fn path_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Path<'s>> {
    Some(Path {
        dir: groups.get(1)?,
        stem: groups.get(2)?,
        ext: groups.get(3)?,
    })
}

format_of! {
    Packages, "packages",
    r"(?<name>[a-z0-9-]+)-(?<version>[0-9][a-z0-9.-]*)\.(?<arch>[a-z0-9_]+)",
    struct Package<'s> {
        name: &'s str,
        version: &'s str,
        arch: &'s str,
    }
    split = split_package, groups = package_from_groups,
}

/// The name is as long as it can be: up to the last `-` in front of a digit and before any dot.
fn split_package(package: &str) -> Option<Package<'_>> {
    let (rest, arch) = cut_last(package, b'.')?;
    let dotless = cut(rest, b'.').map_or(rest, |(front, _)| front);
    let mut pairs = dotless.as_bytes().windows(2);
    let at = pairs.rposition(|pair| pair[0] == b'-' && pair[1].is_ascii_digit())?;
    Some(Package {
        name: &rest[..at],
        version: &rest[at + 1..],
        arch,
    })
}

fn package_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Package<'s>> {
    Some(Package {
        name: groups.get(1)?,
        version: groups.get(2)?,
        arch: groups.get(3)?,
    })
}

format_of! {
    Images, "images",
    "(?:(?<registry>[a-z0-9.-]+(?::[0-9]+)?)/)?(?<name>[a-z0-9/-]+)(?::(?<tag>[a-z0-9.-]+))?",
    struct Image<'s> {
        registry: Option<&'s str>,
        name: &'s str,
        tag: Option<&'s str>,
    }
    split = split_image, groups = image_from_groups,
}

fn split_image(image: &str) -> Option<Image<'_>> {
    let (registry, rest) = match cut(image, b'/') {
        Some((registry, rest))
            if !registry.is_empty() && !rest.is_empty() && !rest.starts_with(':') =>
        {
            (Some(registry), rest)
        }
        _ => (None, image),
    };
    let (name, tag) = cut(rest, b':').map_or((rest, None), |(name, tag)| (name, Some(tag)));
    Some(Image {
        registry,
        name,
        tag,
    })
}

fn image_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Image<'s>> {
    Some(Image {
        registry: groups.get(1),
        name: groups.get(2)?,
        tag: groups.get(3),
    })
}

format_of! {
    Links, "links",
    r"(?<scheme>[a-z]+)://(?<host>[a-z.]+)(?<folder>[a-z/.]*)/(?<rest>[a-z0-9.?&=]*)",
    struct Link<'s> {
        scheme: &'s str,
        host: &'s str,
        folder: &'s str,
        rest: &'s str,
    }
    split = split_link, groups = link_from_groups,
}

fn split_link(link: &str) -> Option<Link<'_>> {
    let (scheme, rest) = cut(link, b':')?;
    let rest = &rest["//".len()..];
    let (host, path) = rest.split_at(memchr::memchr(b'/', rest.as_bytes())?);
    let at = memchr::memrchr(b'/', path.as_bytes())?;
    Some(Link {
        scheme,
        host,
        folder: &path[..at],
        rest: &path[at + 1..],
    })
}

fn link_from_groups<'s>(groups: Groups<'s, '_>) -> Option<Link<'s>> {
    Some(Link {
        scheme: groups.get(1)?,
        host: groups.get(2)?,
        folder: groups.get(3)?,
        rest: groups.get(4)?,
    })
}

/// `rsplit_once` for a separator that is a few bytes from the end.
#[inline]
fn cut_last(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = text.bytes().rposition(|byte| byte == separator)?;
    Some((&text[..at], &text[at + 1..]))
}

/// `split_once` for a separator that is a few bytes away, where a plain loop is fastest.
#[inline]
fn cut(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|byte| byte == separator)?;
    Some((&text[..at], &text[at + 1..]))
}

/// `split_once` for a separator that is tens of bytes away.
#[inline]
fn cut_far(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = memchr::memchr(separator, text.as_bytes())?;
    Some((&text[..at], &text[at + 1..]))
}
