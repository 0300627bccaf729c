//! Past a limit, the refusal is clear. At it, every command finishes.

mod common;

use common::{Scratch, esox, run};

const SCREEN_LINES: usize = 40;

fn nested(depth: usize) -> String {
    format!(",{}{}", "[.,".repeat(depth), "]".repeat(depth))
}

#[track_caller]
fn assert_fits_a_screen(text: &str) {
    assert!(text.lines().count() <= SCREEN_LINES, "{} lines", text.lines().count());
    assert!(text.lines().all(|line| line.chars().count() <= 120), "a line is too long");
}

#[test]
fn every_command_takes_ten_thousand_nested_loops() {
    let scratch = Scratch::new();
    scratch.write("deep.b", nested(10_000));
    let input = vec![b'A'; 10_000];
    for style in [&[][..], &["--readable"]] {
        assert_eq!(run(scratch.esox(["run", "deep.b"]).args(style), &input).success(), input);
    }
    let commands = [
        "translate --to c",
        "translate --to rust",
        "translate --to python",
        "translate --to python --readable",
        "translate --to python --variables",
        "translate --to brainfuck",
        "inspect",
        "inspect --format dot",
        "explain --input A",
    ];
    for command in commands {
        let output = run(scratch.esox(command.split(' ')).arg("deep.b"), b"").success();
        assert!(output.len() > 10_000, "{command}");
    }
    let watched =
        run(&mut scratch.esox(["run", "--dump", "--debug", "--profile", "deep.b"]), &input);
    assert!(watched.stderr.contains("in 9990 more"), "{}", watched.stderr);
    assert_eq!(run(&mut scratch.esox(["check", "deep.b"]), b"").failure(0), "");
}

#[test]
fn a_program_too_large_for_a_page_is_refused() {
    let scratch = Scratch::new();
    scratch.write("long.b", "+>".repeat(2_000_001));
    let message = run(&mut scratch.esox(["explain", "long.b"]), b"").failure(1);
    assert!(message.contains("more than 4000000 statements"), "{message}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_that_would_exhaust_the_memory_is_refused_and_a_long_light_one_is_not() {
    let scratch = Scratch::new();
    let within_2_gibibytes = |arguments: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "ulimit -v 2097152 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_esox")]);
        run(shell.args(arguments.split(' ')).current_dir(scratch.path("")), b"")
    };
    let heavy = [
        ("b", ",[]".repeat(6_000_000)),
        ("pom", "-".repeat(16_000_000)),
        ("pom2", ("|".repeat(2000) + "\n").repeat(2000)),
        ("dollar", "?$".repeat(2_000_000)),
        ("semihash", "#".repeat(16_000_000)),
        ("ook", "!.".repeat(16_000_000)),
    ];
    for (extension, source) in heavy {
        scratch.write(&format!("heavy.{extension}"), source);
        for command in ["check", "run", "explain", "translate --to c", "translate --to dollar"] {
            let message = within_2_gibibytes(&format!("{command} heavy.{extension}")).failure(1);
            assert!(message.contains("GiB of memory"), "{command} {extension}: {message}");
        }
    }
    scratch.write("light.b", "+".repeat((32 << 20) + 65) + ".");
    assert_eq!(within_2_gibibytes("run light.b").success(), b"A");
}

#[test]
fn one_more_nested_loop_is_refused() {
    let stderr = run(&mut esox(["run", "--from", "bf", "-"]), nested(10_001).as_bytes()).failure(1);
    assert!(stderr.contains("nested more than 10000 deep") && stderr.contains(":1:30002"));
}

#[test]
fn a_source_may_have_64_mebibytes_and_no_more() {
    let mut source = vec![b' '; 64 << 20];
    source[..2].copy_from_slice(b";#");
    let command = &mut esox(["run", "--from", "semihash", "-"]);
    assert_eq!(run(command, &source).success(), [1]);
    source.push(b' ');
    assert!(run(command, &source).failure(1).contains("larger than 64 MiB"));
}

#[test]
fn a_million_mistakes_on_one_line_give_a_screen() {
    let cases =
        [("bf", "[", 1), ("bf", "]", 1), ("bf", "+[]", 0), ("dollar", "q+", 0), ("pom", "+–", 0)];
    for (language, mistake, status) in cases {
        let source = mistake.repeat(1_000_000 / mistake.len());
        let outcome = run(&mut esox(["check", "--from", language, "-"]), source.as_bytes());
        let stderr = outcome.failure(status);
        assert!(stderr.contains("<stdin>:1:"), "{mistake}");
        assert_fits_a_screen(&stderr);
    }
}

#[test]
fn a_column_counts_characters_however_long_the_line() {
    let source = format!("\n{}]{}", "é".repeat(500_000), "x".repeat(500_000));
    let stderr = run(&mut esox(["run", "--from", "bf", "-"]), source.as_bytes()).failure(1);
    assert!(stderr.contains("--> <stdin>:2:500001\n"), "{stderr}");
    assert_fits_a_screen(&stderr);
}

#[test]
fn a_huge_graph_ends_in_one_box_for_the_rest() {
    let command = &mut esox(["inspect", "--format", "mermaid", "--from", "bf", "-"]);
    let graph = String::from_utf8(run(command, "[]".repeat(60_000).as_bytes()).success()).unwrap();
    assert!(graph.contains("n100001([\"the rest") && !graph.contains("n100002"));
}

#[test]
fn max_steps_stops_every_kind_of_loop() {
    let programs = [
        ("bf", "+[]"),
        ("bf", "+[.]"),
        ("bf", "+[--]"),
        ("bf", "+[>+]"),
        ("bf", "+[,+]"),
        ("bf", "+[[>]+[<]>]"),
        ("dollar", "Aa"),
        ("dollar", "A+a"),
        ("dollar", "+A?b+aB"),
        ("dollar", "+AB?c-$++$bC$D?e-$++$dE$a"),
        ("pom2", "><"),
        ("pom2", ">+V\n^-<"),
    ];
    for (language, code) in programs {
        for style in [&[][..], &["--readable"], &["--precompute", "18446744073709551615"]] {
            let mut command =
                esox(["run", "--max-steps", "100000", "--from", language, "-e", code]);
            let stderr = run(command.args(style), b"").failure(1);
            assert!(stderr.contains("did not end in 100000 steps"), "{code}: {stderr}");
        }
    }
}

#[test]
fn the_tape_ends_at_its_limit_in_both_directions_on_every_route() {
    common::require_compilers();
    for route in [&[][..], &["--readable"], &["--via=c"], &["--via=rust"], &["--via=python"]] {
        for code in [",.[>+]", ",.[<+]"] {
            let mut command = esox(["run", "--tape-limit", "5000", "--from", "bf", "-e", code]);
            let outcome = run(command.args(route), b"a");
            assert_eq!(outcome.stdout, b"a", "{route:?}");
            let stderr = outcome.failure(1);
            assert!(
                stderr.contains("limit of 5000 cells") && stderr.contains("<code>:1:"),
                "{stderr}"
            );
        }
    }
}
