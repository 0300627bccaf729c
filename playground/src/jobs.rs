//! One function for each kind of request.

use esox::internal::{Backend, Focus, LANGUAGES, PageOptions, Scope, targets};
use esox::{Error, Target};

use crate::answer::{Answer, ProgramStart, TargetEntry};
use crate::request::{Request, Work};
use crate::run;

/// The last answer to `request`. Any earlier ones go to `send`.
pub fn answer(request: Request, send: &mut dyn FnMut(Answer)) -> Answer {
    match request {
        Request::Catalogue => catalogue(),
        Request::Check { work } => attempt(&work, check),
        Request::Translate { work } => attempt(&work, translate),
        Request::Run { work } => attempt(&work, |work, start| run::run(work, start, send)),
        Request::Record { work, focus, breakpoints } => {
            attempt(&work, |work, start| record(work, start, focus.into(), &breakpoints))
        }
        Request::FindCommand { work, offset } => {
            attempt(&work, |work, start| find_command(work, start, offset))
        }
    }
}

fn attempt(work: &Work, job: impl FnOnce(&Work, ProgramStart) -> Result<Answer, Error>) -> Answer {
    let start = ProgramStart::of(&work.source);
    job(work, start).unwrap_or_else(|error| start.refusal(&error))
}

fn catalogue() -> Answer {
    let entries = targets().map(|row| {
        let language = LANGUAGES.iter().find(|known| Target::Esolang(known.language) == row.target);
        TargetEntry {
            name: row.names[0],
            title: row.title,
            extension: row.extensions[0],
            commands: language.map(|language| language.rules.commands()),
        }
    });
    Answer::Catalogue { targets: entries.collect() }
}

fn check(work: &Work, start: ProgramStart) -> Result<Answer, Error> {
    let warnings = work.parse(&work.dialect()?)?.warnings(Scope::Everything);
    Ok(Answer::Checked { problems: start.problems(&warnings) })
}

fn translate(work: &Work, start: ProgramStart) -> Result<Answer, Error> {
    let parsed = work.parse(&work.translation_options()?)?;
    let (translation, sources) = match work.backend()? {
        Some(backend) => parsed.translate_with_sources(backend)?,
        None => (parsed.translate(work.target()?, &mut |_| {})?, Vec::new()),
    };
    let links = sources.into_iter().map(|(line, span)| {
        let [from, to] = start.place(span);
        [line, from, to]
    });
    let problems = start.problems(&translation.reports);
    Ok(Answer::Translated { code: translation.code, links: links.collect(), problems })
}

/// The page of `esox explain`, whose code is Python if the target is an esolang.
fn record(
    work: &Work,
    start: ProgramStart,
    focus: Focus,
    breakpoints: &[usize],
) -> Result<Answer, Error> {
    let mut options = work.dialect_and_style()?;
    let input_in_source = work.parse(&options)?.options().input.is_some();
    if !input_in_source {
        options.input = Some(work.input.clone().into_bytes());
    }
    let page_options = PageOptions {
        focus,
        breakpoints: breakpoints.iter().filter_map(|offset| offset.checked_sub(start.0)).collect(),
        is_embedded: true,
        ..PageOptions::new(work.backend()?.unwrap_or(Backend::Python))
    };
    let page = work.parse(&options)?.explain(&page_options)?;
    Ok(Answer::Recorded { page, program_start: start.0 })
}

fn find_command(work: &Work, start: ProgramStart, offset: usize) -> Result<Answer, Error> {
    let found = work.parse(&work.dialect()?)?.command_from(offset.saturating_sub(start.0));
    Ok(Answer::FoundCommand { offset: found.map(|offset| start.0 + offset) })
}
