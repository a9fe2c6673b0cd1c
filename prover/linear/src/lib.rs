//! Exact linear arithmetic: affine forms, polyhedra by double description, and a simplex.
//!
//! A constraint is an [`Affine`] form that is at least 0. Integers are checked and work is paid
//! from [`Fuel`], so an operation gives the exact answer or a [`Limit`], whatever the clock says.
//!
//! ```
//! use subcert_linear::{Affine, Fuel, Polyhedron};
//!
//! let fuel = &Fuel::new(10_000);
//! let mut region = Polyhedron::orthant(2);
//! region.meet(&Affine::new(-1, [1, -2])?, fuel)?; // x > 2y
//! assert!(region.entails(&Affine::new(-1, [1, -1])?)); // x > y
//! # Ok::<(), subcert_linear::Limit>(())
//! ```

#![forbid(unsafe_code)]

mod affine;
mod cone;
mod fuel;
mod polyhedron;
mod simplex;
mod widening;

pub use affine::Affine;
pub use fuel::{Fuel, Limit};
pub use polyhedron::{Generator, Hull, Polyhedron};
pub use simplex::{Answer, Point, Simplex};
pub use widening::Widening;
