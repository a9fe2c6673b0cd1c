//! A call-by-value evaluator for SubML.
