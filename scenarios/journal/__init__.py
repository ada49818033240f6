"""The journal: a run stored as it goes, to be graded, resumed and replayed. docs/journal.md describes it."""
