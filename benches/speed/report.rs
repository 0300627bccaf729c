//! Prints the results as Markdown.

use anyhow::Result;

use crate::routes::{Route, Times};
use crate::summary::{Figure, Lead, geometric_mean, median_lead, worst_lead};

/// What each route did with one program.
pub struct Race<'a> {
    pub program: &'a str,
    /// The first is the baseline, which shares are taken of.
    pub results: Vec<(&'a Route, Result<Times>)>,
}

impl<'a> Race<'a> {
    /// The seconds of the route at `index`, if it ran to the end and was right.
    fn seconds(&self, index: usize) -> Option<f64> {
        let run = self.results[index].1.as_ref().ok()?.run;
        (!run.is_lower_bound).then_some(run.value)
    }

    fn own_seconds(&self, name: &str) -> Option<f64> {
        self.seconds(
            self.results.iter().position(|(route, _)| !route.is_peer && route.name == name)?,
        )
    }

    /// The time of the route at `index` over that of the baseline.
    fn share(&self, index: usize) -> Option<f64> {
        Some(self.seconds(index)? / self.seconds(0)?)
    }

    fn lead(&self, route: &str) -> Option<Lead<'a>> {
        let peers = self.results.iter().filter(|(route, _)| route.is_peer);
        let peers: Vec<(&str, Figure)> = peers
            .filter_map(|(route, result)| Some((route.name.as_str(), result.as_ref().ok()?.run)))
            .collect();
        Lead::new(self.program, self.own_seconds(route)?, &peers)
    }

    fn rust_over_c(&self) -> Option<f64> {
        Some(self.own_seconds("rust")? / self.own_seconds("c")?)
    }
}

pub fn print_heading(baseline: &Route) {
    let baseline = &baseline.name;
    println!("| Program | Route | Translate, s | Compile, s | Run, s | Run, share of {baseline} |");
    println!("|---|---|---|---|---|---|");
}

pub fn print_times(race: &Race) {
    for (index, (route, result)) in race.results.iter().enumerate() {
        let figures = match result {
            Ok(Times { translate, compile, run }) => {
                let run = match run.is_lower_bound {
                    true => format!("over the limit of {}", run.value),
                    false => format!("{:.4}", run.value),
                };
                let share = race.share(index).map_or(String::new(), |share| format!("{share:.4}"));
                format!("{translate:.3} | {compile:.2} | {run} | {share}")
            }
            Err(error) => format!("{error} | | |"),
        };
        println!("| {} | {} | {figures} |", race.program, route.name);
    }
}

pub fn print_mean_shares(routes: &[&Route], races: &[Race]) {
    for (index, route) in routes.iter().enumerate() {
        let shares: Vec<f64> = races.iter().filter_map(|race| race.share(index)).collect();
        if let Some(mean) = geometric_mean(&shares) {
            println!("| geometric mean of {} | {} | | | | {mean:.4} |", shares.len(), route.name);
        }
    }
}

/// Prints nothing unless `route` and a peer were timed.
pub fn print_leads(races: &[Race], route: &str, title: &str) {
    let leads: Vec<Lead> = races.iter().filter_map(|race| race.lead(route)).collect();
    let (Some(median), Some(worst)) = (median_lead(&leads), worst_lead(&leads)) else { return };
    println!("\n| Program | Fastest peer | {title}'s lead |");
    println!("|---|---|---|");
    for race in races {
        match race.lead(route) {
            Some(lead) => println!("| {} | {} | {} |", race.program, lead.fastest_peer, lead.ratio),
            None => println!("| {} | | unknown: {title} or every peer failed |", race.program),
        }
    }
    println!(
        "\n{title}'s lead, on {} of {} programs: median {median}, worst {} ({}).",
        leads.len(),
        races.len(),
        worst.ratio,
        worst.program
    );
}

/// Prints nothing unless Rust and C were timed.
pub fn print_rust_over_c(races: &[Race]) {
    let mut timed = Vec::new();
    for race in races {
        timed.extend(race.rust_over_c().map(|ratio| (race.program, ratio)));
    }
    let ratios: Vec<f64> = timed.iter().map(|(_, ratio)| *ratio).collect();
    let worst = timed.iter().max_by(|(_, left), (_, right)| left.total_cmp(right));
    if let (Some(mean), Some((program, worst))) = (geometric_mean(&ratios), worst) {
        println!(
            "\nRust's time over C's, on {} of {} programs: geometric mean {mean:.2}, worst {worst:.2} ({program}).",
            ratios.len(),
            races.len()
        );
    }
}
