//! `cargo bench`: how long each route takes to translate, compile and run each program.

mod programs;
mod report;
mod routes;
mod summary;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Parser;

use report::Race;
use routes::Route;

#[derive(Parser)]
#[command(name = "cargo bench --")]
struct Arguments {
    /// Programs with NAME.in and NAME.out beside them, and their options in cases.jsonl if any.
    /// May be given more than once
    #[arg(long, value_name = "FOLDER", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs"))]
    programs: Vec<PathBuf>,
    /// Only the programs with these names
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// esox's own routes
    #[arg(long, value_delimiter = ',', default_value = "c,rust,python,run", value_parser = Route::own)]
    routes: Vec<Route>,
    /// Another tool, as NAME:KIND:COMMAND. It prints code of the KIND c, rust or python, or with
    /// the KIND run it runs the program. In COMMAND, {file} and {bits} are filled in
    #[arg(long = "peer", value_parser = Route::peer)]
    peers: Vec<Route>,
    /// Stop a peer's run after this long. Translating and compiling have no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Run each program this many times, and keep the best
    #[arg(long, default_value_t = 3)]
    repeats: u32,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn seconds(text: &str) -> Result<Duration> {
    let duration = Duration::try_from_secs_f64(text.parse()?)?;
    ensure!(!duration.is_zero(), "expected more than 0");
    Ok(duration)
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut programs = Vec::new();
    for folder in &arguments.programs {
        let found = programs::find(folder)?;
        ensure!(!found.is_empty(), "no program to time in {}", folder.display());
        programs.extend(found);
    }
    // A misspelt name would otherwise drop a program from the median, unseen.
    for name in &arguments.only {
        ensure!(programs.iter().any(|program| program.name == *name), "no program is named {name}");
    }
    programs.retain(|program| arguments.only.is_empty() || arguments.only.contains(&program.name));
    let routes: Vec<&Route> = arguments.peers.iter().chain(&arguments.routes).collect();

    report::print_heading(routes[0]);
    let mut races = Vec::new();
    for program in &programs {
        let times = routes::race(&routes, program, arguments.repeats, arguments.time_limit)?;
        let race =
            Race { program: &program.name, results: routes.iter().copied().zip(times).collect() };
        report::print_times(&race);
        races.push(race);
    }
    report::print_mean_shares(&routes, &races);
    report::print_leads(&races, "c", "C");
    report::print_leads(&races, "run", "`esox run`");
    report::print_rust_over_c(&races);

    let mut results = races.iter().flat_map(|race| &race.results);
    ensure!(
        results.all(|(route, times)| route.is_peer || times.is_ok()),
        "esox failed on a program"
    );
    Ok(())
}
