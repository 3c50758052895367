//! Means over many random sets of keys, each with its sampling error.

use std::f64::consts::LN_2;

use crate::base_case::{BaseCase, Graph, Method};
use crate::hash::{hash, keys};

/// A mean and its standard error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    pub(crate) error: f64,
}

impl Estimate {
    fn of(samples: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let count = samples.len() as f64;
        let mean = samples.clone().sum::<f64>() / count;
        let variance = samples.map(|sample| (sample - mean).powi(2)).sum::<f64>() / (count - 1.0);
        Self { mean, error: (variance / count).sqrt() }
    }

    /// How many standard errors the mean is above `value`.
    pub(crate) fn errors_above(self, value: f64) -> f64 {
        (self.mean - value) / self.error
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    pub(crate) case: BaseCase,
    pub(crate) samples: usize,
    /// `log2(mean stored seed) + retrieval bits - log2(n^n / n!)`.
    pub(crate) overhead: Estimate,
    /// The seed that the paper plots: for a bipartite graph, the later hash function of the pair.
    pub(crate) seed: Estimate,
    pub(crate) components: Estimate,
}

/// Solves `samples` sets of keys, the same in every run, and checks each MorphisHash function through its query.
pub(crate) fn measure(case: BaseCase, samples: usize) -> Measurement {
    // No two cases share keys, so their errors are independent.
    let kind =
        [case.n as u64, case.retrieval_bits().into(), case.graph as u64, (case.method == Method::ShockHash).into()];
    let stream = kind.into_iter().fold(1, hash);
    let sample = |at: usize| {
        let keys = keys(hash(stream, at as u64), case.n);
        let solution = case.solve(&keys);
        if case.method != Method::ShockHash {
            let slots = keys.iter().filter_map(|&key| case.query(&solution, key));
            let taken = slots.fold(0_u128, |taken, slot| taken | 1 << slot);
            assert_eq!(taken.trailing_ones() as usize, case.n, "{case:?}: {solution:?} is not a bijection");
        }
        let plotted = if case.graph == Graph::Plain { solution.seed } else { solution.functions[0] };
        [solution.seed as f64, plotted as f64, case.components(&solution, &keys) as f64]
    };
    let results: Vec<[f64; 3]> = (0..samples).map(sample).collect();
    let [stored, seed, components] = [0, 1, 2].map(|column| Estimate::of(results.iter().map(|result| result[column])));
    let overhead = Estimate {
        mean: stored.mean.log2() + f64::from(case.retrieval_bits()) - lower_bound(case.n),
        error: stored.error / stored.mean / LN_2,
    };
    Measurement { case, samples, overhead, seed, components }
}

/// The bits that a minimal perfect hash function of `n` keys needs: `log2(n^n / n!)`.
fn lower_bound(n: usize) -> f64 {
    (1..=n).map(|factor| (n as f64 / factor as f64).log2()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::published;

    fn assert_agrees(estimate: Estimate, expected: f64) {
        assert!(estimate.errors_above(expected).abs() < 3.0, "{estimate:?} against {expected}");
        assert!(estimate.error < 0.06 * expected.max(1.0), "{estimate:?} is too rough to tell");
    }

    #[test]
    fn ten_keys_agree_with_the_paper() {
        let methods = [Method::ShockHash, Method::MorphisHash { b: 7 }, Method::MorphisHash { b: 4 }];
        for (method, samples) in methods.into_iter().zip([6_000, 2_000, 1_000]) {
            let ours = measure(BaseCase::new(Graph::Bipartite, method, 10).unwrap(), samples);
            let [overhead, seed] = published::overhead_and_seed(ours.case).unwrap();
            assert_agrees(ours.overhead, overhead);
            assert_agrees(ours.seed, seed);
            if method == Method::ShockHash {
                assert_agrees(ours.components, published::components(10).unwrap());
            }
        }
    }

    #[test]
    fn plain_seeds_fail_as_often_as_counting_says() {
        let failures = |method, n| measure(BaseCase::new(Graph::Plain, method, n).unwrap(), 4_000).seed;
        // 5! of the 5^5 functions are bijections.
        assert_agrees(failures(Method::MorphisHash { b: 0 }, 5), 3125.0 / 120.0 - 1.0);
        // Of the 16 graphs of two keys, only the two with both loops on one slot fail.
        assert_agrees(failures(Method::ShockHash, 2), 16.0 / 14.0 - 1.0);
    }

    #[test]
    fn every_b_gives_a_bijection_and_so_do_seventy_keys() {
        let small = (0..=8).flat_map(|b| [(Graph::Plain, 8, b), (Graph::Bipartite, 8, b.max(1))]);
        for (graph, n, b) in small.chain([(Graph::Plain, 7, 5), (Graph::Bipartite, 70, 69)]) {
            let case = BaseCase::new(graph, Method::MorphisHash { b }, n).unwrap();
            let keys = keys(b.into(), n);
            let solution = case.solve(&keys);
            let mut slots: Vec<usize> = keys.iter().filter_map(|&key| case.query(&solution, key)).collect();
            slots.sort_unstable();
            assert_eq!(slots, Vec::from_iter(0..n), "{case:?}");
            assert_eq!(solution.vector.unwrap() >> b, 0);
        }
    }

    #[test]
    fn cases_with_no_solution_are_refused() {
        assert!(BaseCase::new(Graph::Bipartite, Method::MorphisHash { b: 0 }, 8).is_err());
        assert!(BaseCase::new(Graph::Bipartite, Method::ShockHash, 9).is_err());
    }
}
