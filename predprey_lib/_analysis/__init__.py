"""The hard cases behind `bifurcations`, `fit` and the phase portrait."""
