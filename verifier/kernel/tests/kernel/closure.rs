//! The size-change test, on the paper's graphs and against the paper's definition.

use std::collections::BTreeSet;

use subcert_certificate::{Entry, Relation};
use subcert_kernel::closure::{Edge, Failure, Matrix, check, check_within};

use crate::support::with_threads;

/// Rows of −1, 0 and `INF`.
type Dense = Vec<Vec<i8>>;
const INF: i8 = 1;

#[derive(Clone, Debug, Default)]
struct Graph {
    arities: Vec<usize>,
    calls: Vec<(usize, usize, Dense)>,
}

fn entries(matrix: &Dense) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (values, row) in matrix.iter().zip(0..) {
        for (&value, column) in values.iter().zip(0..).filter(|(value, _)| **value != INF) {
            let relation = if value < 0 {
                Relation::Less
            } else {
                Relation::AtMost
            };
            entries.push(Entry {
                row,
                column,
                relation,
            });
        }
    }
    entries
}

fn dense(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> i8) -> Dense {
    let row = |row| (0..columns).map(|column| entry(row, column)).collect();
    (0..rows).map(row).collect()
}

/// Reads `-1 ∞; 0 0`.
fn matrix(text: &str) -> Dense {
    let row = |row: &str| {
        row.split_whitespace()
            .map(|e| e.parse().unwrap_or(INF))
            .collect()
    };
    text.split_terminator(';').map(row).collect()
}

fn product(a: &Dense, b: &Dense, columns: usize) -> Dense {
    let compose = |x: i8, y: i8| if x.max(y) == INF { INF } else { x.min(y) };
    dense(a.len(), columns, |i, j| {
        let terms = b.iter().zip(&a[i]).map(|(row, &x)| compose(x, row[j]));
        terms.min().unwrap_or(INF)
    })
}

impl Graph {
    fn new(arities: &[usize], calls: &[(usize, usize, &str)]) -> Graph {
        let calls = calls
            .iter()
            .map(|&(from, to, text)| (from, to, matrix(text)));
        Graph {
            arities: arities.into(),
            calls: calls.collect(),
        }
    }

    fn with_edges<T>(&self, run: impl FnOnce(&[usize], &[Edge]) -> T) -> T {
        let all: Vec<_> = self.calls.iter().map(|call| entries(&call.2)).collect();
        let edges = self.calls.iter().zip(&all);
        let edges = edges.map(|(&(from, to, _), entries)| Edge { from, to, entries });
        run(&self.arities, &edges.collect::<Vec<_>>())
    }

    fn check(&self) -> Result<(), Failure> {
        self.with_edges(check)
    }

    fn check_within(&self, limit: u64) -> Result<(), Failure> {
        self.with_edges(|arities, edges| check_within(arities, edges, limit))
    }

    /// The idempotent loops of the whole transitive closure, with no pruning.
    fn idempotent_loops(&self) -> BTreeSet<(usize, Dense)> {
        let mut paths = BTreeSet::new();
        let mut pending = self.calls.clone();
        while let Some((from, middle, first)) = pending.pop() {
            if paths.insert((from, middle, first.clone())) {
                for (_, to, next) in self.calls.iter().filter(|call| call.0 == middle) {
                    pending.push((from, *to, product(&first, next, self.arities[*to])));
                }
            }
        }
        let loops = paths
            .into_iter()
            .filter(|(from, to, m)| from == to && product(m, m, m.len()) == *m);
        loops.map(|(block, _, matrix)| (block, matrix)).collect()
    }

    fn is_well_founded(&self) -> bool {
        let decreases = |m: &Dense| (0..m.len()).any(|i| m[i][i] < 0);
        self.idempotent_loops()
            .iter()
            .all(|(_, matrix)| decreases(matrix))
    }

    /// `cycle` is a closed path that alone is ill founded, and `matrix` is its product.
    fn assert_bad_cycle(&self, cycle: &[usize], matrix: &Matrix) {
        let (start, mut end, mut total) = self.calls[cycle[0]].clone();
        for (from, to, next) in cycle[1..].iter().map(|&edge| &self.calls[edge]) {
            assert_eq!(*from, end);
            (end, total) = (*to, product(&total, next, self.arities[*to]));
        }
        let arity = self.arities[start];
        assert_eq!(start, end);
        assert_eq!(
            Matrix::new(arity, arity, &entries(&total)).as_ref(),
            Some(matrix)
        );
        assert!(
            !Graph {
                arities: vec![arity],
                calls: vec![(0, 0, total)]
            }
            .is_well_founded()
        );
    }
}

#[test]
fn the_example_of_the_paper_has_five_idempotent_loops() {
    let graph = Graph::new(
        &[0, 2, 2],
        &[
            (0, 1, ""),
            (1, 2, "0 ∞; ∞ -1"),
            (2, 1, "0 ∞; ∞ 0"),
            (2, 2, "-1 ∞; ∞ 0"),
        ],
    );
    let loops = [
        (1, "0 ∞; ∞ -1"),
        (1, "-1 ∞; ∞ -1"),
        (2, "-1 ∞; ∞ 0"),
        (2, "-1 ∞; ∞ -1"),
        (2, "0 ∞; ∞ -1"),
    ];
    let loops = loops.map(|(block, text)| (block, matrix(text)));
    assert_eq!(graph.idempotent_loops(), loops.into());
    assert_eq!(graph.check(), Ok(()));
}

/// The paper prints the matrices of its later figures transposed.
fn transposed(mut graph: Graph) -> Graph {
    for (from, to, m) in &mut graph.calls {
        *m = dense(graph.arities[*from], graph.arities[*to], |i, j| m[j][i]);
    }
    graph
}

#[test]
fn the_call_graph_of_flatten_is_accepted() {
    let graph = transposed(Graph::new(
        &[3, 2],
        &[
            (0, 1, "∞ 0 ∞; 0 ∞ ∞"),
            (0, 0, "0 ∞ ∞; ∞ 0 ∞; ∞ -1 -1"),
            (1, 1, "0 ∞; ∞ -1"),
            (1, 0, "∞ -1; 0 ∞; -1 ∞"),
        ],
    ));
    assert!(graph.is_well_founded());
    assert_eq!(graph.check(), Ok(()));
}

#[test]
fn the_call_graph_of_cmp_is_accepted() {
    let graph = transposed(Graph::new(
        &[5, 4, 4, 3],
        &[
            (0, 3, "0 ∞ ∞ ∞ ∞; ∞ ∞ 0 ∞ ∞; ∞ ∞ ∞ ∞ 0"),
            (0, 1, "0 ∞ ∞ ∞ ∞; -1 -1 ∞ ∞ ∞; ∞ ∞ 0 ∞ ∞; ∞ ∞ ∞ ∞ 0"),
            (
                0,
                0,
                "0 ∞ ∞ ∞ ∞; -1 0 ∞ ∞ ∞; ∞ ∞ 0 ∞ ∞; ∞ ∞ -1 -1 ∞; ∞ ∞ ∞ ∞ 0",
            ),
            (2, 3, "0 ∞ ∞ ∞; ∞ 0 ∞ ∞; ∞ ∞ ∞ 0"),
            (2, 1, "0 ∞ ∞ ∞; -1 ∞ ∞ ∞; ∞ 0 ∞ ∞; ∞ ∞ ∞ 0"),
            (2, 2, "0 ∞ ∞ ∞; ∞ 0 ∞ ∞; ∞ -1 -1 ∞; ∞ ∞ ∞ 0"),
            (1, 3, "0 ∞ ∞ ∞; ∞ ∞ 0 ∞; ∞ ∞ ∞ 0"),
            (1, 1, "0 ∞ ∞ ∞; -1 -1 ∞ ∞; ∞ ∞ 0 ∞; ∞ ∞ ∞ 0"),
            (1, 0, "0 ∞ ∞ ∞; -1 0 ∞ ∞; ∞ ∞ 0 ∞; ∞ ∞ -1 ∞; ∞ ∞ ∞ 0"),
            (3, 3, "0 ∞ ∞; ∞ 0 ∞; ∞ ∞ -1"),
            (3, 1, "0 ∞ ∞; -1 ∞ ∞; ∞ 0 ∞; ∞ ∞ -1"),
            (3, 2, "0 ∞ ∞; ∞ 0 ∞; ∞ -1 ∞; ∞ ∞ -1"),
        ],
    ));
    assert!(graph.is_well_founded());
    assert_eq!(graph.check(), Ok(()));
}

#[test]
fn a_strict_entry_must_lie_on_a_cycle() {
    let verdict = |arity, text| Graph::new(&[arity], &[(0, 0, text)]).check().is_ok();
    assert!(verdict(2, "∞ -1; 0 ∞"));
    assert!(verdict(3, "∞ 0 ∞; ∞ ∞ 0; -1 ∞ ∞"));
    assert!(!verdict(2, "0 -1; ∞ 0"));
    assert!(!verdict(4, "0 0 ∞ ∞; ∞ 0 0 ∞; ∞ ∞ 0 0; 0 ∞ ∞ 0"));
    assert!(!verdict(0, ""));
}

fn random_graph(random: &mut fastrand::Rng, blocks: usize, calls: usize, arity: usize) -> Graph {
    let arities: Vec<_> = (0..blocks).map(|_| random.usize(1..=arity)).collect();
    let density = random.u8(3..9);
    let call = |_| {
        let (from, to) = (random.usize(..blocks), random.usize(..blocks));
        let entry = |_, _| {
            if random.u8(..10) < density {
                random.i8(-1..=0)
            } else {
                INF
            }
        };
        (from, to, dense(arities[from], arities[to], entry))
    };
    let calls = (0..calls).map(call).collect();
    Graph { arities, calls }
}

#[test]
fn it_agrees_with_the_definition_on_random_graphs() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut verdicts = [0, 0];
    for round in 0..4000 {
        let blocks = 1 + round % 7;
        let calls = blocks + random.usize(..4);
        let graph = random_graph(&mut random, blocks, calls, 2 + round % 2);
        let verdict = graph.check();
        assert_eq!(verdict.is_ok(), graph.is_well_founded(), "{graph:?}");
        verdicts[usize::from(verdict.is_ok())] += 1;
        if let Err(Failure::Loop { cycle, matrix }) = verdict {
            graph.assert_bad_cycle(&cycle, &matrix);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 800), "{verdicts:?}");
}

#[test]
fn the_product_agrees_with_the_definition_up_to_64_rows() {
    let mut random = fastrand::Rng::with_seed(64);
    for [rows, middle, columns] in [[64, 64, 64], [1, 64, 3], [5, 0, 2], [0, 4, 64], [33, 7, 63]] {
        let mut entry = |_, _| [-1, 0, 0].get(random.usize(..20)).copied().unwrap_or(INF);
        let (a, b) = (
            dense(rows, middle, &mut entry),
            dense(middle, columns, &mut entry),
        );
        let pack = |m: &Dense, columns| Matrix::new(m.len(), columns, &entries(m)).unwrap();
        let (actual, expected) = (
            pack(&a, middle).product(&pack(&b, columns)),
            product(&a, &b, columns),
        );
        assert_eq!(actual.size(), (rows, columns));
        let read = |row, column| match actual.get(row, column) {
            Some(Relation::Less) => -1,
            Some(Relation::AtMost) => 0,
            None => INF,
        };
        assert_eq!(dense(rows, columns, read), expected);
        assert_eq!([read(rows, 0), read(0, columns), read(0, 64)], [INF; 3]);
    }
}

#[test]
fn malformed_graphs_are_refused() {
    let malformed = Err(Failure::Malformed { edge: 1 });
    let second = |arity, call| Graph::new(&[1, arity], &[(0, 0, "-1"), call]).check();
    assert_eq!(second(1, (0, 2, "")), malformed);
    assert_eq!(second(1, (2, 0, "")), malformed);
    assert_eq!(second(1, (1, 1, "-1 0")), malformed);
    assert_eq!(second(1, (1, 1, "-1; 0")), malformed);
    assert_eq!(second(65, (1, 1, "-1")), malformed);
    assert_eq!(second(64, (1, 1, "-1")), Ok(()));
}

/// One block whose calls generate every permutation of `count` ordinals, and decrease another.
fn permutations(count: usize) -> Graph {
    let call = |image: &dyn Fn(usize) -> usize| {
        let entry = |i, j| match (i == count, j == count) {
            (true, true) => -1,
            (false, false) if image(i) == j => 0,
            _ => INF,
        };
        (0, 0, dense(count + 1, count + 1, entry))
    };
    let calls = vec![
        call(&|i| (i + 1) % count),
        call(&|i| if i < 2 { 1 - i } else { i }),
    ];
    Graph {
        arities: vec![count + 1],
        calls,
    }
}

/// The least limit within which `graph` is accepted.
fn work(graph: &Graph) -> u64 {
    let (mut low, mut high) = (0, 1 << 28);
    while low + 1 < high {
        let middle = (low + high) / 2;
        *(if graph.check_within(middle).is_ok() {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    high
}

#[test]
fn a_factorial_closure_reaches_the_limit() {
    assert_eq!(permutations(7).check(), Ok(()));
    assert_eq!(
        permutations(20).check_within(1 << 24),
        Err(Failure::WorkLimit { block: 0 })
    );
}

/// A change that raises these could refuse an archived certificate that is near the limit.
#[test]
fn the_work_of_a_closure_is_stable() {
    let mut varied = permutations(4);
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..3 {
        let mut matrix = dense(5, 5, |_, _| {
            [-1, 0].get(random.usize(..5)).copied().unwrap_or(INF)
        });
        matrix[4][4] = -1;
        varied.calls.push((0, 0, matrix));
    }
    for (graph, work) in [(permutations(5), 82_684), (varied, 37_340_935)] {
        assert_eq!(graph.check_within(work), Ok(()));
        assert_eq!(
            graph.check_within(work - 1),
            Err(Failure::WorkLimit { block: 0 })
        );
    }
}

/// `copies` disjoint copies of a graph.
fn repeated(graph: &Graph, copies: usize) -> Graph {
    let mut all = Graph::default();
    for _ in 0..copies {
        let offset = all.arities.len();
        all.arities.extend(&graph.arities);
        let calls = graph.calls.iter().cloned();
        all.calls
            .extend(calls.map(|(from, to, m)| (from + offset, to + offset, m)));
    }
    all
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    // One large search, and many small ones.
    for graph in [permutations(6), repeated(&permutations(3), 200)] {
        let needed = with_threads(1, || work(&graph));
        let results = [1, 2, 5].map(|threads| {
            let limits = [needed, needed - 1, needed / 2];
            with_threads(threads, || limits.map(|limit| graph.check_within(limit)))
        });
        assert!(matches!(results[0], [Ok(()), Err(_), Err(_)]));
        assert!(results.iter().all(|result| *result == results[0]));
    }
    let mut graph = repeated(&permutations(3), 200);
    graph
        .calls
        .extend([199, 90, 150].map(|block| (block, block, matrix("0"))));
    for threads in [1, 2, 5] {
        let result = with_threads(threads, || graph.check());
        assert!(matches!(result, Err(Failure::Loop { cycle, .. }) if cycle == [401]));
    }
}

#[test]
fn long_chains_and_cycles_take_linear_work() {
    const BLOCKS: usize = 50_000;
    let path = (1..BLOCKS).map(|block| (block - 1, block, "0"));
    let ring = path.clone().chain([(BLOCKS - 1, 0, "-1")]);
    let backwards = ring.clone().map(|(from, to, matrix)| (to, from, matrix));
    let loops = path.chain((0..BLOCKS).map(|block| (block, block, "-1")));
    for calls in [Vec::from_iter(ring), backwards.collect(), loops.collect()] {
        let graph = Graph::new(&[1; BLOCKS], &calls);
        assert_eq!(graph.check_within(1000 * BLOCKS as u64), Ok(()));
    }
}

#[test]
fn a_weakest_loop_ends_the_search() {
    // The last call is weaker than every permutation, so none of those is extended.
    let mut graph = permutations(20);
    let weakest = dense(21, 21, |i, j| if i.min(j) == 20 { -1 } else { INF });
    graph.calls.push((0, 0, weakest));
    assert_eq!(graph.check_within(20_000), Ok(()));
}

#[test]
fn matrices_that_take_too_much_memory_reach_the_limit() {
    let (from, to, entries) = (0, 0, &[][..]);
    let calls = vec![Edge { from, to, entries }; (1 << 24) / 64 + 1];
    assert!(matches!(check(&[1], &calls), Err(Failure::Loop { .. })));
    assert_eq!(check(&[64], &calls), Err(Failure::WorkLimit { block: 0 }));
}

#[test]
fn paths_that_take_too_much_memory_reach_the_limit_before_their_work_does() {
    // From a block of 64 ordinals, 64 paths that are all kept go round a ring.
    let ring = |length: usize| {
        let (column, relation) = (0, Relation::Less);
        let entries = Vec::from_iter((0..64).map(|row| Entry {
            row,
            column,
            relation,
        }));
        let (from, to) = (0, 1);
        let first = entries.chunks(1).map(|entries| Edge { from, to, entries });
        let link = |from| Edge {
            from,
            to: (from + 1) % length,
            entries: &entries[..1],
        };
        let edges = Vec::from_iter(first.chain((1..length).map(link)));
        let arities = [vec![64], vec![1; length - 1]].concat();
        check_within(&arities, &edges, u64::MAX)
    };
    assert!(matches!(ring(10), Err(Failure::Loop { .. })));
    assert_eq!(ring(3_500), Err(Failure::WorkLimit { block: 0 }));
}
