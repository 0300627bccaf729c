//! Runs a program on the library's interpreter, and shows its output as it goes.

use esox::Error;
use esox::internal::{Code, Diagnostic, Machine, MemoryHost, Stop, visible};

use crate::answer::{Answer, Output, ProgramStart};
use crate::request::Work;

/// New output is sent after this many steps, which take some tens of milliseconds.
const STEPS_AT_ONCE: u64 = 1 << 23;
/// How many of the last bytes the page is sent. While the program runs it gets fewer, because it
/// lays them out anew each time.
const SHOWN_WHILE_RUNNING: usize = 20_000;
const SHOWN_AT_END: usize = 200_000;

/// Goes on until the program ends. To stop one that does not, the page ends the whole worker.
pub fn run(
    work: &Work,
    start: ProgramStart,
    send: &mut dyn FnMut(Answer),
) -> Result<Answer, Error> {
    let (program, source) = work.parse(&work.dialect()?)?.into_ir();
    let code = Code::compile(&program);
    let mut machine = Machine::new(&code);
    let mut host = MemoryHost::new(Some(work.input.as_bytes()), usize::MAX);
    let mut dropped_bytes = 0;
    let ending = loop {
        let length_before = host.output.len();
        match machine.run(&mut host, STEPS_AT_ONCE) {
            Stop::Finished => break None,
            Stop::Failed(fault, span) => break Some(Diagnostic::fault(&fault, span)),
            Stop::Hangs => break Some(endless_loop(&machine)),
            Stop::OutOfSteps | Stop::Interrupted => {}
        }
        if host.output.len() > length_before {
            let excess = host.output.len().saturating_sub(SHOWN_AT_END);
            dropped_bytes += host.output.drain(..excess).len() as u64;
            send(Answer::Running {
                output: end_of(&host.output, SHOWN_WHILE_RUNNING, dropped_bytes),
            });
        }
    };
    let report = ending.map(|diagnostic| diagnostic.report(&source));
    let output = end_of(&host.output, SHOWN_AT_END, dropped_bytes);
    Ok(Answer::Ran { output, problems: start.problems(report.as_slice()) })
}

fn endless_loop(machine: &Machine) -> Diagnostic {
    Diagnostic::warning("the run was stopped, because this loop never ends and changes nothing")
        .at(machine.span())
}

fn end_of(printed: &[u8], most_bytes: usize, dropped_bytes: u64) -> Output {
    let (earlier, shown) = printed.split_at(printed.len().saturating_sub(most_bytes));
    let text = visible(&String::from_utf8_lossy(shown));
    Output { text, earlier_bytes: dropped_bytes + earlier.len() as u64 }
}
