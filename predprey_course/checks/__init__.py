"""Self-checks: a few generic checkers, and each set's questions declared over them."""
