//! The printer of certificates of format 1. It hands a copy to the [`current`] one, and no command
//! uses it.

use self_cell::self_cell;
use subcert_certificate::current as certified;
use subcert_certificate::{Certificate, Judgment, NodeId, Statement};

use crate::{Annotation, Definition, Mention, Named, Options, current};

/// [`current::Addresses`], for a certificate of format 1.
pub struct Addresses<'c>(current::Addresses<'c>);

impl<'c> Addresses<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        let Certificate { texts, claims, .. } = certificate;
        Self(current::Addresses::of_claims(texts, claims))
    }

    /// See [`current::Addresses::of`].
    pub fn of(&self, position: usize) -> String {
        self.0.of(position)
    }

    /// See [`current::Addresses::find`].
    pub fn find(&self, address: &str) -> Option<usize> {
        self.0.find(address)
    }
}

type CurrentPrinter<'c> = current::Printer<'c>;

self_cell!(
    /// A printer, with the certificate that it borrows.
    struct OnCopy {
        owner: certified::Certificate,
        #[not_covariant]
        dependent: CurrentPrinter,
    }
);

/// A [`current::Printer`], for a certificate of format 1.
pub struct Printer<'c> {
    pub options: Options,
    addresses: Addresses<'c>,
    inner: OnCopy,
}

/// Methods that call their namesake: settings, which can be chained, and then phrases.
macro_rules! forward {
    ($(set $setter:ident($($value:ident: $ty:ty),*);)* $(fn $method:ident($($name:ident: $of:ty),*) -> $result:ty;)*) => {
        $(#[doc = concat!("See [`current::Printer::", stringify!($setter), "`].")]
        pub fn $setter(&mut self, $($value: $ty),*) -> &mut Self {
            self.with(|printer| _ = printer.$setter($($value),*));
            self
        })*

        $(#[doc = concat!("See [`current::Printer::", stringify!($method), "`].")]
        pub fn $method(&mut self, $($name: $of),*) -> $result {
            self.with(|printer| printer.$method($($name),*))
        })*
    };
}

impl<'c> Printer<'c> {
    /// See [`current::Printer::new`].
    pub fn new(certificate: &'c Certificate) -> Self {
        let copy = certificate.clone().into();
        Self {
            options: Options::default(),
            addresses: Addresses::new(certificate),
            inner: OnCopy::new(copy, |copy| current::Printer::new(copy)),
        }
    }

    fn with<T>(&mut self, act: impl FnOnce(&mut current::Printer) -> T) -> T {
        self.inner.with_dependent_mut(|_, printer| {
            printer.options = self.options;
            act(printer)
        })
    }

    forward! {
        set at(position: usize);
        set after_abbreviations(count: usize);
        set name(node: NodeId, name: &str);
        set tex_name(target: Named, tex: &str);
        set annotate(node: NodeId, annotation: Annotation);
        fn node(node: NodeId) -> String;
        fn unfolded(node: NodeId) -> String;
        fn claim(position: usize) -> String;
        fn statement(statement: Statement) -> String;
        fn sequent(context: NodeId, judgment: Judgment) -> String;
        fn equation(index: usize, sign: &str) -> String;
        fn legend() -> Vec<Definition>;
        fn definitions() -> Vec<Definition>;
        fn forget() -> ();
    }

    /// See [`current::Printer::addresses`].
    pub fn addresses(&self) -> &Addresses<'c> {
        &self.addresses
    }

    /// See [`current::Printer::mentions`].
    pub fn mentions(&self) -> &[Mention] {
        self.inner.with_dependent(|_, printer| printer.mentions())
    }

    /// See [`current::Printer::elided`].
    pub fn elided(&self) -> bool {
        self.inner.with_dependent(|_, printer| printer.elided())
    }

    /// See [`current::Printer::exhausted`].
    pub fn exhausted(&self) -> bool {
        self.inner.with_dependent(|_, printer| printer.exhausted())
    }
}
