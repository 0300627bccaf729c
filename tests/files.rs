//! A program gives the same result however its file was saved.

mod common;

use common::{Scratch, esox, run};

/// A program of each language, with a comment where the language allows one, and its output.
const PROGRAMS: [(&str, &str, &[u8]); 5] = [
    ("b", "café\n++++++++[>++++++++<-]\n>+.\n", b"A"),
    ("pom", "café\n+++\n--\n", b"\x03\x02"),
    ("pom2", "+++V\né-+V\n---<\n", b"\x03\x02\x01"),
    ("dollar", "é+\n?\n++\n", b"\x01\x03"),
    ("semihash", "café\n;;;#\n;#\n", b"\x03\x01"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Each way in which an editor might save `text`, with its name.
fn ways_to_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    // A space after a `?` would change what it skips, so that one is taken out again.
    let padded =
        |space: &str| text.replace('\n', &format!("{space}\n")).replace(&format!("?{space}"), "?");
    vec![
        ("clean", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("Latin-1 after a UTF-8 mark", [b"\xef\xbb\xbf", &latin1[..]].concat()),
        ("Latin-1", latin1),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final line end", text.trim_end().into()),
        ("trailing spaces", padded("  ").into()),
        ("no-break spaces", padded("\u{a0}").into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_output_and_no_warning() {
    let scratch = Scratch::new();
    for (extension, text, output) in PROGRAMS {
        for (way, bytes) in ways_to_save(text) {
            let path = scratch.write(&format!("mon été.{}", extension.to_uppercase()), bytes);
            let outcome = run(esox(["run"]).arg(path), b"");
            assert_eq!(outcome.stderr, "", "{extension}, {way}");
            assert_eq!(outcome.success(), output, "{extension}, {way}");
        }
    }
}

#[test]
fn a_doubled_final_line_end_matters_only_in_dollar_and_is_named_there() {
    let scratch = Scratch::new();
    for (extension, text, output) in PROGRAMS {
        let path = scratch.write(&format!("doubled.{extension}"), format!("{text}\n"));
        let outcome = run(esox(["run"]).arg(path), b"");
        let prints_again = extension == "dollar";
        assert_eq!(outcome.stderr.contains("the last line is blank"), prints_again);
        assert_eq!(outcome.success(), [output, if prints_again { b"\x03" } else { b"" }].concat());
    }
}

#[test]
fn unmarked_utf16_is_found_under_a_comment_whose_bytes_look_like_commands() {
    let source = utf16("\u{2b2b}\u{5b5d}\u{8bb0}\u{5f55} ,.\n", u16::to_le_bytes);
    let command = &mut esox(["run", "--from", "bf", "--input", "a", "-"]);
    assert_eq!(run(command, &source).success(), b"a");
}

#[test]
fn a_few_zero_bytes_in_a_comment_are_neither_utf16_nor_binary() {
    for source in [&b"+\0+\0+."[..], b"\0\0 ++\0+.", b"\xff\0+++. and more"] {
        assert_eq!(run(&mut esox(["run", "--from", "bf", "-"]), source).success(), [3]);
    }
}

#[test]
fn a_look_alike_is_named_in_every_language_and_encoding() {
    let sources: [(&str, &[u8], &str); 6] = [
        ("bf", "+−.".as_bytes(), "`−` (U+2212) looks like `-`"),
        ("bf", b"+\x96.", "the byte 0x96, in Windows-1252, looks like `-`"),
        ("pom", "+++–".as_bytes(), "`–` (U+2013) looks like `-`"),
        ("pom2", "+++–".as_bytes(), "`–` (U+2013) looks like `-`"),
        ("dollar", "?b–B".as_bytes(), "`–` (U+2013) looks like `-`"),
        ("semihash", ";\u{37e}#".as_bytes(), "(U+037E) looks like `;`"),
    ];
    for (language, source, warning) in sources {
        let stderr = run(&mut esox(["run", "--from", language, "-"]), source).stderr;
        assert!(stderr.contains(warning), "{stderr}");
    }
}

#[test]
fn a_binary_file_gets_one_line() {
    let scratch = Scratch::new();
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..4096).map(|_| random.u8(..)).collect();
    for bytes in [&noise[..], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", &[0; 100]] {
        scratch.write("picture.b", bytes);
        assert_eq!(
            run(&mut scratch.esox(["run", "picture.b"]), b"").failure(1),
            "error: picture.b is a binary file; give the program's source, saved as plain text\n"
        );
    }
}

#[test]
fn a_report_cannot_steer_the_terminal() {
    let scratch = Scratch::new();
    scratch.write("a\u{202e}.b", "\x1b[2J \u{9b}\u{202e}\x07");
    let stderr = run(scratch.esox(["run", "a\u{202e}.b"]).env("NO_COLOR", "1"), b"").failure(1);
    assert!(stderr.contains("␛[2J"), "{stderr}");
    assert!(!stderr.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']), "{stderr:?}");
}

#[test]
fn fixed_input_comes_from_a_file_as_it_is() {
    let scratch = Scratch::new();
    let input = scratch.write("input", b"\xff\r\n");
    let mut command = esox(["run", "--from", "bf", "-e", ",[.,]", "--input-file"]);
    assert_eq!(run(command.arg(input), b"unread").success(), b"\xff\r\n");
}

#[test]
fn source_stays_text_in_a_graph() {
    let mut command = esox(["inspect", "--format", "dot", "--from", "pom2", "-e", "+\""]);
    let dot = String::from_utf8(run(&mut command, b"").success()).unwrap();
    assert!(dot.contains(r#"@1:2 \"\l"]"#), "{dot}");

    let mut command = esox(["inspect", "--format", "mermaid", "--from", "pom2", "-e", "+\""]);
    let mermaid = String::from_utf8(run(&mut command, b"").success()).unwrap();
    assert!(mermaid.contains(r#"@1:2 #34;"]"#), "{mermaid}");
}

#[test]
fn a_shebang_line_is_no_code_but_counts_as_a_line() {
    let scratch = Scratch::new();
    scratch.write("script.b", "#!/usr/bin/env -S esox run\r\n+.\r\n--");
    let outcome = run(&mut scratch.esox(["script.b", "--overflow", "error"]), b"");
    assert_eq!(outcome.stdout, [1]);
    assert!(outcome.failure(1).contains("script.b:3:1"));
}

#[test]
fn a_graph_that_mermaid_would_refuse_draws_a_warning() {
    let warning = |loops: usize| {
        let arguments =
            ["inspect", "--format", "mermaid", "--from", "bf", "-e", &",[.]".repeat(loops)];
        run(&mut esox(arguments), b"").messages_of_success()
    };
    assert_eq!(warning(124), "");
    assert!(warning(125).contains("502 edges"));
}
