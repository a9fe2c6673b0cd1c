//! Micro-benchmarks of the matrix product and the closure: `cargo bench -p subcert-kernel`.
//!
//! Each figure is the least of several runs, which other work on the machine disturbs least.

use std::hint::black_box;
use std::time::{Duration, Instant};

use subcert_certificate::{Entry, Relation};
use subcert_kernel::closure::{Edge, Matrix, check};

const RUNS: usize = 15;

struct Graph {
    arities: Vec<usize>,
    calls: Vec<(usize, usize, Vec<Entry>)>,
}

impl Graph {
    fn time(&self, repeats: u32) -> Duration {
        let edges = self.calls.iter();
        let edges = edges.map(|&(from, to, ref entries)| Edge { from, to, entries });
        let edges: Vec<_> = edges.collect();
        time(repeats, || assert_eq!(check(&self.arities, &edges), Ok(())))
    }
}

fn time<T>(repeats: u32, work: impl Fn() -> T) -> Duration {
    let run = |_| {
        let start = Instant::now();
        (0..repeats).for_each(|_| drop(black_box(work())));
        start.elapsed() / repeats
    };
    (0..RUNS).map(run).min().unwrap_or_default()
}

fn entry(row: usize, column: usize, decreases: bool) -> Entry {
    let relation = if decreases {
        Relation::Less
    } else {
        Relation::AtMost
    };
    Entry {
        row: row as u8,
        column: column as u8,
        relation,
    }
}

/// The shape of a proof about nested fixpoints: each block calls the next and an earlier one,
/// decreases the ordinal of the outer of the two, and forgets those inside it.
fn nested(blocks: usize, arity: usize) -> Graph {
    let call = |from: usize, to: usize| {
        let level = from.min(to) * arity / blocks;
        let entries = (0..=level).map(|row| entry(row, row, row == level));
        (from, to, entries.collect())
    };
    let onward = (1..blocks).map(|block| call(block - 1, block));
    let back = (0..blocks).map(|block| call(block, block / 2));
    let (arities, calls) = (vec![arity; blocks], onward.chain(back).collect());
    Graph { arities, calls }
}

/// A ring whose calls generate every permutation of `count` ordinals, and decrease another.
fn permutations(blocks: usize, count: usize) -> Graph {
    let matrix = |image: &dyn Fn(usize) -> usize| {
        let entries = (0..count).map(|row| entry(row, image(row), false));
        entries.chain([entry(count, count, true)]).collect()
    };
    let mut calls = Vec::new();
    for block in 0..blocks {
        calls.push((block, (block + 1) % blocks, matrix(&|i| (i + 1) % count)));
        calls.push((block, block, matrix(&|i| (i + 1) % count)));
        calls.push((block, block, matrix(&|i| if i < 2 { 1 - i } else { i })));
    }
    let arities = vec![count + 1; blocks];
    Graph { arities, calls }
}

fn main() {
    let mut random = fastrand::Rng::with_seed(0);
    for size in [4, 8, 64] {
        let mut matrix = || {
            let entries = (0..2 * size).map(|n| entry(n / 2, random.usize(..size), random.bool()));
            Matrix::new(size, size, &entries.collect::<Vec<_>>()).expect("it fits")
        };
        let (a, b) = (matrix(), matrix());
        let product = time(10_000, || black_box(&a).product(black_box(&b)));
        println!("product, {size}×{size}, two entries a row: {product:.1?}");
    }
    for (blocks, arity) in [(1, 1), (20, 8)] {
        let closure = nested(blocks, arity).time(1000);
        println!("closure, {blocks} nested blocks of arity {arity}: {closure:.1?}");
    }
    let large = [
        (
            "every permutation of 7 ordinals, 1 block",
            permutations(1, 7),
        ),
        (
            "every permutation of 5 ordinals, 100 blocks",
            permutations(100, 5),
        ),
        ("2,000 nested blocks of arity 8", nested(2000, 8)),
    ];
    for (name, graph) in large {
        let [one, two] = [1, 2].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.expect("threads start").install(|| graph.time(1))
        });
        let gain = one.as_secs_f64() / two.as_secs_f64();
        println!("closure, {name}: {one:.1?} on 1 thread, {two:.1?} on 2 ({gain:.2}×)");
    }
}
