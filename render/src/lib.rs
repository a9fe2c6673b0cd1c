//! Draws subcert derivations as text, HTML, LaTeX, DOT and GraphML.
