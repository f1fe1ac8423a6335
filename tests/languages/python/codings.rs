//! The Python example finds a file's coding, and decodes it, as CPython does.

use std::env;
use std::process::Command;

use super::coding::{CODECS, Error, decode};

/// What `script` prints as JSON.
fn ask(script: &str, arguments: impl IntoIterator<Item = String>) -> serde_json::Value {
    let output = Command::new(env::var_os("PYTHON").unwrap_or("python3".into()))
        .args(["-I", "-c", script])
        .args(arguments)
        .output()
        .expect("this test needs python3, or another interpreter named by PYTHON");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn every_character_of_one_or_two_bytes_is_decoded_as_by_cpython() {
    let script = "
import codecs, json, sys
def characters(names):
    first, *others = names.split()
    kinds = {codecs.lookup(name).name for name in names.split()}
    assert len(kinds) == 1 or kinds == {'cp949', 'euc_kr'}, kinds
    def is_one(data):
        text = data.decode(first, 'replace')
        # Windows gives the undefined bytes of cp932 characters for private use.
        return len(text) == 1 and text not in '\\ufffd\\uf8f0\\uf8f1\\uf8f2\\uf8f3'
    units = [bytes([a]) for a in range(256)]
    leads = [unit for unit in units if not is_one(unit)]
    data = b''.join(filter(is_one, units + [a + b for a in leads for b in units]))
    return [list(data), data.decode(first)]
print(json.dumps([characters(names) for names in sys.argv[1:]]))";
    let answers = ask(script, CODECS.iter().map(|(names, _)| names.to_string()));
    let answers: Vec<(Vec<u8>, String)> = serde_json::from_value(answers).unwrap();
    assert_eq!(answers.len(), CODECS.len());
    for ((names, codec), (bytes, expected)) in CODECS.iter().zip(answers) {
        let text = codec.decode(&bytes).expect(names);
        let differences =
            Vec::from_iter(text.chars().zip(expected.chars()).filter(|(a, b)| a != b));
        assert!(
            text == expected && bytes.len() >= 128,
            "{names}: {differences:?}"
        );
    }
}

#[test]
fn a_declaration_counts_where_it_does_for_cpython() {
    let headers = [
        "",
        "# coding: latin-1\n",
        "# -*- coding: ISO_8859_15 -*-\r\n",
        "#!/usr/bin/python\r# vim: set fileencoding=cp1252 :\r",
        "\n \t\x0C#coding=\tkoi8-r\n",
        "\r\n# coding: iso-latin-1-unix\n",
        "# coding:\n# coding: , coding: cp1251 coding: latin-1\n",
        "# coding: cp1251\n# coding: latin-1\n",
        "# coding: utf-8-dos\n",
        "\n\n# coding: latin-1\n",
        "pass\n# coding: latin-1\n",
        "pass # coding: latin-1\n",
        "# coding : latin-1\n",
        "# CODING: latin-1\n",
        "# coding: ascii\n",
        "# coding: klingon\n",
        "\u{FEFF}# coding: UTF_8\n",
        "\u{FEFF}# coding: latin-1\n",
    ];
    let script = "
import ast, json, sys
def value(source):
    try:
        return ast.parse(bytes(json.loads(source))).body[-1].value.value
    except (SyntaxError, UnicodeError):
        return None
print(json.dumps([value(source) for source in sys.argv[1:]]))";
    let strings: [&[u8]; 3] = [b"'\xC3\xA4'", b"'\xA4\x80'", b"'\x81'"];
    let sources = headers.map(|header| strings.map(|string| [header.as_bytes(), string].concat()));
    let sources = sources.as_flattened();
    let answers = ask(script, sources.iter().map(|source| format!("{source:?}")));
    for (index, source) in sources.iter().enumerate() {
        let text = decode(source).ok();
        let text = text.and_then(|text| text.or_else(|| String::from_utf8(source.clone()).ok()));
        let value = text.as_deref().and_then(|text| text.split('\'').nth(1));
        assert_eq!(value, answers[index].as_str(), "{}", source.escape_ascii());
    }
}

#[test]
fn a_declaration_that_cannot_be_followed_is_refused_with_the_cause() {
    let name = String::from;
    assert_eq!(
        decode(b"#coding:cp037"),
        Err(Error::Unknown {
            name: name("cp037")
        })
    );
    assert_eq!(
        decode(b"\xEF\xBB\xBF#coding:l1"),
        Err(Error::Contradicted { name: name("l1") })
    );
    let error = decode(b"#coding:ascii\r\n\r\n\r\xE9\n").unwrap_err();
    assert!(
        error.to_string().starts_with("line 4 is not in `ascii`"),
        "{error}"
    );
}
