//! The double description method: the extreme rays of a cone, as constraints cut it.

use crate::affine::{Vector, dot, reduced};
use crate::{Fuel, Limit};

const MOST_RAYS: usize = 400;
const WORDS: usize = 4;

/// The cuts that a ray lies on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Cuts([u64; WORDS]);

impl Cuts {
    fn with(mut self, cut: usize) -> Self {
        self.0[cut / 64] |= 1 << (cut % 64);
        self
    }

    fn all_before(cut: usize) -> Self {
        (0..cut).fold(Self::default(), Self::with)
    }

    fn common(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cone {
    pub width: usize,
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
    /// By ray.
    incidence: Vec<Cuts>,
    cuts: usize,
}

fn unit(width: usize, coordinate: usize) -> Vector {
    (0..width).map(|i| i64::from(i == coordinate)).collect()
}

/// `p·a + q·b`, reduced.
fn mix(p: i64, a: &Vector, q: i64, b: &Vector) -> Result<Vector, Limit> {
    let entry = |(x, y): (&i64, &i64)| p.checked_mul(*x)?.checked_add(q.checked_mul(*y)?);
    let entries: Option<Vector> = a.iter().zip(b).map(entry).collect();
    reduced(entries.ok_or(Limit::Size)?)
}

impl Cone {
    pub fn whole_space(width: usize) -> Self {
        let lines = (0..width).map(|i| unit(width, i)).collect();
        Self {
            width,
            lines,
            ..Self::default()
        }
    }

    fn next_cut(&mut self) -> Result<usize, Limit> {
        self.cuts += 1;
        let fits = self.cuts <= 64 * WORDS;
        fits.then_some(self.cuts - 1).ok_or(Limit::Size)
    }

    /// Adds a coordinate, which is only known not to be negative.
    pub fn extend(&mut self) -> Result<(), Limit> {
        let cut = self.next_cut()?;
        self.width += 1;
        (self.lines.iter_mut().chain(&mut self.rays)).for_each(|vector| vector.push(0));
        self.add_ray(unit(self.width, self.width - 1), cut);
        Ok(())
    }

    /// Adds the only ray that does not lie on `cut`.
    fn add_ray(&mut self, ray: Vector, cut: usize) {
        self.incidence.iter_mut().for_each(|on| *on = on.with(cut));
        self.rays.push(ray);
        self.incidence.push(Cuts::all_before(cut));
    }

    /// Keeps the points `x` with `normal·x ≥ 0`.
    pub fn cut(&mut self, normal: &[i64], fuel: &Fuel) -> Result<(), Limit> {
        fuel.burn(normal.len() * (1 + self.rays.len() + self.lines.len()))?;
        match self.lines.iter().position(|line| dot(normal, line) != 0) {
            Some(line) => self.cut_line(line, normal),
            None => self.cut_rays(normal, fuel),
        }
    }

    /// Half of a line remains, and every other generator slides along it onto the cut.
    fn cut_line(&mut self, line: usize, normal: &[i64]) -> Result<(), Limit> {
        let mut pivot = self.lines.remove(line);
        if dot(normal, &pivot) < 0 {
            pivot.iter_mut().for_each(|entry| *entry = -*entry);
        }
        let height = dot(normal, &pivot);
        for vector in self.lines.iter_mut().chain(&mut self.rays) {
            let own = dot(normal, vector);
            if own != 0 {
                *vector = mix(height, vector, -own, &pivot)?;
            }
        }
        let cut = self.next_cut()?;
        self.add_ray(pivot, cut);
        Ok(())
    }

    /// Each pair of adjacent rays on opposite sides gives a new ray on the cut.
    fn cut_rays(&mut self, normal: &[i64], fuel: &Fuel) -> Result<(), Limit> {
        let heights: Vec<i64> = self.rays.iter().map(|ray| dot(normal, ray)).collect();
        let outside: Vec<usize> = (0..heights.len()).filter(|&i| heights[i] < 0).collect();
        if outside.is_empty() {
            return Ok(());
        }
        let cut = self.next_cut()?;
        let least = self.width.saturating_sub(self.lines.len() + 2);
        let mut crossings = Vec::new();
        for inner in (0..heights.len()).filter(|&i| heights[i] > 0) {
            fuel.burn(4 * outside.len())?;
            for &outer in &outside {
                let face = self.incidence[inner].common(self.incidence[outer]);
                if face.count() < least {
                    continue;
                }
                fuel.burn(2 * heights.len() + 4 * self.width)?;
                let mut on_face = self.incidence.iter().filter(|on| on.common(face) == face);
                if on_face.nth(2).is_none() {
                    let (a, b) = (&self.rays[inner], &self.rays[outer]);
                    crossings.push((mix(-heights[outer], a, heights[inner], b)?, face.with(cut)));
                }
            }
        }
        let old = self.rays.drain(..).zip(self.incidence.drain(..));
        let kept = old.zip(heights).filter(|&(_, height)| height >= 0);
        let kept =
            kept.map(|((ray, on), height)| (ray, if height == 0 { on.with(cut) } else { on }));
        (self.rays, self.incidence) = kept.chain(crossings).unzip();
        (self.rays.len() <= MOST_RAYS)
            .then_some(())
            .ok_or(Limit::Size)
    }
}
