//! Measuring a list that has just been built, when its greatest or least element is a measure.

use subcert_linear::Affine;

use super::executor::{Executor, Next, Path};
use crate::plan::{Operation, PlanId, ValueId};
use crate::program::SortId;
use crate::shapes::{Shape, substitute_all};
use crate::support::{Outcome, deeper, labelled};

impl<'s, 'a> Executor<'s, 'a> {
    /// Goes on with each cell of a measured value as data, once for each equation that it may have.
    pub fn settle(
        &mut self,
        path: Path,
        value: ValueId,
        sort: SortId,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        if !self.search.measures.has_extremes() {
            return next(self, path, value);
        }
        let (own, template, mut open) = (self.shape(value)?, self.search.template(sort)?, None);
        let shape = self.settled(&own, &template, &path, &mut open)?;
        match open {
            Some(test) => self.split(&path, &test, &|this, path| {
                this.settle(path, value, sort, next)
            }),
            None if shape == own => next(self, path, value),
            None => self.define(path, None, (shape, Operation::Cast(value)), next),
        }
    }

    /// The shape that the path gives a value, unless it leaves a test `open`.
    fn settled(
        &self,
        shape: &Shape,
        template: &Shape,
        path: &Path,
        open: &mut Option<Affine>,
    ) -> Outcome<Shape> {
        let measures = &self.search.measures;
        match (shape, template) {
            (Shape::Variant(only), &Shape::Data(sum, _)) if only.len() == 1 => {
                let constructor = measures.constructor(sum, only[0].0)?;
                let inner = deeper(|| self.settled(&only[0].1, &constructor.payload, path, open))?;
                let Some(exception) = &constructor.exception else {
                    return Ok(Shape::Variant(vec![(only[0].0, inner)]));
                };
                let parts = measures.indices(&inner, &constructor.payload)?;
                let tests = substitute_all(&exception.tests, &parts)?;
                let failed = tests.into_iter().find(|it| path.decides(it) != Some(true));
                let equations = match failed {
                    Some(_) => &constructor.equations,
                    None => &exception.equations,
                };
                *open = open
                    .take()
                    .or(failed.filter(|it| path.decides(it).is_none()));
                Ok(Shape::Data(sum, substitute_all(equations, &parts)?))
            }
            (Shape::Record { fields: own, .. }, Shape::Record { fields, .. }) => {
                let mut parts = own.iter().map(|field| labelled(fields, field.0));
                shape.map_parts(|own| match parts.next().flatten() {
                    Some(part) => self.settled(own, part, path, open),
                    None => Ok(own.clone()),
                })
            }
            _ => Ok(shape.clone()),
        }
    }
}
