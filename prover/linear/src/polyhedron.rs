//! Polyhedra over variables that are not negative.

use crate::affine::{Vector, dot, reduced};
use crate::cone::Cone;
use crate::{Affine, Fuel, Limit};

/// A vertex or a ray of a polyhedron.
#[derive(Clone, Copy, Debug)]
pub struct Generator<'a>(&'a [i64]);

impl Generator<'_> {
    /// What the coordinates are to be divided by. It is 0 for a ray.
    pub fn denominator(&self) -> i64 {
        self.0[0]
    }

    /// One for each variable.
    pub fn coordinates(&self) -> &[i64] {
        &self.0[1..]
    }

    /// The value of a form at a vertex, times the denominator, or its slope along a ray.
    pub fn value(&self, form: &Affine) -> i64 {
        dot(self.0, form.entries())
    }
}

/// The rational points that satisfy some constraints, known by their generators.
#[derive(Clone, Debug)]
pub struct Polyhedron(Cone);

impl Polyhedron {
    /// The most variables that a polyhedron can have.
    pub const MOST_VARIABLES: usize = 200;

    /// All points over so many variables, or over [`Self::MOST_VARIABLES`] if that is fewer.
    pub fn orthant(variables: usize) -> Self {
        let mut cone = Cone::default();
        for _ in 0..=variables.min(Self::MOST_VARIABLES) {
            cone.extend().expect("a cone has room for these cuts");
        }
        Self(cone)
    }

    /// The points that satisfy all the constraints.
    pub fn new(variables: usize, constraints: &[Affine], fuel: &Fuel) -> Result<Self, Limit> {
        let mut polyhedron = Self::orthant(variables);
        polyhedron.meet_all(constraints, fuel)?;
        Ok(polyhedron)
    }

    /// How many variables it has.
    pub fn variables(&self) -> usize {
        self.0.width - 1
    }

    /// Adds a variable that may have any value, and gives its number.
    pub fn add_variable(&mut self) -> Result<usize, Limit> {
        if self.variables() >= Self::MOST_VARIABLES {
            return Err(Limit::Size);
        }
        self.0.extend()?;
        Ok(self.variables() - 1)
    }

    /// Keeps the points that satisfy a constraint on its variables.
    pub fn meet(&mut self, constraint: &Affine, fuel: &Fuel) -> Result<(), Limit> {
        if constraint.width() > self.variables() {
            return Err(Limit::Size);
        }
        self.0.cut(constraint.entries(), fuel)
    }

    /// Keeps the points that satisfy all the constraints.
    pub fn meet_all(&mut self, constraints: &[Affine], fuel: &Fuel) -> Result<(), Limit> {
        (constraints.iter()).try_for_each(|constraint| self.meet(constraint, fuel))
    }

    /// The part that satisfies the constraints, unless it is empty.
    pub fn within(&self, constraints: &[Affine], fuel: &Fuel) -> Result<Option<Self>, Limit> {
        if constraints.iter().any(|it| self.excludes(it)) {
            return Ok(None);
        }
        fuel.burn(self.0.rays.len() * self.0.width)?;
        let mut part = self.clone();
        part.meet_all(constraints, fuel)?;
        Ok((!part.is_empty()).then_some(part))
    }

    /// Its vertices and extreme rays.
    pub fn generators(&self) -> impl Iterator<Item = Generator<'_>> {
        self.0.rays.iter().map(|ray| Generator(ray))
    }

    /// Whether it has no rational point.
    pub fn is_empty(&self) -> bool {
        self.generators().all(|it| it.denominator() == 0)
    }

    /// Whether every point satisfies the constraint.
    pub fn entails(&self, constraint: &Affine) -> bool {
        self.generators().all(|it| it.value(constraint) >= 0) || self.is_empty()
    }

    /// Whether no point satisfies the constraint.
    pub fn excludes(&self, constraint: &Affine) -> bool {
        let fails = |it: Generator| it.value(constraint) < i64::from(it.denominator() == 0);
        self.generators().all(fails) || self.is_empty()
    }

    /// The values that the forms take together. They must not be negative here.
    pub fn image(&self, forms: &[Affine], fuel: &Fuel) -> Result<Hull, Limit> {
        fuel.burn(self.0.rays.len() * self.0.width * (1 + forms.len()))?;
        let mut hull = Hull::empty(forms.len());
        for generator in self.generators().filter(|_| !self.is_empty()) {
            let values = forms.iter().map(|form| generator.value(form));
            let vector = [generator.denominator()].into_iter().chain(values);
            hull.add(reduced(vector.collect())?);
        }
        Ok(hull)
    }

    /// The same points, ready to be joined with others.
    pub fn hull(&self) -> Hull {
        let mut hull = Hull::empty(self.variables());
        if !self.is_empty() {
            hull.generators.clone_from(&self.0.rays);
        }
        hull
    }
}

/// The convex hull of some vertices and rays, which need not be extreme.
#[derive(Clone, Debug)]
pub struct Hull {
    variables: usize,
    generators: Vec<Vector>,
}

impl Hull {
    /// The hull of nothing.
    pub fn empty(variables: usize) -> Self {
        Self {
            variables,
            generators: Vec::new(),
        }
    }

    /// How many variables it has.
    pub fn variables(&self) -> usize {
        self.variables
    }

    fn add(&mut self, vector: Vector) {
        if vector.iter().any(|&entry| entry != 0) && !self.generators.contains(&vector) {
            self.generators.push(vector);
        }
    }

    /// Lets every point move on without end, by 1 in each of these variables at a time.
    pub fn add_ray(&mut self, variables: &[usize]) {
        let slopes = (0..self.variables).map(|it| i64::from(variables.contains(&it)));
        self.add([0].into_iter().chain(slopes).collect());
    }

    /// Takes in another hull, over the same variables.
    pub fn join(&mut self, other: &Self) {
        (other.generators.iter()).for_each(|vector| self.add(vector.clone()));
    }

    /// Its vertices and rays.
    pub fn generators(&self) -> impl Iterator<Item = Generator<'_>> {
        self.generators.iter().map(|vector| Generator(vector))
    }

    /// Whether every point satisfies the constraint.
    pub fn entails(&self, constraint: &Affine) -> bool {
        self.generators().all(|it| it.value(constraint) >= 0)
    }

    /// Constraints with the same integer points, tightened and sorted. An equation is two of them.
    /// Those that hold of the whole orthant are left out.
    pub fn facets(&self, fuel: &Fuel) -> Result<Vec<Affine>, Limit> {
        let mut generators: Vec<&Vector> = self.generators.iter().collect();
        generators.sort_by_key(|&vector| (vector[0], vector.iter().sum::<i64>(), vector));
        let mut dual = Cone::whole_space(self.variables + 1);
        for generator in generators {
            dual.cut(generator, fuel)?;
        }
        let mut facets = Vec::new();
        for line in dual.lines {
            let equation = Affine::of(line)?;
            facets.extend([equation.negated(), equation]);
        }
        for ray in dual.rays {
            facets.push(Affine::of(ray)?);
        }
        facets.retain(|facet| !facet.is_trivial());
        facets.iter_mut().for_each(|it| *it = it.tightened());
        facets.sort();
        facets.dedup();
        Ok(facets)
    }
}
