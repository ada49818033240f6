"""What some capabilities add to the ledger: facts of their own, and the marks that show a train's progress."""
