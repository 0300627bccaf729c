//! The arithmetic behind the figures that `cargo bench` ends with.

#[path = "../benches/speed/summary.rs"]
mod summary;

use summary::{Figure, Lead, geometric_mean, median_lead, worst_lead};

fn leads(ratios: &[Figure]) -> Vec<Lead<'static>> {
    ratios.iter().map(|ratio| Lead { program: "any", fastest_peer: "any", ratio: *ratio }).collect()
}

#[test]
fn a_lead_is_over_the_fastest_peer() {
    let peers = [
        ("stopped", Figure::at_least(10.0)),
        ("quick", Figure::exactly(3.0)),
        ("slow", Figure::exactly(8.0)),
    ];
    let lead = Lead::new("queue", 2.0, &peers).unwrap();
    assert_eq!((lead.program, lead.fastest_peer), ("queue", "quick"));
    assert_eq!(lead.ratio.to_string(), "1.50");
}

#[test]
fn a_lead_over_stopped_peers_alone_is_a_lower_bound() {
    let lead = Lead::new("queue", 2.0, &[("stopped", Figure::at_least(10.0))]).unwrap();
    assert_eq!(lead.ratio.to_string(), "at least 5.00");
}

#[test]
fn the_median_is_a_lower_bound_only_if_a_bound_could_raise_it() {
    let [one, two, four] = [1.0, 2.0, 4.0].map(Figure::exactly);
    let median = |ratios: &[Figure]| median_lead(&leads(ratios)).unwrap();
    assert_eq!(median(&[Figure::at_least(9.0), one, two]), two);
    assert_eq!(median(&[four, Figure::at_least(9.0), one, two]), Figure::exactly(3.0));
    assert_eq!(median(&[four, Figure::at_least(1.0), two]), Figure::at_least(2.0));
    assert_eq!(median(&[one, Figure::at_least(3.0)]), Figure::at_least(2.0));
}

#[test]
fn the_worst_lead_is_the_smallest() {
    let leads = leads(&[Figure::at_least(2.0), Figure::exactly(0.5), Figure::exactly(3.0)]);
    assert_eq!(worst_lead(&leads).unwrap().ratio, Figure::exactly(0.5));
}

#[test]
fn a_geometric_mean_treats_twice_and_half_alike() {
    assert!((geometric_mean(&[2.0, 0.5, 8.0]).unwrap() - 2.0).abs() < 1e-9);
}

#[test]
fn nothing_timed_gives_no_figure() {
    assert!(Lead::new("queue", 2.0, &[]).is_none());
    assert_eq!((median_lead(&[]), geometric_mean(&[])), (None, None));
}
