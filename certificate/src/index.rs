//! Typed positions in the tables of a certificate.

use serde::{Deserialize, Serialize};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl $name {
            /// The position, for indexing its table.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type!(
    /// A position in [`Certificate::nodes`](crate::current::Certificate::nodes).
    NodeId
);
index_type!(
    /// A position in [`Certificate::texts`](crate::current::Certificate::texts).
    TextId
);
index_type!(
    /// A position in [`Certificate::theorems`](crate::current::Certificate::theorems).
    TheoremId
);
index_type!(
    /// A position among the blocks of one theorem. The root is block 0.
    BlockId
);
index_type!(
    /// A position among the steps of one block.
    StepId
);
