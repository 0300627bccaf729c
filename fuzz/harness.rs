//! What the fuzz targets share. Run one with `cargo +nightly fuzz run NAME -- -max_len=512`;
//! inputs of that size cannot nest deeply enough to need the large stack.

use esox::internal::{Code, GraphFormat, Jit, Machine, MemoryHost, Parsed, Patience, Scope, Stop};
use esox::{Language, Options, Target};

pub const STEPS: u64 = 20_000;
const MOST_OUTPUT: usize = 1 << 20;

/// How a run stops and what it has printed by then, or `None` if `source` is not a program. With
/// a `patience`, hot loops run as machine code.
pub fn execute(
    source: &[u8],
    language: Language,
    options: &Options,
    input: &[u8],
    steps: u64,
    patience: Option<Patience>,
) -> Option<(Stop, Vec<u8>)> {
    let (program, _) = Parsed::new("fuzz", source, language, options).ok()?.into_ir();
    let mut host = MemoryHost::new(Some(input), MOST_OUTPUT);
    let stop = match patience {
        Some(patience) => {
            Jit::new(&program, &Code::with_counters(&program), patience).run(&mut host, steps)
        }
        None => Machine::new(&Code::compile(&program)).run(&mut host, steps),
    };
    Some((stop, host.output))
}

/// Takes any bytes through decoding, a front end, and each stage that follows it. None may panic.
pub fn front_end(language: Language, bytes: &[u8]) {
    let mut options = Options::default();
    options.precompute = Some(100);
    // The length picks the style and the target, so that every byte is left for the program.
    options.readable = bytes.len().is_multiple_of(2);
    let parse = || Parsed::new("fuzz", bytes, language, &options);
    let Ok(parsed) = parse() else { return };
    parsed.warnings(Scope::Everything);
    parsed.graph(GraphFormat::Dot).unwrap();
    let target = [Target::C, Target::Rust, Target::Python][bytes.len() % 3];
    parse().unwrap().translate(target, &mut |_| {}).unwrap();
    execute(bytes, language, &options, b"a1", STEPS, None).unwrap();
}
