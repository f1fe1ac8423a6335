//! Seeded input for the `fields` benchmark. Lengths and optional parts vary at random, as they do
//! in real data, so that no reader is helped by branches that it can learn.

use fastrand::Rng;

const LENGTH: usize = 2_000_000;

/// Makes one line, without its line break.
pub type Line = fn(&mut Rng) -> String;

/// About 2 MB of lines, the same on every run.
pub fn lines(line: Line) -> String {
    let mut random = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < LENGTH {
        text += &line(&mut random);
        text.push('\n');
    }
    text
}

/// A request in the Common Log Format.
pub fn request(random: &mut Rng) -> String {
    let host = [(); 4].map(|()| random.u8(..).to_string()).join(".");
    let user = if random.u8(..10) == 0 {
        word(random)
    } else {
        "-".to_owned()
    };
    let (day, month) = (
        random.u8(1..29),
        pick(random, &["Jan", "Apr", "Jul", "Oct"]),
    );
    let (hour, minute, second) = (random.u8(..24), random.u8(..60), random.u8(..60));
    let time = format!("{day:02}/{month}/2024:{hour:02}:{minute:02}:{second:02} +0000");
    let method = pick(
        random,
        &["GET", "GET", "GET", "GET", "POST", "HEAD", "DELETE"],
    );
    let folders: String = (0..random.u8(1..6))
        .map(|_| format!("/{}", word(random)))
        .collect();
    let ending = pick(random, &["", "/", ".html", ".png", "?page=2&sort=name"]);
    let status = pick(
        random,
        &["200", "200", "200", "200", "301", "304", "404", "500"],
    );
    let bytes = if status == "304" {
        "-".to_owned()
    } else {
        number(random, 6).to_string()
    };
    format!("{host} - {user} [{time}] \"{method} {folders}{ending} HTTP/1.1\" {status} {bytes}")
}

pub fn date(random: &mut Rng) -> String {
    format!(
        "{}-{:02}-{:02}",
        random.u16(1900..2100),
        random.u8(1..13),
        random.u8(1..29)
    )
}

pub fn version(random: &mut Rng) -> String {
    let tag = pick(
        random,
        &["", "", "", "", "", "", "-alpha", "-beta.2", "-rc.1"],
    );
    format!(
        "{}.{}.{}{tag}",
        number(random, 1),
        number(random, 2),
        number(random, 3)
    )
}

pub fn path(random: &mut Rng) -> String {
    let extension = pick(random, &["rs", "c", "md", "html", "tar.gz", "min.js"]);
    format!("/{}.{extension}", words(random, 5, "/"))
}

/// The name of a package's file, such as `gtk-doc-1.33.2-4.noarch`.
pub fn package(random: &mut Rng) -> String {
    let series = pick(random, &["", "", "", "", "2", "-3"]);
    let arch = pick(random, &["x86_64", "x86_64", "noarch", "aarch64"]);
    let name = words(random, 3, "-");
    format!("{name}{series}-{}.{arch}", version(random))
}

/// A reference to a container image, such as `registry.example:5000/team/tool:1.2.3`.
pub fn image(random: &mut Rng) -> String {
    let registry = match random.u8(..4) {
        0 => String::new(),
        1 => format!("{}.example:{}/", word(random), random.u16(1024..)),
        _ => format!("{}.example/", word(random)),
    };
    let tag = match random.u8(..4) {
        0 => String::new(),
        1 => ":latest".to_owned(),
        _ => format!(":{}", version(random)),
    };
    format!("{registry}{}{tag}", words(random, 3, "/"))
}

pub fn link(random: &mut Rng) -> String {
    let (scheme, host) = (pick(random, &["http", "https"]), words(random, 2, "."));
    let (folder, page) = (words(random, 8, "/"), word(random));
    let query: String = (0..random.u8(..4))
        .map(|_| format!("&{}={}", word(random), number(random, 6)))
        .collect();
    let query = query.replacen('&', "?", 1);
    format!("{scheme}://{host}.example/{folder}/{page}.html{query}")
}

/// From one to `most` words.
fn words(random: &mut Rng, most: u8, separator: &str) -> String {
    let count = random.u8(1..=most);
    Vec::from_iter((0..count).map(|_| word(random))).join(separator)
}

/// A number of up to `digits` digits, with short ones as likely as long ones.
fn number(random: &mut Rng, digits: u32) -> u32 {
    let limit = 10_u32.pow(random.u32(1..=digits));
    random.u32(..limit)
}

fn word(random: &mut Rng) -> String {
    (0..random.u8(3..11)).map(|_| random.lowercase()).collect()
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}
