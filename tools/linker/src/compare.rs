//! Whether one part can stand for another.

use foldhash::HashMap;
use subcert_certificate::current::{NodeId, TextId};

use crate::Part;
use crate::split::name_of;
use crate::tables::{Copier, Tables};

impl Part {
    /// Whether it claims all that `other` does, and gives no name of that one's
    /// types to another type. Its proofs are not looked at.
    pub fn covers(&self, other: &Self) -> bool {
        let mut own = self.headings();
        let mut types = Tables::default();
        let [own_types, other_types] = [self, other].map(|part| part.types(&mut types));
        let agrees = |(name, bodies)| other_types.get(name).is_none_or(|theirs| theirs == bodies);
        other.headings().all(|wanted| own.any(|it| it == wanted)) && own_types.iter().all(agrees)
    }

    fn headings(&self) -> impl Iterator<Item = impl PartialEq> {
        let claims = self.body.claims.iter().zip(&self.identities);
        claims.map(|(claim, identity)| (name_of(&self.body, claim), claim.optional, identity))
    }

    /// By name, the bodies of the abbreviations, but for those that hold a constant.
    fn types(&self, tables: &mut Tables) -> HashMap<TextId, Vec<NodeId>> {
        let (mut copier, mut types) = (Copier::new(&self.body), HashMap::<_, Vec<_>>::default());
        let hints = self.body.hints.abbreviations.iter();
        for hint in hints.filter_map(|hint| copier.abbreviation(hint, tables)) {
            types.entry(hint.name).or_default().push(hint.body);
        }
        types.values_mut().for_each(Vec::dedup);
        types
    }
}
