//! Keeps a bounded part of a run that may be very long.
//!
//! The *focus* is the frame at which the page opens: the start, a given command, or the next
//! breakpoint. Until the run gets there, the reel keeps only its latest frames, so that one can
//! step back from the focus. What the dropped frames did is folded into the reel's first frame.
//! From the focus on, it keeps every frame until it is full.

use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigInt;

use super::frame::{Event, Frame};
use super::trace::{RecordingEnd, Trace};
use super::{Focus, PageOptions};

/// One jump out of a deep nest takes many lines of code, so frames need a bound of their own.
const MOST_FRAMES_FOR_A_COMMAND: usize = 16;
/// So many frames take about half a gigabyte.
const MOST_FRAMES: usize = 2_000_000;
/// The page holds all output and every cell from before its first frame. The search for the focus
/// is given up when there are more bytes, or more cells, than this.
const LARGEST_PAST: usize = 200_000;

pub struct Reel<'a> {
    options: &'a PageOptions,
    /// The state before the first frame that is kept, apart from the values.
    start: Frame,
    /// The values at that time, by the keys of [`Frame::changes`].
    start_values: BTreeMap<isize, BigInt>,
    frames: VecDeque<Frame>,
    /// How many commands have run, and how many of those are no longer kept.
    commands: usize,
    dropped_commands: usize,
    /// How many kept frames lead up to the focus, itself included, once the run has come to it.
    focus: Option<usize>,
}

impl<'a> Reel<'a> {
    pub fn new(options: &'a PageOptions) -> Self {
        Self {
            options,
            start: Frame::default(),
            start_values: BTreeMap::new(),
            frames: VecDeque::new(),
            commands: 0,
            dropped_commands: 0,
            focus: (options.focus == Focus::Command(0)).then_some(0),
        }
    }

    pub fn commands(&self) -> usize {
        self.commands
    }

    /// Adds a frame, or says that the recording must end here.
    pub fn push(&mut self, frame: Frame) -> Result<(), RecordingEnd> {
        let most = self.options.most_commands;
        let is_one_too_many = self.kept_commands() >= most && frame.source.is_some();
        let most_frames = MOST_FRAMES.min(MOST_FRAMES_FOR_A_COMMAND * most);
        if is_one_too_many || self.frames.len() > most_frames {
            return Err(RecordingEnd::CutShort);
        }
        let is_focus = self.focus.is_none() && self.is_focus(&frame);
        let past = frame.output_length.max(self.start_values.len());
        self.commands += usize::from(frame.ends_command);
        self.frames.push_back(frame);
        if is_focus {
            self.focus = Some(self.frames.len());
        } else if self.focus.is_none() {
            if past > LARGEST_PAST {
                return Err(RecordingEnd::CutShort);
            }
            while self.kept_commands() > most / 2 {
                self.drop_oldest_frame();
            }
        }
        Ok(())
    }

    fn kept_commands(&self) -> usize {
        self.commands - self.dropped_commands
    }

    /// Whether the frame that comes next is the one that is looked for.
    fn is_focus(&self, next: &Frame) -> bool {
        match self.options.focus {
            Focus::Command(number) => next.ends_command && self.commands + 1 == number,
            Focus::BreakpointAfter(number) => {
                self.commands >= number && next.is_at_one_of(&self.options.breakpoints)
            }
        }
    }

    fn drop_oldest_frame(&mut self) {
        let Some(mut oldest) = self.frames.pop_front() else { return };
        self.dropped_commands += usize::from(oldest.ends_command);
        self.start_values.extend(oldest.changes.drain(..));
        self.start = oldest;
    }

    /// The recording of a run that has printed `output` and come to `ending`.
    pub fn finish(self, mut output: Vec<u8>, ending: RecordingEnd) -> Trace {
        let mut frames = Vec::from(self.frames);
        if matches!(ending, RecordingEnd::CutShort | RecordingEnd::Repeats) {
            // The page counts the last frame as a command, so the recording ends with one.
            while frames.pop_if(|last| !last.ends_command).is_some() {}
        }
        let start = Frame {
            event: Event::Start,
            ends_command: true,
            ends_line: true,
            lines: 0..0,
            source: None,
            changes: self.start_values.into_iter().collect(),
            ..self.start
        };
        output.truncate(frames.last().unwrap_or(&start).output_length);
        Trace {
            focus: self.focus.map(|focus| focus.min(frames.len())),
            start,
            frames,
            earlier_commands: self.dropped_commands,
            commands: self.commands,
            output,
            ending,
        }
    }
}
