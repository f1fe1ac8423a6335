//! Reads a web server's access log into typed tokens. The pattern fills every field: there is no
//! callback, and nothing splits a line afterwards.
//!
//! ```text
//! cargo run --example access_log [FILE]
//! ```

mod common;

use std::io::Write;
use std::net::IpAddr;
use std::path::Path;
use std::process::ExitCode;
use std::str::FromStr;

use common::Failure;
use posix_lex::Lexer;

const USAGE: &str = "\
usage: access_log [FILE]

Lists the requests in FILE, or in a bundled sample, which is in the common or combined log format.
More fields may follow on each line.";

/// A line of the log.
#[derive(Lexer)]
#[lexer(skip r"\s+")]
#[lexer(subpattern quoted = r#"([^"\\\n]|\\.)*"#)]
enum Line<'s> {
    // Where both sides of `-|…` match, POSIX takes the left one, and the field is `None`.
    #[regex(
        r#"(?x)
        ((?<address>[0-9.]+ | [0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]*) | (?<host>\S+))
        \x20 \S+ \x20 (-|(?<user>\S+)) \x20
        \[ (?<day>[0-9]{2}) / (?<month>[A-Za-z]{3}) / (?<year>[0-9]{4})
           : (?<time>[0-9]{2}:[0-9]{2}:[0-9]{2}) \x20 (?<zone>[+-][0-9]{4}) \] \x20
        " (?<method>[A-Z]+) \x20 (?<path>[^?\s]+)
          (\? (?<query>[^&\s]+)? (& (?<query>[^&\s]+)?)*)? \x20 HTTP/[0-9.]+ " \x20
        (?<status>[0-9]{3}) \x20 (-|(?<bytes>[0-9]+))
        (\x20 "(?&quoted)" \x20 "(-|(?<agent>(?&quoted)))")?
        ([\x20\t]+ (?<more>([^"\[\s] | "(?&quoted)")+))* [\x20\t]*
        "#
    )]
    Request {
        address: Option<IpAddr>,
        /// The client's name, where the server has looked it up.
        host: Option<&'s str>,
        user: Option<&'s str>,
        day: u8,
        month: Month,
        year: u16,
        time: &'s str,
        zone: &'s str,
        method: &'s str,
        path: &'s str,
        /// Every parameter, where a regex library would keep only the last.
        query: Vec<&'s str>,
        status: u16,
        bytes: Option<u64>,
        agent: Option<&'s str>,
        /// What a server is set to add, such as a proxy's client or the time taken.
        more: Vec<&'s str>,
    },
    /// As long as a whole request, so it wins only where the line is not one.
    #[regex(r"\S.*")]
    Other,
}

/// A month, from 1. Any type that implements `FromStr` can be a field.
struct Month(u8);

impl FromStr for Month {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let names = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(' ');
        let number = (1..)
            .zip(names)
            .find(|(_, known)| known.eq_ignore_ascii_case(name));
        number.map(|(number, _)| Self(number)).ok_or("not a month")
    }
}

fn main() -> ExitCode {
    common::run(
        |out| match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
            [] => report(include_str!("samples/access.log"), out),
            [help] if help == "--help" || help == "-h" => Ok(writeln!(out, "{USAGE}")?),
            [file] => report(&common::input::read(Path::new(file))?, out),
            _ => Err(format!("too many arguments\n{USAGE}").into()),
        },
    )
}

/// Prints each line's fields and then the totals, and fails at the end if a line was not read.
fn report(log: &str, out: &mut dyn Write) -> Result<(), Failure> {
    let (mut requests, mut failed, mut sent, mut unread) = (0, 0, 0_u128, 0);
    let mut lines = Line::lexer(log);
    while let Some(line) = lines.next() {
        match line {
            Ok(Line::Request {
                address,
                host,
                user,
                day,
                month: Month(month),
                year,
                time,
                zone,
                method,
                path,
                query,
                status,
                bytes,
                agent,
                more,
            }) => {
                let address = address.map(|address| address.to_string());
                let client = address.as_deref().or(host).unwrap_or_default();
                writeln!(
                    out,
                    "{year}-{month:02}-{day:02}T{time}{zone} {client} {status} {method} {path}"
                )?;
                writeln!(
                    out,
                    "    query: {query:?}, bytes: {bytes:?}, user: {user:?}, agent: {agent:?}"
                )?;
                if !more.is_empty() {
                    writeln!(out, "    more: {}", more.join(" "))?;
                }
                requests += 1;
                failed += usize::from(status >= 400);
                sent += u128::from(bytes.unwrap_or(0));
            }
            Ok(Line::Other) => {
                unread += 1;
                writeln!(
                    out,
                    "line {}: not a request: {:?}",
                    lines.location().line,
                    lines.slice()
                )?;
            }
            // A field that does not convert: the span is that of its group.
            Err(error) => {
                unread += 1;
                writeln!(
                    out,
                    "line {}: {error}: {:?}",
                    lines.location().line,
                    &log[error.span()]
                )?;
            }
        }
    }
    writeln!(
        out,
        "requests: {requests}, failed: {failed}, bytes sent: {sent}"
    )?;
    match unread {
        0 => Ok(()),
        _ => Err(format!("could not read {unread} of the lines").into()),
    }
}
