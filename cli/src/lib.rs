//! Proves SubML programs well typed and total, with checkable certificates.
