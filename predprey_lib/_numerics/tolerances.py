"""The numbers at which the methods call something small, each with its reason."""
