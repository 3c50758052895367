//! Builds morphishash tables.
