//! Equal members of a group are one term, with one set of blocks, but each has names of its own.
//! So the graph that is explained has a vertex for each block, and a further one for each such twin.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Certificate, TextId, Theorem};

use super::{Labels, Site};
use crate::calls::{self, Edge};

/// Each twin repeats the work on its block. Further ones go by the name of the first.
const MAX_TWINS: usize = 16;

pub(super) struct Twins {
    blocks: usize,
    /// The block and the field of each vertex past those of the blocks.
    all: Vec<(usize, TextId)>,
}

impl Twins {
    pub(super) fn new(blocks: usize) -> Self {
        let all = Vec::new();
        Self { blocks, all }
    }

    /// A new vertex, unless there are too many.
    pub(super) fn add(&mut self, block: usize, field: TextId) -> Option<usize> {
        (self.all.len() < MAX_TWINS).then(|| {
            self.all.push((block, field));
            self.blocks + self.all.len() - 1
        })
    }

    /// The vertex that a call of `block` leads to.
    fn callee(&self, block: usize, site: &Site) -> usize {
        let is_called =
            |&(own, field): &(usize, TextId)| (own, Some(field)) == (block, site.member);
        let twin = self.all.iter().position(is_called);
        twin.map_or(block, |twin| self.blocks + twin)
    }
}

impl Labels {
    pub(crate) fn vertices(&self) -> usize {
        self.functions.len()
    }

    pub(crate) fn block(&self, vertex: usize) -> usize {
        let twin = vertex.checked_sub(self.twins.blocks);
        twin.map_or(vertex, |twin| self.twins.all[twin].0)
    }

    /// Whether a site, which calls the block of `vertex`, calls that very vertex.
    pub(crate) fn leads_to(&self, site: &Site, vertex: usize) -> bool {
        self.twins.callee(self.block(vertex), site) == vertex
    }

    /// The distinct calls between vertices, in the order of their callers.
    pub(crate) fn edges<'c>(
        &self,
        certificate: &Certificate,
        theorem: &'c Theorem,
    ) -> Vec<Edge<'c>> {
        let mut edges: Vec<Edge> = Vec::new();
        for edge in calls::edges(certificate, theorem) {
            let twins =
                (self.twins.blocks..self.vertices()).filter(|&it| self.block(it) == edge.from);
            for from in std::iter::once(edge.from).chain(twins) {
                let mut positions = FxHashMap::default();
                for &step in &edge.steps {
                    let sites = self.sites(from, step);
                    let callees = sites.iter().map(|site| self.twins.callee(edge.to, site));
                    for to in callees.chain(sites.is_empty().then_some(edge.to)) {
                        let position = *positions.entry(to).or_insert_with(|| {
                            let steps = Vec::new();
                            edges.push(Edge {
                                from,
                                to,
                                steps,
                                ..edge
                            });
                            edges.len() - 1
                        });
                        let steps = &mut edges[position].steps;
                        steps.extend((steps.last() != Some(&step)).then_some(step));
                    }
                }
            }
        }
        edges.sort_by_key(|edge| edge.from);
        edges
    }
}
