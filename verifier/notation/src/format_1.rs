//! The printer of certificates of format 1. It forwards to the [`current`] one, and `verify` does
//! not use it.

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

enum Inner<'c> {
    OnCopy(OnCopy),
    Direct(Box<current::Printer<'c>>),
}

/// A [`current::Printer`], for a certificate of format 1.
pub struct Printer<'c> {
    pub options: Options,
    addresses: Addresses<'c>,
    inner: Inner<'c>,
}

/// Methods that call their namesake: settings, which can be chained, and then phrases.
macro_rules! forward {
    ($(set $setter:ident($($value:ident: $ty:ty),*);)* $(fn $method:ident($($name:ident: $of:ty),*) -> $result:ty;)*) => {
        $(#[doc = concat!("See [`current::Printer::", stringify!($setter), "`].")]
        pub fn $setter(&mut self, $($value: $ty),*) -> &mut Self {
            self.with_current(|printer| _ = printer.$setter($($value),*));
            self
        })*

        $(#[doc = concat!("See [`current::Printer::", stringify!($method), "`].")]
        pub fn $method(&mut self, $($name: $of),*) -> $result {
            self.with_current(|printer| printer.$method($($name),*))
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
            inner: Inner::OnCopy(OnCopy::new(copy, |copy| current::Printer::new(copy))),
        }
    }

    /// For a certificate of any format.
    pub fn of(certificate: &'c certified::Certificate) -> Self {
        Self {
            options: Options::default(),
            addresses: Addresses(current::Addresses::new(certificate)),
            inner: Inner::Direct(Box::new(current::Printer::new(certificate))),
        }
    }

    /// Lends the printer that does the work, with the same options.
    pub fn with_current<T>(&mut self, act: impl FnOnce(&mut current::Printer) -> T) -> T {
        let lend = |printer: &mut current::Printer| {
            printer.options = self.options;
            let result = act(printer);
            self.options = printer.options;
            result
        };
        match &mut self.inner {
            Inner::OnCopy(it) => it.with_dependent_mut(|_, printer| lend(printer)),
            Inner::Direct(printer) => lend(printer),
        }
    }

    fn ask(&self, question: fn(&current::Printer) -> bool) -> bool {
        match &self.inner {
            Inner::OnCopy(it) => it.with_dependent(|_, printer| question(printer)),
            Inner::Direct(printer) => question(printer),
        }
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
        match &self.inner {
            Inner::OnCopy(it) => it.with_dependent(|_, printer| printer.mentions()),
            Inner::Direct(printer) => printer.mentions(),
        }
    }

    /// See [`current::Printer::elided`].
    pub fn elided(&self) -> bool {
        self.ask(|printer| printer.elided())
    }

    /// See [`current::Printer::exhausted`].
    pub fn exhausted(&self) -> bool {
        self.ask(|printer| printer.exhausted())
    }
}
