//! `cargo bench`: how long each route takes to translate, compile and run each program.

mod programs;
mod routes;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;

use routes::{Route, Times};

#[derive(Parser)]
#[command(name = "cargo bench --")]
struct Arguments {
    /// Programs with NAME.in and NAME.out beside them, and their options in cases.jsonl if any
    #[arg(long, value_name = "FOLDER", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs"))]
    programs: PathBuf,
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
    /// Run each program this many times, and keep the best
    #[arg(long, default_value_t = 3)]
    repeats: u32,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut programs = programs::find(&arguments.programs)?;
    programs.retain(|program| arguments.only.is_empty() || arguments.only.contains(&program.name));
    ensure!(!programs.is_empty(), "no program to time in {}", arguments.programs.display());
    let routes: Vec<&Route> = arguments.peers.iter().chain(&arguments.routes).collect();
    let baseline = &routes[0].name;

    println!("| Program | Route | Translate, s | Compile, s | Run, s | Run, share of {baseline} |");
    println!("|---|---|---|---|---|---|");
    let (mut shares, mut all_right) = (vec![Vec::new(); routes.len()], true);
    for program in &programs {
        let results = routes::race(&routes, program, arguments.repeats)?;
        let unit = results[0].as_ref().map_or(f64::NAN, |times| times.run);
        for ((route, result), shares) in routes.iter().zip(results).zip(&mut shares) {
            let figures = match result {
                Ok(Times { translate, compile, run }) => {
                    shares.push(run / unit);
                    format!("{translate:.3} | {compile:.2} | {run:.4} | {:.4}", run / unit)
                }
                Err(error) => {
                    all_right &= route.is_peer;
                    format!("{error} | | |")
                }
            };
            println!("| {} | {} | {figures} |", program.name, route.name);
        }
    }
    for (route, shares) in routes.iter().zip(shares) {
        let mean = (shares.iter().map(|share| share.ln()).sum::<f64>() / shares.len() as f64).exp();
        println!("| geometric mean of {} | {} | | | | {mean:.4} |", shares.len(), route.name);
    }
    ensure!(all_right, "esox failed on a program");
    Ok(())
}
