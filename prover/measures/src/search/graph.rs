//! The graph of the recursive calls, with preconditions where ranks need them.

use subcert_certificate::current::TheoremId;
use subcert_linear::{Affine, Fuel, Hull, Polyhedron, Widening};

use super::executor::Findings;
use super::ranks::{Transition, rank};
use super::refutation::{StatedRanks, counterexample};
use crate::Obstacle;
use crate::plan::{Block, BlockId, Edge, InstanceId, SiteId, Trace};
use crate::program::{Body, ExprId};
use crate::shapes::variables;
use crate::support::{Arena, Id, Outcome, Stop, TOO_LARGE};

const REFINEMENTS: usize = 2;
const MOST_BLOCKS: usize = 64;

/// A call, and what is known where it is made.
struct Call {
    head: ExprId,
    callee: InstanceId,
    region: Polyhedron,
    arguments: Vec<Affine>,
    helpers: Vec<TheoremId>,
}

/// The calls of an instance, whose variables are the first atoms, or of the root.
pub struct Calls {
    width: usize,
    sites: Arena<SiteId, Call>,
    stated: Option<StatedRanks>,
}

impl Calls {
    pub fn new(trace: &Trace, findings: &Findings, width: usize) -> Self {
        let mut paths = findings.sites.iter();
        let sites = trace.sites.map(|site| {
            let (head, path) = paths.next().expect("each site has its path");
            Call {
                head: *head,
                callee: site.instance,
                region: path.region.clone(),
                arguments: site.arguments.clone(),
                helpers: path.helpers.clone(),
            }
        });
        let is_own = |stated: &StatedRanks| stated.counts.iter().all(|it| it.1.width() <= width);
        let stated = findings.stated.clone().filter(is_own);
        Self {
            width,
            sites,
            stated,
        }
    }
}

impl Call {
    /// The values of some forms at this call, unless a precondition rules it out.
    fn image(
        &self,
        precondition: &[Affine],
        forms: &[Affine],
        fuel: &Fuel,
    ) -> Outcome<Option<Hull>> {
        let region = self.region.within(precondition, fuel)?;
        Ok(region.map(|it| it.image(forms, fuel)).transpose()?)
    }
}

/// An instance under a precondition, and the block that each of its sites calls.
#[derive(Clone, PartialEq)]
struct Vertex {
    instance: Option<InstanceId>,
    precondition: Vec<Affine>,
    targets: Arena<SiteId, BlockId>,
}

struct Graph<'f> {
    root: Calls,
    instances: Vec<Calls>,
    vertices: Arena<BlockId, Vertex>,
    fuel: &'f Fuel,
}

/// Blocks with ranks. Each failure adds preconditions: first invariants, then what each call knows.
pub fn blocks_of(
    body: &Body,
    root: Calls,
    instances: Vec<Calls>,
    fuel: &Fuel,
) -> Outcome<Arena<BlockId, Block>> {
    let mut graph = Graph {
        root,
        instances,
        vertices: Arena::default(),
        fuel,
    };
    for instance in [None]
        .into_iter()
        .chain((0..graph.instances.len()).map(InstanceId::new).map(Some))
    {
        let targets = graph
            .calls(instance)
            .sites
            .map(|call| BlockId::new(call.callee.position() + 1));
        graph.vertices.push(Vertex {
            instance,
            precondition: Vec::new(),
            targets,
        });
    }
    let (mut obstacle, mut refinements) = (None, 0);
    for round in 0.. {
        let (mut blocks, transitions) = graph.transitions()?;
        let stated = graph
            .vertices
            .map(|it| graph.stated(it).map_or(&[][..], |it| &it.ranks));
        let unranked = rank(&mut blocks, &transitions, &stated, fuel)?;
        if unranked.is_empty() {
            return Ok(blocks);
        }
        if round == 0 && graph.add_invariants()? {
            continue;
        }
        if obstacle.is_none() {
            obstacle = Some(graph.obstacle(body, &unranked)?);
        }
        if refinements == REFINEMENTS || graph.refine(&unranked).is_err() {
            break;
        }
        refinements += 1;
    }
    Err(Stop::Unranked(Box::new(obstacle.unwrap_or_default())))
}

impl Graph<'_> {
    fn calls(&self, instance: Option<InstanceId>) -> &Calls {
        instance.map_or(&self.root, |id| &self.instances[id.position()])
    }

    /// The blocks with their edges, and the old and new measures on each edge that the root reaches.
    fn transitions(&self) -> Outcome<(Arena<BlockId, Block>, Vec<Transition>)> {
        let mut blocks = self.vertices.map(|vertex| Block {
            precondition: vertex.precondition.clone(),
            ranks: Vec::new(),
            edges: vertex.targets.map(|_| None),
        });
        let (mut transitions, mut reached, mut visited) = (Vec::new(), vec![BlockId::new(0)], 0);
        while let Some(&source) = reached.get(visited) {
            let vertex = &self.vertices[source];
            let Calls { width, sites, .. } = self.calls(vertex.instance);
            for site in sites.ids() {
                let forms = [&variables(0..*width)[..], &sites[site].arguments].concat();
                let Some(points) = sites[site].image(&vertex.precondition, &forms, self.fuel)?
                else {
                    continue;
                };
                let target = vertex.targets[site];
                blocks[source].edges[site] = Some(Edge {
                    target,
                    compared: 0,
                    falls: false,
                });
                transitions.push(Transition {
                    source,
                    site,
                    target,
                    width: *width,
                    points,
                });
                reached.extend((!reached.contains(&target)).then_some(target));
            }
            visited += 1;
        }
        Ok((blocks, transitions))
    }

    /// Gives each instance what holds of all the calls that reach it. Says whether that is anything.
    fn add_invariants(&mut self) -> Outcome<bool> {
        let mut known = self
            .vertices
            .map(|it| Widening::new(self.calls(it.instance).width));
        let mut pending = vec![BlockId::new(0)];
        while let Some(source) = pending.pop() {
            let vertex = &self.vertices[source];
            let own = vertex
                .instance
                .map_or(Vec::new(), |_| known[source].constraints().to_vec());
            let mut passed = self
                .vertices
                .map(|it| Hull::empty(self.calls(it.instance).width));
            for (call, &target) in self
                .calls(vertex.instance)
                .sites
                .iter()
                .zip(vertex.targets.iter())
            {
                let points = call.image(&own, &call.arguments, self.fuel)?;
                points.inspect(|points| passed[target].join(points));
            }
            for target in passed.ids() {
                if known[target].add(&passed[target], self.fuel)? && !pending.contains(&target) {
                    pending.insert(0, target);
                }
            }
        }
        let mut is_any = false;
        for block in self.vertices.ids().skip(1) {
            self.vertices[block].precondition = known[block].constraints().to_vec();
            is_any |= known[block].constraints().iter().any(|it| it.width() > 0);
        }
        Ok(is_any)
    }

    /// Gives each of these calls a block of its own, whose precondition is all that it knows.
    fn refine(&mut self, unranked: &[(BlockId, SiteId)]) -> Outcome<()> {
        let mut copies: Vec<(BlockId, Vec<Affine>)> = Vec::new();
        let (first, mut redirected) = (self.vertices.len(), Vec::new());
        for &(source, site) in unranked {
            let vertex = &self.vertices[source];
            let call = &self.calls(vertex.instance).sites[site];
            let target = vertex.targets[site];
            let points = call.image(&vertex.precondition, &call.arguments, self.fuel)?;
            let copy = (target, points.ok_or(Stop::Unsupported)?.facets(self.fuel)?);
            let position = copies
                .iter()
                .position(|it| *it == copy)
                .unwrap_or(copies.len());
            copies.extend((position == copies.len()).then_some(copy));
            redirected.push(BlockId::new(first + position));
        }
        for (&(source, site), target) in unranked.iter().zip(redirected) {
            self.vertices[source].targets[site] = target;
        }
        for (original, precondition) in copies {
            self.vertices.push(Vertex {
                precondition,
                ..self.vertices[original].clone()
            });
        }
        (self.vertices.len() <= MOST_BLOCKS)
            .then_some(())
            .ok_or(TOO_LARGE)
    }

    fn stated(&self, vertex: &Vertex) -> Option<&StatedRanks> {
        vertex
            .instance
            .and(self.calls(vertex.instance).stated.as_ref())
    }

    fn obstacle(&self, body: &Body, unranked: &[(BlockId, SiteId)]) -> Outcome<Obstacle> {
        let mut obstacle = Obstacle::default();
        for &(source, site) in unranked {
            let vertex = &self.vertices[source];
            let call = &self.calls(vertex.instance).sites[site];
            let target = &self.vertices[vertex.targets[site]];
            for helper in &call.helpers {
                obstacle
                    .helpers
                    .extend((!obstacle.helpers.contains(helper)).then_some(*helper));
            }
            if let (Some(caller), Some(callee), None) = (
                self.stated(vertex),
                self.stated(target),
                &obstacle.counterexample,
            ) && let Some(region) = call.region.within(&vertex.precondition, self.fuel)?
            {
                let node = body[body.application(call.head)].node;
                obstacle.counterexample =
                    counterexample(node, &region, &call.arguments, [caller, callee], self.fuel)?;
            }
        }
        Ok(obstacle)
    }
}
