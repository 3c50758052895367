//! The paper's experiments, as Markdown tables on standard output and as plots.

use crate::base_case::{BaseCase, Graph, Method};
use crate::measure::{Estimate, Measurement, measure};
use crate::plot::{Plot, Series};
use crate::{colouring, differences, published};

const BIPARTITE_SIZES: [usize; 8] = [10, 14, 20, 30, 40, 50, 60, 70];
const TRADE_OFF_SIZE: usize = 50;
/// The paper's three series, each with its n - b.
const SERIES: [(&str, Option<u32>); 3] = [("ShockHash", None), ("b = n - 3", Some(3)), ("b = n - 6", Some(6))];
const OVERHEAD: &str = "bits over the lower bound";
const SEED: &str = "mean successful seed";

/// Runs every experiment.
pub(crate) fn all() -> Vec<Plot> {
    print_header("Bipartite, over n");
    let bipartite = SERIES.map(|(_, less)| BIPARTITE_SIZES.map(|n| run(case(Graph::Bipartite, n, less))));

    print_header("Bipartite, over b");
    let at_fifty = |runs: &[Measurement]| runs.iter().copied().find(|run| run.case.n == TRADE_OFF_SIZE);
    let trade_off = published::TRADE_OFF.iter().zip((0..=6).rev()).map(|(&paper, less)| {
        let case = case(Graph::Bipartite, TRADE_OFF_SIZE, Some(less));
        let known = bipartite.as_flattened().iter().copied().find(|run| run.case == case);
        print_row(known.unwrap_or_else(|| measure(case, samples(case))), Some(paper))
    });
    let trade_off: Vec<Measurement> = trade_off.collect();

    print_header("Plain");
    let brute_force = [10, 12, 14].map(|n| run(case(Graph::Plain, n, Some(n as u32))));
    for (_, less) in SERIES {
        for n in [10, 20, 30] {
            run(case(Graph::Plain, n, less));
        }
    }

    println!("\n### Components\n\n| n | components | paper | z |\n|--:|--:|--:|--:|");
    let small = [4, 6].map(|n| case(Graph::Bipartite, n, None)).map(|case| measure(case, samples(case)));
    let graphs: Vec<Measurement> = small.into_iter().chain(bipartite[0]).collect();
    for run in &graphs {
        println!("| {} | {} |", run.case.n, compare(run.components, published::components(run.case.n)));
    }
    print_applications();

    let over_n = |column: usize| {
        let series =
            SERIES.iter().zip(&bipartite).map(|(&(name, less), runs)| (name, Graph::Bipartite, less, &runs[..]));
        let series = series.chain([("brute force", Graph::Plain, None, &brute_force[..])]);
        let one = |(name, graph, less, runs): (_, _, Option<u32>, &[Measurement])| {
            let point = |n: usize| {
                let less = if graph == Graph::Plain { Some(n as u32) } else { less };
                Some((n as f64, published::overhead_and_seed(case(graph, n, less))?[column]))
            };
            let ours = runs.iter().map(|run| (run.case.n as f64, [run.overhead, run.seed][column])).collect();
            Series { name, paper: (10..=70).step_by(2).filter_map(point).collect(), ours }
        };
        series.map(one).collect()
    };
    let seed_over_overhead = |runs: &[Measurement]| runs.iter().map(|run| (run.overhead.mean, run.seed)).collect();
    let shock_hash = published::overhead_and_seed(case(Graph::Bipartite, TRADE_OFF_SIZE, None));
    let over_b = vec![
        Series {
            name: "ShockHash",
            paper: Vec::from_iter(shock_hash.map(Into::into)),
            ours: seed_over_overhead(at_fifty(&bipartite[0]).as_slice()),
        },
        Series {
            name: "b = 44 (left) to 50",
            paper: published::TRADE_OFF.map(Into::into).into(),
            ours: seed_over_overhead(&trade_off),
        },
    ];
    let components = vec![Series {
        name: "ShockHash",
        paper: (2..=70).step_by(2).filter_map(|n| Some((n as f64, published::components(n)?))).collect(),
        ours: graphs.iter().map(|run| (run.case.n as f64, run.components)).collect(),
    }];
    let plot = |file, x, y, logarithmic, series| Plot { file, x, y, logarithmic, series };
    vec![
        plot("overhead.svg", ("n", 5.0..75.0), (OVERHEAD, -0.1..3.3), false, over_n(0)),
        plot("seed.svg", ("n", 5.0..75.0), (SEED, 1.0..1e6), true, over_n(1)),
        plot("trade-off.svg", (OVERHEAD, 0.0..2.4), (SEED, 0.0..6e3), false, over_b),
        plot("components.svg", ("n", 0.0..75.0), ("mean number of components", 0.9..1.9), false, components),
    ]
}

/// ShockHash, or MorphisHash with `less` bits fewer than keys.
fn case(graph: Graph, n: usize, less: Option<u32>) -> BaseCase {
    BaseCase { graph, method: less.map_or(Method::ShockHash, |less| Method::MorphisHash { b: n as u32 - less }), n }
}

/// A bipartite search takes about twice as long for each five keys more, so the larger cases all take about equally long.
fn samples(case: BaseCase) -> usize {
    match case.graph {
        Graph::Plain => 4_000,
        Graph::Bipartite => (1_000 << ((70 - case.n) / 5)).min(100_000),
    }
}

fn run(case: BaseCase) -> Measurement {
    print_row(measure(case, samples(case)), published::overhead_and_seed(case))
}

pub(crate) fn print_header(title: &str) {
    println!("\n### {title}\n\n| method | n | samples | overhead, bits | paper | z | mean seed | paper | z |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
}

pub(crate) fn print_row(run: Measurement, paper: Option<[f64; 2]>) -> Measurement {
    let method = match run.case.method {
        Method::ShockHash => "ShockHash".into(),
        Method::MorphisHash { b: 0 } => "brute force".into(),
        Method::MorphisHash { b } if b as usize == run.case.n => "b = n".into(),
        Method::MorphisHash { b } => format!("b = n - {}", run.case.n as u32 - b),
    };
    let [overhead, seed] = [0, 1].map(|at| compare([run.overhead, run.seed][at], paper.map(|paper| paper[at])));
    println!("| {method} | {} | {} | {overhead} | {seed} |", run.case.n, run.samples);
    run
}

/// Three cells: ours with its standard error, the paper's, and how many standard errors lie between.
fn compare(ours: Estimate, paper: Option<f64>) -> String {
    let digits = (1.0 - ours.error.log10().floor()).clamp(0.0, 3.0) as usize;
    let theirs = paper.map_or("|".into(), |paper| format!("{paper:.digits$} | {:+.1}", ours.errors_above(paper)));
    format!("{:.digits$} ± {:.digits$} | {theirs}", ours.mean, ours.error)
}

fn print_applications() {
    const RUNS: u64 = 200;
    let mean = |sum: u64| sum as f64 / RUNS as f64;
    println!("\n### Applications\n\n| stored | mean bits | one value for each key | mean seed |\n|---|--:|--:|--:|");

    let (nodes, edges) = (128, 80);
    let runs = (0..RUNS).map(|stream| colouring::demonstrate(stream, nodes, edges));
    let (bits, seeds) = runs.fold((0, 0), |(bits, seeds), run| (bits + u64::from(run.bits), seeds + run.seed));
    println!("| a 2-colouring of {nodes} nodes and {edges} edges | {:.1} | {nodes} | {:.2} |", mean(bits), mean(seeds));

    let (keys, prime) = (20, 251);
    let runs = (0..RUNS).map(|stream| differences::demonstrate(stream, keys, prime));
    let (bytes, seeds) = runs.fold((0, 0), |(bytes, seeds), run| (bytes + run.packed.len() as u64, seeds + run.seed));
    let plain = keys as f64 * f64::from(prime).log2();
    println!("| differences of {keys} keys mod {prime} | {:.1} | {plain:.1} | {:.2} |", mean(8 * bytes), mean(seeds));
}
