//! The points of the plots in Stefan Hermann's *MorphisHash* (ESA 2025), which gives no sampling errors.

use crate::base_case::{BaseCase, Graph, Method};

/// Bits of overhead for n = 10, 12, ..., 70: bipartite ShockHash, then MorphisHash with b = n - 3 and b = n - 6.
#[rustfmt::skip]
const OVERHEAD: [[f64; 31]; 3] = [[
    1.9802, 2.1594, 2.2538, 2.3104, 2.3395, 2.3441, 2.3410, 2.3229, 2.2961, 2.2667, 2.2485, 2.2113, 2.1864, 2.1712,
    2.1297, 2.1195, 2.0976, 2.1194, 2.0223, 2.0746, 2.0291, 2.0221, 2.0184, 2.0045, 1.9615, 1.9831, 1.9792, 1.9605,
    1.9938, 1.9949, 1.9891,
], [
    0.6905, 0.7571, 0.7971, 0.8167, 0.8215, 0.8163, 0.8042, 0.7882, 0.7688, 0.7494, 0.7273, 0.7075, 0.6856, 0.6675,
    0.6479, 0.6348, 0.6186, 0.6028, 0.5892, 0.5803, 0.5681, 0.5611, 0.5462, 0.5433, 0.5328, 0.5381, 0.5457, 0.5329,
    0.5100, 0.5347, 0.5273,
], [
    0.3085, 0.2671, 0.2638, 0.2636, 0.2608, 0.2550, 0.2465, 0.2368, 0.2255, 0.2148, 0.2038, 0.1938, 0.1816, 0.1728,
    0.1636, 0.1585, 0.1474, 0.1388, 0.1338, 0.1251, 0.1181, 0.1182, 0.1068, 0.1123, 0.1096, 0.0970, 0.1037, 0.1077,
    0.0992, 0.0869, 0.1011,
]];

/// The mean seed of the same cases.
#[rustfmt::skip]
const SEED: [[f64; 31]; 3] = [[
    3.99194, 5.44174, 7.31854, 9.7896, 13.0655, 17.3491, 23.0548, 30.5118, 40.4421, 53.5326, 71.0984, 94.2499,
    125.426, 167.287, 221.822, 296.963, 397.646, 536.431, 698.217, 959.886, 1270.14, 1711.04, 2305.2, 3085.47,
    4110.06, 5571.01, 7549.71, 10100.8, 13812.4, 18648.0, 25074.1,
], [
    7.264445, 9.604127, 12.7068, 16.8066, 22.225, 29.3963, 38.8999, 51.5224, 68.2844, 90.6423, 120.335, 160.09,
    212.973, 284.004, 378.748, 506.459, 676.996, 905.493, 1212.13, 1626.32, 2181.49, 2930.78, 3927.58, 5289.82,
    7109.51, 9594.27, 12984.9, 17412.0, 23326.6, 31741.8, 42712.7,
], [
    18.145, 23.2032, 30.2991, 39.8329, 52.5386, 69.4504, 91.9586, 121.987, 161.993, 215.488, 287.001, 382.77, 510.671,
    682.435, 912.906, 1223.37, 1636.98, 2193.05, 2944.93, 3948.53, 5303.93, 7139.05, 9570.33, 12926.1, 17407.9,
    23363.0, 31550.5, 42643.7, 57330.1, 76988.1, 104529.0,
]];

/// The mean number of components of bipartite ShockHash's graph, for n = 2, 4, ..., 70.
#[rustfmt::skip]
const COMPONENTS: [f64; 35] = [
    1.0000, 1.0608, 1.1215, 1.1732, 1.2143, 1.2489, 1.2810, 1.3061, 1.3333, 1.3546, 1.3749, 1.3958, 1.4110, 1.4307,
    1.4423, 1.4593, 1.4738, 1.4851, 1.4967, 1.5084, 1.5205, 1.5316, 1.5430, 1.5514, 1.5609, 1.5728, 1.5792, 1.5854,
    1.5932, 1.6038, 1.6121, 1.6186, 1.6241, 1.6343, 1.6372,
];

/// The overhead and the mean seed of brute force, for n = 10, 12 and 14.
const BRUTE_FORCE: [[f64; 2]; 3] = [[0.0006, 2756.92], [0.0014, 18631.4], [0.0170, 128975.0]];

/// The overhead and the mean seed of bipartite MorphisHash at n = 50, for b = 44 to 50. They are from a separate run.
pub(crate) const TRADE_OFF: [[f64; 2]; 7] = [
    [0.0866, 5246.71],
    [0.1499, 3796.26],
    [0.3192, 2848.9],
    [0.5677, 2187.31],
    [0.9528, 1759.62],
    [1.5078, 1505.14],
    [2.2783, 1385.98],
];

/// The overhead and the mean seed of a case, if the plots over n have it.
pub(crate) fn overhead_and_seed(case: BaseCase) -> Option<[f64; 2]> {
    let at = case.n.checked_sub(10).filter(|offset| offset % 2 == 0)? / 2;
    let series = match (case.graph, case.method) {
        (Graph::Plain, Method::MorphisHash { b: 0 }) => return BRUTE_FORCE.get(at).copied(),
        (Graph::Plain, _) => return None,
        (Graph::Bipartite, Method::ShockHash) => 0,
        (Graph::Bipartite, Method::MorphisHash { b }) => [3, 6].iter().position(|&less| b + less == case.n as u32)? + 1,
    };
    Some([*OVERHEAD[series].get(at)?, SEED[series][at]])
}

/// The mean number of components of bipartite ShockHash's graph.
pub(crate) fn components(n: usize) -> Option<f64> {
    COMPONENTS.get((n / 2).checked_sub(1)?).copied()
}
