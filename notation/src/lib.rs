//! Prints the terms, types and ordinals of a certificate.
